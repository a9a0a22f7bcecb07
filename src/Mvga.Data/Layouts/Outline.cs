namespace Mvga.Data;

/// <summary>
/// The start of a table as it looks under one separator: where the header is, and where the rows begin.
/// </summary>
/// <param name="Separator">The separator tried.</param>
/// <param name="Records">The first records that are not blank.</param>
/// <param name="Shape">That of the rows.</param>
/// <param name="Header">Null if there is none.</param>
/// <param name="FirstRow">The position among the records of the first row, sound or damaged.</param>
internal sealed record Outline(char Separator, Record[] Records, Shape Shape, Header? Header, int FirstRow)
{
    /// <summary>No more lines are tried as the header for having the names asked for.</summary>
    private const int MostCandidates = 20;

    /// <summary>
    /// A comment names the columns only if it is this near to the rows, with room for units and a rule.
    /// </summary>
    private const int CommentReach = 3;

    /// <summary>Whether the header has the names that were asked for.</summary>
    public bool HasNames { get; private init; }

    /// <summary>How many of those stand above columns of numbers.</summary>
    public int NamedNumberColumns { get; private init; }

    /// <summary>The records from the first row on, but for comments.</summary>
    public IEnumerable<Record> Rows => Records.Skip(FirstRow).Where(record => !Shape.IsComment(record));

    /// <summary>Null if this separator leaves no column of numbers.</summary>
    public static Outline? Of(Record[] records, char separator, TableOptions options, string[] wanted)
    {
        Outline? outline = options.HeaderLine switch
        {
            null => ByNames(records, separator, wanted) ?? ByLooks(records, separator),
            0 => WithoutHeader(records, separator),
            _ => UnderFirstLine(records, separator),
        };
        if (outline?.Header is not { } header)
        {
            return outline;
        }

        string[] names = NamesAmong(wanted, outline.Shape.Width);
        if (names.Length == 0 || !ColumnName.AreAllIn(header.Names, names))
        {
            return outline;
        }

        IEnumerable<int> named = names.SelectMany(name => ColumnName.Matches(header.Names, name));
        return outline with
        {
            HasNames = true,
            NamedNumberColumns = named.Intersect(outline.Shape.NumberColumns).Count(),
        };
    }

    /// <summary>Those that cannot be a column's number.</summary>
    private static string[] NamesAmong(string[] wanted, int width) =>
        [.. wanted.Where(name => ColumnName.PositionOf(name, width) < 0)];

    private static Outline? WithoutHeader(Record[] records, char separator) =>
        Shape.Of(records, separator) is { } shape ? new Outline(separator, records, shape, null, 0) : null;

    private static Outline? UnderFirstLine(Record[] records, char separator)
    {
        if (Shape.Of(records.Skip(1), separator) is not { } shape)
        {
            return null;
        }

        Header header = Header.Of(records[0], shape, separator) ?? new Header(records[0], []);
        return Under(header, records, shape, separator);
    }

    /// <summary>
    /// The header is the first line that has the names and fits the rows below it, or a later such line above those
    /// rows.
    /// </summary>
    private static Outline? ByNames(Record[] records, char separator, string[] wanted)
    {
        string[] names = NamesAmong(wanted, records.Select(record => record.Count).DefaultIfEmpty().Max());
        if (names.Length == 0)
        {
            return null;
        }

        Outline? found = null;
        foreach (int index in LinesWith(names, records, separator).Take(MostCandidates))
        {
            if (found is not null && records.Take(index).Skip(found.FirstRow).Any(found.Shape.IsSound))
            {
                break;
            }

            if (
                Shape.Of(records.Skip(index + 1), separator) is { } shape
                && Header.Of(records[index], shape, separator) is { } header
                && ColumnName.AreAllIn(header.Names, names)
                && (found is null || !records[index].IsMarked || found.Header!.Record.IsMarked)
            )
            {
                found = Under(header, records, shape, separator);
            }
        }

        return found;
    }

