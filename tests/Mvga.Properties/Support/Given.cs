namespace Mvga.Properties;

/// <summary>Nodes, functions and problems that many tests use.</summary>
internal static class Given
{
    public static Domain Disk => Domain.Disk(1);

    public static Domain Square => Cube(2);

    public static FitOptions Reference => FitOptions.Default.WithOrthogonalizer(Orthogonalizer.Reference);

    public static Domain Cube(int dimension) =>
        Domain.Box([.. Enumerable.Repeat(-1.0, dimension)], [.. Enumerable.Repeat(1.0, dimension)]);

    public static Nodes Line(params double[] x) => Nodes.FromColumns(x);

    public static Nodes Point(params double[] coordinates) => Nodes.FromRows([coordinates]);

    public static Nodes Circle(int count) =>
        Nodes.FromRows([
            .. Enumerable
                .Range(0, count)
                .Select(i => new[] { double.CosPi(2.0 * i / count), double.SinPi(2.0 * i / count) }),
        ]);

    public static double Length(double[] p) => Math.Sqrt(p.Sum(x => x * x));

    /// <summary>exp(x/2) sin(x + y): it is matched to rounding at degree 20 in the unit disk.</summary>
    public static double Smooth(double[] p) => Math.Exp(p[0] / 2) * Math.Sin(p[0] + p[1]);

    public static double SmoothSlope(int axis, double[] p) =>
        (Math.Exp(p[0] / 2) * Math.Cos(p[0] + p[1])) + (axis == 0 ? Smooth(p) / 2 : 0);

    public static double SmoothLaplacian(double[] p) =>
        Math.Exp(p[0] / 2) * (Math.Cos(p[0] + p[1]) - (1.75 * Math.Sin(p[0] + p[1])));

    public static Problem ValuesOf(Func<double[], double> function, Nodes nodes) =>
        Problem.Of(Condition.Sample(Operator.Value, nodes, function));

    public static Problem ValuesAt(Nodes nodes, double[] values) => Problem.Of(Condition.Values(nodes, values));

    /// <summary>The range of the data of the first condition.</summary>
    public static double RangeOf(Problem problem) =>
        problem.Conditions[0].Data.Max() - problem.Conditions[0].Data.Min();

    /// <summary>The fits of both ways to leave the degree out.</summary>
    public static Approximant[] Choices(Problem problem) => [Pipeline.ChooseDegree(problem).Fit, Pipeline.Fit(problem)];

    public static Nodes Repeated(Nodes nodes, int times) =>
        Enumerable.Repeat(nodes, times).Aggregate((all, more) => all.Concat(more));

    public static Problem GradientOfSmooth(Nodes nodes) =>
        Problem.Of([
            .. Enumerable
                .Range(0, 2)
                .Select(axis => Condition.Sample(Operator.Partial(axis), nodes, p => SmoothSlope(axis, p))),
        ]);

    public static Condition Zero(Operator op, Nodes nodes) => Condition.Of(op, nodes, new double[nodes.Count]);

    /// <summary>The function plus seeded noise that is uniform within the amplitude.</summary>
    public static Func<double[], double> Noisy(Func<double[], double> function, double amplitude, int seed = 1)
    {
        var random = new Random(seed);
        return p => function(p) + (amplitude * ((2 * random.NextDouble()) - 1));
    }
}
