using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;
using Mvga.Bases;
using Mvga.Stages.Orthogonalize.Reference;

namespace Mvga;

/// <summary>
/// The matrices of the paper's Algorithm 1, for comparing with the paper or with another implementation.
/// </summary>
/// <remarks>Every matrix is a new copy.</remarks>
public sealed class ArnoldiFactors
{
    /// <summary>For chosen terms, the columns as combinations of products; otherwise null.</summary>
    private readonly MixedFamily? _products;

    internal ArnoldiFactors(MonomialBasis terms, Nodes nodes, PaperColumn[] columns, MixedFamily? products)
    {
        Nodes = nodes;
        Columns = columns;
        _products = products;
        Monomials = [.. columns.Select(column => terms[column.Origin.Monomial])];

        Dictionary<int, PaperColumn> kept = columns.ToDictionary(column => column.Origin.Monomial);
        List<Breakdown> breakdowns = [];
        for (int i = 0; i < terms.Count; i++)
        {
            ColumnKind kind = kept.GetValueOrDefault(i)?.Kind ?? ColumnKind.Vanishing;
            if (kind != ColumnKind.Orthonormal)
            {
                breakdowns.Add(new Breakdown(terms[i], isSilent: kind == ColumnKind.Silent));
            }
        }

        Breakdowns = [.. breakdowns];
    }

    /// <summary>
    /// The paper's X: each distinct set of nodes of the problem once, in the order of the conditions.
    /// </summary>
    public Nodes Nodes { get; }

    /// <summary>The leading monomial of each column.</summary>
    public ImmutableArray<MultiIndex> Monomials { get; }

    /// <summary>Where the paper's algorithm would stop, in order; empty at full rank.</summary>
    public ImmutableArray<Breakdown> Breakdowns { get; }

    internal PaperColumn[] Columns { get; }

    /// <summary>The G-orthonormal columns.</summary>
    /// <remarks>
    /// Each has the values at all <see cref="Nodes"/>, then each derivative up to the problem's order, as in
    /// <see cref="DerivativeStack.Derivatives"/>.
    /// </remarks>
    public Matrix<double> Q() => Matrix<double>.Build.DenseOfColumnArrays(Columns.Select(column => column.Q));

    /// <summary>The upper triangular R̃ of K = Q R̃.</summary>
    /// <remarks>
    /// Column i of K is a coordinate times the parent's column of Q. For chosen terms it is a product of one-variable
    /// polynomials.
    /// </remarks>
    public Matrix<double> RTilde() =>
        Matrix<double>.Build.Dense(Columns.Length, Columns.Length, (i, j) => i <= j ? Columns[j].R[i] : 0);

    /// <summary>
    /// The paper's Algorithm 2: the matrix E, laid out like <see cref="Q"/>, at any points and to any order.
    /// </summary>
    public Matrix<double> Evaluate(Nodes points, int order)
    {
        Require.SameDimension(points.Dimension, Nodes.Dimension);
        var stack = new PaperStack(points, order);
        Require.ArrayLength((double)stack.Length * Columns.Length, "The matrix E", "Use fewer points.");
        double[][] e = _products is null ? PaperArnoldi.Evaluate(Columns, stack) : stack.Of(_products);
        return Matrix<double>.Build.DenseOfColumnArrays(e);
    }

    /// <summary>The numbers of columns and of breakdowns.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Columns.Length} Arnoldi columns with {Breakdowns.Length} breakdowns");
}
