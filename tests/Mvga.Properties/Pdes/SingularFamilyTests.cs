using System.Numerics;
using Mvga.Bases;
using Mvga.Bases.Singular;
using Mvga.Bases.Tiles;
using Mvga.Numerics;

namespace Mvga.Properties.Pdes;

public class SingularFamilyTests
{
    private static readonly LocalPlane Sheared = new(
        new Complex(0.1, -0.2),
        new Complex(0.9, 0.3),
        new Complex(-0.1, 1.2)
    );

    private static Dictionary<string, Family> Families =>
        new()
        {
            ["harmonic"] = HarmonicFamily.On(Sheared, Circle(30).ToRows().Select(p => new Complex(p[0], 2 * p[1])), 6),
            ["hole"] = new HoleFamily(Sheared, new Complex(0.2, 0.1), [3, 2], logDegree: 3),
            ["corner"] = new CornerFamily(
                Sheared,
                0.5,
                [new(0, 1, 0, 1), new(2.0 / 3, 0, 0, 2), new(2, 2, 1, 1)],
                [0.3],
                1
            ),
            ["multipoles"] = new SolidHarmonicFamily(
                [0.1, 0, 0],
                [
                    [1, 0, 0],
                    [0.3, 1, 0],
                    [0, 0.2, 1],
                ],
                isMultipole: true,
                [3, 1]
            ),
        };

    public static TheoryData<string> Names => [.. Families.Keys];

    /// <summary>
    /// Each derivative is the central difference of the one below it, and so they all follow from the values.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Derivatives_of_every_order_agree_with_differences(string name)
    {
        const double Step = 1e-5;
        Family family = Families[name];
        double[] point = new[] { 1.2, 0.7, -0.5 }[..family.Dimension];
        int[] axes = [0, 1, 1, family.Dimension - 1, 0];
        for (int order = 1; order <= axes.Length; order++)
        {
            double[] along = AffineMap.Identity(family.Dimension).Matrix[axes[order - 1]];
            var lower = Operator.Partial(axes[..(order - 1)]);
            double[] ahead = Row(family, lower, Vectors.Add(point, Step, along));
            double[] behind = Row(family, lower, Vectors.Add(point, -Step, along));
            double[] derivative = Row(family, Operator.Partial(axes[..order]), point);
            Near(ahead.Zip(behind, (a, b) => (a - b) / (2 * Step)), derivative, 1e-7 * derivative.Max(Math.Abs));
        }
    }

    [Fact]
    public void Solid_harmonics_are_harmonic_and_the_logarithms_of_a_hole_have_no_cut()
    {
        var solid = new SolidHarmonicFamily([0, 0, 0], AffineMap.Identity(3).Matrix, isMultipole: true, [5]);
        Near(new double[36], Row(solid, Operator.Laplacian, [0.6, -0.7, 0.5]), 1e-13);

        var hole = new HoleFamily(new LocalPlane(0, 1, Complex.ImaginaryOne), 0.5, [2, 1], logDegree: 4);
        Near(Row(hole, Operator.Value, [-1, 1e-12]), Row(hole, Operator.Value, [-1, -1e-12]), 1e-10);
        Near(Row(hole, Operator.Value, [1e-12, 1]), Row(hole, Operator.Value, [-1e-12, 1]), 1e-10);
    }

    private static double[] Row(Family family, Operator op, double[] point)
    {
        double[] row = new double[family.Size];
        MemberValues
            .At(family, op, Point(point))
            .ForRows(Workers.Serial, (_, _, tile) => tile.Transposed().Column(0).CopyTo(row));
        return row;
    }
}
