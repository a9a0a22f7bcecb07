using Mvga.Bases.Products;

namespace Mvga.Persistence;

/// <summary>The saved form of a <see cref="ProductFamily"/>.</summary>
internal static class ProductFormat
{
    public static void Write(FieldWriter writer, ProductFamily family)
    {
        writer.Write(family.IsExtended ? 1 : 0);
        writer.Numbers(family.Magnitude);
        writer.List(family.Recurrences, recurrence => WriteRecurrence(writer, recurrence));
        writer.List(family.Terms, factors => writer.List(factors, factor => WriteFactor(writer, factor)));
    }

    public static ProductFamily Read(FieldReader reader, int dimension)
    {
        bool isExtended = reader.Flag("precision");
        double magnitude = reader.Finite();
        ThreeTermRecurrence[] recurrences = reader.List(() => ReadRecurrence(reader, dimension));
        FactorIndex[][] terms = reader.List(() => reader.List(() => ReadFactor(reader, recurrences)));
        return new ProductFamily(dimension, recurrences, terms, magnitude, isExtended);
    }

    private static void WriteRecurrence(FieldWriter writer, ThreeTermRecurrence recurrence)
    {
        writer.Write(recurrence.Axis);
        writer.Write(recurrence.Offset);
        writer.Write(recurrence.Stride);
        writer.Numbers(recurrence.OffsetScale, recurrence.Center, recurrence.Scale);
        writer.List(recurrence.Steps, step => writer.Numbers(step.Shift, step.Lag, step.Gain));
    }

    private static ThreeTermRecurrence ReadRecurrence(FieldReader reader, int dimension)
    {
        int axis = reader.Integer(0, dimension - 1, "axis");
        int offset = reader.Integer(0, Limits.BasisSize, "lowest power");
        int stride = reader.Integer(1, Limits.BasisSize, "stride");
        double offsetScale = reader.Finite();
        double center = reader.Finite();
        double scale = reader.Finite();
        ThreeTermStep[] steps = reader.List(() => new ThreeTermStep(reader.Finite(), reader.Finite(), reader.Finite()));
        return new ThreeTermRecurrence(axis, center, scale, steps)
        {
            Offset = offset,
            Stride = stride,
            OffsetScale = offsetScale,
        };
    }

    private static void WriteFactor(FieldWriter writer, FactorIndex factor)
    {
        writer.Write(factor.Recurrence);
        writer.Write(factor.Index);
    }

    private static FactorIndex ReadFactor(FieldReader reader, ThreeTermRecurrence[] recurrences)
    {
        int recurrence = reader.Integer(0, recurrences.Length - 1, "recurrence of a factor");
        return new FactorIndex(recurrence, reader.Integer(0, recurrences[recurrence].Count - 1, "index of a factor"));
    }
}
