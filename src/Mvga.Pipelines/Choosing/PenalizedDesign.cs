using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>A design whose terms and kinds of rows are known, so that a prior can be fitted to it.</summary>
/// <param name="Design">The rows.</param>
/// <param name="Terms">The term of each column.</param>
/// <param name="Kinds">The kind of each row; negative for an exact one.</param>
/// <param name="Slopes">See <see cref="DecayPrior.Slopes"/>.</param>
internal sealed record PenalizedDesign(Design Design, MultiIndex[] Terms, int[] Kinds, Block Slopes)
{
    /// <summary>A gain in log likelihood that no prediction would show.</summary>
    private const double NegligibleGain = 0.05;

    /// <summary>The quadratic model of the cost is not trusted over more than this change in a parameter.</summary>
    private const double LongestStep = 2;

    private const double DampingFactor = 5;

    /// <summary>
    /// Whether the likelihood is that of all rows, and not that of the measurements given the constraints.
    /// </summary>
    public bool LearnsFromConstraints { get; init; }

    /// <summary>About how many multiplications it takes to judge one prior.</summary>
    public double Work => 2.0 * (Terms.Length + Design.Rows) * Design.Rows * Design.Rows;

    public static PenalizedDesign Of(Design design, MultiIndex[] terms, int[] kinds, DecayPrior prior) =>
        new(design, terms, kinds, prior.Slopes(terms, kinds));

    /// <summary>The same terms on some of the rows.</summary>
    public PenalizedDesign OfRows(int[] rows, DecayPrior prior)
    {
        int[] kinds = Array.ConvertAll(rows, row => Kinds[row]);
        return this with { Design = Design.OfRows(rows), Kinds = kinds, Slopes = prior.Slopes(Terms, kinds) };
    }

    public Posterior PosteriorUnder(DecayPrior prior, Workers workers)
    {
        double[] deviations = Array.ConvertAll(Terms, prior.DeviationOf);
        deviations[0] = Design.SeesConstant ? deviations[0] : 0;
        return Posterior.Of(Design, deviations, Array.ConvertAll(Kinds, prior.NoiseOf), workers);
    }

    /// <summary>Raises the marginal likelihood by Levenberg–Marquardt steps within the parameters' bounds.</summary>
    /// <param name="start">The first prior to judge.</param>
    /// <param name="steps">The most further priors to judge.</param>
    /// <param name="options">Told of each step.</param>
    public Evidence MostLikely(DecayPrior start, int steps, FitOptions options)
    {
        var best = Evidence.Of(this, start, options.Workers);
        double damping = 1;
        double stretch = 1;
        for (int step = 0; step < steps; step++)
        {
            options.Report("penalized fit", step, steps);
            DecayPrior next = Step(best, damping, stretch);
            double promised = LinearGain(best, next);
            if (Math.Abs(promised) < NegligibleGain && damping != 1)
            {
                break;
            }

            var trial = Evidence.Of(this, next, options.Workers);
            if (trial.Cost < best.Cost)
            {
                // A full Newton step gains half of the linear promise. Much more means that the step was too short.
                bool wasShort = best.Cost - trial.Cost > 0.7 * promised;
                stretch = wasShort ? 2 * stretch : Math.Max(1, stretch / 2);
                damping /= DampingFactor;
                best = trial;
            }
            else
            {
                damping = stretch > 1 ? damping : DampingFactor * Math.Max(damping, 1);
                stretch = 1;
            }
        }

        return best;
    }

    private static DecayPrior Step(Evidence from, double damping, double stretch)
    {
        using Scratch.Scope scope = Scratch.Open();
        int[] free = from.FreeParameters();
        Block gradient = Block.ColumnOf(Array.ConvertAll(free, index => from.Gradient[index]));
        Block ascent = from.InverseInformation(free, damping).Times(gradient, Workers.Serial);
        double length = stretch * Math.Min(1, LongestStep / ascent.Largest());
        double[] values = [.. from.Prior.Values];
        for (int i = 0; i < free.Length; i++)
        {
            DecayPrior.Parameter parameter = from.Prior.ParameterAt(free[i]);
            values[free[i]] = Math.Clamp(values[free[i]] - (length * ascent[i, 0]), parameter.Least, parameter.Most);
        }

        return from.Prior with
        {
            Values = values,
        };
    }

    private static double LinearGain(Evidence from, DecayPrior to)
    {
        double gain = 0;
        for (int index = 0; index < to.Count; index++)
        {
            gain += from.Gradient[index] * (from.Prior.Values[index] - to.Values[index]);
        }

        return gain;
    }
}
