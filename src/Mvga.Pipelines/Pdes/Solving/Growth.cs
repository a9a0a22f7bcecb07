using Mvga.Functions;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Estimation;
using Mvga.Pdes.Features;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Solving;

/// <summary>Chooses the next space from what solutions in the last one lack.</summary>
internal static class Growth
{
    /// <summary>A piece must improve if its trouble is above this share of the worst.</summary>
    private const double Marked = 1e-3;

    /// <summary>A tail below this share of the residuals does not explain them.</summary>
    private const double Unseeing = 1e-4;

    /// <summary>Trouble below this share of the solution is rounding.</summary>
    private const double Rounding = 2e-15;

    /// <summary>Corners get poles once a step leaves more than this share of the residuals.</summary>
    private const double Slow = 0.1;

    /// <summary>
    /// They lose them again if that step leaves more than this, as it does of a wave that is not resolved.
    /// </summary>
    private const double InVain = 0.3;

    /// <summary>The next space, or null if none can be afforded.</summary>
    /// <param name="solutions">Those of the last space.</param>
    /// <param name="sizes">Of their unknowns.</param>
    /// <param name="misfits">One for each solution.</param>
    /// <param name="progress">The residuals, as a share of those in the space before; 0 if there was none.</param>
    public static TrialSpace? After(Expansion solutions, double[] sizes, Misfit[] misfits, double progress)
    {
        TrialSpace space = solutions.Basis.Space;
        IEnumerable<Plan> choices =
            space.Plan.Mesh is not { } mesh ? Grown(space, progress)
            : Split(solutions, sizes, misfits, mesh, isFirst: progress == 0) is { } refined
                ? [space.Plan with { Mesh = refined }]
            : [];
        return choices
            .Select(plan => new TrialSpace(space.Analysis, plan))
            .FirstOrDefault(larger => larger.IsAffordable);
    }

    /// <summary>
    /// All terms grow. Least squares spreads the residuals of a corner far, so only slow progress shows that it needs
    /// poles. All corners get them at once, or if that is too many, those that are not convex.
    /// </summary>
    private static Plan[] Grown(TrialSpace space, double progress)
    {
        Plan next = space.Plan.Next(space.Analysis.Dimension);
        if (next.Awake.Length > 0)
        {
            return [space.Plan.WokeAt == space.Plan.Level && progress > InVain ? next with { Awake = [] } : next];
        }

        Corner[] all = progress > Slow ? [.. space.Analysis.CornersForPoles()] : [];
        Plan With(Corner[] corners) => next with { Awake = corners, WokeAt = next.Level };
        return [With(all), With(Array.FindAll(all, corner => corner.Angle > 0.99 * Math.PI)), next];
    }

    /// <summary>
    /// A piece's trouble is the tail of its series. Its residuals would not do: least squares spreads those of a layer
    /// that is not resolved over the whole line. They count only where the data has a detail between the nodes.
    /// </summary>
    private static Mesh? Split(Expansion solutions, double[] scales, Misfit[] misfits, Mesh mesh, bool isFirst)
    {
        Discretization basis = solutions.Basis;
        double residual =
            misfits.Max(misfit => misfit.Unmagnified)
            * basis.Analysis.Unknowns.Length switch
            {
                1 => 1 / scales[0],
                _ => 1,
            };
        var tails = new Tail[mesh.Pieces.Length];
        Array.Fill(tails, new Tail(0, false, false, 0.5));
        void Offer(int piece, Tail tail) => tails[piece] = tail.Size > tails[piece].Size ? tail : tails[piece];

        foreach ((Unknown unknown, double scale) in basis.Analysis.Unknowns.Zip(scales))
        {
            foreach (Subinterval piece in basis.Space.PiecesOf(basis.Analysis.RegionOf(unknown.Domain)))
            {
                foreach (
                    double[] values in solutions.ValuesAt(
                        new Slot(unknown, new Nodes([Tail.PointsOf(piece)]), MultiIndex.Zero(1))
                    )
                )
                {
                    Offer(mesh.IndexAt(piece.Low), Tail.Of(Vectors.Times(1 / scale, values)));
                }
            }
        }

        foreach ((int rule, Collocated at) in basis.Fresh.Index().Where(rule => rule.Item.Rule.IsEquation))
        {
            foreach (
                IGrouping<int, double> piece in misfits.SelectMany(misfit =>
                    at.Sites.Nodes.Columns[0]
                        .Zip(misfit.Relative[rule])
                        .GroupBy(node => mesh.IndexAt(node.First), node => node.Second)
                )
            )
            {
                Offer(piece.Key, tails[piece.Key] with { Size = Unseen([.. piece], mesh.Pieces[piece.Key]) });
            }
        }

        // If the series have settled and the equations still fail, a layer is too thin for them to see. If they have
        // settled to rounding, the conditions contradict each other.
        double worst = tails.Max(tail => tail.Size);
        if (worst < SolutionSize.Rounding * residual && !isFirst)
        {
            return null;
        }

        if (
            worst > Rounding
            && worst < Unseeing * residual
            && !tails.Any(tail => tail.Size == worst && (tail.IsAtLow || tail.IsAtHigh))
        )
        {
            Tail?[] atEdges =
            [
                .. mesh.Pieces.Select(piece =>
                    piece.StartsAtEdge || piece.EndsAtEdge ? new Tail(worst, true, true, 0.5) : null
                ),
            ];
            return mesh.Refined(atEdges, basis.Analysis.DataAt);
        }

        double least = Math.Max(Marked * worst, Rounding);
        bool isOnlyChecking = (isFirst || basis.Space.MayHideGain) && tails.All(tail => tail.Size < least);
        return mesh.Refined(
            Array.ConvertAll(tails, tail => tail.Size >= least || isOnlyChecking ? tail : null),
            basis.Analysis.DataAt
        );
    }

    /// <summary>
    /// How far the residuals at a piece's sharp points, which come last, pass those at its Gauss nodes.
    /// </summary>
    private static double Unseen(double[] residuals, Subinterval piece)
    {
        const double Beyond = 10;
        int regular = Layout.Gauss(piece, isFresh: true).Count();
        return (residuals.Max() - (Beyond * residuals.Take(regular).Max())) / (piece.Degree * piece.Degree);
    }
}
