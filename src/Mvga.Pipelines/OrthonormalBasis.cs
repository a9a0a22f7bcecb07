using MathNet.Numerics.LinearAlgebra;
using Mvga.Numerics;

namespace Mvga;

/// <summary>Polynomials whose rows A under an inner product have Aᵀ A = I: the result of the orthogonalize stage.</summary>
/// <remarks>Immutable and safe to share between threads. Keep it to solve for other data on the same rows.</remarks>
public sealed class OrthonormalBasis
{
    private readonly FitOptions _options;

    private OrthonormalBasis(
        Recurrence recurrence,
        InnerProduct innerProduct,
        AuditedBasis audited,
        ArnoldiFactors? factors,
        int maxThreads
    )
    {
        (Recurrence, InnerProduct, Audited, Factors) = (recurrence, innerProduct, audited, factors);
        _options = FitOptions.Default.WithMaxThreads(maxThreads);
    }

    /// <summary>The recurrence that was orthogonalized; it leads back to the monomials and the space.</summary>
    public Recurrence Recurrence { get; }

    /// <summary>The rows under which the members are orthonormal.</summary>
    public InnerProduct InnerProduct { get; }

    /// <summary>The number of orthonormal members. It is below the size of the space when the rows cannot tell some polynomials from zero.</summary>
    public int Rank => Audited.Basis.Rank;

    /// <summary>The paper's Q and R̃ if <see cref="Orthogonalizer.Reference"/> made this basis, and otherwise null.</summary>
    public ArnoldiFactors? Factors { get; }

    internal AuditedBasis Audited { get; }

    /// <summary>The solve stage: the least-squares polynomial for data on the same operators, nodes and weights.</summary>
    /// <param name="data">From <see cref="Problem.Data"/>.</param>
    /// <param name="options">For threads and cancellation; by default the cap on threads that the basis was made with.</param>
    public Approximant Solve(Observations data, FitOptions? options = null)
    {
        InnerProduct given = data.Problem.InnerProduct;
        Require.That(
            given.RowCount == InnerProduct.RowCount,
            $"The data has {given.RowCount} rows, but the basis was made for {InnerProduct.RowCount}."
        );
        Require.That(
            given == InnerProduct,
            $"The data belongs to other operators, nodes or weights than the basis was made for. Change only the data, with Condition.WithData."
        );
        return new Solver(data.Problem, options ?? _options).Solve(Audited, Factors);
    }

    /// <summary>The paper's A, in a new matrix: a row for each row of the problem, weighted, and a column for each of the <see cref="Rank"/> members.</summary>
    public Matrix<double> ToMatrix() =>
        Factors is null
            ? Members(Audited.Stacks, InnerProduct.FirstRows(), InnerProduct.RowCount)
            : Matrix<double>.Build.DenseOfColumns(
                InnerProduct.RowCount,
                Rank,
                Factors.Columns.Where(column => !column.IsSilent).Select(column => column.A)
            );

    /// <summary>An operator applied to each member by replaying the recurrence: a row for each point and a column for each member.</summary>
    public Matrix<double> Evaluate(Operator op, Nodes points) =>
        Members(Evaluation.At(Audited.Basis.Recipe, op, points), [0], points.Count);

    /// <summary>The rank, the space and the number of rows.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"orthonormal basis of rank {Rank} for {Recurrence.Space}, on {InnerProduct.RowCount} rows"
        );

    internal static OrthonormalBasis Of(
        Recurrence recurrence,
        InnerProduct innerProduct,
        FitOptions options,
        bool willBeReused,
        IDataAtHand? data = null
    )
    {
        PolynomialSpace space = recurrence.Space;
        Require.That(
            space.Dimension == innerProduct.Dimension,
            $"The space has dimension {space.Dimension}, but the nodes have dimension {innerProduct.Dimension}."
        );
        (AuditedBasis audited, ArnoldiFactors? factors) =
            options.Orthogonalizer == Orthogonalizer.Reference
                ? ReferenceOrthogonalizer.Orthogonalize(recurrence, innerProduct, options)
                : (BlockedOrthogonalizer.Orthogonalize(space, innerProduct, options, willBeReused, data), null);
        return new OrthonormalBasis(recurrence, innerProduct, audited, factors, options.MaxThreads);
    }

    private Matrix<double> Members(MemberStacks stacks, int[] firstRows, int rowCount)
    {
        Basis basis = Audited.Basis;
        int[] visible = [.. Enumerable.Range(0, basis.Recipe.Size).Where(member => !basis.IsSilent[member])];
        double[] entries = new double[
            Require.ArrayLength((double)rowCount * visible.Length, "The matrix", "Use fewer rows or a lower degree.")
        ];
        stacks.ForRows(_options.Workers, (condition, firstNode, rows) =>
        {
            Block orthonormal = rows.TimesUpper(basis.Factor, Workers.Serial);
            for (int column = 0; column < visible.Length; column++)
            {
                orthonormal
                    .Column(visible[column])
                    .CopyTo(entries.AsSpan((column * rowCount) + firstRows[condition] + firstNode));
            }
        });
        return Matrix<double>.Build.Dense(rowCount, visible.Length, entries);
    }
}
