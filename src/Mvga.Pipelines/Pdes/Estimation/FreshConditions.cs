using Mvga.Driver;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Estimation;

/// <summary>
/// The conditions of a PDE at nodes that no solution has seen, with what is needed to weigh residuals there.
/// </summary>
internal sealed class FreshConditions
{
    /// <summary>Added to the statement's seed.</summary>
    private const int FreshSeed = 7919;

    /// <summary>The fewest nodes for an equation whose residual is not zero by construction.</summary>
    private const int FewestInside = 1000;

    private const int FewestWhereExact = 100;

    private const int FewestOnCurve = 500;

    private const int FewestOnSurface = 1500;

    private readonly PdeFeatures _features;
    private readonly ResidualEffect[] _effects;
    private readonly DegenerateEffect _degenerate;

    public FreshConditions(TrialSpace space)
    {
        PdeFeatures features = space.Features;
        _features = features;
        int dimension = features.Dimension;
        var placement = new NodePlacement(
            space,
            features.Statement.Seed + FreshSeed,
            dimension <= 2 ? FewestOnCurve : FewestOnSurface
        );
        BoundaryPoint[] placed = placement.OnBoundary();
        BoundaryPoint[] boundary = [.. placed, .. features.SharpOnBoundary];
        bool isExact = space.Resolution is { IsHarmonic: true, Degree: null or 2 };
        Nodes spread = placement.Spread(
            isExact ? FewestWhereExact : Math.Max(FewestInside, (int)space.Resolution.PolynomialCount(dimension))
        );
        Nodes even = spread.Concat(placement.ForSingularTerms(placed));
        Nodes interior = even.Concat(features.Equation.SharpPoints);
        Conditions = features.Statement.ConditionsAt(interior, boundary);
        Points = spread
            .Subset([.. Enumerable.Range(0, Math.Min(spread.Count, FewestInside / 2))])
            .Concat(Nodes.Of(dimension, boundary.Select(point => point.Surface.Point)));

        // A node stands for less of the domain near a singular point, where they crowd, and if the scan supplied it.
        double[] volumes = interior.Sample(point =>
            Math.Pow(Math.Min(1, features.LocalLength(point) / features.IsotropicRadius), dimension)
        );
        for (int node = even.Count; node < volumes.Length; node++)
        {
            volumes[node] = (double)even.Count / features.Equation.ScannedCount;
        }

        double[] Areas(int rule) =>
            [.. boundary.Where(point => point.Assignment.Rules.Contains(rule)).Select(features.MeasureOf)];
        _effects =
        [
            .. Conditions.Select(
                (condition, i) => new ResidualEffect(features, condition, i == 0 ? volumes : Areas(i - 1))
            ),
        ];
        _degenerate = new DegenerateEffect(features, boundary);
    }

    /// <summary>The equation, then each boundary condition.</summary>
    public Condition[] Conditions { get; }

    /// <summary>Points inside and on the boundary, at which to compare two solutions.</summary>
    public Nodes Points { get; }

    /// <summary>Nodes that resolve a polynomial of a degree, and the few first terms of every feature.</summary>
    public static FreshConditions For(PdeFeatures features, int degree)
    {
        const int Lowest = 4;
        return new(new TrialSpace(features, new Resolution(Lowest, Math.Max(degree, Lowest), IsHarmonic: false)));
    }

    /// <summary>Holds a solution against every condition.</summary>
    /// <param name="residualsOf">Gives its residuals in a condition.</param>
    /// <param name="degree">That of its polynomials.</param>
    /// <param name="amplification">That of the problem.</param>
    public Outcome Check(Func<Condition, double[]> residualsOf, int degree, Amplification amplification)
    {
        double[][] residuals = [.. Conditions.Select(residualsOf)];
        double[] effects = Effects(residuals, amplification);
        effects[0] = Math.Max(effects[0], _degenerate.Of(residualsOf, degree));
        effects[0] = Math.Max(effects[0], ForcedWaves.EffectOf(_features, Conditions[0], residuals[0]));
        return new Outcome(Summaries(residuals), effects);
    }

    public ConditionResidual[] Summaries(double[][] residuals) =>
        [.. Conditions.Zip(residuals, (condition, errors) => FreshCheck.Summary(condition.Name, errors))];

    /// <summary>About how large an error in u the residuals of each condition cause.</summary>
    public double[] Effects(double[][] residuals, Amplification amplification) =>
        [.. _effects.Select((effect, i) => effect.Of(residuals[i], amplification.OfCondition[i]))];

    /// <summary>For each condition, its residuals and the error in u that they cause.</summary>
    public sealed record Outcome(ConditionResidual[] Residuals, double[] Effects)
    {
        /// <summary>The error that all residuals together would cause.</summary>
        public double Misfit => Effects.Sum();
    }
}
