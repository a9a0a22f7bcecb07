using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Mvga.Data;

/// <summary>Rows of a table as a problem, with an account of the lines that were left out.</summary>
public sealed class TableRows
{
    private readonly long[][] _lines;

    internal TableRows(Problem problem, long[][] lines)
    {
        Problem = problem;
        _lines = lines;
    }

    /// <summary>
    /// The values, and then each derivative, at the nodes where it was measured. Conditions are named after their
    /// columns.
    /// </summary>
    public Problem Problem { get; }

    /// <summary>What the file calls the coordinates, however they were asked for.</summary>
    public ImmutableArray<string> InputNames { get; internal init; }

    /// <summary>
    /// Every line that is neither the header nor a row, by reason. A chunk tells of those met since the chunk before.
    /// </summary>
    public ImmutableArray<SkippedLines> Skipped { get; internal init; }

    /// <summary>
    /// Reasons to doubt the reading, such as a −9999 among small numbers, each with its line. Of chunks, the last has
    /// them all.
    /// </summary>
    public ImmutableArray<string> Warnings { get; internal init; }

    /// <summary>The rows of the table, each of which may give a row to several conditions.</summary>
    internal int RowCount { get; init; }

    internal ImmutableArray<QuantityKind> InputKinds { get; init; }

    /// <summary>The line in the file, from 1, of each node of one of the problem's conditions.</summary>
    public ImmutableArray<long> LinesOf(int condition)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(condition);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(condition, _lines.Length);
        return ImmutableCollectionsMarshal.AsImmutableArray(_lines[condition]);
    }

    /// <summary>The problem and the number of lines skipped.</summary>
    public override string ToString() => $"{Problem}; {Skipped.Sum(lines => lines.Count)} skipped";
}
