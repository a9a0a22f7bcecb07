namespace Mvga.Selection.FewTerms;

/// <summary>The simplest terms, a hyperbolic cross: high degrees in few variables, and low degrees in many.</summary>
/// <remarks>The best of m useless terms gains about log m in likelihood, so that is the price of the m-th simplest.</remarks>
internal sealed class SimpleTerms
{
    /// <summary>A high degree with nothing below it is more likely to be fitting a few rows near the edge.</summary>
    private const double PriceOfDegree = 0.4;

    /// <summary>The price of a term that is not among these.</summary>
    private const double Unlisted = 12;

    private readonly Dictionary<MultiIndex, double> _prices;

    /// <param name="count">About how many.</param>
    /// <param name="highest">The highest exponent along each axis.</param>
    /// <param name="basePrice">What is added to every price.</param>
    public SimpleTerms(int count, int[] highest, double basePrice)
    {
        static double Divisors(int[] exponents) => exponents.Aggregate(1.0, (product, power) => product * (1 + power));

        (Highest, BasePrice) = (highest, basePrice);
        Terms = Selection.Terms.Cheapest(highest, Divisors, (listed, _) => listed < count);
        double[] divisors = Array.ConvertAll(Terms, term => Divisors(term.ToArray()));
        double Price(int term) =>
            Math.Log(divisors.AsSpan().LastIndexOf(divisors[term]) + 1) + (PriceOfDegree * Terms[term].Order);
        _prices = Terms.Index().ToDictionary(term => term.Item, term => Price(term.Index));
    }

    public MultiIndex[] Terms { get; }

    public int[] Highest { get; }

    public double BasePrice { get; }

    /// <summary>Without the base price.</summary>
    public double PriceOf(MultiIndex term) => _prices.GetValueOrDefault(term, Unlisted);
}
