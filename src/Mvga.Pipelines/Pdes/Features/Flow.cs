namespace Mvga.Pdes.Features;

/// <summary>Where the characteristics of the terms c · ∇u + r u of an equation cross the boundary.</summary>
internal sealed class Flow
{
    /// <summary>From this Péclet number on, convection makes layers.</summary>
    public const double Strong = 10;

    /// <summary>A flux below this share of the greatest runs along the boundary.</summary>
    private const double Tangent = 1e-6;

    private readonly BoundaryPoint[] _entering;
    private readonly BoundaryPoint[] _leaving;
    private readonly int _sign;

    public Flow(PdeFeatures features)
    {
        BoundaryPoint[] boundary = features.Coverage;
        BoundTerm[] terms = features.Statement.Operator.Bind(features.Degeneracy.JustInside(boundary));
        double[] fluxes = [.. boundary.Select((point, node) => FluxAt(point, node, terms, features.Lengths))];
        double least = Tangent * fluxes.Max(Math.Abs);

        // The equation may have been typed with either sign. A flow that only enters, or only leaves, takes the
        // direction in which r damps it; without r, it counts as entering.
        bool crossesBothWays = fluxes.Any(flux => flux > least) && fluxes.Any(flux => flux < -least);
        double reaction = terms[0].Derivative.Order == 0 ? terms[0].At(0) : 0;
        double direction = reaction == 0 ? -fluxes.Sum() : reaction;
        _sign = !crossesBothWays && direction < 0 ? -1 : 1;
        _entering = [.. boundary.Where((_, node) => fluxes[node] < -least)];
        _leaving = [.. boundary.Where((_, node) => fluxes[node] > least)];
    }

    public BoundaryPoint[] Inflow => InflowOf(_sign);

    public BoundaryPoint[] Outflow => InflowOf(-_sign);

    /// <summary>Where c times a sign enters. With diffusion, that is the <see cref="EquationScan.Sign"/>.</summary>
    public BoundaryPoint[] InflowOf(int sign) => sign > 0 ? _entering : _leaving;

    /// <summary>How far convection outweighs diffusion across the domain, at a typical point.</summary>
    public static double PecletOf(PdeFeatures features)
    {
        if (features.Equation is not { IsElliptic: true, Order: 2, HasFirstOrderTerms: true })
        {
            return 0;
        }

        BoundTerm[] terms = features.TermsInside;
        double Along(int axis, int order, int node) =>
            terms
                .Where(term => term.Derivative.Order == order && term.Derivative[axis] == order)
                .Sum(term => term.At(node));
        double AtNode(int node) =>
            features
                .Lengths.Select((half, axis) => 2 * half * Math.Abs(Along(axis, 1, node) / Along(axis, 2, node)))
                .Max();

        return Enumerable
            .Range(0, PdeFeatures.InsideSamples)
            .Select(AtNode)
            .Order()
            .ElementAt(PdeFeatures.InsideSamples / 2);
    }

    /// <summary>c · n as a share of the operator, with lengths in units of the domain's.</summary>
    private static double FluxAt(BoundaryPoint point, int node, BoundTerm[] terms, double[] lengths)
    {
        double[] normal = point.Surface.Normal;
        double flux = 0;
        foreach (BoundTerm term in terms.Where(term => term.Derivative.Order == 1))
        {
            flux += term.At(node) * normal[Array.IndexOf(term.Derivative.ToArray(), 1)];
        }

        double across = Vectors.Norm([.. normal.Zip(lengths, (n, length) => n * length)]);
        return flux == 0 ? 0 : flux / (across * OperatorSize.Of(terms, node, lengths));
    }
}
