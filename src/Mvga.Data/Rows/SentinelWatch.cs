namespace Mvga.Data;

/// <summary>Looks in one column for the numbers that loggers and archives write where they have none.</summary>
internal sealed class SentinelWatch(CellReader column)
{
    /// <summary>
    /// Such a number is suspect only if it lies this many times the range of the others away from them.
    /// </summary>
    private const double Far = 2;

    /// <summary>Instruments and file formats mark an overflow or a gap with 1e30, 9.9e37 and the like.</summary>
    private const double Huge = 1e30;

    private static readonly double[] Usual =
    [
        99,
        99.9,
        99.99,
        999,
        999.25,
        999.9,
        999.99,
        999.999,
        6999,
        7999,
        9999,
        9999.9,
        9999.99,
        32_767,
        32_768,
        65_535,
        99_999,
        999_999,
        9_999_999,
        99_999_999,
        999_999_999,
        int.MaxValue,
        -(double)int.MinValue,
    ];

    private readonly Dictionary<double, long> _firstLines = [];
    private double _low = double.PositiveInfinity;
    private double _high = double.NegativeInfinity;

    public void See(double number, long line)
    {
        double size = Math.Abs(number);
        if (size >= Huge || (size >= Usual[0] && Usual.AsSpan().BinarySearch(size) >= 0))
        {
            if (_firstLines.Count < Usual.Length)
            {
                _firstLines.TryAdd(number, line);
            }
        }
        else if (!double.IsNaN(number))
        {
            _low = Math.Min(_low, number);
            _high = Math.Max(_high, number);
        }
    }

    public IEnumerable<string> Doubts()
    {
        // Where huge numbers are many and all differ, they are the data.
        if (_low >= _high || _firstLines.Keys.Count(number => Math.Abs(number) >= Huge) > 2)
        {
            yield break;
        }

        double margin = Far * (_high - _low);
        foreach (
            (double number, long line) in _firstLines.Where(seen =>
                seen.Key < _low - margin || seen.Key > _high + margin
            )
        )
        {
            yield return FormattableString.Invariant(
                $"{column.PlaceOf(line)}: {number} is far from the other numbers, and was taken for data. "
            ) + "If it marks a missing one, name it with the missing option.";
        }
    }
}
