using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>How well a prior explains the data, given the constraints, and how that changes with the prior.</summary>
/// <param name="Prior">The prior that was judged.</param>
/// <param name="Cost">
/// Minus the log of the marginal likelihood times the parameters' own prior, less a constant.
/// </param>
/// <param name="Amplitude">The most likely common factor of all deviations.</param>
/// <param name="Gradient">The derivatives of the cost.</param>
/// <param name="Information">The average of the observed and the expected Hessian, which is cheap and positive.</param>
internal sealed record Evidence(DecayPrior Prior, double Cost, double Amplitude, double[] Gradient, Block Information)
{
    /// <summary>Keeps the logarithm finite when the data is all zeros. Data is scaled to about 1.</summary>
    private const double LeastVariance = 1e-60;

    public static Evidence Of(PenalizedDesign rows, DecayPrior prior, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Design design = rows.Design;
        Posterior posterior = rows.PosteriorUnder(prior, workers);

        // The exact rows come first, so the later columns of Q describe the measurements given the constraints.
        int exact = rows.LearnsFromConstraints ? 0 : design.ExactRows;
        int measured = design.Rows - exact;
        Block q = posterior.Q.ColumnRange(exact, measured);
        Block innovations = posterior.Innovations.RowRange(exact, measured);
        Block dictated = posterior.Q.ColumnRange(0, exact).Times(posterior.Innovations.RowRange(0, exact), workers);

        long count = measured + design.Scatter.Count;
        double scatter = design.Scatter.Norm / prior.NoiseOf(0);
        double norm = double.Hypot(innovations.Norm(), scatter);
        double variance = Math.Max(norm * norm / count, LeastVariance);
        double cost = 0.5 * count * Math.Log(variance);
        cost += design.Scatter.Count * Math.Log(prior.NoiseOf(0));
        for (int row = exact; row < design.Rows; row++)
        {
            cost += Math.Log(Math.Abs(posterior.R[row, row]));
        }

        // The slope along one log deviation is the expected square of that entry of z less its actual square.
        Block z = posterior.Shortest;
        Block surplus = q.RowSquares();
        for (int i = 0; i < z.Rows; i++)
        {
            surplus[i, 0] -= ((z[i, 0] * z[i, 0]) - (dictated[i, 0] * dictated[i, 0])) / variance;
        }

        double[] gradient = [.. rows.Slopes.Times(surplus, workers).Column(0)];
        gradient[prior.NoiseIndex] += design.Scatter.Count - (scatter * scatter / variance);

        // A row for each parameter: how it moves the innovations, the scatter being one more of them.
        Block weighted = rows.Slopes.Transposed();
        RowScaling.Apply(weighted, weighted, 1, z.Column(0), Into.Replace);
        Block shifts = Scratch.Take(prior.Count, measured + 1).Clear();
        Dense.Multiply(shifts.ColumnRange(0, measured), weighted.Transposed(), q, Into.Replace, workers);
        shifts[prior.NoiseIndex, measured] = scatter;
        Block information = AverageInformation(shifts, [.. innovations.Column(0), scatter], variance);

        for (int index = 0; index < prior.Count; index++)
        {
            DecayPrior.Parameter parameter = prior.ParameterAt(index);
            double unusual = (prior.Values[index] - parameter.Usual) / parameter.Spread;
            cost += 0.5 * unusual * unusual;
            gradient[index] += unusual / parameter.Spread;
            information[index, index] += 1 / (parameter.Spread * parameter.Spread);
        }

        return new Evidence(prior, cost, Math.Sqrt(variance), gradient, information);
    }

    /// <summary>The parameters that the gradient does not press against a bound.</summary>
    public int[] FreeParameters() => [.. Enumerable.Range(0, Prior.Count).Where(IsFree)];

    /// <summary>The inverse of the information on some parameters, with a damping added, in scratch memory.</summary>
    public Block InverseInformation(int[] parameters, double damping)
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

        Block factor = InverseCholesky.Of(part, Workers.Serial);
        return factor.Times(factor.Transposed(), Workers.Serial);
    }

    /// <summary>How many parameters the data has in effect set, rather than their own priors or bounds.</summary>
    public double EffectiveParameters()
    {
        using Scratch.Scope scope = Scratch.Open();
        int[] free = FreeParameters();
        Block covariance = InverseInformation(free, damping: 0);
        double count = 0;
        for (int i = 0; i < free.Length; i++)
        {
            double spread = Prior.ParameterAt(free[i]).Spread;
            count += 1 - (covariance[i, i] / (spread * spread));
        }

        return count;
    }

    /// <summary>On the heap. A shift along the innovations themselves is taken up by the amplitude.</summary>
    private static Block AverageInformation(Block shifts, double[] innovations, double variance)
    {
        Block direction = Block.ColumnOf(innovations);
        direction.Scale(1 / Math.Max(direction.Norm(), LeastVariance));
        Product.Apply(shifts, shifts.Times(direction, Workers.Serial), direction.AsRow(), Into.Subtract);
        return shifts.Times(shifts.Transposed(), Workers.Serial).Scale(2 / variance).Keep();
    }

    private bool IsFree(int index)
    {
        DecayPrior.Parameter parameter = Prior.ParameterAt(index);
        return Gradient[index] > 0 ? Prior.Values[index] > parameter.Least : Prior.Values[index] < parameter.Most;
    }
}
