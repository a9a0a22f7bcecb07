using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>The residual of a fit on a growing set of columns, and what each other column would take from it.</summary>
/// <remarks>It lives in scratch memory. Adding a column costs one pass over the design.</remarks>
internal sealed class GrowingProjection
{
    /// <summary>
    /// A column with a smaller share of its squares outside the chosen ones would need a wild coefficient.
    /// </summary>
    private const double LeastShare = 1e-9;

    private readonly Design _design;
    private readonly Block _transposed;
    private readonly Workers _workers;
    private readonly Block _orthonormal;
    private readonly Block _columnSquares;
    private readonly Block _remainingSquares;

    /// <summary>The newest orthonormal column and the residual, side by side so that one pass serves both.</summary>
    private readonly Block _pair;

    /// <summary>The products of every column with that pair.</summary>
    private readonly Block _products;
    private int _count;

    /// <param name="design">The columns and the data.</param>
    /// <param name="transposed">The transpose of the design's matrix.</param>
    /// <param name="start">The first columns.</param>
    /// <param name="capacity">The most columns that there will be.</param>
    /// <param name="workers">The threads to use.</param>
    public GrowingProjection(Design design, Block transposed, int[] start, int capacity, Workers workers)
    {
        _design = design;
        _transposed = transposed;
        _workers = workers;
        _orthonormal = Scratch.Take(design.Rows, capacity);
        _count = start.Length;
        Block first = HouseholderQr.Factor(design.OfColumns(start).Matrix, workers).ThinQ();
        RowScaling.Apply(Chosen, first, 1, [], Into.Replace);

        _columnSquares = transposed.RowSquares();
        _remainingSquares = _columnSquares.Copy();
        RowScaling.Apply(_remainingSquares, transposed.Times(first, workers).RowSquares(), 1, [], Into.Subtract);

        _pair = Scratch.Take(design.Rows, 2).Clear();
        design.Data.CopyTo(Residual.Column(0));
        ProjectOut(Residual);
        _products = transposed.Times(_pair, workers);
    }

    /// <summary>The sum of the squared residuals.</summary>
    public double Squares => Math.Pow(Residual.Norm(), 2);

    private Block Chosen => _orthonormal.ColumnRange(0, _count);

    private Block Residual => _pair.ColumnRange(1, 1);

    public bool IsIndependent(int column) => _remainingSquares[column, 0] > LeastShare * _columnSquares[column, 0];

    /// <summary>By how much the sum of the squared residuals would fall if this column were added.</summary>
    public double Reduction(int column) => _products[column, 1] * _products[column, 1] / _remainingSquares[column, 0];

    public void Add(int column)
    {
        Block newest = _pair.ColumnRange(0, 1);
        _design.Matrix.Column(column).CopyTo(newest.Column(0));
        ProjectOut(newest);
        newest.Scale(1 / newest.Norm());
        newest.Column(0).CopyTo(_orthonormal.Column(_count));
        _count++;

        ProjectOut(Residual);
        Dense.Multiply(_products, _transposed, _pair, Into.Replace, _workers);
        RowScaling.Apply(_remainingSquares, _products.ColumnRange(0, 1), 1, _products.Column(0), Into.Subtract);
    }

    /// <summary>Gram–Schmidt, twice, so that what remains is orthogonal however small it is.</summary>
    private void ProjectOut(Block column)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block rows = Chosen.Transposed();
        for (int pass = 0; pass < 2; pass++)
        {
            Product.Apply(column, Chosen, rows.Times(column, Workers.Serial), Into.Subtract);
        }
    }
}
