using MathNet.Numerics.LinearAlgebra;
using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Driver;
using Mvga.Numerics;

namespace Mvga;

/// <summary>
/// Polynomials whose rows A under an inner product have Aᵀ A = I: the result of the orthogonalize stage.
/// </summary>
/// <remarks>Immutable and safe to share between threads. Keep it to solve for other data on the same rows.</remarks>
public sealed class OrthonormalBasis
{
    internal OrthonormalBasis(Recurrence recurrence, InnerProduct innerProduct, JudgedBasis judged, int maxThreads)
    {
        Recurrence = recurrence;
        InnerProduct = innerProduct;
        Judged = judged;
        Options = FitOptions.Default.WithMaxThreads(maxThreads);
    }

    /// <summary>The recurrence that was orthogonalized; it leads back to the monomials and the space.</summary>
    public Recurrence Recurrence { get; }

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
            $"orthonormal basis of rank {Rank} for {Recurrence.Space}, on {InnerProduct.RowCount} rows"
        );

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
