using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;
using Mvga.Stages.Orthogonalize.Reference;

namespace Mvga;

/// <summary>A monomial that added nothing that the conditions can see.</summary>
public readonly record struct Breakdown
{
    internal Breakdown(MultiIndex monomial, bool isSilent) => (Monomial, IsSilent) = (monomial, isSilent);

    /// <summary>The exponents of the monomial.</summary>
    public MultiIndex Monomial { get; }

    /// <summary>True if only L misses the new polynomial, which then keeps a column so that its multiples are found. False if it vanishes with all its derivatives and has no column.</summary>
    public bool IsSilent { get; }
}

/// <summary>The matrices of the paper's Algorithm 1, for comparing with the paper or with another implementation. Every matrix is a new copy.</summary>
public sealed class ArnoldiFactors
{
    internal ArnoldiFactors(MonomialBasis basis, Nodes nodes, PaperColumn[] columns)
    {
        (Nodes, Columns) = (nodes, columns);
        Monomials = [.. columns.Select(column => basis[column.Monomial])];
        Dictionary<int, bool> silence = columns.ToDictionary(column => column.Monomial, column => column.IsSilent);
        Breakdowns =
        [
            .. Enumerable
                .Range(0, basis.Count)
                .Where(i => silence.GetValueOrDefault(i, true))
                .Select(i => new Breakdown(basis[i], silence.ContainsKey(i))),
        ];
    }

    /// <summary>The paper's X: each distinct set of nodes of the problem once, in the order of the conditions.</summary>
    public Nodes Nodes { get; }

    /// <summary>The leading monomial of each column.</summary>
    public ImmutableArray<MultiIndex> Monomials { get; }

    /// <summary>Where the paper's algorithm would stop, in order; empty at full rank.</summary>
    public ImmutableArray<Breakdown> Breakdowns { get; }

    internal PaperColumn[] Columns { get; }

    /// <summary>The G-orthonormal columns: the values at all <see cref="Nodes"/>, then each derivative up to the problem's order, as in <see cref="DerivativeStack.Derivatives"/>.</summary>
    public Matrix<double> Q() => Matrix<double>.Build.DenseOfColumnArrays(Columns.Select(column => column.Q));

    /// <summary>The upper triangular R̃ of K = Q R̃, where column i of K is a coordinate times the parent's column of Q.</summary>
    public Matrix<double> RTilde() =>
        Matrix<double>.Build.Dense(Columns.Length, Columns.Length, (row, column) =>
            row <= column ? Columns[column].R[row] : 0
        );

    /// <summary>The paper's Algorithm 2: the matrix E, laid out like <see cref="Q"/>, at any points and to any order.</summary>
    public Matrix<double> Evaluate(Nodes points, int order)
    {
        Require.SameDimension(points.Dimension, Nodes.Dimension);
        var stack = new PaperStack(points, order);
        Require.ArrayLength((double)stack.Length * Columns.Length, "The matrix E", "Use fewer points.");
        return Matrix<double>.Build.DenseOfColumnArrays(PaperArnoldi.Evaluate(Columns, stack));
    }

    /// <summary>The numbers of columns and of breakdowns.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Columns.Length} Arnoldi columns with {Breakdowns.Length} breakdowns");
}
