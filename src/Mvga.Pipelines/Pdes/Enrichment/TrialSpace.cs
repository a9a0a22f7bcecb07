using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Bases.Singular;
using Mvga.Driver;
using Mvga.Outlines;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Enrichment;

/// <summary>
/// The functions among which a solution is sought at one resolution: polynomials, and each feature's terms.
/// </summary>
internal sealed class TrialSpace
{
    private readonly Family[] _singular;

    public TrialSpace(PdeFeatures features, Resolution resolution)
    {
        Features = features;
        Resolution = resolution;
        IEnumerable<Family> corners = Enumerable
            .Range(0, features.Corners.Length)
            .Where(corner => features.CutLengths[corner] > 0)
            .Select(corner => CornerTerms.Of(features, corner, resolution));
        _singular = [.. features.Cavities.Select(TermsOf), .. corners.Where(family => family.Size > 0)];
    }

    public PdeFeatures Features { get; }

    public Resolution Resolution { get; }

    public int SingularCount => _singular.Sum(family => family.Size);

    /// <summary>
    /// The number of functions. It is known before the polynomials are built, and may be past any limit.
    /// </summary>
    public double Size => Resolution.PolynomialCount(Dimension) + HarmonicCount + SingularCount;

    public int HighestDegree => Resolution.HighestDegree(Dimension);

    private int Dimension => Features.Dimension;

    private double HarmonicCount
    {
        get
        {
            int degree = Resolution.HarmonicDegree(Dimension);
            double count = Dimension == 2 ? (2 * degree) + 1 : Math.Pow(degree + 1, 2);
            return Resolution.IsHarmonic ? count : 0;
        }
    }

    /// <summary>All the functions, with the polynomials made orthonormal on some nodes.</summary>
    public Family On(Nodes interior, Nodes boundary, FitOptions options)
    {
        List<Family> families = [];
        if (Resolution.Degree is { } degree)
        {
            var values = Problem.Of(Condition.Values(interior, new double[interior.Count]));
            FitOptions plain = FitOptions
                .Default.WithPrecision(Precision.Standard)
                .WithMaxThreads(options.MaxThreads)
                .WithCancellation(options.Cancellation);
            JudgedBasis basis = Fitting.BasisFor(
                PolynomialSpace.TotalDegree(Dimension, degree),
                values.InnerProduct,
                plain
            );
            basis.Values.Release();
            families.Add(basis.Values.Family);
        }

        if (Resolution.IsHarmonic)
        {
            families.Add(HarmonicPolynomials(boundary));
        }

        families.AddRange(_singular);
        return families is [Family only] ? only : new JoinedFamily([.. families]);
    }

    private Family HarmonicPolynomials(Nodes boundary)
    {
        double[] center = Features.Shape.Chart.Shift;
        int degree = Resolution.HarmonicDegree(Dimension);
        AffineMap isotropic = Features.Equation.Principal.Isotropic();
        double radius = boundary
            .ToRows()
            .Max(point => Vectors.Norm(isotropic.ApplyLinear(Vectors.Add(point, -1, center))));
        if (Dimension == 3)
        {
            return new SolidHarmonicFamily(center, Shrunk(isotropic, radius), isMultipole: false, [degree]);
        }

        LocalPlane plane = Features.Equation.Principal.PlaneAbout(Plane.Of(center)).InUnitsOf(radius);
        return HarmonicFamily.On(plane, boundary.ToRows().Select(Plane.Of), degree);
    }

    private Family TermsOf(Cavity cavity)
    {
        // The terms with more powers of z̄ are smoother, like repeated integrals, and need lower orders.
        int highest = Dimension == 3 ? (Resolution.PoleOrder * 2 / 3) : Resolution.PoleOrder;
        int count = Resolution.Conjugates + 1;
        int[] orders = [.. Enumerable.Range(0, count).Select(j => Math.Max(1, highest * (count - j) / count))];
        PrincipalPart principal = Features.Equation.Principal;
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
