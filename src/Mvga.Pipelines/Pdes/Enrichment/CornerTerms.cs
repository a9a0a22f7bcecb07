using Mvga.Bases.Singular;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Enrichment;

/// <summary>
/// Chooses the terms of a corner of angle ω. The powers zᵅ with αω = kπ + phase meet both of its conditions. Curved
/// sides, Robin conditions and lower-order terms add whole numbers to them, and where two such exponents coincide, or
/// one is whole, a logarithm appears.
/// </summary>
internal sealed class CornerTerms
{
    /// <summary>Exponents this close are the same one, rounded.</summary>
    private const double Coincident = 1e-9;

    /// <summary>
    /// A power this near to a whole one differs from a polynomial mostly by a logarithm, so it gets that too.
    /// </summary>
    private const double NearlyWhole = 1e-3;

    /// <summary>
    /// Above the first few, a power within this share of another adds nothing that its neighbours cannot make.
    /// </summary>
    private const double Crowded = 0.03;

    private const double FirstFew = 2.5;

    /// <summary>Further logarithms come with powers so high that the lower ones make up for them.</summary>
    private const int MostLogarithms = 2;

    /// <summary>
    /// The expansion of a corner whose scale is less than this share of the domain's radius is kept local.
    /// </summary>
    private const double ShortSide = 0.25;

    /// <summary>Its cut then ends at this many times that scale, so that its powers stay bounded far away.</summary>
    private const double LocalCut = 2;

    /// <summary>The distance of the last pole, as a share of the corner's scale.</summary>
    private const double FarthestPole = 0.9;

    /// <summary>
    /// The lightning method takes 4. The powers leave a much weaker singularity, so the poles crowd less.
    /// </summary>
    private const double Clustering = 1.5;

    /// <summary>Many poles together make up for higher powers of z̄.</summary>
    private const int MostPoleConjugates = 2;

    private readonly Corner _corner;
    private readonly EquationScan _equation;
    private readonly Resolution _resolution;
    private readonly double _cutLength;

    private CornerTerms(Region region, Corner corner, Resolution resolution)
    {
        _corner = corner;
        _equation = region.Equation!;
        _resolution = resolution;
        bool isLocal = corner.Scale < ShortSide * region.Radius;
        _cutLength = Math.Min(corner.CutLength, isLocal ? LocalCut * corner.Scale : double.PositiveInfinity);
    }

    /// <summary>Whether the exponents α themselves are all that the solution has.</summary>
    private bool IsPure => _corner.IsPlain && (_resolution.IsHarmonic || IsHelmholtz);

    /// <summary>Then each zᵅ comes only with powers of |z|², as in the series of a Bessel function.</summary>
    private bool IsHelmholtz => _equation.HasConstantCoefficients && !_equation.Has(1);

    private bool IsBent => double.IsFinite(_cutLength);

    public static CornerFamily Of(Region region, Corner corner, Resolution resolution) =>
        new CornerTerms(region, corner, resolution).Family();

    private static bool IsWhole(double exponent, double tolerance = Coincident) =>
        Math.Abs(exponent - Math.Round(exponent)) <= tolerance;

    private CornerFamily Family()
    {
        double unit = Math.Min(_corner.Scale, _cutLength);
        int poleConjugates = Math.Min(_resolution.Conjugates, MostPoleConjugates);
        return new CornerFamily(
            _corner.Plane.InUnitsOf(unit),
            unit / _cutLength,
            [.. Powers()],
            Poles(),
            poleConjugates
        );
    }

    /// <summary>
    /// Poles take up what the powers leave. They crowd toward the corner as in the lightning method, tapered.
    /// </summary>
    private double[] Poles()
    {
        int count = IsPure && !IsBent ? 0 : _resolution.CornerPoles;
        double inner = _corner.InnerScale / _corner.Scale;
        double Tapered(int pole) => inner * Math.Exp(-Clustering * (Math.Sqrt(count) - Math.Sqrt(pole)));

        // Between a Robin condition's own length and the corner's, every scale matters alike.
        int between = (int)(-Math.Log(inner) * _resolution.CornerPoles / 2);
        double Even(int pole) => Math.Pow(inner, 1 - ((double)pole / between));
        IEnumerable<double> distances = Enumerable
            .Range(1, count)
            .Select(Tapered)
            .Concat(Enumerable.Range(1, between).Select(Even));
        return [.. distances.Select(distance => FarthestPole * distance)];
    }

