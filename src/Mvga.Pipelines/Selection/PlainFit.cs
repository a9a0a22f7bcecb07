using Mvga.Assessment;
using Mvga.Bases.Tiles;
using Mvga.Driver;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Selection;

/// <summary>Least squares at one total degree.</summary>
/// <remarks>The first members of one orthonormal basis span each lower degree, so all are scored for the cost of one.</remarks>
internal sealed record PlainFit(TrainingSet Training, LeftOut LeftOut, Score Score, int Degree)
    : Candidate(Training, LeftOut, Score)
{
    private const int HighestDegree = 100;
    private const int LargestBasis = 700;

    /// <summary>With very many rows, a basis is no larger than takes this many multiplications, some seconds.</summary>
    private const double MostWork = 4e10;

    /// <summary>A row of this weight is met to 1e-12, so it stands in for an exact one while degrees are scored.</summary>
    private const double ExactWeight = 1e6;

    public override FitMethod Method => FitMethod.Plain;

    /// <summary>The fit at each degree from 0, up to a given one or to the highest that the rows can bear.</summary>
    public static PlainFit[] AtEachDegree(TrainingSet training, int? maxDegree, FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        Workers workers = options.Workers;
        int highest = Math.Min(maxDegree ?? HighestWorthTrying(training), Saturating(training));
        Problem problem = WithExactRowsHeavy(training);
        FitOptions quiet = options.WithPrecision(Precision.Standard).WithOrthogonalizer(Orthogonalizer.Blocked);
        JudgedBasis judged = Fitting.BasisFor(training.Axes.SpaceOf(highest), problem.InnerProduct, quiet);
        Block factor = judged.Basis.Factor;
        Model model = Solver.Solve(judged.Orthogonal, new RightHandSide(problem.Conditions, 1), quiet).Model;
        judged.Values.Release();
        Block coefficients = Triangular.Solve(factor, model.Coefficients.Copy(), workers);

        TrainingSet scored = training.Scored;
        problem = WithExactRowsHeavy(scored);
        Block members = MemberValues
            .On(problem.InnerProduct, model.Family)
            .ToMatrix(problem.InnerProduct.FirstRows(), workers);
        Block atRows = members.TimesUpper(factor, workers);
        Block atProbes = training.Probes.MatrixOf(model.Family, workers).TimesUpper(factor, workers);
        double[] residuals = problem.Data.ToArray();

        List<PlainFit> fits = [];
        int[] ends = [0, .. judged.Orthogonal.LevelEnds];
        for (int degree = 0; degree < ends.Length - 1; degree++)
        {
            options.Report("choose degree", degree, highest + 1);
            (int first, int end) = (ends[degree], ends[degree + 1]);
            Block newest = coefficients.RowRange(first, end - first);
            Product.Apply(Block.ColumnOf(residuals), atRows.ColumnRange(first, end - first), newest, Into.Subtract);
            var leftOut = LeftOut.OfHat(scored, residuals, atRows.ColumnRange(0, end));
            double variance = training.Probes.MeanVariance(atProbes.ColumnRange(0, end));

            // Each step from the straight line is a choice, and so is each term that the rows leave open.
            int rank = judged.Basis.IsSilent.AsSpan(0, end).Count(false);
            double price = 1 + (0.5 * Math.Abs(degree - 1)) + (1 * (training.Axes.SizeOf(degree) - rank));

            // An interpolant is taken to miss the next degree, and that to be half of its last.
            double untested = end > first ? 0.5 * newest.Norm() / Math.Sqrt(end - first) : double.PositiveInfinity;
            Score score = Score.Of(leftOut, variance, price, training.Rows.Length - rank, untested);
            fits.Add(new PlainFit(training, leftOut, score, degree));
        }

        return [.. fits];
    }

    /// <summary>Whether the exact rows could be met. Their residuals are about 1 / weight if so, and weight if not.</summary>
    public bool IsFeasible =>
        LeftOut.Rows.Rows.Zip(LeftOut.Residuals).All(pair => !pair.First.IsExact || Math.Abs(pair.Second) < 1);

    public override Approximant Finish(FitOptions options) =>
        Fitting.Fit(Training.Source.Problem, Training.Axes.SpaceOf(Degree), options);

    /// <summary>No higher degree can add a term that the rows see: it would be the first past twice their number.</summary>
    private static int Saturating(TrainingSet training)
    {
        int degree = 0;
        while (degree < training.Axes.Determinable.Sum() && training.Axes.SizeOf(degree) < 2 * training.Rows.Length)
        {
            degree++;
        }

        return degree;
    }

    private static int HighestWorthTrying(TrainingSet training)
    {
        int rows = training.Rows.Length;
        int exact = Math.Min(training.Source.Problem.ExactRowCount, rows);
        double affordable = Math.Min(Math.Sqrt(MostWork / rows), LargestBasis);
        bool IsWorthTrying(int degree)
        {
            // Exact rows may need every term. A design or a mixture sees far fewer terms of a quadratic than it has.
            double size = training.Axes.SizeOf(degree);
            bool isNeeded = training.Axes.SizeOf(degree - 1) < exact;
            return isNeeded || (degree <= HighestDegree && size <= Math.Min(degree == 2 ? 2 * rows : rows, affordable));
        }

        int highest = 1;
        while (highest < training.Axes.Determinable.Sum() && IsWorthTrying(highest + 1))
        {
            highest++;
        }

        return highest;
    }

    private static Problem WithExactRowsHeavy(TrainingSet training)
    {
        HashSet<int> exact = [.. training.Rows.Where(row => row.IsExact).Select(row => row.Kind)];
        Condition Heavy(Condition rows, int kind) =>
            exact.Contains(kind) ? rows.WithWeights(rows.Weights.Select(weight => ExactWeight * weight)) : rows;

        return Problem.Of([.. training.Kinds.Select(Heavy)]);
    }
}
