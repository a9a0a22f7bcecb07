using Mvga.Bases.Products;
using Mvga.Numerics;

namespace Mvga.Choosing;

/// <summary>A few terms that were chosen from a pool.</summary>
/// <param name="Training">The rows.</param>
/// <param name="Centres">The point about which the polynomials are even or odd.</param>
/// <param name="Pool">The terms that were considered.</param>
/// <param name="Design">All of those on the rows.</param>
/// <param name="Chosen">The places of the chosen ones, the constant first.</param>
internal sealed record TermSelection(TrainingSet Training, double[] Centres, TermPool Pool, Design Design, int[] Chosen)
{
    private const int MostRounds = 4;
    private const int MostMoves = 4;

    /// <summary>Higher Legendre polynomials are spikes at the ends, which single rows there would bring in.</summary>
    private const int HighestDegree = 60;

    /// <summary>On all rows, the pool has this many terms for each that the sample called for.</summary>
    private const int PoolForEachChosen = 4;

    private const int LeastPoolOnAllRows = 100;
    private const int MostPoolOnAllRows = 500;

    public MultiIndex[] ChosenTerms => Array.ConvertAll(Chosen, index => Pool.Terms[index]);

    public Design ChosenDesign => Design.OfColumns(Chosen);

    public ProductFamily ChosenFamily => Training.Axes.Legendre(ChosenTerms, Centres);

    /// <summary>
    /// The best selection about the middle of the nodes, the origin, or a point of symmetry near those.
    /// </summary>
    public static TermSelection OnSample(TrainingSet training, FitOptions options)
    {
        Axes axes = training.Axes;
        var simplest = TermPool.Simplest(Array.ConvertAll(axes.Testable, most => Math.Min(most, HighestDegree)));
        TermSelection best = About(axes.Middles(), training, simplest, [0], options);
        if (axes.MiddlesNearOrigin() is var nearOrigin && !nearOrigin.SequenceEqual(best.Centres))
        {
            best = best.OrCheaper(About(nearOrigin, training, simplest, [0], options), options.Workers);
        }

        for (int move = 0; move < MostMoves; move++)
        {
            double[] centres = Symmetry.BetterCentres(best, options.Workers);
            if (!centres.SequenceEqual(best.Centres))
            {
                best = best.OrCheaper(About(centres, training, best.Pool, best.Chosen, options), options.Workers);
            }

            if (best.Centres != centres)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>The chosen terms, and then their neighbours along each axis on which the nodes have a gap.</summary>
    /// <remarks>The data may have no need of those terms, and yet be far from ruling them out in the gap.</remarks>
    public TermSelection WithRivalsInGaps()
    {
        const int Steps = 2;
        MultiIndex[] chosen = ChosenTerms;
        int[] gapped = [.. Enumerable.Range(0, Centres.Length).Where(axis => Training.Axes.Each[axis].HasGap)];
        bool IsNeighbour(MultiIndex term, int axis) =>
            chosen.Any(other =>
                Math.Abs(other[axis] - term[axis]) <= Steps && other.Shift(axis, term[axis] - other[axis]) == term
            );

        IEnumerable<int> rivals = Enumerable
            .Range(0, Pool.Terms.Length)
            .Where(index => gapped.Any(axis => IsNeighbour(Pool.Terms[index], axis)));
        int most = Math.Max(Chosen.Length, StepwiseSelection.Capacity(Design.Measurements));
        return this with { Chosen = [.. Chosen.Union(rivals).Take(most)] };
    }

    /// <summary>
    /// Chooses again among these terms and their neighbours, since more rows can resolve smaller terms.
    /// </summary>
    public TermSelection OnAllRows(FitOptions options)
    {
        int size = Math.Clamp(PoolForEachChosen * Chosen.Length, LeastPoolOnAllRows, MostPoolOnAllRows);
        TermPool pool = Pool.NarrowedTo(Chosen, size);
        ProductFamily family = Training.Axes.Legendre(pool.Terms, Centres);
        Design design = Compression.Of(Training.Replicates.Merged, family, Training.Units, options);
        int[] start = [.. Enumerable.Range(0, Chosen.Length)];
        int[] chosen = StepwiseSelection.Choose(design, pool, start, Training.Units.Rounding, options.Workers);
        return new TermSelection(Training, Centres, pool, design, chosen);
    }

    /// <summary>Chooses from a pool, and then again with the terms above the chosen ones, until none helps.</summary>
    private static TermSelection About(
        double[] centres,
        TrainingSet training,
        TermPool pool,
        int[] chosen,
        FitOptions options
    )
    {
        for (int round = 1; ; round++)
        {
            options.Report("few terms", round - 1, MostRounds);
            Design design = training.DesignOf(training.Axes.Legendre(pool.Terms, centres), options.Workers);
            int[] before = chosen;
            chosen = StepwiseSelection.Choose(design, pool, chosen, training.Units.Rounding, options.Workers);
            bool isSettled = round == MostRounds || (round > 1 && chosen.SequenceEqual(before));
            TermPool grown = isSettled ? pool : pool.GrownAround(chosen);
            if (grown.Terms.Length == pool.Terms.Length)
            {
                return new TermSelection(training, centres, pool, design, chosen);
            }

            pool = grown;
        }
    }

    private TermSelection OrCheaper(TermSelection other, Workers workers) =>
        other.Cost(workers) < Cost(workers) ? other : this;

    /// <summary>Minus the log likelihood, plus the prices of the terms. The lower of two is the better.</summary>
    private double Cost(Workers workers)
    {
        Design design = ChosenDesign;
        double[] residuals = design.Residuals(LeastSquares.Of(design, [], workers).Coefficients);
        double misfit = double.Hypot(Statistics.RootMeanSquare(residuals), Training.Units.Rounding);
        double[] prices = Pool.Prices(Chosen);
        return (design.Measurements * Math.Log(misfit)) + Chosen.Sum(index => prices[index]);
    }
}
