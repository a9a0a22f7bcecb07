using System.Numerics;
using Mvga.Bases.Singular;
using Mvga.Outlines;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Enrichment;

/// <summary>
/// The terms of a corner whose exponents are not known, as in a system or a plate: poles that crowd toward it, after
/// Gopal and Trefethen, each also times z̄. The few logarithms that a mismatch of the data causes come with them.
/// </summary>
/// <param name="corner">Where.</param>
/// <param name="resolution">How many.</param>
/// <param name="region">Whose corner it is.</param>
internal sealed class Lightning(Corner corner, Resolution resolution, Region region)
{
    /// <summary>The σ of the distances exp(−σ(√N − √k)).</summary>
    private const double Clustering = 4;

    /// <summary>
    /// The logarithm of the farthest pole over the nearest, at most. Users' tests blur data beyond that.
    /// </summary>
    private const double Depth = 16;

    /// <summary>Nodes on each side, and inside, for each member.</summary>
    private const double PerMember = 1.5;

    /// <summary>A pole is far from this share of the corner's scale on.</summary>
    private const double Far = 1e-3;

    private const int MostConjugates = 4;

    public Corner Corner => corner;

    public int Size => Families(mayBeUnbounded: false).Sum(family => family.Size);

    /// <summary>How near to the corner nodes must come.</summary>
    public double Nearest => Unit * DistanceOf(0);

    private int Count => resolution.LightningPoles;

    private int Conjugates => resolution.IsHarmonic ? 0 : 1;

    private double Unit => Math.Min(corner.Scale, corner.CutLength);

    private double Sigma => Math.Min(Clustering, Depth / Math.Sqrt((1 + region.Smoothness) * Count));

    public CornerFamily[] Families(bool mayBeUnbounded)
    {
        // A jump in the values gives θ and z̄/z, one in the slopes gives those times r, and so on.
        int lowest = region.Smoothness - (mayBeUnbounded ? 1 : 0);
        CornerPower[] powers =
        [
            new(-1, 0, lowest + 1, 2 * Conjugates),
            new(0, 1, Math.Max(lowest, 0), 2 * Conjugates),
            new(1, 1, 0, Conjugates),
            new(2, 1, 0, 0),
        ];
        double[] poles = [.. Enumerable.Range(1, Count).Select(pole => DistanceOf(pole))];
        CornerFamily Of(CornerPower[] own, double[] places, int conjugates) =>
            new(corner.Plane.InUnitsOf(Unit), Unit / corner.CutLength, own, places, conjugates);

        // Lower terms fade toward the corner, so only the far poles need the higher powers of z̄ that make up for them.
        int near = region.HasLowerTerms ? poles.Count(pole => pole < Far) : poles.Length;
        return
        [
            Of(Array.FindAll(powers, power => power.FirstConjugate <= power.LastConjugate), poles[..near], Conjugates),
            Of([], poles[near..], Math.Min(resolution.Conjugates + 1, MostConjugates)),
        ];
    }

    /// <summary>Boundary nodes for each unit of length, as dense as the poles are at that distance.</summary>
    public double DensityAt(Complex point)
    {
        double distance = Math.Max((point - corner.Point).Magnitude, Nearest);
        double root = Math.Max(Math.Sqrt(Count) - Math.Abs(Math.Log(distance / Unit) / Sigma), 0.5);
        return PerMember * 2 * (Conjugates + 1) * (2 * root / Sigma) / distance;
    }

    /// <summary>Points of the corner's wedge, as dense as the poles are. Some may be outside the domain.</summary>
    public IEnumerable<double[]> Inside(int seed)
    {
        var sequence = new Halton(2, seed);
        double[] At(double[] draw)
        {
            double distance = Unit * DistanceOf((Count + 1) * (draw[0] + 1) / 2);
            return corner
                .Plane.PointAt(Complex.FromPolarCoordinates(distance, corner.Angle * double.SinPi(draw[1] / 2) / 2))
                .ToPoint();
        }

        return Enumerable.Range(0, (int)(PerMember * Size)).Select(index => At(sequence[index]));
    }

    private double DistanceOf(double pole) => Math.Exp(-Sigma * (Math.Sqrt(Count) - Math.Sqrt(pole)));
}
