namespace Mvga.Selection.FewTerms;

/// <summary>The terms among which a few are chosen, and the gain in log likelihood that each must bring.</summary>
/// <remarks>A term next above a chosen one is as plausible as any other such, so its price is the log of their number.</remarks>
internal sealed class TermPool
{
    /// <summary>A function that is even or odd along an axis skips every other degree.</summary>
    private const int StepsToChild = 2;

    private readonly double[] _ownPrices;
    private readonly List<int>[] _children;
    private readonly double _basePrice;

    /// <summary>The chosen terms in their order, the simple ones, and those up to two generations above the chosen.</summary>
    /// <param name="chosen">The constant comes first.</param>
    /// <param name="simple">With the prices of terms that are no children.</param>
    public TermPool(MultiIndex[] chosen, SimpleTerms simple)
    {
        int[] highest = simple.Highest;
        IEnumerable<MultiIndex> Above(MultiIndex term) =>
            Enumerable
                .Range(0, highest.Length)
                .SelectMany(axis =>
                    Enumerable
                        .Range(1, Math.Clamp(highest[axis] - term[axis], 0, 2 * StepsToChild))
                        .Select(step => term.Shift(axis, step))
                );

        Terms = [.. chosen.Union(simple.Terms).Union(chosen.SelectMany(Above))];
        _ownPrices = Array.ConvertAll(Terms, simple.PriceOf);
        _basePrice = simple.BasePrice;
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

    public IEnumerable<int> ChildrenOf(IEnumerable<int> parents) => parents.SelectMany(parent => _children[parent]);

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
