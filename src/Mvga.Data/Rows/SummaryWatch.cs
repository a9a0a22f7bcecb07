using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>Keeps rows of totals, means and the like from being fitted as data.</summary>
/// <remarks>
/// A label alone proves little, since "average" may be a grade and Total a company. So a labelled row is refused if it
/// adds up, or if it stands at the foot and no other row has its label. Any other is fitted, with a warning.
/// </remarks>
internal sealed partial class SummaryWatch(Layout layout, int columnCount)
{
    private const string Statistics =
        "(sub-?)?totals?|totale|totaal|sums?|summe|somme|suma|gesamt|итого|合计|合計|Σ"
        + "|means?|averages?|avg|median|mittel(wert)?|durchschnitt|moyenne|promedio|média|среднее|平均"
        + "|(st|std|standard)[. _]*(dev(iation)?|err(or)?)|stdev[.ps]*|std|variance";

    /// <summary>These name levels, people and places as often as statistics.</summary>
    private const string WeakWords = @"min(imum)?|max(imum)?|s\.?[de]|sem|cv|rsd|n|count|range|var";

    /// <summary>A block of statistics under a table has no more rows than this.</summary>
    private const int Foot = 10;

    /// <summary>A printed sum or mean is rounded, to about three digits at the worst.</summary>
    private const double Rounding = 5e-3;

    /// <summary>Among fewer rows, one can equal the sum or the mean of the others by chance.</summary>
    private const int RowsBeyondChance = 5;

    private readonly int[] _labelColumns =
    [
        .. Enumerable.Range(0, layout.Shape.Width).Except(layout.Shape.NumberColumns).Take(3).Union([0]),
    ];
    private readonly Dictionary<string, Sighting> _labels = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The sum and the range of each column, over the rows since the last labelled one.</summary>
    private readonly (double Sum, double Low, double High)[] _group = new (double, double, double)[columnCount];
    private long _groupRows;
    private long _unlabelledSummaryLine;

    public long Rows { get; private set; }

    [GeneratedRegex($@"^((\p{{L}}+ )?({Statistics})(\W.{{0,20}})?|(?<weak>{WeakWords})[.:]?)$", Cell.AnyCase)]
    private static partial Regex Label { get; }

    public static bool IsSummaryLabel(string cell) =>
        cell is [var initial, ..] && char.IsLetter(initial) && Label.IsMatch(cell);

    public void See(Record record, double[] numbers)
    {
        Rows++;
        bool addsUp = _groupRows > 0 && (Matches(numbers, divisor: 1) || Matches(numbers, _groupRows));
        _unlabelledSummaryLine = addsUp && _groupRows >= RowsBeyondChance ? record.Line : 0;
        if (_labelColumns.Select(column => record[column]).FirstOrDefault(IsSummaryLabel) is not { } label)
        {
            for (int i = 0; i < numbers.Length; i++)
            {
                (double sum, double low, double high) = _groupRows > 0 ? _group[i] : (0, numbers[i], numbers[i]);
                _group[i] = (sum + numbers[i], Math.Min(low, numbers[i]), Math.Max(high, numbers[i]));
            }

            _groupRows++;
            return;
        }

        var seen = new Sighting(label, record.Line, Rows, Label.Match(label).Groups["weak"].Success);
        if (addsUp && !seen.IsWeak && (_groupRows > 1 || label.Contains("total", StringComparison.OrdinalIgnoreCase)))
        {
            throw Refusal(seen);
        }

        _labels[label] = _labels.TryGetValue(label, out Sighting? earlier) ? earlier with { IsRepeated = true } : seen;
        _groupRows = 0;
    }

    /// <summary>After the last row: refuses a summary at the foot, and gives the lesser doubts.</summary>
    public IEnumerable<string> Conclude()
    {
        // A weak word counts only if no other row follows it. And N among S, E and W is a point of the compass.
        Sighting[] lone = [.. _labels.Values.Where(seen => !seen.IsRepeated && Rows - seen.Row < Foot)];
        bool hasShortLabels = layout
            .FirstCells(0)
            .Any(cell => cell.Length is 1 or 2 && cell.All(char.IsLetter) && !IsSummaryLabel(cell));
        bool IsLast(Sighting seen) => Rows - seen.Row == lone.Count(later => later.Row > seen.Row);
        bool IsFooter(Sighting seen) => !seen.IsWeak || (IsLast(seen) && (seen.Label.Length > 2 || !hasShortLabels));

        if (Array.Find(lone, IsFooter) is { } footer)
        {
            throw Refusal(footer);
        }

        const string Remedy = "and was taken for data. If it sums up other rows, start it with #.";
        if (_labels.Values.FirstOrDefault(seen => !seen.IsWeak) is { } first)
        {
            yield return $"line {first.Line} is labelled '{first.Label}', {Remedy}";
        }

        if (_unlabelledSummaryLine > 0)
        {
            yield return $"line {_unlabelledSummaryLine} equals the sum or the mean of the rows above, {Remedy}";
        }
    }

    /// <summary>A column with a gap has no sum to compare, and at least two must have one.</summary>
    private bool Matches(double[] numbers, long divisor)
    {
        int compared = 0;
        for (int i = 0; i < numbers.Length; i++)
        {
            double error = Math.Abs(numbers[i] - (_group[i].Sum / divisor));
            if (error > Rounding * (_group[i].High - _group[i].Low))
            {
                return false;
            }

            compared += double.IsNaN(error) ? 0 : 1;
        }

        return compared >= 2;
    }

    private InvalidDataException Refusal(Sighting seen) =>
        layout.Source.Fault(
            $"line {seen.Line} is labelled as a total or a statistic ('{seen.Label}'), and would be fitted as data. "
                + "Start it with #, or change its label."
        );

    private sealed record Sighting(string Label, long Line, long Row, bool IsWeak, bool IsRepeated = false);
}
