namespace Mvga.Choosing;

/// <summary>The terms among which a few are chosen, and the evidence that each must bring.</summary>
/// <remarks>
/// The best of m useless terms raises the log likelihood by about log m. So a term's price is the log of the number
/// of terms that are as plausible as it is: those at least as simple, or those next above a chosen term.
/// </remarks>
internal sealed class TermPool
{
    /// <summary>A function that is even or odd along an axis skips every other degree.</summary>
    private const int StepsToChild = 2;

    /// <summary>With this added to every price, noise alone brings in a term in fewer than half of all fits.</summary>
    private const double BasePrice = 2;

    /// <summary>A high degree with nothing below it is more likely to be fitting a few rows near the edge.</summary>
    private const double PriceOfDegree = 0.4;

    private const int FirstSize = 1500;
    private const int MostAdded = 1000;
    private const int MostSize = 4000;
    private const int StepsWhenGrowing = 4;

    private readonly int[] _highest;
    private readonly double[] _ownPrices;
    private readonly int[][] _children;

    private TermPool(MultiIndex[] terms, int[] highest)
    {
        Terms = terms;
        _highest = highest;
        double[] complexities = Array.ConvertAll(terms, term => Complexity(term.ToArray()));
        double[] sorted = [.. complexities.Order()];
        double Rank(double complexity) => sorted.AsSpan().LastIndexOf(complexity) + 1;
        _ownPrices = [.. terms.Zip(complexities, (term, own) => Math.Log(Rank(own)) + (PriceOfDegree * term.Order))];

        Dictionary<MultiIndex, int> indices = terms.Index().ToDictionary(term => term.Item, term => term.Index);
        List<int>[] children = Array.ConvertAll(terms, _ => new List<int>());
        foreach ((int index, MultiIndex term) in terms.Index())
        {
            for (int axis = 0; axis < highest.Length; axis++)
            {
                for (int step = 1; step <= Math.Min(StepsToChild, term[axis]); step++)
                {
                    if (indices.TryGetValue(term.Shift(axis, -step), out int parent))
                    {
                        children[parent].Add(index);
                    }
                }
            }
        }

        _children = Array.ConvertAll(children, list => list.ToArray());
    }

    /// <summary>The constant comes first.</summary>
    public MultiIndex[] Terms { get; }

    /// <summary>A hyperbolic cross: high degrees in few variables, and low degrees in many.</summary>
    public static TermPool Simplest(int[] highest) =>
        new(Choosing.Terms.Cheapest(FirstSize, highest, Complexity), highest);

    /// <summary>The same terms in the same places, and then those a little above the chosen ones.</summary>
    public TermPool GrownAround(IEnumerable<int> chosen)
    {
        IEnumerable<MultiIndex> added = Above(chosen, StepsWhenGrowing)
            .Except(Terms)
            .Take(Math.Min(MostAdded, MostSize - Terms.Length));
        return new TermPool([.. Terms, .. added], _highest);
    }

    /// <summary>The chosen terms in their order, and then the simplest of those next above them.</summary>
    public TermPool NarrowedTo(IReadOnlyList<int> chosen, int size)
    {
        IEnumerable<MultiIndex> kept = chosen.Select(index => Terms[index]);
        return new TermPool([.. kept.Union(Above(chosen, StepsToChild)).Take(size)], _highest);
    }

    /// <summary>The gain in log likelihood that each term must bring, beside these chosen ones.</summary>
    public double[] Prices(IReadOnlyList<int> chosen)
    {
        bool[] isChild = new bool[Terms.Length];
        foreach (int parent in chosen)
        {
            foreach (int child in _children[parent])
            {
                isChild[child] = true;
            }
        }

        double childPrice = Math.Log(1 + isChild.AsSpan().Count(true));
        double[] prices = new double[Terms.Length];
        for (int term = 0; term < prices.Length; term++)
        {
            prices[term] = BasePrice + (isChild[term] ? Math.Min(childPrice, _ownPrices[term]) : _ownPrices[term]);
        }

        return prices;
    }

    /// <summary>The number of monomials that divide a term.</summary>
    private static double Complexity(int[] exponents)
    {
        double divisors = 1;
        foreach (int exponent in exponents)
        {
            divisors *= 1 + exponent;
        }

        return divisors;
    }

    private IEnumerable<MultiIndex> Above(IEnumerable<int> chosen, int steps) =>
        chosen
            .SelectMany(index => Choosing.Terms.Above(Terms[index], steps, _highest))
            .OrderBy(term => Complexity(term.ToArray()));
}
