using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Features;

/// <summary>The type of one equation for one unknown, which is linear in its highest derivatives at least.</summary>
internal sealed class EquationScan
{
    /// <summary>
    /// The first nodes of a scan are spread over the domain however thin it is. The type is tested at them.
    /// </summary>
    public const int SpreadPoints = 200;

    /// <summary>A coefficient that falls to this share of its largest may reach zero where the scan ends.</summary>
    private const double NearlyVanishing = 0.05;

    public EquationScan(Linearization field, BoundTerm[] terms)
    {
        bool varies = Array.Exists(terms, term => term.PerNode is not null);
        PrincipalPart[] parts =
        [
            .. Enumerable.Range(0, varies ? SpreadPoints : 1).Select(node => new PrincipalPart(terms, node)),
        ];
        Terms = Array.ConvertAll(terms, term => term with { PerNode = term.PerNode?[..SpreadPoints] });
        Order = terms[^1].Derivative.Order;
        OrdersAlongAxes =
        [
            .. Enumerable.Range(0, terms[0].Derivative.Dimension).Select(axis => OrderAlong(axis, terms)),
        ];
        Principal = parts[0];
        int sign = Principal.Sign;
        Sign = Array.TrueForAll(parts, part => part.Sign == sign) ? sign : 0;
        HasUniformAnisotropy = Array.TrueForAll(parts, Principal.IsMultipleOf);
        IsLinear = field.NonlinearOrder < 0;
        HasConstantCoefficients = IsLinear && !varies;
        HasConstantSource = !field.Values.AsSpan().ContainsAnyExcept(field.Values[0]);
        HasSource = !HasConstantSource || field.Values[0] != 0;
    }

    /// <summary>The operator at the spread points.</summary>
    public BoundTerm[] Terms { get; }

    public int Order { get; }

    /// <summary>For each axis, the most derivatives along it in any term; 0 if those terms vanish somewhere.</summary>
    public int[] OrdersAlongAxes { get; }

    /// <summary>The principal part at one point inside.</summary>
    public PrincipalPart Principal { get; }

    /// <summary>The <see cref="PrincipalPart.Sign"/> if it is the same everywhere, and otherwise 0.</summary>
    public int Sign { get; }

    public bool IsElliptic => Sign != 0;

    public bool IsLinear { get; }

    /// <summary>Whether the principal part varies at most by a factor.</summary>
    public bool HasUniformAnisotropy { get; }

    public bool HasConstantCoefficients { get; }

    public bool HasConstantSource { get; }

    public bool HasSource { get; }

    /// <summary>
    /// Whether a linear change of variables makes the equation Poisson's, which harmonic functions solve.
    /// </summary>
    public bool IsPoisson => IsElliptic && HasUniformAnisotropy && IsLinear && Order == 2 && !Has(0) && !Has(1);

    /// <summary>Whether any term has an order.</summary>
    public bool Has(int order) =>
        Array.Exists(Terms, term => term.Derivative.Order == order && (term.PerNode is not null || term.Constant != 0));

    private static int OrderAlong(int axis, BoundTerm[] terms)
    {
        static bool IsFirm(BoundTerm term) =>
            term.PerNode is not { } factors
            || factors.Min() > NearlyVanishing * factors.Max()
            || factors.Max() < NearlyVanishing * factors.Min();

        int order = terms.Max(term => term.Derivative[axis]);
        return terms.Where(term => term.Derivative[axis] == order).All(IsFirm) ? order : 0;
    }
}
