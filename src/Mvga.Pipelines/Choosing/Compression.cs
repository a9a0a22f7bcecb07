using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>
/// Reduces any number of rows to one for each term, by orthogonal transformations, which change no fit.
/// </summary>
internal static class Compression
{
    /// <summary>
    /// The triangle is factored again with each batch, so a batch should have several times its rows.
    /// </summary>
    private const int BatchRowsForEachTerm = 4;

    private const int LeastBatch = 4096;

    /// <summary>
    /// The exact rows as they are, then the triangle R of the measured ones, with the rest as scatter.
    /// </summary>
    public static Design Of(Problem problem, Family family, Standardization units, FitOptions options)
    {
        int size = family.Size;
        var triangle = Block.Zeros(size + 1, size + 1);
        long rows = 0;
        foreach (Condition batch in Batches(problem, Math.Max(LeastBatch, BatchRowsForEachTerm * size)))
        {
            options.Report("fit all rows", rows, problem.RowCount);
            triangle = Absorb(triangle, units.DesignOf(Problem.Of(batch), family, options.Workers), options.Workers);
            rows += batch.Nodes.Count;
        }

        Condition[] exact = [.. problem.Conditions.Where(condition => condition.IsExact && condition.Nodes.Count > 0)];
        int exactRows = exact.Sum(condition => condition.Nodes.Count);
        var matrix = Block.Zeros(exactRows + size, size);
        double[] data = [.. new double[exactRows], .. triangle.Column(size)[..size]];
        RowScaling.Apply(matrix.RowRange(exactRows, size), triangle.Slice(0, size, 0, size), 1, [], Into.Replace);
        if (exactRows > 0)
        {
            Design constraints = units.DesignOf(Problem.Of(exact), family, options.Workers);
            RowScaling.Apply(matrix.RowRange(0, exactRows), constraints.Matrix, 1, [], Into.Replace);
            constraints.Data.CopyTo(data, 0);
        }

        // With fewer rows than terms, the negative count cancels the triangle's rows of zeros.
        return new Design(matrix, data, exactRows, new Scatter(rows - size, Math.Abs(triangle[size, size])));
    }

    private static IEnumerable<Condition> Batches(Problem problem, int rows) =>
        problem
            .Conditions.Where(RowKinds.IsMeasured)
            .SelectMany(condition => Enumerable.Range(0, condition.Nodes.Count).Chunk(rows).Select(condition.Subset));

    /// <summary>The triangle of the earlier rows and these, with the data as the last column.</summary>
    private static Block Absorb(Block triangle, Design batch, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        int size = batch.Matrix.Columns;
        Block stacked = Scratch.Take(triangle.Rows + batch.Rows, size + 1);
        RowScaling.Apply(stacked.RowRange(0, triangle.Rows), triangle, 1, [], Into.Replace);
        Block below = stacked.RowRange(triangle.Rows, batch.Rows);
        RowScaling.Apply(below.ColumnRange(0, size), batch.Matrix, 1, [], Into.Replace);
        batch.Data.CopyTo(below.Column(size));
        return HouseholderQr.Factor(stacked, workers).R;
    }
}
