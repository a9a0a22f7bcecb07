using Mvga.Testing.Censuses;
using static System.FormattableString;

namespace Mvga.Testing;

/// <summary>
/// A function to approximate to a tolerance. It may have a kink, a cone, or a singularity at or near a corner.
/// </summary>
/// <remarks>Immutable. An approximation counts as wrong if it misses the tolerance anywhere.</remarks>
public sealed class FunctionScenario
{
    private const int RandomPoints = 3000;

    /// <summary>The highest degree in 1 to 4 variables, which keeps a trial short.</summary>
    private static readonly int[] MaxDegrees = [120, 20, 9, 6];

    private readonly string _description;
    private readonly Domain _domain;
    private readonly Func<double[], double> _function;
    private readonly double _tolerance;
    private readonly Nodes _points;

    private FunctionScenario(int seed)
    {
        Random random = Draws.For(seed);
        int dimension = random.ByShare((1, 35), (2, 45), (3, 15), (4, 5));
        bool isDisk = dimension == 2 && random.Chance(0.3);
        _domain = isDisk ? Domain.Disk(1) : Domain.Box(Draws.Each(dimension, () => -1), Draws.Each(dimension, () => 1));

        // The hardest points are known here, and are tried besides the random ones.
        double[] tip = Draws.Each(dimension, () => random.Uniform(-0.7, 0.7));
        double[] corner = isDisk ? [1, 0] : Draws.Each(dimension, () => random.OneOf(-1, 1));
        _points = NodeSets.Random(_domain, RandomPoints, seed).Concat(Nodes.FromRows([tip, corner]));

        double power = random.Uniform(0.5, 1.5);
        double clearance = random.LogUniform(0.1, 2);
        double DepthAt(double[] point) => Math.Max(Ridge.Dot(corner, corner) - Ridge.Dot(corner, point), 0);
        var ridges = Response.Draw(random, dimension);
        (string name, _function) = random.OneOf<(string, Func<double[], double>)>(
            (ridges.ToString(), ridges.ValueAt),
            ("cone", point => Math.Pow(point.Zip(tip, (x, center) => Math.Pow(x - center, 2)).Sum(), power / 2)),
            ("root at a corner", point => Math.Pow(DepthAt(point), power)),
            ("pole near a corner", point => clearance / (clearance + DepthAt(point)))
        );
        _tolerance = random.LogUniform(1e-3, 0.3);
        _description = Invariant($"function {seed}: {name} on {_domain}, to {_tolerance:0.0e0}");
    }

    /// <summary>The scenario of a seed, which is the same on every run.</summary>
    public static FunctionScenario FromSeed(int seed) => new(seed);

    /// <summary>
    /// Runs <see cref="Pipeline.Approximate"/>, and judges the result at random points and the hardest ones.
    /// </summary>
    public Trial Run()
    {
        FitOptions options = FitOptions.Default.WithMaxThreads(1);
        Approximant fit = Pipeline.Approximate(
            _domain,
            _function,
            _tolerance,
            MaxDegrees[_domain.Dimension - 1],
            options
        );
        IEnumerable<double> errors = fit.Evaluate(_points)
            .Zip(_points.Sample(_function), (value, truth) => Math.Abs(value - truth));
        return new Trial(_description, errors.Aggregate(Math.Max), _tolerance, fit.Report.Warnings);
    }

    /// <summary>The seed, the function, the domain and the tolerance.</summary>
    public override string ToString() => _description;
}
