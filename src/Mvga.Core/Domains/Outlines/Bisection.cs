namespace Mvga.Outlines;

/// <summary>Finds where a test of one variable changes its answer.</summary>
internal static class Bisection
{
    /// <summary>Enough to reach the last bit of any parameter between 0 and 1 that is not tiny.</summary>
    private const int Halvings = 60;

    /// <summary>The last place that answers as <paramref name="from"/> does, on the way to one that does not.</summary>
    public static double Between(double from, double to, Func<double, bool> test)
    {
        bool first = test(from);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (from / 2) + (to / 2);
            if (test(middle) == first)
            {
                from = middle;
            }
            else
            {
                to = middle;
            }
        }

        return from;
    }

    /// <summary>Every change in [0, 1] that shows between the ends of so many equal steps, in order.</summary>
    public static IEnumerable<double> Changes(int steps, Func<double, bool> test)
    {
        bool before = test(0);
        for (int step = 1; step <= steps; step++)
        {
            if (test((double)step / steps) != before)
            {
                yield return Between((step - 1.0) / steps, (double)step / steps, test);
                before = !before;
            }
        }
    }
}