    /// <summary>The exponents α up to the resolution's order, with 0 for a jump.</summary>
    private List<double> LeadingExponents()
    {
        List<double> exponents = _corner.HasJump ? [0] : [];
        double first = _corner.Phase - (Math.PI * Math.Floor((_corner.Phase / Math.PI) - Coincident));
        for (double phase = first; phase <= _resolution.CornerOrder * _corner.Angle; phase += Math.PI)
        {
            double exponent = phase / _corner.Angle;
            exponents.Add(IsWhole(exponent) ? Math.Round(exponent) : exponent);
        }

        return exponents;
    }

    private IEnumerable<CornerPower> Powers()
    {
        List<double> leading = LeadingExponents();
        if (IsPure && !IsBent)
        {
            return leading.SelectMany(PurePowers);
        }

        List<CornerPower> powers = [];
        foreach (double exponent in Thinned(Shifted(leading)))
        {
            double[] parents = [.. leading.Where(alpha => IsWhole(exponent - alpha))];
            int coincidences = parents.Count(alpha => alpha <= exponent + Coincident);
            int firstConjugate = coincidences > 0 ? 0 : 2 * (int)Math.Round(parents[0] - exponent);
            int lastConjugate = _resolution.IsHarmonic ? 0 : (int)(_resolution.CornerOrder - exponent);
            foreach (int logarithms in Logarithms(exponent, IsPure ? 1 : Math.Max(coincidences, 1)))
            {
                powers.Add(new CornerPower(exponent, logarithms, firstConjugate, lastConjugate));
            }
        }

        return powers.Where(power => power.FirstConjugate <= power.LastConjugate);
    }

    private IEnumerable<CornerPower> PurePowers(double alpha)
    {
        int last = _resolution.IsHarmonic ? 0 : (int)((_resolution.CornerOrder - alpha) / 2);
        return Enumerable
            .Range(0, last + 1)
            .SelectMany(j => Logarithms(alpha, 1).Select(logarithms => new CornerPower(alpha + j, logarithms, j, j)));
    }

    /// <summary>Each leading exponent plus whole numbers, in rising order.</summary>
    private IEnumerable<double> Shifted(List<double> leading)
    {
        List<double> exponents = [];
        foreach (double alpha in leading)
        {
            // An anisotropy that varies trades powers of z for twice as many of z̄.
            int highest = (int)(_resolution.CornerOrder - alpha);
            int lowest = _equation.HasUniformAnisotropy ? 0 : -highest;
            exponents.AddRange(Enumerable.Range(lowest, highest - lowest + 1).Select(shift => alpha + shift));
        }

        return exponents.Order();
    }

    /// <summary>Rising exponents, without those that repeat or crowd the one before.</summary>
    private static IEnumerable<double> Thinned(IEnumerable<double> exponents)
    {
        double last = double.NegativeInfinity;
        foreach (double exponent in exponents)
        {
            bool mayGo = exponent > FirstFew && !IsWhole(exponent);
            if (exponent - last > (mayGo ? Crowded * exponent : Coincident))
            {
                last = exponent;
                yield return IsWhole(exponent) ? Math.Round(exponent) : exponent;
            }
        }
    }

    /// <summary>The powers of the logarithm beside an exponent that arises in so many ways.</summary>
    private static IEnumerable<int> Logarithms(double exponent, int coincidences)
    {
        if (IsWhole(exponent))
        {
            return Enumerable.Range(1, Math.Min(coincidences, MostLogarithms));
        }

        return Enumerable.Range(0, IsWhole(exponent, NearlyWhole) ? 2 : Math.Min(coincidences, MostLogarithms));
    }
}
