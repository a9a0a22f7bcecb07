namespace Mvga.Assessment.Swings;

/// <summary>What the measured rows give of one derivative. A stream can gather it chunk by chunk.</summary>
/// <param name="Derivative">A slope, a curvature or a higher one.</param>
/// <param name="Range">Of its data.</param>
/// <param name="Rows">How many give it.</param>
internal sealed record SlopeData(MultiIndex Derivative, DataRange Range, long Rows)
{
    /// <summary>One entry for each derivative that some rows of a problem give by itself.</summary>
    public static SlopeData[] Of(Problem problem)
    {
        List<SlopeData> entries = [];
        foreach (Condition condition in problem.Conditions)
        {
            bool isMeasured = condition is { IsExact: false, IsBound: false, Nodes.Count: > 0 };
            if (isMeasured && condition.Rows.Terms is [{ Derivative.Order: > 0, PerNode: null, Constant: not 0 } term])
            {
                DataRange data = DataRange.Empty.Including(condition.DataArray);
                DataRange range = DataRange.Empty.Including([data.Low / term.Constant, data.High / term.Constant]);
                entries.Add(new SlopeData(term.Derivative, range, condition.Nodes.Count));
            }
        }

        return entries.Count <= 1 ? [.. entries] : Merge(entries);
    }

    /// <summary>One entry for each derivative among some, in an order that does not depend on theirs.</summary>
    public static SlopeData[] Merge(IEnumerable<SlopeData> entries) =>
        [
            .. entries
                .GroupBy(entry => entry.Derivative)
                .Select(alike => alike.Aggregate((all, entry) => all.And(entry)))
                .OrderBy(entry => entry.Derivative.ToString(), StringComparer.Ordinal),
        ];

    private SlopeData And(SlopeData other) => new(Derivative, Range.Union(other.Range), Rows + other.Rows);
}
