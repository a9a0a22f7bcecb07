using Mvga.Bases;
using Mvga.Diagnostics.Swings;
using Mvga.Persistence;
using Mvga.Stages.Solve;

namespace Mvga.Workflows.Streaming;

/// <summary><see cref="Totals"/> as bytes. Sums may have overflowed, so their numbers need not be finite.</summary>
internal static class TotalsFormat
{
    private static readonly Envelope Envelope = new("MVGASUMS", 1, "stream summary");

    public static void Write(Stream stream, Totals totals) => Envelope.Write(stream, writer =>
        {
            void WriteDerivatives(MultiIndex[] derivatives) =>
                writer.List(derivatives, derivative => writer.List(derivative.ToArray(), writer.Write));
            void WriteRow(LooseRow row)
            {
                writer.List(row.Node, writer.Write);
                writer.List(row.Direction, writer.Write);
                writer.Numbers(row.Norm, row.Priority);
            }

            writer.Write(totals.PlanId);
            writer.Write(totals.Rows);
            writer.Write(totals.Checksum);
            writer.Write(totals.Box?.Dimension ?? 0);
            writer.Numbers([
                .. totals.Box?.Low ?? [],
                .. totals.Box?.High ?? [],
                totals.Range.Low,
                totals.Range.High,
                totals.LargestData,
                totals.DataNorm,
                totals.LargestDeviation,
            ]);
            writer.Write(totals.Sample.Capacity);
            writer.List(totals.Sample.Strata, stratum =>
            {
                WriteDerivatives(stratum.Derivatives);
                writer.List(stratum.Rows, WriteRow);
            });
            writer.List(totals.Exact, exact =>
            {
                writer.Text(exact.Name);
                WriteDerivatives(exact.Derivatives);
                WriteRow(exact.Row);
                writer.Write(exact.Value);
            });
            writer.List(totals.Gram, writer.Write);
            writer.List(totals.Gradient, writer.Write);
            writer.List(totals.Sums, entry =>
            {
                (ConditionKey key, ResidualSums sums) = entry;
                writer.Text(key.Name);
                writer.Write(key.Occurrence);
                writer.Write(key.IsExact);
                writer.Write(sums.Count);
                writer.Numbers(
                    sums.Norm,
                    sums.Largest,
                    sums.Squares,
                    sums.Baseline.Exposure,
                    sums.Baseline.Level,
                    sums.Baseline.Squares,
                    sums.Peak,
                    sums.Sum
                );
            });
        });

    public static Totals Read(Stream stream) => Envelope.Read(stream, reader =>
        {
            double Number() => reader.ReadDouble();
            MultiIndex[] ReadDerivatives() => reader.List(() => MultiIndex.Of(reader.List(reader.ReadInt32)));
            LooseRow ReadRow() => new(reader.List(Number), reader.List(Number), Number(), Number());
            return new Totals(reader.ReadUInt64())
            {
                Rows = reader.ReadInt64(),
                Checksum = reader.ReadUInt64(),
                Box = reader.Integer(0, Limits.Dimension, "dimension") is var dimension and > 0
                    ? new Box(reader.Numbers(dimension), reader.Numbers(dimension))
                    : null,
                Range = new DataRange(Number(), Number(), 0),
                LargestData = Number(),
                DataNorm = Number(),
                LargestDeviation = Number(),
                Sample = new RowSample(
                    reader.ReadInt32(),
                    reader.List(() => new Stratum(ReadDerivatives(), reader.List(ReadRow)))
                ),
                Exact = reader.List(() => new ExactRow(reader.Text(), ReadDerivatives(), ReadRow(), Number())),
                Gram = reader.List(Number),
                Gradient = reader.List(Number),
                Sums = reader.List(() =>
                    (
                        new ConditionKey(reader.Text(), reader.ReadInt32(), reader.ReadBoolean()),
                        new ResidualSums(
                            reader.ReadInt64(),
                            Number(),
                            Number(),
                            Number(),
                            new ConstantFit(Number(), Number(), Number()),
                            Number(),
                            Number()
                        )
                    )
                ),
            };
        });
}
