using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Selection.Penalized;

/// <summary>How well a prior explains the data, and how that changes with the prior.</summary>
/// <param name="Prior">The prior that was judged.</param>
/// <param name="Cost">
/// Minus the log of the marginal likelihood, at the likeliest noise, and of the parameters' own prior.
/// </param>
/// <param name="Gradient">The derivatives of the cost.</param>
/// <param name="Information">The average of the observed and the expected Hessian, which is cheap and positive.</param>
internal sealed record Evidence(DecayPrior Prior, double Cost, double[] Gradient, Block Information)
{
    /// <summary>The log of the last terms' deviation over the noise, beyond which a quadratic cost sets in.</summary>
    private const double HighestTail = -0.5;

    private const double Stiffness = 4;

    /// <summary>The deviations of a prior on a regression. A constant that no row sees is silent.</summary>
    public static double[] DeviationsOf(Regression regression, DecayPrior prior, Block slopes)
    {
        double[] deviations = prior.Deviations(slopes);
        deviations[0] = regression.Training.SeesConstant ? deviations[0] : 0;
        return deviations;
    }

    /// <param name="regression">The terms on the rows.</param>
    /// <param name="prior">The prior.</param>
    /// <param name="slopes">See <see cref="DecayPrior.Slopes"/>.</param>
    /// <param name="tail">The mean slopes of the smallest terms.</param>
    public static Evidence Of(Regression regression, DecayPrior prior, Block slopes, double[] tail)
    {
        using Scratch.Scope scope = Scratch.Open();
        TrainingSet training = regression.Training;
        Posterior posterior = regression.PosteriorUnder(DeviationsOf(regression, prior, slopes));
        (double scatter, int copies) = training.Scatter;
        int count = training.Rows.Length + copies;
        double squares = posterior.Squares + scatter + training.RoundingSquares;
        double variance = squares / count;
        double cost = posterior.HalfLogDeterminant + (0.5 * count * Math.Log(variance));

        // The slope along one log deviation is the square that is expected of that entry of z, less the one it has.
        Block z = posterior.Mean;
        double[] surplus =
        [
            .. posterior.Determined().Select((share, term) => share - (z[term, 0] * z[term, 0] / variance)),
        ];
        double[] gradient = [.. slopes.Times(Block.ColumnOf(surplus), Workers.Serial).Column(0)];

        // A row for each parameter: how it moves z. A move along z itself is taken up by the noise.
        Block moves = slopes.Transposed();
        RowScaling.Apply(moves, moves, 1, z.Column(0), Into.Replace);
        moves = moves.Transposed();
        Block along = moves.Times(z, Workers.Serial).Scale(1 / Math.Sqrt(squares));
        Block information = posterior.DeterminedOf(moves);
        Product.Apply(information, along, along.AsRow(), Into.Subtract);
        information = information.Scale(2 / variance).Keep();

        // A list of terms that could interpolate must not end above the noise, or the terms beyond it would be missed.
        if (
            slopes.Columns > training.Rows.Length
            && Vectors.Dot(tail, prior.Values) - HighestTail is > 0 and double excess
        )
        {
            cost += 0.5 * Stiffness * excess * excess;
            RowScaling.Apply(Block.ColumnOf(gradient), Block.ColumnOf(tail), Stiffness * excess, [], Into.Add);
            Product.Apply(
                information,
                Block.ColumnOf(tail).Copy().Scale(Stiffness),
                Block.ColumnOf(tail).AsRow(),
                Into.Add
            );
        }

        for (int index = 0; index < gradient.Length; index++)
        {
            DecayPrior.Parameter parameter = prior.ParameterAt(index);
            double unusual = (prior.Values[index] - parameter.Usual) / parameter.Spread;
            cost += 0.5 * unusual * unusual;
            gradient[index] += unusual / parameter.Spread;
            information[index, index] += 1 / (parameter.Spread * parameter.Spread);
        }

        return new Evidence(prior, cost, gradient, information);
    }

    /// <summary>How many parameters the data has in effect set, rather than their own priors or bounds.</summary>
    public double EffectiveParameters()
    {
        using Scratch.Scope scope = Scratch.Open();
        int[] free =
        [
            .. Enumerable
                .Range(0, Gradient.Length)
                .Where(index =>
                    Math.Abs(Prior.Bounded(index, -Math.Sign(Gradient[index]))) > RoundingLevel.OfComputedData
                ),
        ];
        Block variances = InverseCholesky.Of(Part(free), Workers.Serial).RowSquares();
        return free.Select((index, i) => 1 - (variances[i, 0] / Math.Pow(Prior.ParameterAt(index).Spread, 2))).Sum();
    }

    /// <summary>The best step by the quadratic model within the bounds and a radius, by projected Gauss–Seidel.</summary>
    public double[] Step(double radius)
    {
        const int MostSweeps = 1000;
        const double Settled = 1e-5;
        double[] step = new double[Gradient.Length];
        double[] slopes = [.. Gradient];
        double change = 1;
        for (int sweep = 0; sweep < MostSweeps && change > Settled; sweep++)
        {
            change = 0;
            for (int i = 0; i < step.Length; i++)
            {
                double wanted = Math.Clamp(step[i] - (slopes[i] / Information[i, i]), -radius, radius);
                double move = Prior.Bounded(i, wanted) - step[i];
                step[i] += move;
                change = Math.Max(change, Math.Abs(move));
                for (int other = 0; other < step.Length && move != 0; other++)
                {
                    slopes[other] += move * Information[other, i];
                }
            }
        }

        return step;
    }

    /// <summary>The fall in cost that the quadratic model promises for a step.</summary>
    public double Promise(double[] step)
    {
        using Scratch.Scope scope = Scratch.Open();
        double[] pull = [.. Information.Times(Block.ColumnOf(step), Workers.Serial).Column(0)];
        return -Vectors.Dot(Gradient, step) - (0.5 * Vectors.Dot(pull, step));
    }

    private Block Part(int[] parameters)
    {
        Block part = Scratch.Take(parameters.Length, parameters.Length);
        for (int column = 0; column < parameters.Length; column++)
        {
            for (int row = 0; row < parameters.Length; row++)
            {
                part[row, column] = Information[parameters[row], parameters[column]];
            }
        }

        return part;
    }
}
