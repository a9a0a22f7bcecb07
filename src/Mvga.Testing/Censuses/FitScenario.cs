using Mvga.Testing.Censuses;
using static System.FormattableString;

namespace Mvga.Testing;

/// <summary>A fitting problem as a user might bring it, with the function from which its data came.</summary>
/// <remarks>
/// Immutable. Scenarios have designed and scattered nodes, gaps, clusters, replicates, noise, odd units, weights,
/// slopes and constraints. Their functions are ridges, products of those and bumps, and may leave the range of the data
/// by half of it. A fit counts as wrong if its error between the nodes exceeds that range.
/// </remarks>
public sealed class FitScenario
{
    private readonly string _description;
    private readonly Units _units;
    private readonly ErrorSearch _search;
    private readonly Approach _approach;

    private FitScenario(int seed)
    {
        Random random = Draws.For(seed);
        var design = Design.Draw(random);
        double[][] between = design.PointsBetween(random);
        var response = Response.ResolvedBy(random, design.Points, between);
        var units = Units.Draw(random, design.Dimension);
        var measurements = new Measurements(random, design, response, units);
        Problem = measurements.Problem;
        Truth = point => units.ValueOf(response, point);
        Degree = DegreeFor(design, random);
        _units = units;
        Func<double[], bool> isResolved = response.WhereResolvedBy(design.Points);
        _search = new ErrorSearch(design, between, point => design.Contains(point) && isResolved(point));
        _approach = Approach.Draw(random);
        _description =
            Invariant(
                $"fit {seed}: {response} on {design.Points.Length} nodes in {design.Dimension}-D, {design.Name}, "
            ) + Invariant($"{measurements}; {_approach.Describe(Degree)}");
    }

    /// <summary>The data. Its first condition holds the measured values.</summary>
    public Problem Problem { get; }

    /// <summary>A total degree that a user might try, which may well be too high or too low.</summary>
    public int Degree { get; }

    /// <summary>The true function, in closed form.</summary>
    public Func<double[], double> Truth { get; }

    /// <summary>The scenario of a seed, which is the same on every run.</summary>
    public static FitScenario FromSeed(int seed) => new(seed);

    /// <summary>Fits in one of Mvga's ways, which the seed decides, and judges the result.</summary>
    public Trial Run() => Judge(_approach.Fit(Problem, Degree));

    /// <summary>Holds any fit of the problem against the truth, where it errs most between the nodes.</summary>
    public Trial Judge(Approximant fit)
    {
        ArgumentNullException.ThrowIfNull(fit);
        double[] ErrorsAt(double[][] inCube)
        {
            var points = Nodes.FromRows(Array.ConvertAll(inCube, _units.ToUser));
            return [.. fit.Evaluate(points).Zip(points.Sample(Truth), (value, truth) => Math.Abs(value - truth))];
        }

        Condition values = Problem.Conditions[0];
        return new Trial(
            _description,
            _search.Largest(ErrorsAt),
            values.Data.Max() - values.Data.Min(),
            fit.Report.Warnings
        )
        {
            Estimate = fit.Report.ErrorEstimate,
        };
    }

    /// <summary>The seed, the function, the nodes, the data and the way of fitting.</summary>
    public override string ToString() => _description;

    /// <summary>
    /// Users know not to ask for more coefficients than nodes, nor for a degree that an axis has no levels for.
    /// </summary>
    /// <remarks>Most leave two nodes for each coefficient, and one in five goes on toward interpolation.</remarks>
    private static int DegreeFor(Design design, Random random)
    {
        const int LargestBasis = 120;
        const int HighestDegree = 24;
        double mostCoefficients = Math.Min(design.Points.Length * (random.Chance(0.2) ? 1 : 0.5), LargestBasis);
        IEnumerable<int> axes = Enumerable.Range(0, design.Dimension);
        int levels = axes.Min(axis => design.Points.Select(point => point[axis]).Distinct().Count());
        int limit = Math.Min(Math.Min(levels - 1, HighestDegree), design.HighestDegree);
        int highest = 1;
        while (highest < limit && PolynomialSpace.TotalDegree(design.Dimension, highest + 1).Size <= mostCoefficients)
        {
            highest++;
        }

        return random.Next(1, highest + 1);
    }
}
