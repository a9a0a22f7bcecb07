using System.Numerics;
using Mvga.Bases;
using Mvga.Bases.Singular;

namespace Mvga.Persistence;

/// <summary>The fields of the families that solve PDEs with holes and corners. Each starts with its own kind.</summary>
internal static class SingularFormat
{
    /// <summary>
    /// No order or degree of a real model comes near this, and a damaged one must not ask for much memory.
    /// </summary>
    private const int MostOrder = 1000;

    /// <summary>The same for a count whose square is a number of members.</summary>
    private const int MostDegree = 140;

    private enum Kind
    {
        Harmonic = 0,
        Hole = 1,
        Corner = 2,
        SolidHarmonic = 3,
        Charges = 4,
    }

    public static void Write(FieldWriter writer, Family family)
    {
        switch (family)
        {
            case HarmonicFamily harmonic:
                WriteHead(writer, Kind.Harmonic, harmonic.Plane);
                writer.List(harmonic.Steps, step => Array.ForEach(step, entry => WriteComplex(writer, entry)));
                break;
            case HoleFamily hole:
                WriteHead(writer, Kind.Hole, hole.Plane);
                WriteComplex(writer, hole.Focus);
                writer.List(hole.Orders, writer.Write);
                writer.Write(hole.LogDegree);
                break;
            case CornerFamily corner:
                WriteHead(writer, Kind.Corner, corner.Plane);
                writer.Numbers(corner.Bend);
                writer.List(corner.Powers, power => WritePower(writer, power));
                writer.List(corner.Poles, pole => writer.Numbers(pole));
                writer.Write(corner.PoleConjugates);
                break;
            case ChargeFamily charges:
                WriteHead(writer, Kind.Charges, charges.Plane);
                writer.List(charges.Places, place => WriteComplex(writer, place));
                break;
            default:
                var solid = (SolidHarmonicFamily)family;
                writer.Write((int)Kind.SolidHarmonic);
                writer.Numbers([.. solid.Origin, .. solid.Map.SelectMany(row => row)]);
                writer.Write(solid.IsMultipole ? 1 : 0);
                writer.List(solid.Degrees, writer.Write);
                break;
        }
    }

    public static Family Read(FieldReader reader, int dimension)
    {
        var kind = reader.Choice<Kind>("kind of singular terms");
        Check(dimension == (kind == Kind.SolidHarmonic ? 3 : 2), "have another dimension than the model");
        return kind switch
        {
            Kind.Harmonic => ReadHarmonic(reader),
            Kind.Hole => ReadHole(reader),
            Kind.Corner => ReadCorner(reader),
            Kind.Charges => new ChargeFamily(ReadPlane(reader), reader.List(() => ReadComplex(reader))),
            _ => ReadSolidHarmonic(reader),
        };
    }

    private static void WriteHead(FieldWriter writer, Kind kind, LocalPlane plane)
    {
        writer.Write((int)kind);
        WriteComplex(writer, plane.Origin);
        WriteComplex(writer, plane.PerX);
        WriteComplex(writer, plane.PerY);
    }

    private static void WriteComplex(FieldWriter writer, Complex number) =>
        writer.Numbers(number.Real, number.Imaginary);

    private static void WritePower(FieldWriter writer, CornerPower power)
    {
        writer.Numbers(power.Exponent);
        writer.Write(power.Logarithms);
        writer.Write(power.FirstConjugate);
        writer.Write(power.LastConjugate);
    }

    private static Complex ReadComplex(FieldReader reader) => new(reader.Finite(), reader.Finite());

    private static LocalPlane ReadPlane(FieldReader reader) =>
        new(ReadComplex(reader), ReadComplex(reader), ReadComplex(reader));

    private static HarmonicFamily ReadHarmonic(FieldReader reader)
    {
        LocalPlane plane = ReadPlane(reader);
        int length = 1;
        Complex[] ReadStep()
        {
            length++;
            Complex[] step = [.. Enumerable.Range(0, length).Select(_ => ReadComplex(reader))];
            Check(step[^1].Real > 0, "have a member of no length");
            return step;
        }

        return new HarmonicFamily(plane, reader.List(ReadStep));
    }

    private static HoleFamily ReadHole(FieldReader reader)
    {
        LocalPlane plane = ReadPlane(reader);
        Complex focus = ReadComplex(reader);
        int[] orders = reader.List(() => reader.Integer(1, MostOrder, "order of a pole"));
        int logDegree = reader.Integer(0, MostDegree, "degree beside a logarithm");
        Check(orders.Length is > 0 and <= MostDegree, "have a hole without terms");
        return new HoleFamily(plane, focus, orders, logDegree);
    }

    private static CornerFamily ReadCorner(FieldReader reader)
    {
        int ReadConjugates() => reader.Integer(0, MostDegree, "power of the conjugate");
        CornerPower ReadPower() =>
            new(
                reader.Finite(),
                reader.Integer(0, MostDegree, "power of a logarithm"),
                ReadConjugates(),
                ReadConjugates()
            );

        LocalPlane plane = ReadPlane(reader);
        double bend = reader.Finite();
        CornerPower[] powers = reader.List(ReadPower);
        double[] poles = reader.List(reader.Finite);
        Check(powers.Length + poles.Length <= Limits.BasisSize, "are too many");
        return new CornerFamily(plane, bend, powers, poles, ReadConjugates());
    }

    private static SolidHarmonicFamily ReadSolidHarmonic(FieldReader reader)
    {
        double[] origin = reader.Numbers(3);
        double[][] map = [reader.Numbers(3), reader.Numbers(3), reader.Numbers(3)];
        bool isMultipole = reader.Flag("flag for multipoles");
        int[] degrees = reader.List(() => reader.Integer(0, MostDegree, "degree of solid harmonics"));
        Check(
            degrees.Length is > 0 and <= MostDegree && degrees.SequenceEqual(degrees.OrderDescending()),
            "have degrees out of order"
        );
        return new SolidHarmonicFamily(origin, map, isMultipole, degrees);
    }

    private static void Check(bool rule, string fault) => Require.That(rule, $"The singular terms {fault}.");
}
