namespace Mvga.Workflows.Pdes.Features;

/// <summary>
/// The solutions with no source that the conditions of an elliptic equation may barely hold: standing waves, and the
/// growth downstream of an inflow that has no value.
/// </summary>
/// <remarks>
/// A space too small for them cannot show how much they magnify a residual, and seems to have converged.
/// </remarks>
/// <param name="Phase">The wavenumber times the radius of the domain; 0 if there are no waves.</param>
/// <param name="Peclet">The exponent of that growth; 0 if there is none.</param>
internal sealed record FreeSolutions(double Phase, double Peclet)
{
    /// <summary>A gain is the problem's own if the space could have shown one this many times as large.</summary>
    private const double Headroom = 300;

    private const int Samples = 64;

    public static FreeSolutions Of(PdeFeatures features)
    {
        bool isElliptic = features.Equation.IsElliptic;
        double phase = isElliptic && features.Equation.Reaction.Least < 0 ? PhaseOf(features) : 0;
        return new FreeSolutions(phase, isElliptic && HasFreeInflow(features) ? PecletOf(features) : 0);
    }

    /// <summary>Whether the gain that polynomials of a degree show may be limited by that degree.</summary>
    public bool MayExceed(double gain, int degree) => Headroom * Math.Max(gain, 1) * TruncationAt(degree) > 1;

    /// <summary>How far convection outweighs diffusion across the domain, at a typical point.</summary>
    public static double PecletOf(PdeFeatures features)
    {
        if (features.Equation is not { IsElliptic: true, Order: 2, HasFirstOrderTerms: true })
        {
            return 0;
        }

        BoundTerm[] terms = TermsInside(features);
        double Along(int axis, int order, int node) =>
            terms
                .Where(term => term.Derivative.Order == order && term.Derivative[axis] == order)
                .Sum(term => term.At(node));
        double AtNode(int node) =>
            features
                .Lengths.Select((half, axis) => 2 * half * Math.Abs(Along(axis, 1, node) / Along(axis, 2, node)))
                .Max();

        return Enumerable.Range(0, Samples).Select(AtNode).Order().ElementAt(Samples / 2);
    }

    /// <summary>About the first Chebyshev coefficient beyond a degree, of a wave or a growth of size 1.</summary>
    private double TruncationAt(int degree)
    {
        int next = degree + 1;
        double ofGrowth = Peclet > 0 ? Math.Exp(-next * next / Peclet) : 0;
        if (next <= Phase || Phase == 0)
        {
            return Phase == 0 ? ofGrowth : 1;
        }

        // Debye's approximation to the Bessel function Jₙ(φ), without its slowly varying factor.
        double angle = Math.Acosh(next / Phase);
        return Math.Max(ofGrowth, Math.Exp(next * (Math.Tanh(angle) - angle)));
    }

    /// <summary>The wavenumber times the radius of the domain, both in the isotropic coordinates.</summary>
    private static double PhaseOf(PdeFeatures features)
    {
        BoundTerm[] terms = TermsInside(features);
        double Wavenumber(int node)
        {
            double restoring = Math.Max(-features.Equation.Sign * terms[0].At(node), 0);
            return Math.Pow(restoring / new PrincipalPart(terms, node).IsotropicSize, 1.0 / features.Equation.Order);
        }

        double Reach(SurfacePoint wall) =>
            Vectors.Norm(features.Isotropic.ApplyLinear(Vectors.Add(wall.Point, -1, features.Shape.Chart.Shift)));

        double radius = Rim.Of(features.Shape, Samples, seed: 0).Select(Reach).DefaultIfEmpty().Max();
        return radius * Enumerable.Range(0, Samples).Average(Wavenumber);
    }

    private static bool HasFreeInflow(PdeFeatures features)
    {
        if (features.Equation is not { Order: 2, HasFirstOrderTerms: true })
        {
            return false;
        }

        BoundaryPoint[] inflow = new Flow(features).InflowOf(features.Equation.Sign);
        return inflow.Length > 0 && !Array.Exists(inflow, features.IsValueHeldAt);
    }

    private static BoundTerm[] TermsInside(PdeFeatures features)
    {
        var sequence = new Halton(features.Dimension, seed: 3);
        return features.Statement.Operator.Bind(
            Nodes.Of(features.Dimension, Filling.Of(features.Shape, Samples, sequence))
        );
    }
}
