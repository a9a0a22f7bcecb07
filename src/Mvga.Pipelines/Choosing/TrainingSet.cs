using Mvga.Bases;
using Mvga.Numerics;

namespace Mvga.Choosing;

/// <summary>
/// The rows on which fits are compared: a problem's own with replicates merged, or a sample of those.
/// </summary>
internal sealed class TrainingSet
{
    /// <summary>
    /// Comparing costs the cube of the rows. So many take a second or two, and tell errors apart to 3%.
    /// </summary>
    public const int MostRows = 640;

    private TrainingSet(Problem whole, Replicates replicates, Problem sample, RowKinds kinds, Axes axes)
    {
        Whole = whole;
        Replicates = replicates;
        Sample = sample;
        Kinds = kinds;
        Axes = axes;
        Units = Standardization.Of(replicates.Merged, kinds, axes.Box);

        List<int> kindOfRow = [];
        List<int> nodeOfRow = [];
        var numbers = new NodeNumbers();
        foreach (Condition condition in sample.Conditions)
        {
            int count = condition.Nodes.Count;
            kindOfRow.AddRange(Enumerable.Repeat(kinds.KindOf(condition), count));
            nodeOfRow.AddRange(RowKinds.IsMeasured(condition) ? numbers.Of(condition.Nodes) : new int[count]);
        }

        KindOfRow = [.. kindOfRow];
        int[] measured = [.. Enumerable.Range(0, kindOfRow.Count).Where(row => kindOfRow[row] >= 0)];
        RowsOfNodes = [.. measured.GroupBy(row => nodeOfRow[row]).Select(node => node.ToArray())];
        MeasuredRows = measured.Length;
    }

    /// <summary>All rows, in the user's order.</summary>
    public Problem Whole { get; }

    public Replicates Replicates { get; }

    /// <summary>The rows that are compared. The exact ones come first.</summary>
    public Problem Sample { get; }

    public RowKinds Kinds { get; }

    public Axes Axes { get; }

    public Standardization Units { get; }

    /// <summary>For each row of the sample; negative for an exact one.</summary>
    public int[] KindOfRow { get; }

    /// <summary>The measured rows of the sample at each of its nodes. They are left out together.</summary>
    public int[][] RowsOfNodes { get; }

    public int MeasuredRows { get; }

    public int ExactRows => Sample.RowCount - MeasuredRows;

    public bool IsSampled => Sample.RowCount < Replicates.Merged.RowCount;

    public static TrainingSet Of(Problem problem, RowKinds kinds, Axes axes)
    {
        var replicates = Replicates.Of(problem, kinds);
        return new TrainingSet(problem, replicates, NodeSample.Of(replicates.Merged, MostRows), kinds, axes);
    }

    /// <summary>The same rows, with the weights of each kind multiplied by a factor.</summary>
    public TrainingSet Reweighed(double[] factors)
    {
        Replicates replicates = Replicates with { Merged = Kinds.Reweigh(Replicates.Merged, factors) };
        return new TrainingSet(Kinds.Reweigh(Whole, factors), replicates, Kinds.Reweigh(Sample, factors), Kinds, Axes);
    }

    /// <summary>A smaller sample, for the first steps of a search.</summary>
    public TrainingSet Thinned(int rows) => new(Whole, Replicates, NodeSample.Of(Sample, rows), Kinds, Axes);

    public TrainingSet Unsampled() => new(Whole, Replicates, Replicates.Merged, Kinds, Axes);

    public Design DesignOf(Family family, Workers workers) => Units.DesignOf(Sample, family, workers);

    public int[] RowsOfKind(int kind) =>
        [.. Enumerable.Range(0, KindOfRow.Length).Where(row => KindOfRow[row] == kind)];

    /// <summary>
    /// The root mean square of those errors of the leading rows that exist, in the user's weighted units.
    /// </summary>
    /// <remarks>A replicate errs by the error of its mean and by its own scatter about that.</remarks>
    public double? PredictionError(double[] errors)
    {
        double[] finite = [.. RowsOfKind(0).Select(row => errors[row]).Where(double.IsFinite)];
        if (finite.Length == 0)
        {
            return null;
        }

        IEnumerable<Condition> leading = Replicates.Merged.Conditions.Where(condition => Kinds.KindOf(condition) == 0);
        double means = leading.Sum(condition => (double)condition.Nodes.Count);
        double norm = Units.DataUnit * Statistics.RootMeanSquare(finite) * Math.Sqrt(means);
        return double.Hypot(norm, Replicates.Scatter.Norm) / Math.Sqrt(means + Replicates.Scatter.Count);
    }
}
