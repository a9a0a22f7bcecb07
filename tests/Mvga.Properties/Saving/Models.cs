namespace Mvga.Properties.Saving;

/// <summary>One model of each kind that the file format holds. Each is the fit of <see cref="Cubic"/>, which lies in its space.</summary>
internal static class Models
{
    private static readonly Nodes Inside = NodeSets.Halton(Disk, 120);

    public static Dictionary<string, Func<Approximant>> Makers { get; } =
        new()
        {
            ["plain"] = () => Pipeline.Fit(ValuesOf(Cubic, Inside), 7),
            ["reference"] = () => Pipeline.Fit(ValuesOf(Cubic, Inside), 3, Reference),
            ["extended"] = () =>
                Pipeline.Fit(ValuesOf(Cubic, Inside), 3, FitOptions.Default.WithPrecision(Precision.Extended)),
            ["per-axis"] = () => Pipeline.Fit(ValuesOf(Cubic, Inside), PolynomialSpace.MaxDegree(2, 1)),
            ["on-a-circle"] = () => Pipeline.Fit(ValuesOf(Cubic, Circle(40)), 4),
            ["constrained"] = () =>
                Pipeline.Fit(
                    ValuesOf(Cubic, Inside)
                        .And(Condition.Sample(Operator.Value, Point(0, 0), Cubic).AsExact().WithName("origin")),
                    3
                ),
            ["silent"] = () =>
                Pipeline.Fit(Problem.Of(Condition.Sample(Operator.Partial(0), Inside, p => (2 * p[0] * p[1]) - 3)), 3),
            ["pde"] = () => Pde.On(Disk).Equation(Operator.Laplacian, p => 2 * p[1]).Dirichlet(Cubic).Solve(4),
        };

    public static double Cubic(double[] p) => (p[0] * p[0] * p[1]) - (3 * p[0]) + 2;

    public static byte[] BytesOf(Approximant fit)
    {
        using var stream = new MemoryStream();
        fit.Save(stream);
        return stream.ToArray();
    }

    public static Approximant Load(byte[] bytes) => Approximant.Load(new MemoryStream(bytes));
}
