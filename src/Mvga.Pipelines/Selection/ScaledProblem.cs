using System.Collections.Immutable;
using MathNet.Numerics.Statistics;
using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Driver;
using Mvga.Stages.Evaluate;

namespace Mvga.Selection;

/// <summary>A problem in the coordinates of a model, some of which may be logarithms of the user's.</summary>
/// <param name="Original">The user's problem.</param>
/// <param name="Scales">The change of coordinates.</param>
/// <param name="HasWeights">Whether the user gave weights. On a logarithmic value they keep their meaning.</param>
internal sealed record ScaledProblem(Problem Original, Scales Scales, bool HasWeights)
{
    /// <summary>Over a smaller ratio a logarithm is nearly a line, and is not tried.</summary>
    private const double LeastRatio = 4;

    public Problem Problem =>
        Scales.IsLinear ? Original : _problem ??= Problem.Of([.. Original.Conditions.Select(Inward)]);

    private Problem? _problem;

    /// <summary>Whether relative errors of the values are fitted.</summary>
    public bool IsRelative => Scales.Value.IsLog && !HasWeights;

    /// <summary>What the choice of these scales would gain from pure noise. See <see cref="Score.Of"/>.</summary>
    public double Price => 2 * Scales.Inputs.Append(Scales.Value).Count(scale => scale.IsLog);

    /// <summary>A problem on the scales that the options ask for.</summary>
    public static ScaledProblem Of(Problem problem, FitOptions options)
    {
        bool hasWeights = problem.Conditions.Any(rows =>
            !rows.IsExact && !rows.IsBound && rows.Rows.Weights is not null
        );
        var scaled = new ScaledProblem(problem, Scales.Linear(problem.Dimension), hasWeights);
        foreach ((int axis, AxisScale scale) in options.Scales)
        {
            Require.That(
                axis < problem.Dimension,
                $"A scale is given for axis {axis}, but there are {problem.Dimension} axes."
            );
            string what = axis == FitOptions.ValueAxis ? "The value" : $"Input {axis}";
            if (scale == AxisScale.Logarithmic)
            {
                Require.That(
                    scaled.HasOneSign(axis),
                    $"{what} cannot be on a logarithmic scale, since it reaches or crosses 0."
                );
                Require.That(
                    problem.Conditions.All(condition => CanCarry(condition, axis)),
                    $"{what} cannot be on a logarithmic scale with these derivatives or bounds. Fit to the logarithms instead."
                );
                scaled = scaled.WithLogarithm(axis);
            }
        }

        return scaled;
    }

    /// <summary>A fit on the scales that the options ask for, in the user's units.</summary>
    public static Approximant Fit(Problem problem, FitOptions? options, Func<Problem, FitOptions, Approximant> fit)
    {
        if (options is null || options.Scales.IsEmpty)
        {
            return fit(problem, options ?? FitOptions.Default);
        }

        ScaledProblem scaled = Of(problem, options);
        return scaled.Outward(fit(scaled.Problem, options.WithoutScales()));
    }

    /// <summary>The axes, and the value, whose scale is left to the library and could be logarithmic to some purpose.</summary>
    public IEnumerable<int> OpenAxes(FitOptions options)
    {
        bool IsOpen(int axis) =>
            !options.Scales.ContainsKey(axis)
            && Original.Conditions.All(condition => CanCarry(condition, axis))
            && HasOneSign(axis)
            && Numbers(axis).Max(Math.Abs) >= LeastRatio * Numbers(axis).Min(Math.Abs)
            && (axis == FitOptions.ValueAxis || ShunsZero([.. Numbers(axis).Select(Math.Abs).Distinct().Order()]));

        return options.ChoosesScales
            ? Enumerable.Range(FitOptions.ValueAxis, Original.Dimension + 1).Where(IsOpen)
            : [];
    }

    public ScaledProblem WithLogarithm(int axis)
    {
        var logarithm = new Scale(Math.Sign(Numbers(axis).First()));
        Scale[] inputs = [.. Scales.Inputs.Select((scale, each) => each == axis ? logarithm : scale)];
        return new ScaledProblem(
            Original,
            new Scales(inputs, axis == FitOptions.ValueAxis ? logarithm : Scales.Value),
            HasWeights
        );
    }

    /// <summary>The same scales for other weights.</summary>
    public ScaledProblem With(Problem original) => new(original, Scales, HasWeights);

    /// <summary>A fit of <see cref="Problem"/> as a function of the user's inputs, with its report in their units.</summary>
    public Approximant Outward(Approximant fit)
    {
        if (Scales.IsLinear)
        {
            return fit;
        }

        Approximant outer = fit.OnScales(Scales);
        ReportFacts facts = fit.Report.Facts;
        ConditionResidual InUnits(Condition rows, int index) =>
            rows.IsBound || rows.Nodes.Count == 0
                ? facts.Residuals[index]
                : FreshCheck.Summary(rows.Name, FreshCheck.Errors(outer, rows));

        Assessor? pending = facts.Pending is { } assessor ? assessor with { Scales = Scales } : null;
        return outer.With(facts with { Residuals = [.. Original.Conditions.Select(InUnits)], Pending = pending });
    }

