namespace Mvga.Data;

/// <summary>One line of a table cut into cells, or several lines if a quoted cell runs over them.</summary>
/// <param name="line">The first line, counted from 1.</param>
/// <param name="text">As it stands in the file.</param>
/// <param name="cells">Without their quotes, and without blanks around them.</param>
internal sealed class Record(long line, string text, ReadOnlyMemory<char>[] cells)
{
    public long Line => line;

    public int LineCount { get; init; } = 1;

    public string Text => text;

    public int Count => cells.Length;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled => Array.FindLastIndex(cells, cell => !cell.IsEmpty) + 1;

    public bool IsBlank => Filled == 0;

    /// <summary>
    /// Whether it starts as comments do. So do some labels and errors: see <see cref="Shape.IsComment"/>.
    /// </summary>
    public bool IsMarked => HasCommentMark(text);

    /// <summary>A cell, which is empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int column] => column < cells.Length ? cells[column].Span : [];

    public static bool HasCommentMark(ReadOnlySpan<char> text) =>
        text.TrimStart() is ['#' or '%', ..] or ['/', '/', ..];

    public string[] ToStrings() => Array.ConvertAll(cells, cell => cell.ToString());
}
