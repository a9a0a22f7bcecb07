using MathNet.Numerics;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Selection.Penalized;

/// <summary>How large the coefficient of each product of Chebyshev polynomials is expected to be.</summary>
/// <remarks>
/// The logarithm of its deviation, in units of the noise, is the clarity less the sum of:
/// <list type="bullet">
/// <item>eᵢ + aᵢ (αᵢ − 1) for each axis in use: how little it matters, and the geometric decay of an analytic function;</item>
/// <item>s log((1 + |α|) / 2), the algebraic decay of a function with few derivatives;</item>
/// <item>f Σ log αᵢ!, the fast decay of an entire function;</item>
/// <item>c for each axis in use after the first: how nearly additive the function is;</item>
/// <item>g log((1 + αᵢ) / levels) past the levels of a grid. No row tells those powers from lower ones, so g is fixed.</item>
/// </list>
/// </remarks>
/// <param name="Axes">Those of the rows.</param>
/// <param name="Values">All e, all a, then s, f, c, g and the clarity.</param>
internal sealed record DecayPrior(Axes Axes, double[] Values)
{
    /// <summary>The data is centred, so this multiple of the largest term leaves the constant in effect free.</summary>
    private const double ConstantTerm = 3;

    private static readonly Parameter Irrelevance = new(Usual: 0.5, Spread: 2, Least: 0, Most: 40);
    private static readonly Parameter Rate = new(Usual: 0.5, Spread: 1.5, Least: 0, Most: 40);
    private static readonly Parameter Smoothness = new(Usual: 1, Spread: 2, Least: 0.1, Most: 40);
    private static readonly Parameter Entireness = new(Usual: 0, Spread: 1, Least: 0, Most: 10);
    private static readonly Parameter Additivity = new(Usual: 0, Spread: 1, Least: 0, Most: 40);
    private static readonly Parameter PastLevels = new(Usual: 2, Spread: 1, Least: 2, Most: 2);

    /// <summary>From a noise far above every term down to rounding.</summary>
    private static readonly Parameter Clarity = new(Usual: 3, Spread: 20, Least: -3, Most: 33);

    /// <summary>The greatest clarity that the solver can resolve.</summary>
    public double MostClarity { get; init; } = Clarity.Most;

    private int Dimension => Axes.Dimension;

    /// <summary>The prior from which a search starts.</summary>
    public static DecayPrior Usual(Axes axes)
    {
        var prior = new DecayPrior(axes, new double[(2 * axes.Dimension) + 5]);
        return prior with { Values = [.. prior.Values.Select((_, index) => prior.ParameterAt(index).Usual)] };
    }

    public Parameter ParameterAt(int index) =>
        (index - (2 * Dimension)) switch
        {
            < 0 => index < Dimension ? Irrelevance : Rate,
            0 => Smoothness,
            1 => Entireness,
            2 => Additivity,
            3 => PastLevels,
            _ => Clarity with { Most = MostClarity },
        };

    /// <summary>A prior that expects fine detail and little noise: no geometric decay, s = 2, and a clarity of 8.</summary>
    public DecayPrior Detailed() =>
        this with
        {
            Values = [.. Values[..Dimension], .. new double[Dimension], 2, .. Values[^4..^1], 8],
        };

    /// <summary>A step in one value, cut short at its bounds.</summary>
    public double Bounded(int index, double step)
    {
        Parameter parameter = ParameterAt(index);
        return Math.Clamp(step, parameter.Least - Values[index], parameter.Most - Values[index]);
    }

    public DecayPrior Moved(double[] step, double length) =>
        this with
        {
            Values = [.. Values.Select((value, index) => value + Bounded(index, length * step[index]))],
        };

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
        using Scratch.Scope scope = Scratch.Open();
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

    /// <summary>The mean of the <see cref="Slopes"/> of the smallest twentieth of some terms, which come last.</summary>
    public double[] SlopesOfTail(Block slopes)
    {
        using Scratch.Scope scope = Scratch.Open();
        double[] deviations = Deviations(slopes);
        double largest = deviations[^(1 + (deviations.Length / 20))] * (1 + Terms.Tie);
        int first = Array.FindIndex(deviations, deviation => deviation <= largest);
        double[] shares = [.. deviations.Select((_, term) => term >= first ? 1.0 / (deviations.Length - first) : 0)];
        return [.. slopes.Times(Block.ColumnOf(shares), Workers.Serial).Column(0)];
    }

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
                bool isPastLevels = Axes.IsGridded[axis] && exponents[axis] > Axes.Determinable[axis];
                shared[3] -= isPastLevels ? Math.Log((1.0 + exponents[axis]) / (1 + Axes.Determinable[axis])) : 0;
                order += exponents[axis];
                axesInUse++;
            }
        }

        shared[0] = order > 0 ? -Math.Log((1 + order) / 2.0) : 0;
        shared[2] = order > 0 ? 1 - axesInUse : 0;
        shared[4] = 1;
    }

    /// <summary>A parameter's own normal prior, which decides only where the data does not, and its bounds.</summary>
    internal readonly record struct Parameter(double Usual, double Spread, double Least, double Most);
}
