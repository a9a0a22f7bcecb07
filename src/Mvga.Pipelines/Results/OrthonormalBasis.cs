using MathNet.Numerics.LinearAlgebra;
using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Driver;
using Mvga.Numerics;

namespace Mvga;

/// <summary>
/// Functions whose rows A under an inner product have Aᵀ A = I: the result of the orthogonalize stage.
/// </summary>
/// <remarks>Immutable and safe to share between threads. Keep it to solve for other data on the same rows.</remarks>
public sealed class OrthonormalBasis
{
    private readonly Recurrence? _recurrence;

    internal OrthonormalBasis(Recurrence? recurrence, InnerProduct innerProduct, JudgedBasis judged, int maxThreads)
    {
        _recurrence = recurrence;
        InnerProduct = innerProduct;
        Judged = judged;
        Options = FitOptions.Default.WithMaxThreads(maxThreads);
    }

    /// <summary>The recurrence that was orthogonalized; it leads back to the monomials and the space.</summary>
    /// <exception cref="InvalidOperationException">The basis is made of functions of your own.</exception>
    public Recurrence Recurrence =>
        _recurrence ?? throw new InvalidOperationException("A basis of your own functions has no recurrence.");

    /// <summary>The rows under which the members are orthonormal.</summary>
    public InnerProduct InnerProduct { get; }

    /// <summary>The number of orthonormal members.</summary>
    /// <remarks>It is below the size of the space when the rows cannot tell some polynomials from zero.</remarks>
    public int Rank => Judged.Basis.Rank;

    /// <summary>
    /// The paper's Q and R̃ if <see cref="Orthogonalizer.Reference"/> made this basis, and otherwise null.
    /// </summary>
    public ArnoldiFactors? Factors => Judged.Orthogonal.PaperFactors;

    internal JudgedBasis Judged { get; }

    /// <summary>The defaults, with the cap on threads that the basis was made with.</summary>
    internal FitOptions Options { get; }

    /// <summary>The orthogonalize stage for functions of your own. The first k members span the first k of them.</summary>
    /// <remarks>
    /// Fits on it keep calling the functions, from any thread, so these must be pure; and such a fit cannot be saved.
    /// Derivatives come from extrapolated differences, which lose a few digits with each order.
    /// </remarks>
    /// <exception cref="ArgumentException">A function is not finite at a node, or the rows cannot tell it from the others.</exception>
    public static OrthonormalBasis Of(
        IEnumerable<Func<double[], double>> functions,
        InnerProduct innerProduct,
        FitOptions? options = null
    ) => OwnStages.Orthogonalize(functions, innerProduct, options);

    /// <summary>The same for functions that give any derivative, from its orders along the axes and the point.</summary>
    public static OrthonormalBasis Of(
        IEnumerable<Func<MultiIndex, double[], double>> functions,
        InnerProduct innerProduct,
        FitOptions? options = null
    ) => OwnStages.Orthogonalize(functions, innerProduct, options);

    /// <summary>The result of a solve stage of your own: the members, combined with these coefficients.</summary>
    /// <remarks>It evaluates, answers questions and saves like any fit. It has no residuals and no standard errors.</remarks>
    /// <param name="coefficients">One for each column of <see cref="ToMatrix"/>. Least squares has Aᵀ b.</param>
    public Approximant Combine(IEnumerable<double> coefficients) => OwnStages.Combine(this, coefficients, data: null);

    /// <summary>The same, with the residuals and R² of data on the basis's rows.</summary>
    public Approximant Combine(IEnumerable<double> coefficients, Observations data) =>
        OwnStages.Combine(this, coefficients, data);

    /// <summary>
    /// The solve stage: the least-squares polynomial for data on the same operators, nodes and weights.
    /// </summary>
    /// <param name="data">From <see cref="Problem.Data"/>.</param>
    /// <param name="options">By default, the cap on threads is the one that the basis was made with.</param>
    public Approximant Solve(Observations data, FitOptions? options = null) => Solving.Solve(this, data, options);

    /// <summary>
    /// The paper's A, in a new matrix: the weighted rows of the problem, by the <see cref="Rank"/> members.
    /// </summary>
    public Matrix<double> ToMatrix()
    {
        if (Factors is null)
        {
            return MatrixOf(Judged.Values, InnerProduct.FirstRows(), InnerProduct.RowCount);
        }

        IEnumerable<double[]> columns = Factors.Members.Where(column => !column.IsSilent).Select(column => column.A);
        return Matrix<double>.Build.DenseOfColumns(InnerProduct.RowCount, Rank, columns);
    }

    /// <summary>An operator applied to each member: a row for each point, and a column for each member.</summary>
    public Matrix<double> Evaluate(Operator op, Nodes points) =>
        MatrixOf(MemberValues.At(Judged.Basis.Family, op, points), [0], points.Count);

    /// <summary>The rank, the space and the number of rows.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"orthonormal basis of rank {Rank} for {Judged.Basis.Space}, on {InnerProduct.RowCount} rows"
        );

    internal void RequireRowsOf(Observations data)
    {
        InnerProduct given = data.Problem.InnerProduct;
        Require.That(
            given.RowCount == InnerProduct.RowCount,
            $"The data has {given.RowCount} rows, but the basis was made for {InnerProduct.RowCount}."
        );
        Require.That(
            given.HasRowsOf(InnerProduct),
            $"The data belongs to other operators, nodes or weights than the basis was made for. "
                + $"Change only the data, with Condition.WithData."
        );
    }

    /// <summary>B T, without the columns of silent members.</summary>
    private Matrix<double> MatrixOf(MemberValues values, int[] firstRows, int rowCount)
    {
        Basis basis = Judged.Basis;
        int[] visible = [.. Enumerable.Range(0, basis.Family.Size).Where(member => !basis.IsSilent[member])];
        int length = Require.ArrayLength(
            (double)rowCount * visible.Length,
            "The matrix",
            "Use fewer rows or a lower degree."
        );
        double[] entries = new double[length];
        void WriteRows(int condition, int firstNode, Block rows)
        {
            Block orthonormal = rows.TimesUpper(basis.Factor, Workers.Serial);
            int firstRow = firstRows[condition] + firstNode;
            for (int column = 0; column < visible.Length; column++)
            {
                orthonormal.Column(visible[column]).CopyTo(entries.AsSpan((column * rowCount) + firstRow));
            }
        }

        values.ForRows(Options.Workers, WriteRows);
        return Matrix<double>.Build.Dense(rowCount, visible.Length, entries);
    }
}
