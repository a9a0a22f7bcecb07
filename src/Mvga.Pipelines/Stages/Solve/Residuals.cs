using System.Runtime.CompilerServices;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>
/// One pass over the rows with a trial polynomial, which is computed as the evaluate stage computes it.
/// </summary>
internal sealed class Residuals
{
    /// <summary>The sums of a condition are taken this many rows at a time, which stay in the cache.</summary>
    private const int RowsAtOnce = 4096;

    private readonly RightHandSide _data;

    /// <summary>For each tile, the largest absolute value of the polynomial at its nodes, and their sum.</summary>
    private readonly (double Peak, double Sum)[] _values;
    private readonly RowLayout _layout;
    private readonly double _magnitude;

    private Residuals(MemberValues values, RightHandSide data, bool isKept)
    {
        _layout = values.Layout;
        _magnitude = values.Family.Magnitude;
        _data = data;
        _values = new (double, double)[_layout.TileCount];
        Rows = new double[isKept ? data.Conditions.Count : 0][];
        for (int index = 0; index < Rows.Length; index++)
        {
            Rows[index] = GC.AllocateUninitializedArray<double>(data.Conditions[index].Nodes.Count);
        }
    }

    /// <summary>Bᵀ r, where r is the weighted residual, for the members that were asked for.</summary>
    public double[] Gradient { get; private set; } = [];

    /// <summary>For each condition, the weighted residual of each row. Zero and a guess leave none.</summary>
    public double[][] Rows { get; }

    /// <summary>The residuals of each condition.</summary>
    public ResidualSums[] Sums => field ??= SumsByCondition();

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
    ) => Of(values, [data], coefficients ?? Block.Zeros(0, 1), workers, members ?? values.Family.Size)[0];

    /// <summary>
    /// The same for several outputs, with a column of coefficients each. Its sums are matrix products.
    /// </summary>
    public static Residuals[] Of(MemberValues values, RightHandSide[] data, Block trials, Workers workers, int members)
    {
        Family family = values.Family;
        bool isKept = trials.Rows == family.Size;
        Residuals[] all = Array.ConvertAll(data, output => new Residuals(values, output, isKept));
        void AddTile(int index, Block sum)
        {
            Tile tile = values.Layout[index];
            Block stack = values[index];
            Block polynomials = Combine(stack.ColumnRange(0, trials.Rows), trials);
            Block residuals = Scratch.Take(tile.RowCount, data.Length, stack.IsExtended);
            for (int output = 0; output < data.Length; output++)
            {
                data[output].Write(residuals.ColumnRange(output, 1), tile);
            }

            RowScaling.Apply(residuals, tile.RowsOf(polynomials), 1, [], Into.Subtract);
            for (int output = 0; isKept && output < data.Length; output++)
            {
                all[output].Keep(index, residuals.Column(output), polynomials.Slice(0, tile.Count, output, 1));
            }

            if (members > 0)
            {
                AddGradients(sum, stack.ColumnRange(0, members), tile.Adjoint(residuals), data.Length);
            }
        }

        using Scratch.Scope scope = Scratch.Open();
        int rows = data.Length == 1 ? Folding.Lanes : Tuning.Padded(data.Length);
        Block sums = Scratch.Take(rows, members, family.IsExtended).Clear();
        workers.Sum(sums, values.Layout.TileCount, values.Work * data.Length, AddTile);
        Block gradients = data.Length == 1 ? Folding.Totals(sums) : sums.Transposed();
        for (int output = 0; output < data.Length; output++)
        {
            all[output].Gradient = [.. gradients.Column(output)];
        }

        return all;
    }

    private static Block Combine(Block members, Block trials) =>
        trials.Columns == 1 ? Stacks.Combine(members, trials) : members.Times(trials, Workers.Serial);

    /// <summary>
    /// With a large residual the gradient cancels to nearly nothing, so it is summed in the stack's precision.
    /// </summary>
    private static void AddGradients(Block sum, Block stack, Block adjoints, int outputs)
    {
        if (stack.IsExtended)
        {
            ExtendedFolding.Apply(sum, stack, adjoints);
        }
        else if (outputs == 1)
        {
            Folding.Apply(sum, stack, adjoints.Column(0));
        }
        else
        {
            Product.Apply(sum, adjoints.TransposedAndPadded(), stack, Into.Add);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int index, ReadOnlySpan<double> residuals, Block values)
    {
        Tile tile = _layout[index];
        for (int set = 0; set < tile.Group.Sets.Length; set++)
        {
            residuals
                .Slice(set * tile.Count, tile.Count)
                .CopyTo(Rows[tile.Group.Sets[set].Condition].AsSpan(tile.First));
        }

        double sum = 0;
        foreach (double value in values.Column(0))
        {
            sum += value;
        }

        _values[index] = (values.Largest(), sum);
    }

    private ResidualSums[] SumsByCondition()
    {
        var sums = new ResidualSums[Rows.Length];
        for (int index = 0; index < sums.Length; index++)
        {
            for (int first = 0; first < Rows[index].Length; first += RowsAtOnce)
            {
                Block part = Block
                    .ColumnOf(Rows[index])
                    .RowRange(first, Math.Min(RowsAtOnce, Rows[index].Length - first));
                var baseline = ConstantFit.Of(_data, index, first, part.Rows, _magnitude);
                sums[index] = sums[index]
                    .Merge(ResidualSums.Of(part, _data.Weights(index, first, part.Rows), baseline));
            }
        }

        for (int tile = 0; tile < _values.Length; tile++)
        {
            foreach (RowSet set in _layout[tile].Group.Sets)
            {
                ref ResidualSums total = ref sums[set.Condition];
                total = total with
                {
                    Peak = Math.Max(total.Peak, _values[tile].Peak),
                    Sum = total.Sum + _values[tile].Sum,
                };
            }
        }

        return sums;
    }
}
