using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve.Robust;

/// <summary>Iteratively reweighted least squares within the bounds, with the scale found anew at each step.</summary>
/// <remarks>
/// The fixed point depends on the weights through the gradient alone. So the matrix of a step may have a ridge and the
/// weights of an earlier step, and the answer is the same.
/// </remarks>
internal sealed class Reweighting
{
    /// <summary>
    /// The usual cut-offs, in scales, which lose 5% of the efficiency of least squares on normal errors.
    /// </summary>
    private const double HuberCutoff = 1.345;
    private const double BisquareCutoff = 4.685;

    /// <summary>The median size of a standard normal error.</summary>
    private const double NormalQuartile = 0.6744897501960817;

    /// <summary>It keeps a step short in the directions that no weighted row sees.</summary>
    private const double Ridge = 1e-5;

    /// <summary>A direction that is seen no better than this is held by the ridge alone.</summary>
    private const double Unseen = 2 * Ridge;

    /// <summary>The matrix is factored again when a weight has changed by this fraction.</summary>
    private const double StaleWeight = 0.2;

    /// <summary>The end: a step changes a typical row by less than this many scales.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>Steps below this fraction of the fit that no longer shrink are rounding error.</summary>
    private const double Stagnation = 1e-12;

    /// <summary>From this step on, the scale moves only half-way, since the median can make it cycle.</summary>
    private const int UndampedSteps = 100;

    private readonly ReducedProblem _problem;
    private double[]? _factoredWeights;
    private Block _triangle;

    /// <summary>C R⁻¹: the bounds in the coordinates in which a step is again a shortest vector.</summary>
    private Block _boundRows;

    private Reweighting(ReducedProblem problem) => _problem = problem;

    /// <summary>The factor on the square of a weighted residual that is this many scales.</summary>
    public static double WeightOf(Loss loss, double scales)
    {
        double size = Math.Abs(scales);
        double ratio = size / BisquareCutoff;
        return loss switch
        {
            Loss.Huber when size > HuberCutoff => HuberCutoff / size,
            Loss.Bisquare when ratio >= 1 => 0,
            Loss.Bisquare => (1 - (ratio * ratio)) * (1 - (ratio * ratio)),
            _ => 1,
        };
    }

    /// <param name="problem">The rows. They need not be orthonormal, nor have full rank.</param>
    /// <param name="loss">Huber's, the bisquare, or squares.</param>
    /// <param name="start">The first coefficients.</param>
    /// <param name="leftOut">The positions of rows that get no weight.</param>
    /// <param name="mostSteps">Where to stop, converged or not.</param>
    public static LossFit Minimize(ReducedProblem problem, Loss loss, Block start, int[] leftOut, int mostSteps)
    {
        var steps = new Reweighting(problem);
        Block coefficients = start;
        double scale = 0;
        double lastChange = double.PositiveInfinity;
        bool hasConverged = false;
        for (int step = 0; step < mostSteps && !hasConverged; step++)
        {
            using Scratch.Scope scope = Scratch.Open();
            problem.Options.Report("reweight", step, 0);
            double[] residuals = problem.ResidualsOf(coefficients);
            double rounding = problem.RoundingOf(coefficients);
            double measured = Math.Max(ReducedProblem.MedianSize(residuals) / NormalQuartile, rounding);
            scale = step < UndampedSteps ? measured : (scale + measured) / 2;
            double[] weights = Array.ConvertAll(residuals, residual => WeightOf(loss, residual / scale));
            foreach (int row in leftOut)
            {
                weights[row] = 0;
            }

            Block correction = steps.Correction(coefficients, residuals, weights);
            coefficients = problem.Feasible.Moved(coefficients, correction);

            double change = steps._triangle.Times(correction, Workers.Serial).SafeNorm();
            bool isSmall = change <= Math.Sqrt(residuals.Length) * ((Tolerance * scale) + (rounding / 2));
            bool stagnates = change >= lastChange && change <= Stagnation * coefficients.SafeNorm();
            hasConverged = isSmall || stagnates;
            lastChange = change;
        }

        bool hasLostRank = Enumerable.Range(0, problem.Unknowns).Any(i => Math.Abs(steps._triangle[i, i]) < Unseen);
        return new LossFit(coefficients, hasConverged)
        {
            Scale = loss == Loss.Squares ? null : scale,
            HasLostRank = hasLostRank,
        };
    }

    /// <summary>The z within the bounds that minimizes the weighted squares of r − A z, in scratch memory.</summary>
    private Block Correction(Block coefficients, double[] residuals, double[] weights)
    {
        if (_factoredWeights is null || weights.Zip(_factoredWeights).Any(pair => IsStale(pair.First, pair.Second)))
        {
            Factor(weights);
        }

        double[] pulls = [.. residuals.Zip(weights, (residual, weight) => residual * weight)];
        Block gradient = TallMatrix.ApplyTransposed(_problem.Rows, pulls);
        Block whitened = Triangular.SolveTransposed(_triangle, gradient, Workers.Serial);
        if (_problem.Feasible.Rows.Rows > 0)
        {
            double[] shortfalls = _problem.Feasible.Shortfalls(coefficients);
            Product.Apply(Block.ColumnOf(shortfalls), _boundRows, whitened, Into.Subtract);
            RowScaling.Apply(
                whitened,
                _problem.Feasible.Shortest(_boundRows, shortfalls, coefficients),
                1,
                [],
                Into.Add
            );
        }

        return Triangular.Solve(_triangle, whitened, Workers.Serial);
    }

    private static bool IsStale(double weight, double factored) =>
        Math.Abs(weight - factored) > StaleWeight * Math.Max(weight, factored);

    private void Factor(double[] weights)
    {
        using Scratch.Scope scope = Scratch.Open();
        _factoredWeights = weights;
        _triangle = TallMatrix.Factor(_problem.Rows, weights, Ridge, _problem.Workers);
        Block normals = Triangular.SolveTransposed(_triangle, _problem.Feasible.Rows.Transposed(), _problem.Workers);
        _boundRows = normals.Transposed().Keep();
    }
}
