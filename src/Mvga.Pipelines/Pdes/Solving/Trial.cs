using Mvga.Functions;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Estimation;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Solving;

/// <summary>What a search is after.</summary>
/// <param name="Target">The error that would do, for a solution and the position of an unknown.</param>
/// <param name="Start">Gives the state from which Newton's steps start, until a solution can be trusted.</param>
internal sealed record Goal(Func<Trial, int, double> Target, Func<Slot[], State> Start)
{
    /// <summary>The largest space that may be tried.</summary>
    public double MostFunctions { get; init; } = Refine.MostFunctions;

    /// <summary>Whether the solution is to check another, so that its own residuals are estimate enough.</summary>
    public bool IsReference { get; init; }
}

/// <summary>
/// The solution in one space, held against its rules at fresh nodes and against the solution before it.
/// </summary>
internal sealed class Trial : IRefinable<Trial>
{
    /// <summary>
    /// The gain at about a ten-thousandth from a resonance, which a wave that is not resolved may hide.
    /// </summary>
    private const double UnseenGain = 1e4;

    /// <summary>
    /// However large the gain, an error above this share that stops falling is not put down to rounding.
    /// </summary>
    private const double MostRounding = 1e-7;

    private readonly Goal _goal;
    private readonly bool _followsFailure;
    private readonly double _progress;

    public Trial(TrialSpace space, Goal goal, Trial? coarse)
    {
        _goal = goal;
        _followsFailure = coarse is { Newton.HasConverged: false };
        space.Analysis.Options.Report("solve", (long)space.Size, 0);
        var basis = new Discretization(space);
        bool isTrusted = coarse is { Newton.HasConverged: true, Residual: < Refine.Unresolved };
        double[] scales = coarse?.NextScales() ?? Array.ConvertAll(basis.Points, _ => 1.0);
        Newton = Newton.Solve(basis, isTrusted ? coarse!.Solution.StateAt : goal.Start, scales);

        State state = Solution.StateAt([.. basis.Fresh.SelectMany(at => at.Slots), .. basis.Points]);
        Linearization[] fields = Array.ConvertAll(basis.Fresh, at => at.At(state));
        Array.ForEach(
            space.Analysis.IsLinear ? [.. basis.Fresh.Zip(fields)] : Array.Empty<(Collocated, Linearization)>(),
            rule => rule.Item1.Rule.Finite(rule.Item2, rule.Item1.Sites.Nodes)
        );
        Fresh = new FreshResiduals(System, fields);
        Misfit = Fresh.Of(Array.ConvertAll(fields, field => field.Values));
        Values = Array.ConvertAll(basis.Points, state.Invoke);
        Sizes = SizesOf();
        _progress = coarse is null ? 0 : Math.Max(Residual / coarse.Residual, MisfitOf(0) / coarse.MisfitOf(0));

        double[] distances = coarse is null
            ? Array.ConvertAll(scales, _ => goal.IsReference ? 0 : double.PositiveInfinity)
            : DistancesTo(coarse.Solution.StateAt(basis.Points));
        Errors =
        [
            .. distances.Select(
                (distance, unknown) => Refine.Estimate(distance, MisfitOf(unknown), coarse?.MisfitOf(unknown) ?? 0)
            ),
        ];
        Standing = StandingOf(space);
    }

    public Newton Newton { get; }

    /// <summary>The residuals before any magnification, as a share of the solution.</summary>
    private double Residual =>
        Misfit.Unmagnified == 0
            ? 0
            : Misfit.Unmagnified * System.Balance.Scales.Zip(Sizes, (scale, size) => scale / size.Peak).Max();

    /// <summary>
    /// On a line a wave that is not resolved is damped away, and leaves only a small residual where it ends.
    /// </summary>
    private bool MayHideGain =>
        Basis.Space.MayHideGain || (Basis.Space.Plan.Mesh is not null && Residual > 1 / UnseenGain);

    public LinearSystem System => Newton.System;

    public Expansion Solution => Newton.Solution;

    public Discretization Basis => System.Basis;

    public FreshResiduals Fresh { get; }

    public Misfit Misfit { get; }

    /// <summary>Each unknown at its <see cref="Discretization.Points"/>.</summary>
    public double[][] Values { get; }

    public SolutionSize[] Sizes { get; }

    /// <summary>The estimate for each unknown.</summary>
    public double[] Errors { get; }

    public Standing Standing { get; }

    /// <summary>A relative target that allows for an unseen gain, as far as rounding does.</summary>
    public static double Wary(double target) => Math.Max(target / UnseenGain, Math.Min(target, SolutionSize.Rounding));

