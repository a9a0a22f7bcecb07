using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize.Products;

/// <summary>Gram–Schmidt in the given order, on columns of which only the Gram matrix is known.</summary>
/// <remarks>
/// A Gram matrix cannot resolve a remainder that is far shorter than its column. Such a column only has its projections
/// subtracted, and waits: the next Gram matrix is that of the remainders themselves, and sees it at its own scale.
/// Here the length of a remainder is always relative to the largest of the original columns that cancel in it.
/// </remarks>
internal sealed class GramSchmidt
{
    /// <summary>The shortest remainder, as a fraction of its column, that one Gram matrix resolves.</summary>
    private const double Resolution = 1e-4;

    /// <summary>A column that keeps this much of its norm was nearly orthogonal to the earlier ones already.</summary>
    private const double NearlyOrthogonal = 0.5;

    /// <summary>A remainder shorter than this has too few digits left to be a member, in either precision.</summary>
    private const double ShortestInDouble = 1e-11;
    private const double ShortestInExtended = 1e-27;

    private readonly double _tolerance;

    /// <summary>The norm of each original column, but at least 1: its rounding errors are in that proportion.</summary>
    private double[]? _sizes;

    /// <summary>The first column that was found to be silent.</summary>
    private int _firstDependent = int.MaxValue;

    /// <summary>The shortest remainder so far in this round, or 0 once a column has had to wait.</summary>
    private double _shortest;

    /// <param name="isSilent">For each column, whether it is known already to depend on the earlier ones.</param>
    /// <param name="extended">Whether the combinations get 32 digits.</param>
    /// <param name="tolerance">A sudden drop in length by this factor shows a dependence; 0 if all are known.</param>
    public GramSchmidt(bool[] isSilent, bool extended, double tolerance)
    {
        _tolerance = tolerance;
        IsSilent = [.. isSilent];
        Mix = Block.Zeros(isSilent.Length, isSilent.Length, extended);
        for (int i = 0; i < isSilent.Length; i++)
        {
            Mix[i, i] = 1;
        }
    }

    /// <summary>The present columns as combinations of the original ones: upper triangular.</summary>
    public Block Mix { get; private set; }

    /// <summary>For each column, whether it has proved to depend on the earlier ones.</summary>
    public bool[] IsSilent { get; }

    /// <summary>How many columns the last round found silent or nearly orthogonal.</summary>
    public int Settled { get; private set; }

    /// <summary>The most by which a remainder was shorter than all before it.</summary>
    /// <remarks>
    /// Products lose their conditioning by degrees, whereas nodes near a curve show as a sudden drop.
    /// </remarks>
    public double Weakest { get; private set; }

    /// <summary>One round, given the Gram matrix of the present columns.</summary>
    public void Improve(Block gram, FitOptions options)
    {
        int size = gram.Rows;
        _sizes ??= [.. Enumerable.Range(0, size).Select(i => Math.Max(Math.Sqrt(gram[i, i]), 1))];
        Settled = 0;
        Weakest = 1;
        _shortest = 1;

        // Both hold the new columns in terms of the present ones. The first has only those that are orthonormal.
        Block orthonormal = Scratch.Take(size, size).Clear();
        Block change = Scratch.Take(size, size).Clear();
        for (int j = 0; j < size; j++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            using Scratch.Scope scope = Scratch.Open();
            Block earlier = orthonormal.Slice(0, j, 0, j);
            Block components = InverseCholesky.Whiten(earlier, gram.Slice(0, j, j, 1));
            Block remainder = change.Slice(0, j + 1, j, 1);
            RowScaling.Apply(
                remainder.RowRange(0, j),
                InverseCholesky.Expand(earlier, components),
                1,
                [],
                Into.Subtract
            );
            remainder[j, 0] = 1;

            double before = Math.Sqrt(gram[j, j]);
            double after = Math.Sqrt(Math.Max(gram[j, j] - Math.Pow(components.Norm(), 2), 0));
            if (Judge(j, before, after))
            {
                remainder.Scale(1 / after);
                RowScaling.Apply(orthonormal.Slice(0, j + 1, j, 1), remainder, 1, [], Into.Replace);
            }
        }

        Mix = Dense.TimesUpper(Block.Zeros(size, size, Mix.IsExtended), Mix, change, options.Workers);
    }

    /// <summary>Whether a column becomes a member in this round, given its norm before and after projection.</summary>
    private bool Judge(int column, double before, double after)
    {
        double cancelled = 0;
        for (int i = 0; i <= column; i++)
        {
            cancelled = Math.Max(cancelled, Math.Abs(Mix[i, column]) * _sizes![i]);
        }

        bool isResolved = after > Resolution * before;
        double length = (isResolved ? after : before) / cancelled;
        if (!IsSilent[column] && length <= NegligibleAt(column))
        {
            IsSilent[column] = true;
            _firstDependent = Math.Min(_firstDependent, column);
        }

        if (IsSilent[column] || after >= NearlyOrthogonal * before)
        {
            Settled++;
        }

        if (IsSilent[column])
        {
            return false;
        }

        if (!isResolved)
        {
            _shortest = 0;
            return false;
        }

        if (length < _shortest)
        {
            Weakest = Math.Min(Weakest, length / _shortest);
            _shortest = length;
        }

        return true;
    }

    /// <summary>The length at which a remainder counts as zero.</summary>
    private double NegligibleAt(int column)
    {
        if (_tolerance == 0)
        {
            return 0;
        }

        // Once the nodes are known to lie on a curve, their rounding leaves remainders that no precision removes.
        double sudden = column > _firstDependent ? _tolerance : _tolerance * _shortest;
        return Math.Max(sudden, Mix.IsExtended ? ShortestInExtended : ShortestInDouble);
    }
}
