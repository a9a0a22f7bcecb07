using Mvga.Kernels;

namespace Mvga;

/// <summary>One pass over the rows with a trial polynomial, which is computed exactly as the evaluate stage computes it.</summary>
/// <param name="Gradient">Bᵀ r, where r is the weighted residual.</param>
/// <param name="Tallies">The residuals of each condition.</param>
internal sealed record Sweep(double[] Gradient, Tally[] Tallies)
{
    public double ResidualNorm => Math.Sqrt(Tallies.Sum(tally => tally.Squares));

    /// <param name="stacks">The members on the rows.</param>
    /// <param name="data">The data of the same rows.</param>
    /// <param name="coefficients">The trial polynomial, or null for zero.</param>
    /// <param name="workers">The threads to use.</param>
    public static Sweep Of(MemberStacks stacks, RightHandSide data, Block? coefficients, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        bool extended = stacks.Recipe.IsExtended;
        var byTile = new Tally[stacks.Layout.TileCount][];
        Block sums = Scratch.Take(extended ? 1 : Folding.Lanes, stacks.Recipe.Size, extended).Clear();
        workers.Sum(sums, byTile.Length, stacks.Work, (index, sum) =>
        {
            Tile tile = stacks.Layout[index];
            Block stack = stacks[index], wanted = data.On(tile, extended), residuals = data.On(tile, extended);
            Block polynomial = coefficients is { } trial ? Recipe.Combine(stack, trial) : Scratch.Take(stack.Rows, 1, extended).Clear();
            RowScaling.Apply(residuals, tile.RowsOf(polynomial), 1, [], Into.Subtract);
            AddGradient(sum, stack, tile.Adjoint(residuals));

            Block constant = tile.RowsOf(stack.High.ColumnRange(0, 1));
            byTile[index] = new Tally[tile.Group.Sets.Length];
            for (int set = 0; set < tile.Group.Sets.Length; set++)
            {
                ReadOnlySpan<double> weights = data.Weights(tile.Group.Sets[set].Condition, tile.First, tile.Count);
                byTile[index][set] = Tally.Of(tile.Part(wanted, set), tile.Part(residuals.High, set), weights, tile.Part(constant, set), tile.Part(polynomial, 0));
            }
        });

        var tallies = new Tally[data.Conditions.Count];
        for (int index = 0; index < byTile.Length; index++)
        {
            RowSet[] sets = stacks.Layout[index].Group.Sets;
            for (int set = 0; set < sets.Length; set++)
            {
                tallies[sets[set].Condition] = tallies[sets[set].Condition].Merge(byTile[index][set]);
            }
        }

        return new Sweep([.. (extended ? Linear.Dense.Transposed(sums) : Folding.Totals(sums)).Column(0)], tallies);
    }

    /// <summary>With a large residual the gradient cancels to nearly nothing, so in extended precision it is summed in extended precision too.</summary>
    private static void AddGradient(Block sum, Block stack, Block adjoint)
    {
        if (stack.IsExtended)
        {
            Product.Apply(sum, adjoint.AsRow(), stack, Into.Add);
            Product.Apply(sum, adjoint.AsRow(), stack.Low, Into.Add);
        }
        else
        {
            Folding.Apply(sum, stack, adjoint.Column(0));
        }
    }
}
