using Mvga.Bases;
using Mvga.Bases.Arnoldi;
using Mvga.Bases.Products;
using Mvga.Bases.Singular;
using Mvga.Numerics;

namespace Mvga.Persistence;

/// <summary>The saved form of any family: its kind, and then the fields of that kind.</summary>
internal static class FamilyFormat
{
    /// <summary>No family nests deeper than this. The limit keeps a damaged file from exhausting the stack.</summary>
    private const int GreatestDepth = 8;

    private enum Kind
    {
        Arnoldi = 0,
        Products = 1,
        Mixed = 2,
        Joined = 3,
        Singular = 4,
        Piecewise = 5,
    }

    public static void Write(FieldWriter writer, Family family)
    {
        switch (family)
        {
            case ArnoldiFamily arnoldi:
                writer.Write((int)Kind.Arnoldi);
                ArnoldiFormat.Write(writer, arnoldi);
                break;
            case ProductFamily products:
                writer.Write((int)Kind.Products);
                ProductFormat.Write(writer, products);
                break;
            case MixedFamily mixed:
                writer.Write((int)Kind.Mixed);
                Write(writer, mixed.Source);
                writer.PreciseMatrix(mixed.Mix);
                break;
            case JoinedFamily joined:
                writer.Write((int)Kind.Joined);
                writer.List(joined.Parts, part => Write(writer, part));
                break;
            case PlaneFamily or SolidHarmonicFamily:
                writer.Write((int)Kind.Singular);
                SingularFormat.Write(writer, family);
                break;
            case PiecewiseFamily piecewise:
                writer.Write((int)Kind.Piecewise);
                writer.List(piecewise.Breaks, at => writer.Numbers(at));
                writer.List(piecewise.Pieces, piece => Write(writer, piece));
                break;
            default:
                throw new InvalidOperationException("A fit on functions of your own cannot be saved.");
        }
    }

    public static Family Read(FieldReader reader, int dimension, int depth = 0)
    {
        Require.That(depth <= GreatestDepth, $"Families are nested more than {GreatestDepth} deep.");
        Family family = reader.Choice<Kind>("kind of family") switch
        {
            Kind.Arnoldi => ArnoldiFormat.Read(reader, dimension, Limits.BasisSize),
            Kind.Products => ProductFormat.Read(reader, dimension),
            Kind.Mixed => ReadMixed(reader, dimension, depth),
            Kind.Singular => SingularFormat.Read(reader, dimension),
            Kind.Piecewise => new PiecewiseFamily(reader.List(reader.Finite), ReadParts(reader, dimension, depth)),
            _ => new JoinedFamily(ReadParts(reader, dimension, depth)),
        };
        Require.That(
            family.Size >= 1 && family.Size <= Limits.BasisSize,
            $"A family has {family.Size} members; it must have from 1 to {Limits.BasisSize:N0}."
        );
        return family;
    }

    private static MixedFamily ReadMixed(FieldReader reader, int dimension, int depth)
    {
        Family source = Read(reader, dimension, depth + 1);
        Block mix = reader.PreciseMatrix();
        Require.That(
            mix.Rows == source.Size && mix.Columns >= 1,
            $"A mix is {mix.Rows} by {mix.Columns} for {source.Size} members."
        );
        return new MixedFamily(source, mix);
    }

    private static Family[] ReadParts(FieldReader reader, int dimension, int depth) =>
        reader.List(() => Read(reader, dimension, depth + 1));
}
