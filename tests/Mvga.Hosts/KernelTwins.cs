using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Hosts;

/// <summary>
/// Each kernel against its scalar twin, bit for bit, at this processor's width and on every kind of tail.
/// </summary>
internal sealed class KernelTwins
{
    private readonly List<double> _results = [];
    private ulong _drawn;

    /// <summary>Throws unless they agree, and returns a sample of the results.</summary>
    public static double[] Agree()
    {
        var twins = new KernelTwins();
        for (int rows = 1; rows <= 50; rows++)
        {
            using Scratch.Scope scope = Scratch.Open();
            int columns = 1 + (rows * 7 % 19);
            int depth = rows % 16 == 0 ? Tuning.Depth + 5 : 1 + (rows % 6);
            var into = (Into)(rows % 3);
            twins.CheckProducts(rows, columns, depth, into, extended: false);
            twins.CheckProducts(rows, columns, depth, into, extended: true);
            twins.CheckSums(rows, columns);
        }

        return [.. twins._results];
    }

    private void CheckProducts(int rows, int columns, int depth, Into into, bool extended)
    {
        Block left = Filled(rows, depth, extended);
        Block right = Filled(depth, columns);
        Same(
            Filled(rows, columns, extended),
            target => Plain.Product(target, left, right, into),
            target => Product.Apply(target, left, right, into)
        );

        double[] perRow = Filled(rows, 1).Array;
        Same(
            Filled(rows, depth, extended),
            target => Plain.RowScaling(target, left, 0.3, perRow, into),
            target => RowScaling.Apply(target, left, 0.3, perRow, into)
        );
    }

    private void CheckSums(int rows, int columns)
    {
        Block source = Filled(rows, columns, extended: true);
        Block extendedPerRow = Filled(rows, 1, extended: true);
        double[] perRow = Filled(rows, 1).Array;
        double[] perColumn = Filled(columns, 1).Array;
        Same(
            Filled(Folding.Lanes, columns),
            target => Plain.Folding(target, source, perRow),
            target => Folding.Apply(target, source, perRow)
        );
        Same(
            Filled(Folding.Lanes, columns, extended: true),
            target => Plain.ExtendedFolding(target, source, extendedPerRow),
            target => ExtendedFolding.Apply(target, source, extendedPerRow)
        );
        Same(
            Filled(rows, 1),
            target => Plain.Combination(target, source, perColumn),
            target => Combination.Of(source, perColumn).Column(0).CopyTo(target.Column(0))
        );
        Same(
            Filled(columns, rows),
            target => Plain.Transposition(target, source),
            target => Transposition.Apply(target, source)
        );
    }

    private void Same(Block target, Action<Block> twin, Action<Block> kernel)
    {
        var copy = new Block([.. target.Array], 0, target.Rows, target.Columns, target.Stride, target.LowShift);
        twin(copy);
        kernel(target);
        Check.That(copy.Array.SequenceEqual(target.Array), $"A target of {target.Rows} by {target.Columns} differs.");
        _results.Add(target.Array[0]);
        _results.Add(target.Array[^1]);
    }

    private Block Filled(int rows, int columns, bool extended = false)
    {
        Block block = Block.Zeros(rows, columns, extended);
        for (int i = 0; i < block.Array.Length; i++)
        {
            double size = i < rows * columns ? 1 : 1e-17;
            block.Array[i] = size * (Mixing.Unit(_drawn++) - 0.5);
        }

        return block;
    }
}
