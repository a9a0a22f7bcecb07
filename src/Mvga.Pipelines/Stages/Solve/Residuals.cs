using System.Runtime.CompilerServices;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>
/// One pass over the rows with a trial polynomial, which is computed as the evaluate stage computes it.
/// </summary>
/// <param name="Gradient">Bᵀ r, where r is the weighted residual; zero for any members that were left out.</param>
/// <param name="Sums">The residuals of each condition. Zero and a guess are never reported, and get empty sums.</param>
internal sealed record Residuals(double[] Gradient, ResidualSums[] Sums)
{
    /// <summary>For each condition, the weighted residual of each row; null unless they were asked for.</summary>
    public double[][]? Rows { get; private init; }

    /// <param name="values">The members on the rows.</param>
    /// <param name="data">The data of the same rows.</param>
    /// <param name="coefficients">
    /// The trial polynomial, or null for zero. A guess stops short of the last members.
    /// </param>
    /// <param name="workers">The threads to use.</param>
    /// <param name="members">For how many of the first members the gradient is wanted; by default for all.</param>
    public static Residuals Of(
        MemberValues values,
        RightHandSide data,
        Block? coefficients,
        Workers workers,
        int? members = null
    ) => Measure(values, data, coefficients, workers, members, kept: null);

    /// <summary>The same pass, keeping <see cref="Rows"/>.</summary>
    public static Residuals OfEachRow(
        MemberValues values,
        RightHandSide data,
        Block coefficients,
        Workers workers,
        int? members = null
    )
    {
        double[][] kept = [.. data.Conditions.Select(condition => new double[condition.Nodes.Count])];
        return Measure(values, data, coefficients, workers, members, kept) with { Rows = kept };
    }

    private static Residuals Measure(
        MemberValues values,
        RightHandSide data,
        Block? coefficients,
        Workers workers,
        int? members,
        double[][]? kept
    )
    {
        Family family = values.Family;
        int gradientSize = members ?? family.Size;
        var sumsByTile = new ResidualSums[values.Layout.TileCount][];
        void AddTile(int index, Block gradient)
        {
            Tile tile = values.Layout[index];
            Block stack = values[index];
            Block residuals = data.On(tile, stack.IsExtended);
            sumsByTile[index] = [];
            if (coefficients is { } trial)
            {
                Block polynomial = Stacks.Combine(stack.ColumnRange(0, trial.Rows), trial);
                RowScaling.Apply(residuals, tile.RowsOf(polynomial), 1, [], Into.Subtract);
                if (trial.Rows == family.Size)
                {
                    sumsByTile[index] = SumsOf(tile, data, polynomial, residuals.High, family.Magnitude);
                }
            }

            for (int set = 0; kept is not null && set < tile.Group.Sets.Length; set++)
            {
                tile.Part(residuals, set).Column(0).CopyTo(kept[tile.Group.Sets[set].Condition].AsSpan(tile.First));
            }

            if (gradientSize > 0)
            {
                Block adjoint = tile.Adjoint(residuals);
                AddGradient(gradient.ColumnRange(0, gradientSize), stack.ColumnRange(0, gradientSize), adjoint);
            }
        }

        using Scratch.Scope scope = Scratch.Open();
        Block partialSums = Scratch.Take(Folding.Lanes, family.Size, family.IsExtended).Clear();
        workers.Sum(partialSums, values.Layout.TileCount, values.Work, AddTile);
        double[] total = [.. Folding.Totals(partialSums).Column(0)];
        return new Residuals(total, ByCondition(sumsByTile, values.Layout, data.Conditions.Count));
    }

    /// <summary>
    /// With a large residual the gradient cancels to nearly nothing, so it is summed in the stack's precision.
    /// </summary>
    private static void AddGradient(Block sum, Block stack, Block adjoint)
    {
        if (stack.IsExtended)
        {
            ExtendedFolding.Apply(sum, stack, adjoint);
        }
        else
        {
            Folding.Apply(sum, stack, adjoint.Column(0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ResidualSums[] SumsOf(Tile tile, RightHandSide data, Block polynomial, Block residuals, double level)
    {
        Block wanted = data.On(tile, extended: false);
        Block constant = Scratch.Take(tile.StackRows, 1);

        // A power of two leaves the weights unrounded.
        Stacks.WriteConstant(constant, tile.Count, Dense.PowerOfTwoNear(level));
        Block constantRows = tile.RowsOf(constant);
        var sums = new ResidualSums[tile.Group.Sets.Length];
        for (int set = 0; set < sums.Length; set++)
        {
            int condition = tile.Group.Sets[set].Condition;
            Block ofConstant = tile.Part(constantRows, set);
            var baseline = ConstantFit.Of(tile.Part(wanted, set).Column(0), ofConstant.Column(0));
            if (baseline.Cancels)
            {
                Block exactData = data.Write(Scratch.Take(tile.Count, 1, extended: true), condition, tile.First);
                baseline = baseline.Refined(exactData, ofConstant);
            }

            ReadOnlySpan<double> weights = data.Weights(condition, tile.First, tile.Count);
            sums[set] = ResidualSums.Of(tile.Part(residuals, set), weights, baseline, tile.Part(polynomial, 0));
        }

        return sums;
    }

    private static ResidualSums[] ByCondition(ResidualSums[][] sumsByTile, RowLayout layout, int conditions)
    {
        var sums = new ResidualSums[conditions];
        for (int index = 0; index < sumsByTile.Length; index++)
        {
            RowSet[] sets = layout[index].Group.Sets;
            for (int set = 0; set < sumsByTile[index].Length; set++)
            {
                int condition = sets[set].Condition;
                sums[condition] = sums[condition].Merge(sumsByTile[index][set]);
            }
        }

        return sums;
    }
}
