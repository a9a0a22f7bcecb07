namespace Mvga.Data;

/// <summary>One line of a table cut into cells, or several lines if a quoted cell runs over them.</summary>
/// <param name="Line">The first line, counted from 1.</param>
/// <param name="Text">As it stands in the file.</param>
/// <param name="Cells">Without their quotes, and without blanks around them.</param>
internal sealed record Record(long Line, string Text, string[] Cells)
{
    public long LineCount { get; init; } = 1;

    public bool IsHidden { get; init; }

    /// <summary>The cells whose meaning is known without their text, as a workbook's numbers are.</summary>
    public Quantity?[] Stored { get; init; } = [];

    public int Count => Cells.Length;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public int Quantities => Enumerable.Range(0, Count).Count(HasQuantity);

    /// <summary>Whether it starts as comments do. So do some labels and errors: see <see cref="Shape"/>.</summary>
    public bool IsMarked => Text.AsSpan().TrimStart() is ['#' or '%', ..] or ['/', '/', ..];

    /// <summary>A cell, which is empty past the end of the row.</summary>
    public string this[int column] => column < Count ? Cells[column] : "";

    public Quantity? StoredAt(int column) => column < Stored.Length ? Stored[column] : null;

    public bool HasQuantity(int column) => StoredAt(column) is not null || Cell.IsQuantity(this[column]);

    /// <summary>Whether a cell is neither a quantity nor a place for one.</summary>
    public bool HasText(int column) => !HasQuantity(column) && !Cell.IsVacant(this[column]);
}
