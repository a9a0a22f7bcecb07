using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Selection.FewTerms;

/// <summary>The residual of a fit on a growing set of columns, and what each other column would take from it.</summary>
/// <remarks>It lives in scratch memory. Adding a column costs one pass over the matrix.</remarks>
internal sealed class GrowingProjection
{
    /// <summary>A column with a smaller share of its squares outside the chosen ones is lost in their rounding.</summary>
    private const double LeastShare = 1e-12;

    /// <summary>Columns whose squared cosine is this near to 1 are one direction.</summary>
    private const double Parallel = 1e-8;

    private readonly Block _matrix;
    private readonly Block _transposed;
    private readonly Block _orthonormal;
    private readonly Block _columnSquares;
    private readonly Block _remainingSquares;

    /// <summary>The newest orthonormal column and the residual, side by side so that one pass serves both.</summary>
    private readonly Block _pair;

    /// <summary>The products of every column with that pair.</summary>
    private readonly Block _products;
    private int _count;

    /// <param name="matrix">The columns.</param>
    /// <param name="data">What they should fit.</param>
    /// <param name="start">The first of them, in a matrix that is overwritten.</param>
    /// <param name="capacity">The most columns that there will be.</param>
    public GrowingProjection(Block matrix, double[] data, Block start, int capacity)
    {
        _matrix = matrix;
        _transposed = matrix.Transposed();
        _orthonormal = Scratch.Take(matrix.Rows, capacity);
        _count = start.Columns;
        RowScaling.Apply(Chosen, HouseholderQr.Factor(start, Workers.Serial).ThinQ(), 1, [], Into.Replace);

        _columnSquares = _transposed.RowSquares();
        _remainingSquares = _columnSquares.Copy();
        RowScaling.Apply(
            _remainingSquares,
            _transposed.Times(Chosen, Workers.Serial).RowSquares(),
            1,
            [],
            Into.Subtract
        );

        _pair = Scratch.Take(matrix.Rows, 2).Clear();
        data.CopyTo(Residual.Column(0));
        ProjectOut(Residual);
        _products = _transposed.Times(_pair, Workers.Serial);
    }

    /// <summary>The sum of the squared residuals.</summary>
    public double Squares => Math.Pow(Residual.Norm(), 2);

    private Block Chosen => _orthonormal.ColumnRange(0, _count);

    private Block Residual => _pair.ColumnRange(1, 1);

    /// <summary>The share of a column's squares that lies outside the span of the chosen ones.</summary>
    public double ShareOutside(int column) => _remainingSquares[column, 0] / _columnSquares[column, 0];

    public bool IsIndependent(int column) => ShareOutside(column) > LeastShare;

    /// <summary>By how much the sum of the squared residuals would fall if this column were added.</summary>
    public double Reduction(int column) => _products[column, 1] * _products[column, 1] / _remainingSquares[column, 0];

    /// <summary>Whether two columns would add the same, as the squares of a factorial design with a centre do.</summary>
    public bool AreAliases(int left, int right)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block rest = _matrix.ColumnRange(left, 1).Copy();
        ProjectOut(rest);
        double shared = rest.AsRow().Times(_matrix.ColumnRange(right, 1), Workers.Serial)[0, 0];
        return shared * shared > (1 - Parallel) * _remainingSquares[left, 0] * _remainingSquares[right, 0];
    }

    public void Add(int column)
    {
        Block newest = _pair.ColumnRange(0, 1);
        _matrix.Column(column).CopyTo(newest.Column(0));
        ProjectOut(newest);
        newest.Scale(1 / newest.Norm());
        newest.Column(0).CopyTo(_orthonormal.Column(_count));
        _count++;

        ProjectOut(Residual);
        Product.Apply(_products, _transposed, _pair, Into.Replace);
        RowScaling.Apply(_remainingSquares, _products.ColumnRange(0, 1), 1, _products.Column(0), Into.Subtract);
    }

    /// <summary>Gram–Schmidt, twice, so that what remains is orthogonal however small it is.</summary>
    private void ProjectOut(Block column)
    {
        using Scratch.Scope scope = Scratch.Open();
        for (int pass = 0; pass < 2; pass++)
        {
            Product.Apply(column, Chosen, Folding.Dots(Chosen, column.Column(0)), Into.Subtract);
        }
    }
}
