namespace Mvga.Tool;

/// <summary>A fit as a formula in inputs that are shifted and scaled to about [−1, 1].</summary>
/// <remarks>
/// In inputs far from 0, such as dates, the terms of the plain formula cancel until no digit is left.
/// </remarks>
internal sealed record CentredFormula(MonomialForm Form, double[] Centres, double[] Scales)
{
    private const int NodesForEachTerm = 4;

    /// <summary>
    /// The formula must give the fit to this share of its size. The rounding of inputs far from 0 allows no better.
    /// </summary>
    private const double Agreement = 1e-8;

    /// <summary>Null if there is none, as where a shift would bring in terms that the fit's space lacks.</summary>
    public static CentredFormula? Of(Approximant fit)
    {
        if (fit.InputScales.Append(fit.ValueScale).Any(scale => scale != AxisScale.Linear))
        {
            return null;
        }

        double[] scales = [.. fit.Low.Zip(fit.High, (low, high) => high > low ? PowerOfTenNear((high - low) / 2) : 1)];
        double[] centres =
        [
            .. scales.Select((scale, axis) => RoundedTo((fit.Low[axis] + fit.High[axis]) / 2, scale / 10)),
        ];

        // The fit is fitted again, in the new inputs, at nodes that crowd to the edges as Chebyshev's do.
        var cube = Domain.Box(new double[scales.Length], Array.ConvertAll(scales, _ => 1.0));
        Nodes nodes = NodeSets
            .Halton(cube, NodesForEachTerm * (fit.Space.Size + 1))
            .Map(point =>
                [
                    .. point.Select(
                        (share, axis) => double.Lerp(fit.Low[axis], fit.High[axis], (1 - double.CosPi(share)) / 2)
                    ),
                ]
            );
        double[] values = fit.Evaluate(nodes);
        Nodes centred = nodes.Map(point => [.. point.Select((input, axis) => (input - centres[axis]) / scales[axis])]);
        Approximant again = Pipeline.Fit(Problem.Of(Condition.Values(centred, values)), fit.Space);

        bool agrees = again.Report.Residuals[0].Largest <= Agreement * values.Max(Math.Abs);
        return agrees ? new CentredFormula(again.ToMonomials(), centres, scales) : null;
    }

    public void Write(string value, string[] inputs, TextWriter output)
    {
        string[] symbols = Array.ConvertAll(inputs, input => input + "'");
        output.WriteLine($"{value} = {Form.ToFormula(symbols)}");
        foreach ((int axis, string input) in inputs.Index())
        {
            string shift = $"{(Centres[axis] < 0 ? '+' : '-')} {TextTable.Number(Math.Abs(Centres[axis]), 15)}";
            output.WriteLine($"  where {symbols[axis]} = ({input} {shift}) / {TextTable.Number(Scales[axis], 15)}");
        }
    }

    private static double PowerOfTenNear(double length) => Math.Pow(10, Math.Round(Math.Log10(length)));

    /// <summary>
    /// To a multiple of the step, and then to the digits that are printed, so that those are the very number used.
    /// </summary>
    private static double RoundedTo(double number, double step) =>
        double.Parse(
            TextTable.Number(Math.Round(number / step) * step, 15),
            System.Globalization.CultureInfo.InvariantCulture
        );
}
