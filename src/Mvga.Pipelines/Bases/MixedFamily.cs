using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases;

/// <summary>Combinations of another family's members that are nearer to orthonormal than those are.</summary>
/// <param name="source">The family. Its precision is that of the whole.</param>
/// <param name="mix">A row for each of its members and a column for each combination. It may be extended.</param>
internal sealed class MixedFamily(Family source, Block mix) : Family
{
    /// <summary>Gram–Schmidt leaves the mix upper triangular, which halves the work.</summary>
    private readonly bool _isTriangular = mix.High.IsUpper();

    public Family Source { get; } = source;

    public Block Mix { get; } = mix;

    public override int Dimension => Source.Dimension;

    public override int Size => Mix.Columns;

    public override double Work => Source.Work + ((double)Mix.Rows * Mix.Columns);

    public override bool IsExtended => Source.IsExtended;

    public override bool IsPolynomial => Source.IsPolynomial;

    public override double Magnitude { get; } = source.Magnitude * mix.High.ColumnRange(0, 1).Largest();

    public override void Write(Block stack, Block points, Jet jet)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block sources = Source.StackAt(points, jet, stack.IsExtended);
        for (int first = 0; first < Size; first += Tuning.Strip)
        {
            int count = Math.Min(Tuning.Strip, Size - first);
            int used = _isTriangular ? first + count : Mix.Rows;
            Stacks.Multiply(
                stack.ColumnRange(first, count),
                sources.ColumnRange(0, used),
                Mix.Slice(0, used, first, count),
                Into.Replace
            );
        }
    }
}
