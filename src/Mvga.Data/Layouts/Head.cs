namespace Mvga.Data;

/// <summary>The first records of a table under each separator that it may have, and the choice among those.</summary>
internal sealed class Head
{
    /// <summary>Enough to outvote a preamble, however many comments come first.</summary>
    private const int RowsRead = 400;

    /// <summary>Room for a header and two rows of the greatest length.</summary>
    private const int CharactersRead = 3 * LineGuard.LongestLine;

    private const int RecordsRead = 20_000;

    private readonly TableOptions _options;
    private readonly (char Separator, Record[] Records)[] _readings;

    public Head(Source source, TableOptions options)
    {
        Source = source;
        _options = options;
        long firstLine = Math.Max(options.SkippedLines + 1L, options.HeaderLine ?? 0);
        char? separator = source.IsWorkbook ? '\t' : options.Separator;

        // Excel lets a first line such as "sep=;" name the separator.
        Record? first = Tokenizer.Split(source, '\t', firstLine).FirstOrDefault();
        if (first?.Text.Trim('"') is ['s', 'e', 'p', '=', var named, ..] && TableOptions.Separators.Contains(named))
        {
            separator ??= named;
            firstLine++;
        }

        string candidates = separator?.ToString() ?? TableOptions.Separators;
        _readings = [.. candidates.Select(candidate => (candidate, Read(source, candidate, firstLine)))];
    }

    public Source Source { get; }

    /// <summary>The outline under the best separator, or null if none gives a column of numbers.</summary>
    public Outline? OutlineFor(string[] wanted)
    {
        Outline[] outlines =
        [
            .. _readings
                .Where(reading => reading.Records.Length > 0)
                .Select(reading => Outline.Of(reading.Records, reading.Separator, _options, wanted))
                .OfType<Outline>(),
        ];

        Candidate[] candidates = Array.ConvertAll(outlines, outline => new Candidate(outline));

        // Where another separator makes a regular table, blanks are inside cells, as in "Site 4" or "1.5 ± 0.2".
        bool blanksAreInside = candidates.Any(candidate => candidate.IsRegular);
        double bestShare = candidates.Select(candidate => candidate.ShareOfDigits).DefaultIfEmpty().Max();
        return candidates
            .Where(candidate => candidate.IsRegular || candidate.ShareOfDigits >= bestShare / 2)
            .MaxBy(candidate => candidate.Merit(blanksAreInside))
            ?.Outline;
    }

    /// <summary>Why there is no outline.</summary>
    public InvalidDataException NoRows()
    {
        Record[] records = _readings[0].Records;
        if (records.All(record => record.IsMarked))
        {
            return Source.Fault("there is nothing but blank lines and comments.");
        }

        return Source.Fault(
            $"no row of numbers was found up to line {records[^1].Line}. "
                + "If there are some, set the separator option or the header-line option."
        );
    }

    private static Record[] Read(Source source, char separator, long firstLine)
    {
        List<Record> records = [];
        int rows = 0;
        long characters = 0;
        foreach (Record record in Tokenizer.Split(source, separator, firstLine).Where(record => !record.IsBlank))
        {
            records.Add(record);
            rows += record.IsMarked ? 0 : 1;
            characters += record.Text.Length;
            if (rows == RowsRead || characters > CharactersRead || records.Count == RecordsRead)
            {
                break;
            }
        }

        return [.. records];
    }
}
