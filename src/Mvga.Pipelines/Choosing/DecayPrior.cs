using MathNet.Numerics;
using Mvga.Numerics;

namespace Mvga.Choosing;

/// <summary>How large the coefficient of each term, and the noise of each kind of row, is expected to be.</summary>
/// <remarks>
/// The logarithm of every standard deviation is linear in the parameters. For the term α it is minus the sum of
/// <list type="bullet">
/// <item>eᵢ + aᵢ (αᵢ − 1) for each axis in use: how little that input matters, and how fast its terms decay;</item>
/// <item>s log((1 + |α|) / 2), the slow decay of a function with few derivatives;</item>
/// <item>f Σ log αᵢ!, the fast decay of an entire function;</item>
/// <item>c for each axis in use after the first: how nearly additive the function is.</item>
/// </list>
/// All deviations share one more factor, which <see cref="Evidence"/> finds in closed form.
/// </remarks>
/// <param name="Dimension">The number of axes.</param>
/// <param name="Values">
/// All e, all a, then s, f and c, the log of the noise, and its excess for each later kind.
/// </param>
internal sealed record DecayPrior(int Dimension, double[] Values)
{
    /// <summary>So far above every other term and the noise that the constant is in effect not penalized.</summary>
    private const double ConstantDeviation = 30;

    /// <summary>Far below rounding, but not 0, which would mark the term as one that nothing is known of.</summary>
    private const double LeastDeviation = 1e-60;

    private static readonly Parameter Irrelevance = new(Usual: 0.5, Spread: 2, Least: 0, Most: 40);
    private static readonly Parameter Rate = new(Usual: 0.5, Spread: 1.5, Least: 0, Most: 40);
    private static readonly Parameter Smoothness = new(Usual: 1, Spread: 2, Least: 0.1, Most: 40);
    private static readonly Parameter Entireness = new(Usual: 0, Spread: 1, Least: 0, Most: 10);
    private static readonly Parameter Additivity = new(Usual: 0, Spread: 1, Least: 0, Most: 40);

    /// <summary>From rounding error to several times the largest term.</summary>
    private static readonly Parameter LogNoise = new(Usual: -3, Spread: 20, Least: -33, Most: 1.5);
    private static readonly Parameter LogNoiseRatio = new(Usual: 0, Spread: 3, Least: -20, Most: 20);

    public int Count => Values.Length;

    /// <summary>Whether every input and interaction is taken to matter, whatever the data.</summary>
    /// <remarks>
    /// On a curve or surface, one input can stand in for another, and the data cannot tell them apart.
    /// </remarks>
    public bool IsImpartial { get; init; }

    /// <summary>Where the noise of the first kind of row stands among the values.</summary>
    public int NoiseIndex => SharedIndex + 3;

    private int SharedIndex => 2 * Dimension;

    /// <summary>The prior from which a search starts.</summary>
    public static DecayPrior Usual(int dimension, int kinds)
    {
        var prior = new DecayPrior(dimension, new double[(2 * dimension) + 3 + kinds]);
        for (int index = 0; index < prior.Count; index++)
        {
            prior.Values[index] = prior.ParameterAt(index).Usual;
        }

        return prior;
    }

    public Parameter ParameterAt(int index) =>
        (index - SharedIndex) switch
        {
            < 0 when index < Dimension => IsImpartial ? Irrelevance.Fixed : Irrelevance,
            < 0 => Rate,
            0 => Smoothness,
            1 => Entireness,
            2 => IsImpartial ? Additivity.Fixed : Additivity,
            3 => LogNoise,
            _ => LogNoiseRatio,
        };

    /// <summary>The same decay, with the noise of the first kind of row for all rows.</summary>
    public DecayPrior WithEqualNoise() =>
        this with
        {
            Values = [.. Values.Select((value, index) => index > NoiseIndex ? 0 : value)],
        };

    /// <summary>The same decay with another noise for the first kind of row.</summary>
    public DecayPrior WithNoise(double noise)
    {
        double[] values = [.. Values];
        values[NoiseIndex] = Math.Clamp(Math.Log(noise), LogNoise.Least, LogNoise.Most);
        return this with { Values = values };
    }

    public double NoiseOf(int kind) => Math.Exp(Values[NoiseIndex] + (kind > 0 ? Values[NoiseIndex + kind] : 0));

    public double DeviationOf(MultiIndex term) =>
        term.Order == 0 ? ConstantDeviation : Math.Max(Math.Exp(-Decay(term.Exponents)), LeastDeviation);

    /// <summary>The terms with the largest deviations, largest first.</summary>
    public MultiIndex[] LeadingTerms(int count, int[] highest) => Terms.Cheapest(count, highest, term => Decay(term));

    /// <summary>The derivatives of the log deviations: a column for each term, then one for each row's noise.</summary>
    /// <param name="terms">The terms.</param>
    /// <param name="kinds">The kind of each row; negative for an exact row, which has no noise.</param>
    public Block Slopes(MultiIndex[] terms, int[] kinds)
    {
        var slopes = Block.Zeros(Count, terms.Length + kinds.Length);
        for (int term = 0; term < terms.Length; term++)
        {
            WriteSlopes(slopes.Column(term), terms[term].Exponents);
        }

        for (int row = 0; row < kinds.Length; row++)
        {
            if (kinds[row] >= 0)
            {
                slopes[NoiseIndex, terms.Length + row] = 1;
                slopes[NoiseIndex + kinds[row], terms.Length + row] = 1;
            }
        }

        return slopes;
    }

    private double Decay(ReadOnlySpan<int> exponents)
    {
        Span<double> slopes = stackalloc double[NoiseIndex];
        WriteSlopes(slopes, exponents);
        double decay = 0;
        for (int index = 0; index < slopes.Length; index++)
        {
            decay -= slopes[index] * Values[index];
        }

        return decay;
    }

    /// <summary>Fills in slopes that start as zeros.</summary>
    private void WriteSlopes(Span<double> slopes, ReadOnlySpan<int> exponents)
    {
        int order = 0;
        int axesInUse = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            if (exponents[axis] > 0)
            {
                slopes[axis] = -1;
                slopes[Dimension + axis] = 1 - exponents[axis];
                slopes[SharedIndex + 1] -= SpecialFunctions.FactorialLn(exponents[axis]);
                order += exponents[axis];
                axesInUse++;
            }
        }

        if (order > 0)
        {
            slopes[SharedIndex] = -Math.Log((1 + order) / 2.0);
            slopes[SharedIndex + 2] = 1 - axesInUse;
        }
    }

    /// <summary>A parameter's own normal prior, which decides only where the data does not, and its bounds.</summary>
    internal sealed record Parameter(double Usual, double Spread, double Least, double Most)
    {
        public Parameter Fixed => this with { Least = Usual, Most = Usual };
    }
}
