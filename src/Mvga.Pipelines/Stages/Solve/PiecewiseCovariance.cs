using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>The covariances of several pieces, as the blocks of a diagonal.</summary>
internal sealed record PiecewiseCovariance(Covariance[] Pieces)
    : Covariance(Block.Zeros(Pieces.Sum(piece => piece.Fixed.Rows), 0))
{
    public override bool[] IsSilent { get; } = [.. Pieces.SelectMany(piece => piece.IsSilent)];

    public override Block TimesRoot(Block rows)
    {
        Block product = Scratch.Take(rows.Rows, Fixed.Rows);
        int member = 0;
        int column = 0;
        foreach (Covariance piece in Pieces)
        {
            using Scratch.Scope scope = Scratch.Open();
            Block part = piece.Spread(rows.ColumnRange(member, piece.IsSilent.Length));
            RowScaling.Apply(product.ColumnRange(column, part.Columns), part, 1, [], Into.Replace);
            member += piece.IsSilent.Length;
            column += part.Columns;
        }

        return product;
    }
}
