namespace Mvga.Selection.FewTerms;

/// <summary>The terms among which a few are chosen, and the gain in log likelihood that each must bring.</summary>
/// <remarks>
/// The best of m useless terms gains about log m. So a term's price is the log of the number of terms that are as
/// plausible as it is: those at least as simple, or those next above a chosen term.
/// </remarks>
internal sealed class TermPool
{
    /// <summary>A function that is even or odd along an axis skips every other degree.</summary>
    private const int StepsToChild = 2;

    /// <summary>The price of a term that is neither simple nor a child. It can be had only as a step to others.</summary>
    private const double Unlisted = 12;

    private readonly double[] _ownPrices;
    private readonly List<int>[] _children;
    private readonly double _basePrice;

    /// <summary>The chosen terms in their order, the simple ones, and those up to two generations above the chosen.</summary>
    /// <param name="chosen">The constant comes first.</param>
    /// <param name="simple">See <see cref="Simplest"/>.</param>
    /// <param name="highest">The highest exponent along each axis.</param>
    /// <param name="basePrice">What is added to every price.</param>
    public TermPool(MultiIndex[] chosen, Dictionary<MultiIndex, double> simple, int[] highest, double basePrice)
    {
        IEnumerable<MultiIndex> Above(MultiIndex term) =>
            Enumerable
                .Range(0, highest.Length)
                .SelectMany(axis =>
                    Enumerable
                        .Range(1, Math.Clamp(highest[axis] - term[axis], 0, 2 * StepsToChild))
                        .Select(step => term.Shift(axis, step))
                );

        Terms = [.. chosen.Union(simple.Keys).Union(chosen.SelectMany(Above))];
        _ownPrices = Array.ConvertAll(Terms, term => simple.GetValueOrDefault(term, Unlisted));
        _basePrice = basePrice;
        _children = Array.ConvertAll(Terms, _ => new List<int>());
        Dictionary<MultiIndex, int> indices = Terms.Index().ToDictionary(term => term.Item, term => term.Index);
        foreach ((int index, MultiIndex term) in Terms.Index())
        {
            for (int axis = 0; axis < highest.Length; axis++)
            {
                for (int step = 1; step <= Math.Min(StepsToChild, term[axis]); step++)
                {
                    if (indices.TryGetValue(term.Shift(axis, -step), out int parent))
                    {
                        _children[parent].Add(index);
                    }
                }
            }
        }
    }

    public MultiIndex[] Terms { get; }

    /// <summary>A hyperbolic cross, with the price of each term: high degrees in few variables, and low in many.</summary>
    public static Dictionary<MultiIndex, double> Simplest(int count, int[] highest)
    {
        static double Divisors(int[] exponents) => exponents.Aggregate(1.0, (product, power) => product * (1 + power));

        MultiIndex[] terms = Selection.Terms.Cheapest(highest, Divisors, (listed, _) => listed < count);
        double[] divisors = Array.ConvertAll(terms, term => Divisors(term.ToArray()));

        // A high degree with nothing below it is more likely to be fitting a few rows near the edge.
        double Price(int term) => Math.Log(Array.LastIndexOf(divisors, divisors[term]) + 1) + (0.4 * terms[term].Order);
        return terms.Index().ToDictionary(term => term.Item, term => Price(term.Index));
    }

    /// <summary>The price of each term, beside these chosen ones.</summary>
    public double[] Prices(IEnumerable<int> chosen)
    {
        bool[] isChild = new bool[Terms.Length];
        foreach (int parent in chosen)
        {
            _children[parent].ForEach(child => isChild[child] = true);
        }

        double childPrice = Math.Log(1 + isChild.AsSpan().Count(true));
        double[] prices = new double[Terms.Length];
        for (int term = 0; term < prices.Length; term++)
        {
            // The degree parts terms that the rows cannot tell apart, in favour of the lower.
            double price = isChild[term]
                ? Math.Min(childPrice + (_ownPrices[term] / 1000), _ownPrices[term])
                : _ownPrices[term];
            prices[term] = _basePrice + price;
        }

        return prices;
    }
}
