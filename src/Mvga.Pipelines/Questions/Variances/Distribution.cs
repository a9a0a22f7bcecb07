using Mvga.Bases;
using Mvga.Expansions;
using Mvga.Stages.Evaluate;
using static System.FormattableString;

namespace Mvga;

/// <summary>How one input of a fit varies, in the user's own units, for its sensitivities.</summary>
/// <remarks>Immutable.</remarks>
public sealed class Distribution
{
    /// <summary>A normal distribution ends at so many standard deviations, which leaves out 1e-15 of it.</summary>
    private const double Tail = 8;

    /// <summary>A sample of more values than this is pooled in as many bins.</summary>
    private const int MostValues = 4096;

    private readonly Law _law;
    private readonly double _low;
    private readonly double _high;

    private Distribution(Law law, double low = double.NegativeInfinity, double high = double.PositiveInfinity)
    {
        _law = law;
        _low = low;
        _high = high;
    }

    /// <summary>As the input varied in the fit's own data.</summary>
    /// <remarks>
    /// A fit that has no record of that, such as one of a stream, takes it as uniform over its range.
    /// </remarks>
    public static Distribution OfData { get; } = new(new Law("as in the data"));

    /// <summary>Whether this is <see cref="OfData"/>, or a part of it.</summary>
    internal bool IsOfData => _law == OfData._law;

    /// <summary>Equally likely anywhere between two ends. If they are equal, the input is held fixed.</summary>
    public static Distribution Uniform(double low, double high)
    {
        Require.That(
            double.IsFinite(low) && double.IsFinite(high) && low <= high,
            $"A uniform distribution cannot run from {low} to {high}; the ends must be finite and in order."
        );
        return low == high
            ? Sample([low])
            : new(new Continuous(Invariant($"uniform from {low:G6} to {high:G6}"), low, high, _ => 1));
    }

    /// <summary>The normal distribution with a mean and a standard deviation.</summary>
    public static Distribution Normal(double mean, double deviation) =>
        new(Bell(Invariant($"normal with mean {mean:G6} and standard deviation {deviation:G6}"), mean, deviation));

    /// <summary>The distribution whose natural logarithm is normal, with a mean and a standard deviation.</summary>
    public static Distribution LogNormal(double logMean, double logDeviation)
    {
        string name = Invariant($"log-normal with μ = {logMean:G6} and σ = {logDeviation:G6}");
        Continuous bell = Bell(name, logMean, logDeviation);
        (double low, double high) = (Math.Exp(bell.Low), Math.Exp(bell.High));
        Require.That(
            low > 0 && double.IsFinite(high),
            $"The distribution {name} overflows. Both are of the logarithm."
        );
        return new(new Continuous(name, low, high, x => bell.Density(Math.Log(x)) / x) { Scale = new Scale(1) });
    }

    /// <summary>Each of some values is equally likely. A single value holds the input fixed.</summary>
    public static Distribution Sample(IEnumerable<double> values)
    {
        double[] copy = Require.FiniteCopy(values, "value");
        Require.That(copy.Length > 0, $"The sample has 0 values; it needs at least 1.");
        Array.Sort(copy);
        string name =
            copy.Length == 1 ? Invariant($"fixed at {copy[0]:G6}") : Invariant($"a sample of {copy.Length} values");
        return new(new Discrete(name, copy));
    }

    /// <summary>The same distribution, cut off outside a range. An end may be infinite.</summary>
    public Distribution Within(double low, double high)
    {
        Require.That(low <= high, $"The range from {low} to {high} is empty.");
        return new Distribution(_law, Math.Max(low, _low), Math.Min(high, _high));
    }

    /// <summary>The kind and its numbers.</summary>
    public override string ToString() =>
        double.IsFinite(_low) || double.IsFinite(_high)
            ? Invariant($"{_law.Name}, within {_low:G6} to {_high:G6}")
            : _law.Name;

