using MathNet.Numerics;
using Mvga.Numerics;

namespace Mvga.Selection.Penalized;

/// <summary>How large the coefficient of each product of Chebyshev polynomials is expected to be.</summary>
/// <remarks>
/// The logarithm of its deviation, in units of the noise, is a constant less the sum of:
/// <list type="bullet">
/// <item>eᵢ + aᵢ (αᵢ − 1) for each axis in use: how little it matters, and the geometric decay of an analytic function;</item>
/// <item>s log((1 + |α|) / 2), the algebraic decay of a function with few derivatives;</item>
/// <item>f Σ log αᵢ!, the fast decay of an entire function;</item>
/// <item>c for each axis in use after the first: how nearly additive the function is.</item>
/// </list>
/// </remarks>
/// <param name="Values">All e, all a, then s, f, c and the constant.</param>
internal sealed record DecayPrior(double[] Values)
{
    /// <summary>The data is centred, so this multiple of the largest term leaves the constant in effect free.</summary>
    private const double ConstantTerm = 3;

    private static readonly Parameter Irrelevance = new(Usual: 0.5, Spread: 2, Least: 0, Most: 40);
    private static readonly Parameter Rate = new(Usual: 0.5, Spread: 1.5, Least: 0, Most: 40);

    /// <summary>s, f, c, and the constant, which runs from a noise above all terms down to rounding.</summary>
    private static readonly Parameter[] Shared =
    [
        new(Usual: 1, Spread: 2, Least: 0.1, Most: 40),
        new(Usual: 0, Spread: 1, Least: 0, Most: 10),
        new(Usual: 0, Spread: 1, Least: 0, Most: 40),
        new(Usual: 3, Spread: 20, Least: -1.5, Most: 33),
    ];

    /// <summary>The logarithm of the ratio of signal to noise.</summary>
    public double Clarity => Values[^1];

    private int Dimension => (Values.Length - Shared.Length) / 2;

    /// <summary>The prior from which a search starts.</summary>
    public static DecayPrior Usual(int dimension) =>
        new([.. Enumerable.Range(0, (2 * dimension) + Shared.Length).Select(i => ParameterAt(i, dimension).Usual)]);

    public Parameter ParameterAt(int index) => ParameterAt(index, Dimension);

    /// <summary>A prior that expects fine detail and little noise.</summary>
    public DecayPrior Detailed() =>
        new([.. Values[..Dimension], .. Enumerable.Repeat(0.0, Dimension), 2, .. Values[^3..^1], 8]);

    public DecayPrior WithClarity(double clarity) => new([.. Values[..^1], clarity]);

    /// <summary>The logarithm of the deviation of a term, in units of the noise.</summary>
    public double LogDeviationOf(ReadOnlySpan<int> exponents)
    {
        Span<double> slopes = stackalloc double[Values.Length];
        WriteSlopes(slopes, exponents);
        double sum = 0;
        for (int index = 0; index < slopes.Length; index++)
        {
            sum += slopes[index] * Values[index];
        }

        return sum;
    }

    /// <summary>The deviations of some terms, given their <see cref="Slopes"/>. The first term is the constant.</summary>
    public double[] Deviations(Block slopes)
    {
        Block logs = Block.ColumnOf(Values).AsRow().Times(slopes, Workers.Serial);

        // Far below rounding, but not 0, which would mark a term that no row sees.
        const double LeastLog = -100;
        double[] deviations =
        [
            .. Enumerable.Range(0, logs.Columns).Select(term => Math.Exp(Math.Max(logs[0, term], LeastLog))),
        ];
        deviations[0] *= ConstantTerm;
        return deviations;
    }

    /// <summary>The derivatives of the log deviations by the values, with a column for each term. They are constant.</summary>
    public Block Slopes(MultiIndex[] terms)
    {
        var slopes = Block.Zeros(Values.Length, terms.Length);
        for (int term = 0; term < terms.Length; term++)
        {
            WriteSlopes(slopes.Column(term), terms[term].Exponents);
        }

        return slopes;
    }

    private static Parameter ParameterAt(int index, int dimension) =>
        index >= 2 * dimension ? Shared[index - (2 * dimension)] : (index < dimension ? Irrelevance : Rate);

    /// <summary>Fills in slopes that start as zeros.</summary>
    private void WriteSlopes(Span<double> slopes, ReadOnlySpan<int> exponents)
    {
        Span<double> shared = slopes[(2 * Dimension)..];
        int order = 0;
        int axesInUse = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            if (exponents[axis] > 0)
            {
                slopes[axis] = -1;
                slopes[Dimension + axis] = 1 - exponents[axis];
                shared[1] -= SpecialFunctions.FactorialLn(exponents[axis]);
                order += exponents[axis];
                axesInUse++;
            }
        }

        shared[0] = order > 0 ? -Math.Log((1 + order) / 2.0) : 0;
        shared[2] = order > 0 ? 1 - axesInUse : 0;
        shared[3] = 1;
    }

    /// <summary>A parameter's own normal prior, which decides only where the data does not, and its bounds.</summary>
    internal sealed record Parameter(double Usual, double Spread, double Least, double Most);
}
