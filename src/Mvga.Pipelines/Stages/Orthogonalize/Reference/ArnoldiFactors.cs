using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;
using Mvga.Bases;
using Mvga.Stages.Orthogonalize.Reference;

namespace Mvga;

/// <summary>
/// The matrices of the paper's Algorithm 1, for comparing with the paper or with another implementation.
/// </summary>
/// <remarks>Every matrix is a new copy, rounded to doubles. <see cref="ReferencePipeline"/> gives more digits.</remarks>
public sealed class ArnoldiFactors
{
    private readonly Func<double[][]> _q;
    private readonly Func<double[][]> _rTilde;
    private readonly Func<Nodes, int, double[][]> _e;

    internal ArnoldiFactors(Func<double[][]> q, Func<double[][]> rTilde, Func<Nodes, int, double[][]> e)
    {
        _q = q;
        _rTilde = rTilde;
        _e = e;
    }

    /// <summary>
    /// The paper's X: each distinct set of nodes of the problem once, in the order of the conditions.
    /// </summary>
    public Nodes Nodes { get; internal init; }

    /// <summary>The leading monomial of each column.</summary>
    public ImmutableArray<MultiIndex> Monomials { get; internal init; }

    /// <summary>Where the paper's algorithm would stop, in order; empty at full rank.</summary>
    public ImmutableArray<Breakdown> Breakdowns { get; internal init; }

    internal Family Family { get; init; } = null!;

    internal PaperMember[] Members { get; init; } = [];

    /// <summary>The paper's c = Aᵀ b, with an entry for each member.</summary>
    internal Func<double[], double[]> Project { get; init; } = null!;

    /// <summary>The G-orthonormal columns.</summary>
    /// <remarks>
    /// Each has the values at all <see cref="Nodes"/>, then each derivative up to the problem's order, as in
    /// <see cref="DerivativeStack.Derivatives"/>.
    /// </remarks>
    public Matrix<double> Q() => Matrix<double>.Build.DenseOfColumnArrays(_q());

    /// <summary>The upper triangular R̃ of K = Q R̃.</summary>
    /// <remarks>
    /// Column i of K is a coordinate times the parent's column of Q. For chosen terms it is a product of one-variable
    /// polynomials.
    /// </remarks>
    public Matrix<double> RTilde() => Matrix<double>.Build.DenseOfColumnArrays(_rTilde());

    /// <summary>
    /// The paper's Algorithm 2: the matrix E, laid out like <see cref="Q"/>, at any points and to any order.
    /// </summary>
    public Matrix<double> Evaluate(Nodes points, int order) =>
        Matrix<double>.Build.DenseOfColumnArrays(_e(points, order));

    /// <summary>The numbers of columns and of breakdowns.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Monomials.Length} Arnoldi columns with {Breakdowns.Length} breakdowns");
}
