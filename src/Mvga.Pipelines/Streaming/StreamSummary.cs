using Mvga.Streaming;

namespace Mvga;

/// <summary>
/// What one pass of a <see cref="StreamPlan"/> gathered from some rows. Its size depends on the basis, and not on the
/// number of rows.
/// </summary>
/// <remarks>
/// Immutable. Merging is associative and commutative up to rounding, and the summary of no rows changes nothing.
/// </remarks>
public sealed class StreamSummary
{
    internal StreamSummary(Totals totals) => Totals = totals;

    /// <summary>The number of rows that went into it.</summary>
    public long RowCount => Totals.Rows;

    internal Totals Totals { get; }

    /// <summary>Reads what <see cref="ToBytes"/> wrote.</summary>
    /// <exception cref="InvalidDataException">The bytes are not a summary, or are damaged.</exception>
    public static StreamSummary FromBytes(byte[] bytes)
    {
        ArgumentNullException.ThrowIfNull(bytes);
        return new StreamSummary(TotalsFormat.Read(new MemoryStream(bytes)));
    }

    /// <summary>The summary of the rows of both, which must come from the same pass of equal plans.</summary>
    public StreamSummary Merge(StreamSummary other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return new StreamSummary(Totals.Merge(other.Totals));
    }

    /// <summary>
    /// The exact contents, for sending to workers that run the same version of Mvga. It is not a format for keeping.
    /// </summary>
    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        TotalsFormat.Write(stream, Totals);
        return stream.ToArray();
    }

    /// <summary>The number of rows.</summary>
    public override string ToString() => FormattableString.Invariant($"summary of {RowCount:N0} rows");
}
