using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Persistence;
using Mvga.Stages.Solve;

namespace Mvga.Streaming;

/// <summary><see cref="Totals"/> as bytes. Sums may have overflowed, so their numbers need not be finite.</summary>
/// <remarks>Each writer is followed by its reader, which takes the same fields in the same order.</remarks>
internal static class TotalsFormat
{
    private static readonly Envelope Envelope = new("MVGASUMS", Version: 3, "stream summary");

    public static void Write(Stream stream, Totals totals) => Envelope.Write(stream, writer => Write(writer, totals));

    public static Totals Read(Stream stream) => Envelope.Read(stream, ReadCurrent);

    /// <summary>A summary lives only as long as one fit, so no older format is read.</summary>
    private static Totals ReadCurrent(FieldReader reader)
    {
        Require.That(
            reader.Version == Envelope.Version,
            $"An older Mvga wrote it. Run the same version on every worker."
        );
        return ReadTotals(reader);
    }

    private static void Write(FieldWriter writer, Totals totals)
    {
        writer.Write(totals.PlanId);
        writer.Write(totals.Rows);
        writer.Write(totals.Checksum);
        Write(writer, totals.Box);
        writer.Numbers(totals.LargestData, totals.DataNorm, totals.LargestDeviation);
        writer.Write(totals.Sample.Capacity);
        writer.List(totals.Sample.Strata, stratum => Write(writer, stratum));
        writer.List(totals.Exact, row => Write(writer, row));
        writer.List(totals.Gram, writer.Write);
        writer.List(totals.Gradient, writer.Write);
        writer.List(totals.Sums, entry => Write(writer, entry));
        writer.List(totals.Excerpts, excerpt => Write(writer, excerpt));
    }

    private static Totals ReadTotals(FieldReader reader) =>
        new(reader.ReadUInt64())
        {
            Rows = reader.ReadInt64(),
            Checksum = reader.ReadUInt64(),
            Box = ReadBox(reader),
            LargestData = reader.ReadDouble(),
            DataNorm = reader.ReadDouble(),
            LargestDeviation = reader.ReadDouble(),
            Sample = new RowSample(Capacity: reader.ReadInt32(), reader.List(() => ReadStratum(reader))),
            Exact = reader.List(() => ReadExactRow(reader)),
            Gram = reader.List(reader.ReadDouble),
            Gradient = reader.List(reader.ReadDouble),
            Sums = reader.List(() => ReadSums(reader)),
            Excerpts = reader.List(() => ReadExcerpt(reader)),
        };

    private static void Write(FieldWriter writer, Box? box)
    {
        writer.Write(box?.Dimension ?? 0);
        writer.Numbers(box?.Low ?? []);
        writer.Numbers(box?.High ?? []);
    }

    private static Box? ReadBox(FieldReader reader)
    {
        int dimension = reader.Integer(0, Limits.Dimension, "dimension");
        return dimension > 0 ? new Box(Low: reader.Numbers(dimension), High: reader.Numbers(dimension)) : null;
    }

    private static void Write(FieldWriter writer, Stratum stratum)
    {
        Write(writer, stratum.Derivatives);
        writer.List(stratum.Rows, row => Write(writer, row));
    }

    private static Stratum ReadStratum(FieldReader reader) =>
        new(ReadDerivatives(reader), reader.List(() => ReadRow(reader)));

    private static void Write(FieldWriter writer, ExactRow exact)
    {
        writer.Text(exact.Name);
        Write(writer, exact.Derivatives);
        Write(writer, exact.Row);
        writer.Write(exact.Value);
    }

    private static ExactRow ReadExactRow(FieldReader reader) =>
        new(Name: reader.Text(), ReadDerivatives(reader), ReadRow(reader), Value: reader.ReadDouble());

    private static void Write(FieldWriter writer, MultiIndex[] derivatives) =>
        writer.List(derivatives, derivative => writer.List(derivative.ToArray(), writer.Write));

    private static MultiIndex[] ReadDerivatives(FieldReader reader) =>
        reader.List(() => MultiIndex.Of(reader.List(reader.ReadInt32)));

    private static void Write(FieldWriter writer, SingleRow row)
    {
        writer.List(row.Node, writer.Write);
        writer.List(row.Direction, writer.Write);
        writer.Numbers(row.Norm, row.Priority);
    }

    private static SingleRow ReadRow(FieldReader reader) =>
        new(
            Node: reader.List(reader.ReadDouble),
            Direction: reader.List(reader.ReadDouble),
            Norm: reader.ReadDouble(),
            Priority: reader.ReadDouble()
        );

    private static void Write(FieldWriter writer, KeyedSums entry)
    {
        (ConditionKey key, ResidualSums sums) = entry;
        writer.Text(key.Name);
        writer.Write(key.Occurrence);
        writer.Write(key.IsExact);
        writer.Numbers(sums.Baseline.Exposure, sums.Baseline.Level, sums.Baseline.Squares, sums.Baseline.LevelError);
        writer.Write(sums.Count);
        writer.Numbers(sums.Norm, sums.Largest, sums.Squares, sums.Peak, sums.Sum);
    }

    private static KeyedSums ReadSums(FieldReader reader)
    {
        var key = new ConditionKey(Name: reader.Text(), Occurrence: reader.ReadInt32(), IsExact: reader.ReadBoolean());
        var baseline = new ConstantFit(
            Exposure: reader.ReadDouble(),
            Level: reader.ReadDouble(),
            Squares: reader.ReadDouble()
        )
        {
            LevelError = reader.ReadDouble(),
        };
        var sums = new ResidualSums(
            Count: reader.ReadInt64(),
            Norm: reader.ReadDouble(),
            Largest: reader.ReadDouble(),
            Squares: reader.ReadDouble(),
            Baseline: baseline,
            Peak: reader.ReadDouble(),
            Sum: reader.ReadDouble()
        );
        return new KeyedSums(key, sums);
    }

    private static void Write(FieldWriter writer, Excerpt excerpt)
    {
        writer.Write(excerpt.Rows.IsExact);
        writer.List([.. ExactRow.Of(excerpt.Rows)], row => Write(writer, row));
        writer.List(excerpt.Residuals, writer.Write);
    }

    private static Excerpt ReadExcerpt(FieldReader reader)
    {
        bool isExact = reader.ReadBoolean();
        Condition[] rows = reader.List(() => ReadExactRow(reader).ToCondition(isExact));
        return new Excerpt(ConditionRows.Joined(rows), reader.List(reader.ReadDouble), new RowIndex[rows.Length]);
    }
}