    /// <summary>
    /// Whether a condition stays linear. A logarithmic value allows values, and bounds on the sign of a slope. A
    /// logarithmic input allows a plain slope along it, and any operator that does not differentiate along it.
    /// </summary>
    private static bool CanCarry(Condition condition, int axis)
    {
        RowBlock rows = condition.Rows;
        bool isValue = condition.Operator == Operator.Value;
        bool isSlope = rows.Terms is [{ Derivative.Order: 1, PerNode: null }];
        bool isSign = isSlope && condition.IsBound && Data(condition).All(datum => datum == 0);
        if (rows.Throughout is { Domain: var domain })
        {
            bool isBox = domain == Domain.Box([.. domain.Low], [.. domain.High]);
            return (isValue || isSign) && (isBox || axis == FitOptions.ValueAxis);
        }

        return axis == FitOptions.ValueAxis
            ? isValue || isSign
            : isSlope || Array.TrueForAll(rows.Terms, term => term.Derivative[axis] == 0);
    }

    /// <summary>
    /// Whether some levels keep clear of 0, where a logarithm could not be asked: they stop many gaps short of it, or
    /// their median is nearer to the middle on a logarithmic scale than on a linear one.
    /// </summary>
    private static bool ShunsZero(double[] levels)
    {
        const double ManyGaps = 7;
        (double low, double median, double high) = (levels[0], levels.Median(), levels[^1]);
        double OffCentre(Func<double, double> scale) =>
            Math.Abs(((scale(median) - scale(low)) / (scale(high) - scale(low))) - 0.5);

        return low > ManyGaps * (high - low) / levels.Length || OffCentre(Math.Log) < OffCentre(x => x);
    }

    private static double[] Data(Condition condition) =>
        condition.Rows.Throughout is { Level: var level } ? [level] : condition.DataArray;

    private bool HasOneSign(int axis) =>
        Numbers(axis).Any() && (Numbers(axis).All(x => x > 0) || Numbers(axis).All(x => x < 0));

    /// <summary>All numbers whose logarithms would be taken. A bound at 0 needs none, since a logarithm keeps it.</summary>
    private IEnumerable<double> Numbers(int axis)
    {
        IEnumerable<double> Of(Condition condition)
        {
            if (axis == FitOptions.ValueAxis)
            {
                return condition.Rows.Order > 0 ? [] : Data(condition).Where(datum => !condition.IsBound || datum != 0);
            }

            return condition.Rows.Throughout is { Domain: var box }
                ? [box.Low[axis], box.High[axis]]
                : condition.Nodes.Columns[axis];
        }

        return Original.Conditions.SelectMany(Of);
    }

    private Condition Inward(Condition condition)
    {
        // A row is multiplied by dx/du along its slope, and by du/dy for the value. A negative one turns a bound around.
        RowBlock rows = condition.Rows;
        int axis = rows.Terms is [{ Derivative.Order: 1 } slope] ? slope.Derivative.Exponents.IndexOf(1) : -1;
        Scale along = axis >= 0 ? Scales.Inputs[axis] : Scale.Linear;
        int sign = (along.Sign < 0 ? -1 : 1) * (Scales.Value.Sign < 0 ? -1 : 1);
        bool isLogValue = Scales.Value.IsLog && rows.Order == 0;
        double Datum(double datum) =>
            isLogValue ? (datum == 0 ? Math.Log(double.Epsilon) : Scales.Value.Inward(datum)) : datum;

        if (rows.Throughout is { Domain: var domain, Level: var level })
        {
            if (Scales.HasLogInputs)
            {
                (double[] from, double[] to) = (Scales.Inward([.. domain.Low]), Scales.Inward([.. domain.High]));
                domain = Domain.Box([.. from.Zip(to, Math.Min)], [.. from.Zip(to, Math.Max)]);
            }

            RowBlock bound = rows with
            {
                Throughout = (domain, Datum(level)),
                Side = (BoundSide)(sign * (int)rows.Side),
            };
            return new Condition(bound, [], condition.Name);
        }

        double[] data = Array.ConvertAll(condition.DataArray, Datum);
        double[] weights = [.. condition.Weights];
        for (int row = 0; row < data.Length; row++)
        {
            double stretch = along.IsLog ? condition.Nodes.Columns[axis][row] : 1;
            data[row] *= stretch;
            weights[row] *=
                isLogValue && HasWeights && !condition.IsBound
                    ? Math.Abs(condition.DataArray[row])
                    : 1 / Math.Abs(stretch);
        }

        RowBlock inward = rows with { Nodes = Scales.Inward(rows.Nodes), Side = (BoundSide)(sign * (int)rows.Side) };
        return new Condition(inward, data, condition.Name).WithWeights(weights);
    }
}
