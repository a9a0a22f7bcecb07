using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Mvga.Data;

/// <summary>Keeps rows of totals, means and the like from being fitted as data.</summary>
/// <remarks>
/// A label alone proves little, since "average" may be a grade and Total a company. So a labelled row is refused if it
/// adds up, or if it stands at the foot and no earlier row has its label. Any other is fitted, with a warning.
/// </remarks>
internal sealed partial class SummaryWatch(Layout layout, int columnCount)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private const string Totals = "(sub-?)?totals?|totale|totaal|sums?|summe|somme|suma|gesamt|итого|合计|合計|Σ";
    private const string Means =
        "means?|averages?|avg|median|mittel(wert)?|durchschnitt|moyenne|promedio|média|среднее|平均";
    private const string Spreads = "(st|std|standard)[. _]*(dev(iation)?|err(or)?)|stdev[.ps]*|std|variance";

    /// <summary>A block of statistics under a table has no more rows than this.</summary>
    private const int Foot = 10;

    /// <summary>A printed sum or mean is rounded, to about three digits at the worst.</summary>
    private const double Rounding = 5e-3;

    /// <summary>Among fewer rows, one can equal the sum or the mean of the others by chance.</summary>
    private const int RowsBeyondChance = 5;

    private const int MostLabels = 1000;

    private readonly int[] _labelColumns =
    [
        .. Enumerable.Range(0, layout.Shape.Width).Except(layout.Shape.NumberColumns).Take(3).Union([0]),
    ];
    private readonly bool _hasShortLabels = layout.Shape.Rows.Any(row => row[0].Length <= 2 && IsOtherWord(row[0]));
    private readonly Dictionary<string, Sighting> _labels = new(StringComparer.OrdinalIgnoreCase);
    private readonly Sums _all = new(columnCount);
    private Sums _group = new(columnCount);
    private long _unlabelledSummaryLine;

    [GeneratedRegex($@"^(\p{{L}}+ )?({Totals}|{Means}|{Spreads})(\W.{{0,20}})?$", AnyCase)]
    private static partial Regex Summary { get; }

    /// <summary>These name levels, people and places as often as statistics.</summary>
    [GeneratedRegex(@"^(min(imum)?|max(imum)?|s\.?[de]|sem|cv|rsd|n|count|range|var)[.:]?$", AnyCase)]
    private static partial Regex PerhapsSummary { get; }

    public static bool IsSummaryLabel(ReadOnlySpan<char> cell) => Summary.IsMatch(cell) || PerhapsSummary.IsMatch(cell);

    public void See(Record record, double[] numbers)
    {
        bool addsUp = _all.AreSummedBy(numbers) || _group.AreSummedBy(numbers);
        _unlabelledSummaryLine = addsUp && _all.Count >= RowsBeyondChance ? record.Line : 0;
        if (LabelOf(record) is { } label)
        {
            if (
                addsUp
                && Summary.IsMatch(label)
                && (_group.Count > 1 || label.Contains("total", StringComparison.OrdinalIgnoreCase))
            )
            {
                throw Refusal(record.Line, label);
            }

            Remember(label, record.Line);
            _group = new Sums(columnCount);
        }
        else
        {
            _group.Add(numbers);
        }

        _all.Add(numbers);
    }

    /// <summary>After the last row: refuses a summary at the foot, and gives the lesser doubts.</summary>
    public IEnumerable<string> Conclude()
    {
        Sighting[] lone = [.. _labels.Values.Where(seen => !seen.IsRepeated).OrderBy(seen => seen.Line)];
        bool IsAtFoot(Sighting seen) =>
            Summary.IsMatch(seen.Label)
                ? _all.Count - seen.RowsBefore <= Foot
                : _all.Count - seen.RowsBefore == lone.Count(later => later.Line >= seen.Line);

        // Among other labels of one or two letters, N and SD are a point of the compass and a state.
        bool IsTelling(Sighting seen) => seen.Label.Length > 2 || !_hasShortLabels;

        if (Array.Find(lone, seen => IsAtFoot(seen) && IsTelling(seen)) is { } footer)
        {
            throw Refusal(footer.Line, footer.Label);
        }

        List<string> doubts = [];
        if (_labels.Values.Where(seen => Summary.IsMatch(seen.Label)).MinBy(seen => seen.Line) is { } first)
        {
            doubts.Add(
                Invariant($"line {first.Line} is labelled '{first.Label}', and was taken for data. ")
                    + "If it sums up other rows, start it with #."
            );
        }

        if (_unlabelledSummaryLine > 0)
        {
            doubts.Add(
                Invariant($"line {_unlabelledSummaryLine} equals the sum or the mean of the rows above, ")
                    + "and was taken for data. If it is not, start it with #."
            );
        }

        return doubts;
    }

    private static bool IsOtherWord(ReadOnlySpan<char> cell) =>
        !cell.IsEmpty && !cell.ContainsAnyExceptInRange('A', 'z') && !IsSummaryLabel(cell);

    private string? LabelOf(Record record)
    {
        foreach (int column in _labelColumns)
        {
            if (record[column] is [var initial, ..] label && char.IsLetter(initial) && IsSummaryLabel(label))
            {
                return label.ToString();
            }
        }

        return null;
    }

    private void Remember(string label, long line)
    {
        if (_labels.TryGetValue(label, out Sighting? seen))
        {
            _labels[label] = seen with { IsRepeated = true };
        }
        else if (_labels.Count < MostLabels)
        {
            _labels[label] = new Sighting(label, line, _all.Count);
        }
    }

    private InvalidDataException Refusal(long line, string label) =>
        layout.Source.Fault(
            $"line {line} is labelled as a total or a statistic ('{label}'), and would be fitted as data. "
                + "Start it with #, or change its label."
        );

    private sealed record Sighting(string Label, long Line, long RowsBefore, bool IsRepeated = false);

    /// <summary>The running sums of each column.</summary>
    private sealed class Sums(int columnCount)
    {
        private readonly double[] _sums = new double[columnCount];
        private readonly double[] _lows = [.. Enumerable.Repeat(double.PositiveInfinity, columnCount)];
        private readonly double[] _highs = [.. Enumerable.Repeat(double.NegativeInfinity, columnCount)];

        public long Count { get; private set; }

        public void Add(double[] numbers)
        {
            Count++;
            for (int i = 0; i < numbers.Length; i++)
            {
                _sums[i] += numbers[i];
                _lows[i] = Math.Min(_lows[i], numbers[i]);
                _highs[i] = Math.Max(_highs[i], numbers[i]);
            }
        }

        public bool AreSummedBy(double[] numbers) => Count > 0 && (Match(numbers, divisor: 1) || Match(numbers, Count));

        /// <summary>A column with a gap has no sum to compare, and at least two must have one.</summary>
        private bool Match(double[] numbers, long divisor)
        {
            int compared = 0;
            for (int i = 0; i < numbers.Length; i++)
            {
                double error = Math.Abs(numbers[i] - (_sums[i] / divisor));
                if (error > Rounding * (_highs[i] - _lows[i]))
                {
                    return false;
                }

                compared += double.IsNaN(error) ? 0 : 1;
            }

            return compared >= 2;
        }
    }
}
