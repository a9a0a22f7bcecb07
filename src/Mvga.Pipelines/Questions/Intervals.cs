using Mvga.Expansions;

namespace Mvga.Questions;

/// <summary>A shape of one dimension as the intervals that it is made of.</summary>
internal static class Intervals
{
    public static List<Cell> Of(Shape shape)
    {
        double[] ends = [.. shape.Surface(1, 0).Select(end => end.Point[0]).Distinct().Order()];
        List<Cell> intervals = [];
        for (int i = 1; i < ends.Length; i++)
        {
            var interval = new Cell([ends[i - 1]], [ends[i]]);
            if (shape.Contains(interval.Middle))
            {
                intervals.Add(interval);
            }
        }

        Require.That(intervals.Count > 0, $"The domain {shape} is empty.");
        return intervals;
    }
}