    public Trial? Finer()
    {
        // A coarse space may have no solution though the equations have one.
        bool hasFailed = _followsFailure && !Newton.HasConverged && Basis.Size > TrialSpace.CheapSize(Basis.Analysis);
        TrialSpace? next = hasFailed
            ? null
            : Growth.After(Solution, [.. Sizes.Select(size => size.Peak > 0 ? size.Peak : 1)], [Misfit], _progress);
        return next?.Size <= _goal.MostFunctions ? new Trial(next, _goal, this) : null;
    }

    /// <summary>The error in one unknown that the fresh residuals could cause, with what Newton's steps left.</summary>
    public double MisfitOf(int unknown)
    {
        double misfit = System.Balance.Scales[unknown] * (Misfit.Total + Newton.Correction);
        return double.IsNaN(misfit) ? double.PositiveInfinity : misfit;
    }

    /// <summary>
    /// For each unknown, the largest difference from another state, less any constant that is not determined.
    /// </summary>
    public double[] DistancesTo(State other)
    {
        double DistanceOf(Slot points, int unknown)
        {
            double[] differences = Vectors.Add(Values[unknown], -1, other(points));
            double level = System.Floats[unknown] ? differences.Order().ElementAt(differences.Length / 2) : 0;
            return differences
                .Zip(Basis.Importances[unknown], (difference, importance) => importance * Math.Abs(difference - level))
                .Max();
        }

        return [.. Basis.Points.Select(DistanceOf)];
    }

    /// <summary>One unknown is its own measure. Among several, each row is weighed by their sizes.</summary>
    private double[] NextScales() =>
        Sizes.Length > 1 && Array.TrueForAll(Sizes, size => size.Peak is > 0 and < double.PositiveInfinity)
            ? Array.ConvertAll(Sizes, size => size.Peak)
            : System.Balance.Scales;

    /// <summary>
    /// An unknown that is nearly zero, as the cross flow in a channel is, takes the size at which it would matter to
    /// some rule beside the others there, if that is no larger than they are.
    /// </summary>
    private SolutionSize[] SizesOf()
    {
        Unknown[] unknowns = Basis.Analysis.Unknowns;
        SolutionSize[] sizes =
        [
            .. Values.Zip(Basis.Importances, (values, importances) =>
                SolutionSize.Of([.. values.Zip(importances, (value, importance) => value * importance)])
            ),
        ];
        double SizeIn(Linearization field, int unknown) =>
            field
                .Slopes.Where(slope => slope.Key.Unknown == unknowns[unknown])
                .Sum(slope =>
                    slope.Value.Average(Math.Abs)
                    * OperatorSize.Of(slope.Key.Derivative, Basis.Analysis.RegionOf(unknowns[unknown].Domain).Lengths)
                );
        SolutionSize Raised(SolutionSize size, int unknown)
        {
            double Matching(Linearization field) =>
                sizes.Select((other, i) => i == unknown ? 0 : other.Peak * SizeIn(field, i)).Sum()
                / SizeIn(field, unknown);
            double floor = System
                .Fields.Select(Matching)
                .Where(match => match > 0)
                .Append(sizes.Max(other => other.Peak))
                .Min();
            return size.Peak >= floor ? size : new SolutionSize(floor, floor);
        }

        return sizes.Length == 1 ? sizes : [.. sizes.Select(Raised)];
    }

    private Standing StandingOf(TrialSpace space)
    {
        // The unknown that is farthest from its target speaks for all.
        double Share(double error, int unknown) => error == 0 ? 0 : error / Sizes[unknown].Peak;
        double TargetOf(int unknown)
        {
            double target = Share(_goal.Target(this, unknown), unknown);
            return MayHideGain ? Wary(target) : target;
        }

        int worst = Enumerable
            .Range(0, Errors.Length)
            .MaxBy(unknown => Errors[unknown] == 0 ? 0 : Share(Errors[unknown], unknown) / TargetOf(unknown));
        bool hasRoughSource = space.Analysis.Regions.Any(region => region.Roughness.SourceBreak is not null);
        double rounding = Math.Min(10 * SolutionSize.Rounding * Math.Max(System.Gain, 1), MostRounding);
        return new Standing(Basis.Size, Share(Errors[worst], worst), TargetOf(worst), rounding)
        {
            Work = Newton.Steps * System.Work,
            IsAsymptotic =
                Residual < MostRounding
                || (space.Plan.Mesh is null && (hasRoughSource || Share(Errors[worst], worst) < Refine.Unresolved)),

            // A larger space can always come nearer to noise.
            Residual = space.Analysis.Statement.HasMeasurements ? 0 : Residual,
        };
    }
}
