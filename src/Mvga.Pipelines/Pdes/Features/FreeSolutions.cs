namespace Mvga.Pdes.Features;

/// <summary>
/// The solutions with no source that the conditions may barely hold: standing waves and buckled shapes, and growth from
/// a start or from an inflow that has no value.
/// </summary>
/// <remarks>
/// A space too small for them cannot show how much they magnify a residual, and seems to have converged.
/// </remarks>
/// <param name="Phase">The wavenumber times the radius of the domain; 0 if there are no waves.</param>
/// <param name="Exponent">The logarithm of the growth across the domain; 0 if there is none.</param>
internal sealed record FreeSolutions(double Phase, double Exponent)
{
    /// <summary>A gain is the problem's own if the space could have shown one this many times as large.</summary>
    private const double Headroom = 300;

    public bool Exist => Phase > 0 || Exponent > 0;

    public static FreeSolutions Of(PdeFeatures features)
    {
        if (!features.Equation.IsElliptic)
        {
            return new FreeSolutions(Phase: 0, Math.Log(features.Equation.Growth));
        }

        // With all conditions at one end, nothing holds the solutions that would otherwise decay from the other.
        bool startsAtOneEnd = features.Dimension == 1 && features.Coverage.Any(end => end.Assignment.Rules.Length == 0);
        double phase = features
            .TermsInside[..^1]
            .Where(term => startsAtOneEnd || Destabilizes(term, features.Equation))
            .Select(term => PhaseOf(term, features))
            .DefaultIfEmpty()
            .Max();
        return new FreeSolutions(phase, HasFreeInflow(features) ? features.Peclet : 0);
    }

    /// <summary>Whether the gain that polynomials of a degree show may be limited by that degree.</summary>
    public bool MayExceed(double gain, int degree) => Headroom * Math.Max(gain, 1) * TruncationAt(degree) > 1;

    /// <summary>About the first Chebyshev coefficient beyond a degree, of a wave or a growth of size 1.</summary>
    private double TruncationAt(int degree)
    {
        int next = degree + 1;
        double ofGrowth = Exponent > 0 ? Math.Exp(-next * next / Exponent) : 0;
        if (next <= Phase || Phase == 0)
        {
            return Phase == 0 ? ofGrowth : 1;
        }

        // Debye's approximation to the Bessel function Jₙ(φ), without its slowly varying factor.
        double angle = Math.Acosh(next / Phase);
        return Math.Max(ofGrowth, Math.Exp(next * (Math.Tanh(angle) - angle)));
    }

    /// <summary>
    /// Whether a term somewhere works against the principal part, as inertia or a compressive load does.
    /// </summary>
    private static bool Destabilizes(BoundTerm term, EquationScan equation)
    {
        bool isEven = term.Derivative.ToArray().All(order => order % 2 == 0);
        int sign = term.Derivative.Order % 4 == 0 ? equation.Sign : -equation.Sign;
        return isEven && Enumerable.Range(0, PdeFeatures.InsideSamples).Any(node => sign * term.At(node) < 0);
    }

    /// <summary>
    /// The wavenumber at which a term matches the principal part, times the domain's isotropic radius.
    /// </summary>
    /// <remarks>Where the term has the other sign a wave decays at that rate, which takes as high a degree.</remarks>
    private static double PhaseOf(BoundTerm term, PdeFeatures features)
    {
        int lacking = features.Equation.Order - term.Derivative.Order;
        double Wavenumber(int node) =>
            Math.Pow(
                Math.Abs(term.At(node)) / new PrincipalPart(features.TermsInside, node).IsotropicSize,
                1.0 / lacking
            );
        double Reach(SurfacePoint wall) =>
            Vectors.Norm(features.Isotropic.ApplyLinear(Vectors.Add(wall.Point, -1, features.Shape.Chart.Shift)));

        double radius = Rim.Of(features.Shape, PdeFeatures.InsideSamples, seed: 0).Select(Reach).DefaultIfEmpty().Max();
        return lacking == 0 ? 0 : radius * Enumerable.Range(0, PdeFeatures.InsideSamples).Average(Wavenumber);
    }

    /// <summary>Whether a flow leaves the domain that no value, and no decay, has reached before.</summary>
    private static bool HasFreeInflow(PdeFeatures features)
    {
        if (features.Peclet == 0 || features.Equation.Reaction.Least > 0)
        {
            return false;
        }

        var flow = new Flow(features);
        int sign = features.Equation.Sign;
        return flow.InflowOf(-sign).Length > 0 && !Array.Exists(flow.InflowOf(sign), features.IsValueHeldAt);
    }
}
