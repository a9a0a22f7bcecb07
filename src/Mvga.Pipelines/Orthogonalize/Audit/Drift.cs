using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>How far rounding errors have carried the computed members from true polynomials.</summary>
/// <param name="Size">The largest error in B, relative to a typical entry.</param>
/// <param name="Samples">The errors themselves at some rows, on that scale; empty if they are not known.</param>
internal sealed record Drift(double Size, Block[] Samples)
{
    /// <summary>A drift that harms no data.</summary>
    public const double Harmless = 5e-11;

    /// <summary>A drift that is not to be trusted with any data.</summary>
    private const double Ruinous = 1e-3;

    private const int NodesPerKind = Tuning.Strip / 2;

    /// <summary>
    /// Stored members equal their replay to the bit, so comparing those two would always give 0. The recurrence is linear,
    /// though: a start that is 4/3 as large gives the same members, 4/3 as large, with other rounding errors. The two are
    /// compared at the nodes of most leverage and at some others.
    /// </summary>
    public static Drift Estimate(MemberStacks stacks, Survey survey)
    {
        Recipe recipe = stacks.Recipe;
        double start = Math.ScaleB(1, Math.ILogB(recipe.Start));
        (Recipe first, Recipe second) = (recipe with { Start = 0.75 * start }, recipe with { Start = start });
        Block[] samples =
        [
            .. stacks.Layout.Groups.Select(
                (group, index) =>
                {
                    using Scratch.Scope scope = Scratch.Open();
                    int[] nodes =
                    [
                        .. survey.Suspects(index, NodesPerKind),
                        .. Strata.Pick(group.Nodes.Count, NodesPerKind),
                    ];
                    var tile = new Tile(group.Subset(nodes, 1), 0, nodes.Length);
                    Site site = recipe.At(tile);
                    Block difference = first.Replay(site);
                    RowScaling.Apply(difference, second.Replay(site), 0.75, [], Into.Subtract);
                    return tile.RowsOf(difference.High)
                        .Scale(recipe.Start / first.Start * Math.Sqrt(stacks.Layout.RowCount))
                        .Keep();
                }
            ),
        ];
        return new Drift(samples.Select(Dense.Largest).Aggregate(Math.Max), samples);
    }

    /// <summary>Whether the drift shows in one solution. It need not: the members that drift are those of high degree, of which smooth data uses little.</summary>
    /// <param name="coefficients">The solution.</param>
    /// <param name="dataNorm">The norm of its weighted data.</param>
    /// <param name="residualNorm">The norm of its weighted residuals.</param>
    public bool Harms(Block coefficients, double dataNorm, double residualNorm)
    {
        using Scratch.Scope scope = Scratch.Open();
        double allowed = Math.Max(1e-14 * dataNorm, 1e-3 * residualNorm);
        return !(
            Size <= Harmless
            || (
                Size <= Ruinous
                && Samples.Length > 0
                && Samples.All(errors => errors.Times(coefficients, Workers.Serial).Largest() <= allowed)
            )
        );
    }
}
