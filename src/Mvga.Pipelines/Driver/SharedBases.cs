using Mvga.Assessment;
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
        Problem[] all = [.. problems.Select(ExactScale.Applied)];
        var fits = new Approximant[all.Length];
        foreach (
            IGrouping<InnerProduct, int> alike in Enumerable.Range(0, all.Length).GroupBy(i => all[i].InnerProduct)
        )
        {
            Problem[] outputs = [.. alike.Select(index => all[index])];
            JudgedBasis basis = Fitting.BasisFor(
                spaceOf(outputs[0]),
                alike.Key,
                options,
                new BasisUse { IsForSolves = true }
            );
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
            return [.. outputs.Select(problem => Fitting.Finish(Trial.Of(basis, problem, options), options))];
        }

        int batchSize = (int)Math.Clamp(NumbersInBatch / basis.Values.Layout.StackRows, 1, LargestBatch);
        List<Approximant> fits = [];
        foreach (Problem[] batch in outputs.Chunk(batchSize))
        {
            options.Report("solve", fits.Count, outputs.Length);
            fits.AddRange(SolveBatch(basis, batch, options));
        }

        options.Report("solve", fits.Count, outputs.Length);
        return fits;
    }

    /// <summary>What is done for each output apart runs on one thread, and the outputs side by side.</summary>
    private static Approximant[] SolveBatch(JudgedBasis basis, Problem[] batch, FitOptions options)
    {
        Workers workers = options.Workers;
        double work = basis.Values.Work * batch.Length;
        RightHandSide[] data = workers.Map(batch.Length, work, i => RightHandSide.Of(batch[i].WithoutBounds()));
        bool isTogether = !basis.Basis.Family.IsExtended && basis.Orthogonal.PaperFactors is null;
        Solution[]? solutions = isTogether ? Solver.Solve(basis.Orthogonal, data, workers) : null;
        FitOptions alone = options.WithMaxThreads(1).WithProgress(null);
        Approximant Finish(int i)
        {
            Solution solution = solutions?[i] ?? Solver.Solve(basis.Orthogonal, data[i], alone);
            return Fitting.Finish(Trial.Of(basis, batch[i], solution, alone), alone).WithMaxThreads(options.MaxThreads);
        }

        return workers.Map(batch.Length, work, Finish);
    }
}
