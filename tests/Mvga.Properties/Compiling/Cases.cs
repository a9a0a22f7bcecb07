using Mvga.Properties.Questions;

namespace Mvga.Properties.Compiling;

/// <summary>Compiled fits of every kind of patch and domain, each made once.</summary>
internal static class Cases
{
    private static readonly Dictionary<string, Lazy<Case>> Known = new()
    {
        ["curve"] = new(() => Of(p => Math.Exp(p[0]), Domain.Interval(0, 2), 5, 1e-12)),
        ["constant"] = new(() => Of(_ => 2, Given.Square, 0, 1e-12)),
        ["degree 100"] = new(() => Of(p => Fits.Chebyshev(100, p[0]), Given.Cube(1), 100, 1e-11)),
        ["timestamps"] = new(() =>
            Of(p => Math.Sin((p[0] - 1.7e12) / 1e4), Domain.Interval(1.7e12, 1.7e12 + 1e5), 30, 1e-12)
        ),
        ["smooth disk"] = new(() => Of(Given.Smooth, Given.Disk, 12, 1e-10)),
        ["Re z^30"] = new(() => Of(p => System.Numerics.Complex.Pow(new(p[0], p[1]), 30).Real, Given.Disk, 30, 1e-10)),
        ["holed L"] = new(() =>
            Of(Fits.Rough(2, 18, 1), (Fits.Ell - Domain.Disk(0.2).Moved(-0.5, -0.5)).Rotated(0.3), 18, 1e-9)
        ),
        ["level set"] = new(() =>
            Of(
                Fits.Rough(2, 17, 2),
                Domain.LevelSet(p => (p[0] * p[0]) + (p[1] * p[1]) - 0.8, [-1, -1], [1, 1]),
                17,
                1e-7
            )
        ),
        ["ball"] = new(() => Of(Fits.Rough(3, 6, 3), Domain.Ball(1), 6, 1e-10)),
        ["pieces"] = new(() =>
            Of(
                PieceTests.Pieces(p => p[0] < 0 ? Math.Exp(p[0]) : 2 + Math.Sqrt(p[0]), 14, -1, 0, 1e-6, 1e-3, 0.1, 1),
                Given.Cube(1),
                1e-11
            )
        ),
        ["negative decades"] = new(() =>
            OnLogs(p => -1 / Math.Log(2 - p[0]), Domain.Interval(-1e9, -1e-6), 1e-11, AxisScale.Logarithmic)
        ),
        ["power law in a disk"] = new(() =>
            OnLogs(p => Math.Pow(p[0], p[1]), Given.Disk.Moved(1.01, 2), 1e-10, AxisScale.Logarithmic, AxisScale.Linear)
        ),
        ["six dimensions"] = new(() => Of(Given.Smooth, Given.Cube(6), 3, 1e-10)),
    };

    public static TheoryData<string> Names => [.. Known.Keys];

    public static Case Named(string name) => Known[name].Value;

    private static Case Of(Func<double[], double> function, Domain domain, int degree, double tolerance) =>
        Of(Fits.Of(function, domain, degree), domain, tolerance);

    private static Case OnLogs(
        Func<double[], double> function,
        Domain domain,
        double tolerance,
        params AxisScale[] inputs
    ) => Of(ScaleTests.OnLogs(function, domain, 14, AxisScale.Logarithmic, inputs), domain, tolerance);

    private static Case Of(Approximant fit, Domain domain, double tolerance)
    {
        Approximant loaded = Fits.Reloaded(fit);
        return new Case(loaded, loaded.Compile(domain, tolerance));
    }
}

internal sealed record Case(Approximant Fit, CompiledFit Quick)
{
    /// <summary>Placing nodes on a boundary is slow, so it is done once.</summary>
    private readonly Nodes _boundary = NodeSets.Boundary(Quick.Domain, 30, seed: 11).Nodes;

    /// <summary>Fresh points of the domain and of its boundary.</summary>
    public Nodes Points(int count) => NodeSets.Random(Quick.Domain, count, seed: 11).Concat(_boundary);
}
