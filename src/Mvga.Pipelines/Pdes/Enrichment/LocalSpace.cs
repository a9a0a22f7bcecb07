using Mvga.Bases;
using Mvga.Bases.Singular;
using Mvga.Outlines;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Enrichment;

/// <summary>The functions of one region under a plan, beside its polynomials: the terms of each feature.</summary>
internal sealed class LocalSpace
{
    private readonly Family[] _singular;
    private readonly double[][] _singularPoints;
    private readonly KdTree _tree;

    public LocalSpace(Region region, Plan plan)
    {
        Region = region;
        Resolution = Resolution.Of(plan, region);
        Cavities = plan.IsPlain ? [] : region.Cavities;
        Corners = Array.FindAll(region.Corners, corner =>
            corner.HasExponents && region.HasSingularTerms && !plan.IsPlain
        );
        Lightnings =
        [
            .. region.Corners.Intersect(plan.Awake).Select(corner => new Lightning(corner, Resolution, region)),
        ];
        Charges = region.IsCurve ? Resolution.Charges : 0;
        _singular =
        [
            .. Cavities.Select(TermsOf),
            .. Corners
                .Where(corner => corner.CutLength > 0)
                .Select(corner => CornerTerms.Of(region, corner, Resolution)),
        ];
        IEnumerable<Corner> corners = Corners.Concat(Lightnings.Select(lightning => lightning.Corner));
        _singularPoints =
        [
            .. corners
                .Select(corner => corner.Point.ToPoint())
                .Concat(Cavities.Select(cavity => cavity.Center))
                .Select(region.Isotropic.ApplyLinear),
        ];
        _tree = new KdTree(_singularPoints);
    }

    public Region Region { get; }

    public Resolution Resolution { get; }

    public Cavity[] Cavities { get; }

    /// <summary>The corners whose exponents are known.</summary>
    public Corner[] Corners { get; }

    /// <summary>The others that have terms.</summary>
    public Lightning[] Lightnings { get; }

    public int Charges { get; }

    /// <summary>The terms of the cavities, and of the corners whose exponents are known.</summary>
    public int SingularCount => _singular.Sum(family => family.Size);

    /// <summary>About the number of functions. It is known before they are built, and may be past any limit.</summary>
    public double Size =>
        Resolution.PolynomialCount(Dimension)
        + HarmonicCount
        + SingularCount
        + Charges
        + Lightnings.Sum(lightning => lightning.Size);

    public int HighestDegree => Resolution.HighestDegree(Dimension);

    private int Dimension => Region.Dimension;

    private double HarmonicCount
    {
        get
        {
            int degree = Resolution.HarmonicDegree(Dimension);
            double count = Dimension == 2 ? (2 * degree) + 1 : Math.Pow(degree + 1, 2);
            return Resolution.IsHarmonic ? count : 0;
        }
    }

    /// <summary>The isotropic distance to the nearest singular point: the scale on which u may vary there.</summary>
    public double LocalLength(double[] point)
    {
        double[] image = Region.Isotropic.ApplyLinear(point);
        return _tree.Nearest(image) is >= 0 and int nearest
            ? Math.Sqrt(Vectors.SquaredDistance(image, _singularPoints[nearest]))
            : double.PositiveInfinity;
    }

    /// <summary>All families but the polynomials.</summary>
    /// <param name="boundary">Nodes on which to make harmonic polynomials orthonormal.</param>
    /// <param name="mayBeUnbounded">Whether the unknown is as singular as the slopes of the others.</param>
    public IEnumerable<Family> Families(Nodes boundary, bool mayBeUnbounded)
    {
        IEnumerable<Family> families =
        [
            .. Resolution.IsHarmonic ? [HarmonicPolynomials(boundary)] : Array.Empty<Family>(),
            .. Charges > 0 ? [ChargePlacement.Outside(Region, Charges)] : Array.Empty<Family>(),
            .. _singular,
            .. Lightnings.SelectMany(lightning => lightning.Families(mayBeUnbounded)),
        ];
        return families.Where(family => family.Size > 0);
    }

    private Family HarmonicPolynomials(Nodes boundary)
    {
        double[] center = Region.Shape.Chart.Shift;
        int degree = Resolution.HarmonicDegree(Dimension);
        AffineMap isotropic = Region.Isotropic;
        double radius = boundary
            .ToRows()
            .Max(point => Vectors.Norm(isotropic.ApplyLinear(Vectors.Add(point, -1, center))));
        if (Dimension == 3)
        {
            return new SolidHarmonicFamily(center, Shrunk(isotropic, radius), isMultipole: false, [degree]);
        }

        LocalPlane plane = Region.Principal.PlaneAbout(Plane.Of(center)).InUnitsOf(radius);
        return HarmonicFamily.On(plane, boundary.ToRows().Select(Plane.Of), degree);
    }

    private Family TermsOf(Cavity cavity)
    {
        // The terms with more powers of z̄ are smoother, like repeated integrals, and need lower orders.
        int highest = Dimension == 3 ? (Resolution.PoleOrder * 2 / 3) : Resolution.PoleOrder;
        int count = Resolution.Conjugates + 1;
        int[] orders = [.. Enumerable.Range(0, count).Select(j => Math.Max(1, highest * (count - j) / count))];
        PrincipalPart principal = Region.Principal;
        if (Dimension == 3)
        {
            return new SolidHarmonicFamily(
                cavity.Center,
                Shrunk(principal.Isotropic(), cavity.Radius),
                isMultipole: true,
                orders
            );
        }

        LocalPlane plane = principal.PlaneAbout(Plane.Of(cavity.Center)).InUnitsOf(cavity.Radius);
        return new HoleFamily(plane, cavity.Focus / cavity.Radius, orders, logDegree: 2 * Resolution.Conjugates);
    }

    private static double[][] Shrunk(AffineMap map, double unit) =>
        Array.ConvertAll(map.Matrix, row => Vectors.Times(1 / unit, row));
}
