using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>One pass over the rows with a trial polynomial, which is computed exactly as the evaluate stage computes it.</summary>
/// <param name="Gradient">Bᵀ r, where r is the weighted residual; zero for any members that were left out.</param>
/// <param name="Tallies">The residuals of each condition.</param>
internal sealed record Sweep(double[] Gradient, Tally[] Tallies)
{
    public double ResidualNorm => Math.Sqrt(Tallies.Sum(tally => tally.Squares));

    /// <param name="stacks">The members on the rows.</param>
    /// <param name="data">The data of the same rows.</param>
    /// <param name="coefficients">The trial polynomial, or null for zero. It may stop short of the last members.</param>
    /// <param name="workers">The threads to use.</param>
    /// <param name="members">For how many of the first members the gradient is wanted; by default for all.</param>
    public static Sweep Of(
        MemberStacks stacks,
        RightHandSide data,
        Block? coefficients,
        Workers workers,
        int? members = null
    )
    {
        using Scratch.Scope scope = Scratch.Open();
        var sweeper = new Sweeper(stacks, data, coefficients, members);
        Block sums = Scratch.Take(Folding.Lanes, stacks.Recipe.Size, stacks.Recipe.IsExtended).Clear();
        workers.Sum(sums, stacks.Layout.TileCount, stacks.Work, (index, sum) =>
            sweeper.Visit(index, stacks[index], sum)
        );
        sweeper.Finish(sums);
        return sweeper.Result!;
    }
}

/// <summary>Makes a <see cref="Sweep"/> tile by tile.</summary>
internal sealed class Sweeper(MemberStacks stacks, RightHandSide data, Block? coefficients, int? members = null)
    : IMemberSums
{
    private readonly Tally[][] _byTile = new Tally[stacks.Layout.TileCount][];

    public MemberStacks Stacks => stacks;

    public Sweep? Result { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(int index, Block stack, Block sums)
    {
        (Tile tile, bool extended) = (stacks.Layout[index], stack.IsExtended);
        Block residuals = data.On(tile, extended),
            polynomial = default;
        if (coefficients is { } trial)
        {
            polynomial = Recipe.Combine(stack.ColumnRange(0, trial.Rows), trial);
            RowScaling.Apply(residuals, tile.RowsOf(polynomial), 1, [], Into.Subtract);
        }

        if ((members ?? stack.Columns) is var count and > 0)
        {
            AddGradient(sums.ColumnRange(0, count), stack.ColumnRange(0, count), tile.Adjoint(residuals));
        }

        _byTile[index] =
            coefficients?.Rows == stack.Columns
                ? FullTallies(tile, stack, polynomial, residuals.High)
                : Norms(tile, residuals.High);
    }

    public void Finish(Block sums)
    {
        var tallies = new Tally[data.Conditions.Count];
        for (int index = 0; index < _byTile.Length; index++)
        {
            RowSet[] sets = stacks.Layout[index].Group.Sets;
            for (int set = 0; set < sets.Length; set++)
            {
                tallies[sets[set].Condition] = tallies[sets[set].Condition].Merge(_byTile[index][set]);
            }
        }

        Result = new Sweep([.. Folding.Totals(sums).Column(0)], tallies);
    }

    /// <summary>Zero and a guess are never reported, so the size of their residuals is enough.</summary>
    private static Tally[] Norms(Tile tile, Block residuals)
    {
        var tallies = new Tally[tile.Group.Sets.Length];
        for (int set = 0; set < tallies.Length; set++)
        {
            double norm = tile.Part(residuals, set).Norm();
            tallies[set] = new Tally { Count = tile.Count, Squares = norm * norm };
        }

        return tallies;
    }

    /// <summary>With a large residual the gradient cancels to nearly nothing, so in extended precision it is summed in extended precision too.</summary>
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
    private Tally[] FullTallies(Tile tile, Block stack, Block polynomial, Block residuals)
    {
        Block wanted = data.On(tile, extended: false),
            constant = tile.RowsOf(stack.High.ColumnRange(0, 1));
        var tallies = new Tally[tile.Group.Sets.Length];
        for (int set = 0; set < tallies.Length; set++)
        {
            ReadOnlySpan<double> weights = data.Weights(tile.Group.Sets[set].Condition, tile.First, tile.Count);
            tallies[set] = Tally.Of(
                tile.Part(wanted, set),
                tile.Part(residuals, set),
                weights,
                tile.Part(constant, set),
                tile.Part(polynomial, 0)
            );
        }

        return tallies;
    }
}