    /// <summary>This distribution, unless it is that of the data and the fit has no record of it.</summary>
    internal Distribution For(Approximant fit, int axis) =>
        IsOfData && fit.NodeSummary is null ? new(Uniform(fit.Low[axis], fit.High[axis])._law, _low, _high) : this;

    /// <summary>A rule in the model's coordinate that gives the mean of any polynomial of twice a degree.</summary>
    internal Marginal RuleFor(Approximant fit, int axis, int degree)
    {
        bool IsWithin(double x) => x >= _low && x <= _high;
        Marginal rule = _law switch
        {
            Continuous law => RuleOf(law, fit, axis, degree),
            Discrete law => RuleOf([.. law.Values.Where(IsWithin).Select(x => fit.Scales.Inward(axis, x))]),
            _ => fit.NodeSummary!.Inputs[axis].Where(u => IsWithin(fit.Scales.Inputs[axis].Outward(u))),
        };
        Require.That(rule.Points.Length > 0, $"Input {axis} has no values: it is {this}.");
        return rule;
    }

    private static Continuous Bell(string name, double mean, double deviation)
    {
        Require.That(double.IsFinite(mean), $"The mean is {mean}; it must be finite.");
        Require.Positive(deviation, "standard deviation");
        double Density(double x) => Math.Exp(-Math.Pow((x - mean) / deviation, 2) / 2);
        return new Continuous(name, mean - (Tail * deviation), mean + (Tail * deviation), Density);
    }

    private static Marginal RuleOf(double[] sample) =>
        sample.Length > MostValues
            ? Marginal.Binned(sample, MostValues)
            : Marginal.Weighted(sample.Select(u => (u, 1.0)));

    /// <summary>Gauss rules between the breaks, in the logarithm if the law or the model has one.</summary>
    private Marginal RuleOf(Continuous law, Approximant fit, int axis, int degree)
    {
        // So many more points resolve the density.
        const int ExtraPoints = 64;

        Scale ofModel = fit.Scales.Inputs[axis];
        Scale ofRule = ofModel.IsLog ? ofModel : law.Scale;
        (double low, double high) = ClearOfZero(law, ofModel, Math.Max(law.Low, _low), Math.Min(law.High, _high));
        if (low >= high)
        {
            return RuleOf(low == high ? [fit.Scales.Inward(axis, low)] : []);
        }

        fit.Scales.Inward(axis, low);
        fit.Scales.Inward(axis, high);
        var gauss = GaussRule.Of((2 * degree) + ExtraPoints);
        List<(double, double)> masses = [];
        foreach (Cell piece in new Cell([low], [high]).CutAt(fit.Breaks))
        {
            Cell range = piece.Inward(new Scales([ofRule], Scale.Linear));
            foreach ((double t, double weight) in gauss.Points.Zip(gauss.Weights))
            {
                double x = ofRule.Outward(range.At(0, t));
                masses.Add((ofModel.Inward(x), weight * range.HalfWidth(0) * ofRule.Stretch(x) * law.Density(x)));
            }
        }

        return Marginal.Weighted(masses);
    }

    /// <summary>A logarithmic input never reaches 0, so a thin tail that does is cut off just before.</summary>
    private static (double Low, double High) ClearOfZero(Continuous law, Scale scale, double low, double high)
    {
        // The cut lies at this share of the middle, and the density at 0 may be this share of that there.
        const double Slight = 0.02;

        double middle = (law.Low / 2) + (law.High / 2);
        if ((scale.Admits(low) && scale.Admits(high)) || !(law.Density(0) < Slight * law.Density(middle)))
        {
            return (low, high);
        }

        return middle > 0 ? (Math.Max(low, Slight * middle), high) : (low, Math.Min(high, Slight * middle));
    }

    private record Law(string Name);

    private sealed record Discrete(string Name, double[] Values) : Law(Name);

    /// <summary>A density, up to a factor, that is smooth on some scale.</summary>
    private sealed record Continuous(string Name, double Low, double High, Func<double, double> Density) : Law(Name)
    {
        public Scale Scale { get; init; }
    }
}
