using Mvga.Numerics;
using Mvga.Numerics.Kernels;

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
    public static Evidence Of(Regression regression, DecayPrior prior, Block slopes)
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
        int[] free = [.. Enumerable.Range(0, Gradient.Length).Where(index => !IsHeld(index, -Gradient[index], 0))];
        Block variances = InverseCholesky.Of(Part(free, damping: 0), Workers.Serial).RowSquares();
        return free.Select((index, i) => 1 - (variances[i, 0] / Math.Pow(Prior.ParameterAt(index).Spread, 2))).Sum();
    }

    /// <summary>A damped Newton step. A parameter that it would take past a bound stops there, and the rest go on.</summary>
    public double[] Step(double damping, double mostClarity)
    {
        using Scratch.Scope scope = Scratch.Open();
        double Bounded(int index, double step)
        {
            DecayPrior.Parameter parameter = Prior.ParameterAt(index);
            double most = index == Gradient.Length - 1 ? Math.Min(parameter.Most, mostClarity) : parameter.Most;
            return Math.Clamp(step, parameter.Least - Prior.Values[index], most - Prior.Values[index]);
        }

        double[] step = new double[Gradient.Length];
        int[] free = [.. Enumerable.Range(0, step.Length).Where(index => Bounded(index, -Gradient[index]) != 0)];
        while (free.Length > 0)
        {
            Array.ForEach(free, index => step[index] = 0);
            Block pull = Information.Times(Block.ColumnOf(step), Workers.Serial);
            Block slope = Block.ColumnOf(Array.ConvertAll(free, index => -Gradient[index] - pull[index, 0]));
            Block wanted = InverseCholesky.Solve(InverseCholesky.Of(Part(free, damping), Workers.Serial), slope);
            int[] stillFree =
            [
                .. free.Where((index, i) => (step[index] = Bounded(index, wanted[i, 0])) == wanted[i, 0]),
            ];
            free = stillFree.Length < free.Length ? stillFree : [];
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

    private bool IsHeld(int index, double direction, double _) =>
        direction < 0
            ? Prior.Values[index] <= Prior.ParameterAt(index).Least + 1e-9
            : Prior.Values[index] >= Prior.ParameterAt(index).Most;

    private Block Part(int[] parameters, double damping)
    {
        Block part = Scratch.Take(parameters.Length, parameters.Length);
        for (int column = 0; column < parameters.Length; column++)
        {
            for (int row = 0; row < parameters.Length; row++)
            {
                part[row, column] = Information[parameters[row], parameters[column]];
            }

            part[column, column] += damping;
        }

        return part;
    }
}
