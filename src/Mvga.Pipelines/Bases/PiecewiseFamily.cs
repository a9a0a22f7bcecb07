using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases;

/// <summary>Families of one variable side by side on a line. The members of each are zero outside its piece.</summary>
/// <remarks>A break belongs to the piece on its right, and the outer pieces go on without end.</remarks>
internal sealed class PiecewiseFamily : Family
{
    /// <summary>The first member of each piece, and then the number of all.</summary>
    private readonly int[] _firsts;

    /// <param name="breaks">Where one piece ends and the next starts, in ascending order.</param>
    /// <param name="pieces">One more than the breaks. The whole is in double precision.</param>
    public PiecewiseFamily(double[] breaks, Family[] pieces)
    {
        Require.That(pieces.Length == breaks.Length + 1, $"{breaks.Length} breaks cannot part {pieces.Length} pieces.");
        Require.That(pieces.All(piece => piece.Dimension == 1), $"Pieces must lie on a line.");
        Require.That(breaks.Zip(breaks.Skip(1)).All(pair => pair.First < pair.Second), $"The breaks must ascend.");
        Breaks = breaks;
        Pieces = pieces;
        _firsts = new int[pieces.Length + 1];
        for (int piece = 0; piece < pieces.Length; piece++)
        {
            _firsts[piece + 1] = _firsts[piece] + pieces[piece].Size;
        }

        Work = pieces.Max(piece => piece.Work);
    }

    public double[] Breaks { get; }

    public Family[] Pieces { get; }

    public override int Dimension => 1;

    public override int Size => _firsts[^1];

    public override double Work { get; }

    public override bool IsPolynomial => false;

    public override double Magnitude => Pieces[0].Magnitude;

    public override void Write(Block stack, Block points, Jet jet) =>
        WriteRuns(stack.Clear(), points, jet, coefficients: null);

    /// <summary>A point costs only the members of its own piece.</summary>
    public override Block CombinationAt(Block points, Jet jet, Block coefficients)
    {
        Block sum = Scratch.Take(jet.Planes * points.Rows, 1);
        WriteRuns(sum, points, jet, coefficients);
        return sum;
    }

    /// <summary>For each run of points in one piece, writes that piece's members, or else their combination.</summary>
    private void WriteRuns(Block target, Block points, Jet jet, Block? coefficients)
    {
        int first = 0;
        while (first < points.Rows)
        {
            int piece = PieceAt(points[first, 0]);
            int count = 1;
            while (first + count < points.Rows && PieceAt(points[first + count, 0]) == piece)
            {
                count++;
            }

            using Scratch.Scope scope = Scratch.Open();
            Block run = Pieces[piece].StackAt(points.RowRange(first, count), jet).High;
            int column = _firsts[piece];
            if (coefficients is { } all)
            {
                run = Stacks.Combine(run, all.RowRange(column, run.Columns));
                column = 0;
            }

            for (int plane = 0; plane < jet.Planes; plane++)
            {
                Block rows = target.Slice((plane * points.Rows) + first, count, column, run.Columns);
                RowScaling.Apply(rows, run.RowRange(plane * count, count), 1, [], Into.Replace);
            }

            first += count;
        }
    }

    private int PieceAt(double x)
    {
        int found = Array.BinarySearch(Breaks, x);
        return found >= 0 ? found + 1 : ~found;
    }
}
