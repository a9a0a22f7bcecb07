namespace Mvga.Data;

/// <summary>Looks in one column for the numbers that loggers and archives write where they have none.</summary>
internal sealed class SentinelWatch(CellReader column)
{
    /// <summary>Where more such numbers than this all differ, they are the data.</summary>
    private const int MostKinds = 4;

    private readonly Dictionary<double, long> _firstLines = [];
    private double _low = double.PositiveInfinity;
    private double _high = double.NegativeInfinity;

    public void See(double number, long line)
    {
        // Rows of nines, the ends of integer types, and overflows such as 9.9e37.
        double size = Math.Floor(Math.Abs(number));
        bool isNines =
            size is 99 or 999 or 6999 or 7999 or 9999 or 99_999 or 999_999 or 9_999_999 or 99_999_999 or 999_999_999;
        bool isUsual =
            isNines || size is 32_767 or 32_768 or 65_535 or int.MaxValue or -(double)int.MinValue or >= 1e30;
        if (isUsual && (_firstLines.Count < MostKinds || _firstLines.ContainsKey(number)))
        {
            _firstLines.TryAdd(number, line);
        }
        else
        {
            (_low, _high) = (double.MinNumber(_low, number), double.MaxNumber(_high, number));
        }
    }

    /// <summary>Such a number is suspect if it lies twice the range of the others away from them.</summary>
    public IEnumerable<string> Doubts() =>
        _firstLines
            .Where(seen => _low < _high && Math.Max(_low - seen.Key, seen.Key - _high) > 2 * (_high - _low))
            .Select(seen =>
                FormattableString.Invariant($"{column.PlaceOf(seen.Value)}: {seen.Key} is far from the other numbers, ")
                + "and was taken for data. If it marks a missing one, name it with the missing option."
            );
}
