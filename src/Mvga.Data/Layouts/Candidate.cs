namespace Mvga.Data;

/// <summary>How well one separator explains the start of a table.</summary>
internal sealed class Candidate
{
    /// <summary>A separator under which this share of the rows has the right length is no accident.</summary>
    private const double Regular = 0.9;

    private readonly double _shareOfWholeRows;

    public Candidate(Outline outline)
    {
        Outline = outline;
        ShareOfDigits = ShareOfDigitsIn(outline);
        _shareOfWholeRows = ShareOfWholeRowsIn(outline);

        // A comma may be a decimal mark, so it proves nothing without a header. Tabs may just align columns under one.
        bool headerAgrees = outline.Header is { } header
            ? header.IsExact && (outline.Separator != ',' || header.Record.Count == outline.Shape.Width)
            : outline is { Separator: not ',', FirstRow: 0 };
        bool isSplit = outline.Separator != Tokenizer.Blanks && outline.Shape.Width > 1;
        IsRegular = isSplit && headerAgrees && _shareOfWholeRows >= Regular;
    }

    public Outline Outline { get; }

    /// <summary>The share of all digits that stand in cells that are numbers.</summary>
    public double ShareOfDigits { get; }

    /// <summary>
    /// Whether a separator other than blanks gives rows of one length, and any header that length too.
    /// </summary>
    public bool IsRegular { get; }

    /// <summary>What the right separator does, with the weightiest evidence first.</summary>
    public IComparable Merit(bool blanksAreInside) =>
        (
            FindsNames: Outline.NamedNumberColumns,
            KeepsPhrases: Outline.Separator != Tokenizer.Blanks || !blanksAreInside,
            KeepsNumbers: Math.Round(ShareOfDigits, 2),
            FindsHeader: Outline.Header is not null,
            FitsRows: _shareOfWholeRows,
            Splits: Outline.Shape.Width > 1
        );

    private static double ShareOfWholeRowsIn(Outline outline)
    {
        Shape shape = outline.Shape;
        int columns = Math.Max(outline.Header?.Names.Length ?? shape.Width, shape.PastNumbers);
        Record[] rows = [.. outline.Rows];
        int whole = rows.Count(row => !shape.IsShort(row) && !shape.IsLong(row, columns));
        return (double)whole / Math.Max(rows.Length, 1);
    }

    private static double ShareOfDigitsIn(Outline outline)
    {
        int inNumbers = 0;
        int all = 0;
        foreach (Record record in outline.Records.Where(record => !outline.Shape.IsComment(record)))
        {
            foreach (string cell in record.ToStrings())
            {
                int digits = cell.Count(char.IsDigit);
                all += digits;
                inNumbers += digits > 0 && Cell.IsQuantity(cell) ? digits : 0;
            }
        }

        return (double)inNumbers / Math.Max(all, 1);
    }
}
