namespace Mvga.Data;

/// <summary>The start of a table under one separator: where the header is, and where the rows begin.</summary>
/// <param name="Records">The first records that are not blank.</param>
/// <param name="Shape">That of the rows.</param>
/// <param name="Header">Null if there is none.</param>
/// <param name="FirstRow">The position among the records of the first row, sound or damaged.</param>
internal sealed record Outline(Record[] Records, Shape Shape, Header? Header, int FirstRow)
{
    /// <summary>No more lines are tried as the header for having the names asked for.</summary>
    private const int MostCandidates = 20;

    /// <summary>A comment names the columns only this near to the rows, with room for units and a rule.</summary>
    private const int CommentReach = 3;

    /// <summary>The records from the first row on, but for comments.</summary>
    public IEnumerable<Record> Rows => Records.Skip(FirstRow).Where(record => !Shape.IsComment(record));

    /// <summary>Null if this separator leaves no column of numbers.</summary>
    public static Outline? Of(Record[] records, char separator, int? headerLine, string[] wanted)
    {
        if (headerLine is null)
        {
            return ByNames(records, separator, wanted) ?? ByLooks(records, separator);
        }

        if (Shape.Of(records.Skip(headerLine == 0 ? 0 : 1), separator) is not { } shape)
        {
            return null;
        }

        return headerLine == 0
            ? new Outline(records, shape, null, 0)
            : Under(Header.Of(records[0], shape) ?? new Header(records[0], []), records, shape);
    }

    /// <summary>Whether all the names stand in a line.</summary>
    public static bool Mentions(Record record, char separator, string[] names)
    {
        string word = ColumnName.Unmarked(ColumnName.Tidy(names[0])).Split(' ', '"')[0];
        return ColumnName.Tidy(record.Text).Contains(word, StringComparison.OrdinalIgnoreCase)
            && Header.Spellings(record, separator).Any(spelling => ColumnName.AreAllIn(spelling, names));
    }

    public bool HasName(string name) => Header is not null && ColumnName.Matches(Header.Names, name).Length > 0;

    /// <summary>The header is the last line above the rows that has the names and fits; a comment if need be.</summary>
    private static Outline? ByNames(Record[] records, char separator, string[] wanted)
    {
        int width = records.Select(record => record.Count).DefaultIfEmpty().Max();
        string[] names = [.. wanted.Where(name => ColumnName.PositionOf(name, width) < 0)];
        if (names.Length == 0)
        {
            return null;
        }

        // A row may hold a number such as 2019 by chance, so only the first line of numbers can have such names.
        bool IsOfNumbers(Record line) => !line.IsMarked && line.Quantities >= Math.Max(2, line.Filled - 1);
        int reach = names.All(Cell.IsNumber) ? Array.FindIndex(records, IsOfNumbers) + 1 : records.Length;
        IEnumerable<int> lines = Enumerable.Range(0, reach).Where(line => Mentions(records[line], separator, names));

        Outline? found = null;
        foreach (int index in lines.Take(MostCandidates))
        {
            if (found is not null && records.Take(index).Skip(found.FirstRow).Any(found.Shape.IsSound))
            {
                break;
            }

            if (
                Shape.Of(records.Skip(index + 1), separator) is { } shape
                && Header.Of(records[index], shape) is { } header
                && ColumnName.AreAllIn(header.Names, names)
                && (found is null || !records[index].IsMarked || found.Header!.Record.IsMarked)
            )
            {
                found = Under(header, records, shape);
            }
        }

        return found;
    }

    /// <summary>Without names to go by, the header is the nearest line of words above the first sound row.</summary>
    private static Outline? ByLooks(Record[] records, char separator)
    {
        if (Shape.Of(records, separator) is not { } shape)
        {
            return null;
        }

        int sound = Math.Max(Array.FindIndex(records, shape.IsSound), 0);
        int first = sound;
        while (first > 0 && IsDamagedRow(records[first - 1], records[first], shape))
        {
            first--;
        }

        Header? header = HeaderOfWords([.. records[..sound].Reverse()], shape) ?? NumberedHeader(records[first], shape);
        return header is null ? new Outline(records, shape, null, first) : Under(header, records, shape);
    }

    private static Header? HeaderOfWords(Record[] upwards, Shape shape)
    {
        // A title that is padded with separators names one column at most.
        bool IsInWords(Header header)
        {
            string[] names = [.. shape.NumberColumns.Select(column => header.Names[column])];
            bool areEnough = names.Count(name => !Cell.IsVacant(name)) >= Math.Min(2, names.Length);
            return areEnough && !names.Any(Cell.IsQuantity) && !Captions.Rule.IsMatch(header.Record.Text);
        }

        Header[] headers =
        [
            .. upwards
                .Where((record, distance) => !record.IsMarked || distance < CommentReach)
                .OrderBy(record => record.IsMarked)
                .Select(record => Header.Of(record, shape))
                .OfType<Header>()
                .Where(IsInWords),
        ];

        // Units stand under the names.
        bool IsUnitsOf(Header lower, Header higher) =>
            Captions.AreUnits(lower.Names)
            && higher.Record.Line + higher.Record.LineCount == lower.Record.Line
            && higher.Record.IsMarked == lower.Record.IsMarked;
        return headers.Length == 0
            ? null
            : headers.Aggregate((lower, higher) => IsUnitsOf(lower, higher) ? higher : lower);
    }

    private static Header? NumberedHeader(Record first, Shape shape)
    {
        if (!Captions.IsNumberedHeader(first, shape) || Header.Of(first, shape) is not { } header)
        {
            return null;
        }

        // pandas numbers columns from 0 where a user counts from 1, so such names would only mislead.
        bool areDefaults = header.Names.Where(name => name != "").Index().All(name => name.Item == $"{name.Index}");
        return new Header(first, areDefaults ? [] : header.Names, IsNumbered: true);
    }

    /// <summary>Damaged rows must reach the reader, so only captions and comments are passed over.</summary>
    private static Outline Under(Header header, Record[] records, Shape shape)
    {
        int first = Array.FindIndex(records, record =>
            record.Line > header.Record.Line && !shape.IsComment(record) && !Captions.IsCaption(record, shape)
        );
        return new Outline(records, shape, header, first >= 0 ? first : records.Length - 1);
    }

    /// <summary>Whether a line just above a row is a row with a fault in it, and not a title such as "Run 7".</summary>
    private static bool IsDamagedRow(Record record, Record next, Shape shape)
    {
        bool hasNoText = record.Count > 1 && !Enumerable.Range(0, record.Count).Any(record.HasText);
        bool isLikeRow = hasNoText || (record.Count == shape.Width && !Captions.IsCaption(record, shape));
        return isLikeRow && record.Line + record.LineCount == next.Line && !shape.IsComment(record);
    }
}