    /// <summary>The positions of the lines in which all the names stand.</summary>
    public static IEnumerable<int> LinesWith(string[] names, Record[] records, char separator)
    {
        // A row may hold a number such as 2019 by chance, so only the first line of numbers can have such names.
        bool areNumbers = names.All(name => Cell.IsNumber(name));
        string[] cores = [.. names.Select(name => Shape.Unmarked(ColumnName.Tidy(name)).ToString().Split(' ', '"')[0])];
        foreach ((int index, Record record) in records.Index())
        {
            string text = ColumnName.Tidy(record.Text);
            if (
                cores.All(core => text.Contains(core, StringComparison.OrdinalIgnoreCase))
                && Header.Spellings(record, separator).Any(spelling => ColumnName.AreAllIn(spelling, names))
            )
            {
                yield return index;
            }

            if (areNumbers && !record.IsMarked && Shape.QuantitiesIn(record) >= Math.Max(2, record.Filled - 1))
            {
                yield break;
            }
        }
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

        Header? header = HeaderOfWords(records[..sound], shape, separator)
            ?? NumberedHeader(records[first], shape, separator);
        return header is null
            ? new Outline(separator, records, shape, null, first)
            : Under(header, records, shape, separator);
    }

    private static Header? HeaderOfWords(Record[] above, Shape shape, char separator)
    {
        Header? InWords(Record record)
        {
            if (Header.Of(record, shape, separator) is not { } header || Captions.Rule.IsMatch(record.Text))
            {
                return null;
            }

            string[] names = [.. shape.NumberColumns.Select(column => header.Names[column])];
            bool hasNumbers = names.Any(name => Cell.IsQuantity(name));

            // A title that is padded with separators names one column at most.
            bool namesEnough = names.Count(name => Cell.IsText(name)) >= Math.Min(2, names.Length);
            return namesEnough && !hasNumbers ? header : null;
        }

        IEnumerable<int> upwards = Enumerable.Range(0, above.Length).Reverse();
        IEnumerable<int> plainThenComments = upwards
            .Where(index => !above[index].IsMarked)
            .Concat(upwards.Take(CommentReach).Where(index => above[index].IsMarked));
        int found = plainThenComments.FirstOrDefault(index => InWords(above[index]) is not null, -1);
        if (found < 0)
        {
            return null;
        }

        // Units stand under the names.
        Header header = InWords(above[found])!;
        while (
            found > 0
            && Captions.AreUnits(header.Names)
            && above[found - 1].IsMarked == above[found].IsMarked
            && InWords(above[found - 1]) is { } higher
        )
        {
            header = higher;
            found--;
        }

        return header;
    }

    private static Header? NumberedHeader(Record first, Shape shape, char separator)
    {
        if (!Captions.IsNumberedHeader(first, shape) || Header.Of(first, shape, separator) is not { } header)
        {
            return null;
        }

        // pandas numbers columns from 0 where a user counts from 1, so such names would only mislead.
        string[] given = [.. header.Names.Where(name => name.Length > 0)];
        bool areDefaults = given.Index().All(name => name.Item == ColumnName.OfPosition(name.Index - 1));
        return header with
        {
            Names = areDefaults ? Array.ConvertAll(header.Names, _ => "") : header.Names,
            Doubt =
                FormattableString.Invariant($"line {first.Line} holds numbers, but was taken for the header. ")
                + "If it is a row, set the header-line option to 0.",
        };
    }

    /// <summary>
    /// Damaged rows must reach the reader, which reports them. Only captions and comments are passed over.
    /// </summary>
    private static Outline Under(Header header, Record[] records, Shape shape, char separator)
    {
        int first = Array.IndexOf(records, header.Record) + 1;
        while (
            first < records.Length - 1 && (shape.IsComment(records[first]) || Captions.IsCaption(records[first], shape))
        )
        {
            first++;
        }

        return new Outline(separator, records, shape, header, first);
    }

    /// <summary>
    /// Whether a line just above a row is a row too, with a fault in it, and not a title such as "Run 7".
    /// </summary>
    private static bool IsDamagedRow(Record record, Record next, Shape shape)
    {
        if (record.Line + record.LineCount < next.Line || shape.IsComment(record))
        {
            return false;
        }

        bool hasNoText = record.Count > 1 && !record.ToStrings().Any(cell => Cell.IsText(cell));
        return hasNoText || (record.Count == shape.Width && !Captions.IsCaption(record, shape));
    }
}
