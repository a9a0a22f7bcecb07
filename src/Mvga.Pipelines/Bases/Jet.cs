namespace Mvga.Bases;

/// <summary>
/// The derivatives that are carried at a node: those asked for and all below them, which the product rule needs. Each
/// is one plane of a stack, and is held as the Taylor coefficient ∂ᵅp / α!, so that the rule has no factors.
/// </summary>
internal sealed class Jet
{
    /// <summary>
    /// The jets that nearly every fit needs: of the value in each dimension, and of each order on a line.
    /// </summary>
    private static readonly Jet?[] OfValues = new Jet[Limits.Dimension + 1];
    private static readonly Jet?[] OnLine = new Jet[Limits.DerivativeOrder + 1];

    private readonly Dictionary<MultiIndex, int> _planes = [];

    private readonly Split[]?[] _splits;

    private Jet(MultiIndex[] derivatives)
    {
        Derivatives = derivatives;
        HighestOrders = new int[derivatives[0].Dimension];
        _splits = new Split[HighestOrders.Length][];
        List<Link> links = [];
        foreach (MultiIndex derivative in derivatives)
        {
            int plane = _planes.Count;
            _planes.Add(derivative, plane);
            foreach (int axis in AxesOf(derivative))
            {
                links.Add(new Link(plane, axis, _planes[derivative.Shift(axis, -1)]));
                HighestOrders[axis] = Math.Max(HighestOrders[axis], derivative[axis]);
            }
        }

        Links = [.. links];
    }

    /// <summary>In the paper's order, so plane 0 is the value.</summary>
    public MultiIndex[] Derivatives { get; }

    public int Planes => Derivatives.Length;

    /// <summary>The most derivatives that any plane takes along each axis.</summary>
    public int[] HighestOrders { get; }

    /// <summary>Every pair of planes that the product rule joins.</summary>
    public Link[] Links { get; }

    /// <summary>The jet of the value alone.</summary>
    public static Jet OfValue(int dimension) => OfValues[dimension] ??= new([MultiIndex.Zero(dimension)]);

    /// <summary>The smallest jet that has these derivatives.</summary>
    public static Jet Covering(int dimension, IEnumerable<MultiIndex> wanted)
    {
        int order = wanted.Aggregate(0, (highest, derivative) => Math.Max(highest, derivative.Order));
        if (order == 0)
        {
            return OfValue(dimension);
        }

        if (dimension == 1 && order < OnLine.Length)
        {
            return OnLine[order] ??= new Jet(MonomialBasis.Graded(1, order));
        }

        HashSet<MultiIndex> found = [];
        Stack<MultiIndex> open = new([MultiIndex.Zero(dimension), .. wanted]);
        while (open.TryPop(out MultiIndex derivative))
        {
            if (!found.Add(derivative))
            {
                continue;
            }

            Require.That(
                found.Count <= Limits.BasisSize,
                $"The operators need more than {Limits.BasisSize:N0} derivatives at each node, which is the limit. "
                    + $"Lower their order."
            );
            foreach (int axis in AxesOf(derivative))
            {
                open.Push(derivative.Shift(axis, -1));
            }
        }

        MultiIndex[] derivatives = [.. found];
        Array.Sort(derivatives, MultiIndex.CompareGraded);
        return new Jet(derivatives);
    }

    public int PlaneOf(MultiIndex derivative) => _planes[derivative];

    /// <summary>Each plane as its derivatives along one axis, and the rest.</summary>
    public Split[] SplitAlong(int axis) => _splits[axis] ??= FindSplits(axis);

    private Split[] FindSplits(int axis) =>
        Array.ConvertAll(Derivatives, all => new Split(all[axis], PlaneOf(all.Shift(axis, -all[axis]))));

    private static IEnumerable<int> AxesOf(MultiIndex derivative) =>
        Enumerable.Range(0, derivative.Dimension).Where(axis => derivative[axis] > 0);

    /// <summary>The order of a derivative along one axis, and the plane of its orders along the others.</summary>
    public readonly record struct Split(int Order, int Rest);

    /// <summary>A plane, and the lower plane that has one derivative less along an axis.</summary>
    public readonly record struct Link(int Plane, int Axis, int Lower);
}
