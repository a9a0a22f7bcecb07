namespace Mvga.Persistence;

/// <summary>The saved form of a <see cref="PolynomialSpace"/>.</summary>
internal static class SpaceFormat
{
    private enum Kind
    {
        ByAxis = 0,
        TotalDegree = 1,
        ChosenTerms = 2,
    }

    public static void Write(FieldWriter writer, PolynomialSpace space)
    {
        if (space.IsChosen)
        {
            writer.Write((int)Kind.ChosenTerms);
            writer.List(space.Terms(), term => writer.List(term.ToArray(), writer.Write));
            return;
        }

        writer.Write((int)(space.IsTotalDegree ? Kind.TotalDegree : Kind.ByAxis));
        writer.List(space.AxisDegrees, writer.Write);
    }

    public static PolynomialSpace Read(FieldReader reader)
    {
        Kind kind = reader.Choice<Kind>("kind of space");
        if (kind == Kind.ChosenTerms)
        {
            return PolynomialSpace.Of(reader.List(() => MultiIndex.Of(reader.List(reader.ReadInt32))));
        }

        int[] degrees = reader.List(reader.ReadInt32);
        if (kind == Kind.ByAxis)
        {
            return PolynomialSpace.MaxDegree(degrees);
        }

        Require.That(degrees.Distinct().Count() == 1, $"A total degree must be the same on every axis.");
        return PolynomialSpace.TotalDegree(degrees.Length, degrees[0]);
    }
}
