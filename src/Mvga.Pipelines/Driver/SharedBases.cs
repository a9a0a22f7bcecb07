using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Driver;

/// <summary>Fits several outputs. Problems that differ only in their data share one basis.</summary>
internal static class SharedBases
{
    /// <summary>
    /// Fewer outputs than this are solved one by one, which gives each the bits that it would get alone.
    /// </summary>
    private const int ManyOutputs = 16;

    /// <summary>
    /// A batch has up to this many outputs, which keeps its data in the cache beside a tile of members.
    /// </summary>
    private const int LargestBatch = 2 * Tuning.Panel;

    /// <summary>It also has no more numbers than this in all, since it holds every residual.</summary>
    private const long NumbersInBatch = 1 << 22;

    public static Approximant[] FitEach(
        IEnumerable<Problem> problems,
        Func<Problem, PolynomialSpace> spaceOf,
        FitOptions? options
    )
    {
        ArgumentNullException.ThrowIfNull(problems);
        options ??= FitOptions.Default;
        options.RequireLinearScales("FitEach");
        Problem[] all = [.. problems.Select(RowSizes.WithExactRowsInScale)];
        var fits = new Approximant[all.Length];
        foreach (
            IGrouping<InnerProduct, int> alike in Enumerable.Range(0, all.Length).GroupBy(i => all[i].InnerProduct)
        )
        {
            Problem[] outputs = [.. alike.Select(index => all[index])];
            JudgedBasis basis = Fitting.BasisFor(spaceOf(outputs[0]), alike.Key, options);
            foreach ((int index, Approximant fit) in alike.Zip(SolveEach(basis, outputs, options)))
            {
                fits[index] = fit;
            }

            basis.Values.Release();
        }

        return fits;
    }

    private static List<Approximant> SolveEach(JudgedBasis basis, Problem[] outputs, FitOptions options)
    {
        if (outputs.Length < ManyOutputs)
        {
            return [.. outputs.Select(problem => Solving.Solve(basis, problem, options))];
        }

        Family family = basis.Basis.Family;
        bool canKeep = Require.Fits(TileStore.SizeOf(basis.Values.Layout.StackRows, family.Size, family.IsExtended));
        JudgedBasis kept = canKeep ? Fitting.WithMembersKept(basis, options) : basis;
        int batchSize = (int)Math.Clamp(NumbersInBatch / basis.Values.Layout.StackRows, 1, LargestBatch);
        List<Approximant> fits = [];
        foreach (Problem[] batch in outputs.Chunk(batchSize))
        {
            options.Report("solve", fits.Count, outputs.Length);
            fits.AddRange(SolveBatch(kept, batch, options));
        }

        options.Report("solve", fits.Count, outputs.Length);
        kept.Values.Release();
        return fits;
    }

    /// <summary>What is done for each output apart runs on one thread, and the outputs side by side.</summary>
    private static Approximant[] SolveBatch(JudgedBasis basis, Problem[] batch, FitOptions options)
    {
        double work = basis.Values.Work * batch.Length;
        var data = new RightHandSide[batch.Length];
        options.Workers.For(batch.Length, work, i => data[i] = RightHandSide.Of(batch[i].WithoutBounds()));
        bool isTogether = BatchSolver.Suits(basis.Orthogonal, batch[0].InnerProduct);
        Solution[]? solutions = isTogether ? BatchSolver.Solve(basis.Orthogonal, data, options.Workers) : null;

        FitOptions alone = options.WithMaxThreads(1).WithProgress(null);
        var fits = new Approximant[batch.Length];
        void Finish(int i)
        {
            Solution solution = solutions?[i] ?? Solver.Solve(basis.Orthogonal, data[i], alone);
            fits[i] = Solving.Finish(basis, batch[i], solution, alone).WithMaxThreads(options.MaxThreads);
        }

        options.Workers.For(batch.Length, work, Finish);
        return fits;
    }
}
