using MathNet.Numerics.Statistics;
using Mvga.Assessment;
using Mvga.Bases.Tiles;
using Mvga.Driver;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Selection;

/// <summary>Least squares with every term of a space.</summary>
/// <remarks>The first members of one orthonormal basis span each lower degree, so all are scored for the cost of one.</remarks>
/// <param name="Training">The rows.</param>
/// <param name="LeftOut">Its errors at rows left out.</param>
/// <param name="Score">What it is chosen by.</param>
/// <param name="Terms">Those of the highest degree that was scored with it.</param>
/// <param name="Degree">Its own total degree.</param>
/// <param name="OpenTerms">The number of its terms that the rows cannot determine.</param>
internal sealed record PlainFit(
    TrainingSet Training,
    LeftOut LeftOut,
    Score Score,
    PolynomialSpace Terms,
    int Degree,
    int OpenTerms
) : Candidate(Training, LeftOut, Score)
{
    private const int HighestDegree = 100;
    private const int LargestBasis = 700;

    /// <summary>With very many rows, a basis is no larger than takes this many multiplications, some seconds.</summary>
    private const double MostWork = 4e10;

    /// <summary>A row of this weight is met to 1e-12, so it stands in for an exact one while degrees are scored.</summary>
    private const double ExactWeight = 1e6;

    /// <summary>Beside a datum this many times the typical one, the others need extended precision to be seen.</summary>
    private const double Towering = 1e3;

    /// <summary>The price of each degree above the straight line. See <see cref="Performance.Price"/>.</summary>
    private const double PriceOfDegree = 0.5;

    public override FitMethod Method => FitMethod.Plain;

    /// <summary>Whether the exact rows could be met. Their residuals are about 1 / weight if so, and weight if not.</summary>
    public bool IsFeasible =>
        LeftOut.Rows.Rows.Zip(LeftOut.Residuals).All(pair => !pair.First.IsExact || Math.Abs(pair.Second) < 1);

    /// <summary>The fit at each degree from 0, up to a given one or to the highest that the rows can bear.</summary>
    public static PlainFit[] AtEachDegree(TrainingSet training, int? maxDegree, FitOptions options)
    {
        int degree = Math.Min(maxDegree ?? HighestWorthTrying(training), Saturating(training));
        try
        {
            return Nested(training, training.Axes.SpaceOf(degree), options);
        }
        catch (ArgumentException refusal) when (degree > 1 && refusal.InnerException is OverflowException)
        {
            return AtEachDegree(training, degree / 2, options);
        }
    }

    /// <summary>
    /// Those fits, and where the rows cannot determine a whole quadratic, as in many designed experiments, its two
    /// halves: the interactions without the squares, and the squares without the interactions.
    /// </summary>
    public static PlainFit[] WithHalfQuadratics(PlainFit[] atEachDegree, FitOptions options)
    {
        if (atEachDegree is not [_, { OpenTerms: 0 }, { OpenTerms: > 0 } whole, ..])
        {
            return atEachDegree;
        }

        PolynomialSpace quadratic = whole.Training.Axes.SpaceOf(2);
        PlainFit Half(int highestPower) =>
            Nested(
                whole.Training,
                quadratic.Where(term => term.Order < 2 || term.ToArray().Max() == highestPower),
                options
            )[^1];

        return [.. atEachDegree, Half(1), Half(2)];
    }

    public override Approximant Finish(FitOptions options)
    {
        PolynomialSpace whole = Training.Axes.SpaceOf(Degree);
        return Fitting.Fit(Training.Source.Problem, Degree == Terms.Degree ? Terms : whole, options);
    }

    private static PlainFit[] Nested(TrainingSet training, PolynomialSpace space, FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        Workers workers = options.Workers;
        double[] sizes = Array.ConvertAll(training.Kinds[0].DataArray, Math.Abs);
        options = options
            .WithOrthogonalizer(Orthogonalizer.Blocked)
            .WithPrecision(sizes.Max() > Towering * sizes.Median() ? Precision.Automatic : Precision.Standard);
        Problem problem = WithExactRowsHeavy(training);
        JudgedBasis judged = Fitting.BasisFor(space, problem.InnerProduct, options);
        Model model = Solver.Solve(judged.Orthogonal, new RightHandSide(problem.Conditions, 1), options).Model;
        judged.Values.Release();

        // In the orthonormal members, a lower degree has the same first coefficients.
        Block factor = judged.Basis.Factor;
        Block coefficients = Triangular.Solve(factor, model.Coefficients.Copy(), workers);
        problem = WithExactRowsHeavy(training.Scored);
        InnerProduct rows = problem.InnerProduct;
        Block atRows = MemberValues
            .On(rows, model.Family)
            .ToMatrix(rows.FirstRows(), workers)
            .TimesUpper(factor, workers);
        Block atProbes = training.Probes.MatrixOf(model.Family, workers).TimesUpper(factor, workers);

        // Residuals are built up from those of the highest degree, so that small ones keep their digits.
        int[] ends = [0, .. judged.Orthogonal.LevelEnds];
        double[][] residuals = new double[ends.Length - 1][];
        residuals[^1] = [.. Assessor.ResidualsOf(model, problem, workers).SelectMany(kind => kind)];
        for (int degree = residuals.Length - 1; degree > 0; degree--)
        {
            (int first, int count) = (ends[degree], ends[degree + 1] - ends[degree]);
            residuals[degree - 1] = [.. residuals[degree]];
            Product.Apply(
                Block.ColumnOf(residuals[degree - 1]),
                atRows.ColumnRange(first, count),
                coefficients.RowRange(first, count),
                Into.Add
            );
        }

        Block values = Scratch.Take(atProbes.Rows, 1).Clear();
        Block variances = Scratch.Take(atProbes.Rows, 1).Clear();
        int[] orders = Array.ConvertAll(space.Terms(), term => term.Order);

        // What the next two degrees would take from the residuals, beyond twice what they would take of noise.
        // This is Mallows's Cp, turned round: a gain that would pay for more terms is a shape that this degree lacks.
        double Missed(int degree, int freedom)
        {
            (int first, int end) = (ends[degree + 1], ends[Math.Min(degree + 3, ends.Length - 1)]);
            double squares =
                Vectors.Dot(residuals[degree], residuals[degree]) * training.Rows.Length / residuals[degree].Length;
            double taken = end > first ? Math.Pow(coefficients.RowRange(first, end - first).Norm(), 2) : 0;
            double ofNoise = (squares - taken) * (end - first) / Math.Max(freedom - (end - first), 1);
            return Math.Max((taken / 2) - ofNoise, 0) / Math.Sqrt(Math.Max(end - first, 1));
        }

        double lasting = 0;
        double before = 0;
        var fits = new PlainFit[residuals.Length];
        for (int degree = 0; degree < fits.Length; degree++)
        {
            options.Report("choose degree", degree, fits.Length);
            (int first, int end) = (ends[degree], ends[degree + 1]);
            Block newest = coefficients.RowRange(first, end - first);
            Product.Apply(values, atProbes.ColumnRange(first, end - first), newest, Into.Add);
            RowScaling.Apply(variances, atProbes.ColumnRange(first, end - first).RowSquares(), 1, [], Into.Add);

            // What no row can test stays so at higher degrees, unless they can add the next power.
            int rank = judged.Basis.IsSilent.AsSpan(0, end).Count(false);
            int freedom = training.Rows.Length - rank;
            double own = Untested(training, newest, degree, freedom);
            double untested = Math.Max(Math.Max(lasting, before), own);

            // A function that is even or odd has nothing in the next degree, so that is no test.
            before = degree > ErrorEstimate.LowDegree && training.Axes.UsesUpLevels(degree + 1) ? own : 0;
            lasting = freedom <= 0 || training.Axes.Determinable.Contains(degree) ? untested : lasting;

            // Each step beyond the straight line is a choice, and so is each term that the rows leave open.
            int open = orders.Count(order => order <= degree) - rank;
            double price = 1 + (PriceOfDegree * Math.Max(degree - 1, 0)) + open;
            var leftOut = LeftOut.OfHat(training.Scored, residuals[degree], atRows.ColumnRange(0, end));
            var performance = new Performance(leftOut, values, variances, freedom, price)
            {
                Untested = untested,
                Missed = Missed(degree, freedom),
            };
            fits[degree] = new PlainFit(training, leftOut, Score.Of(training, performance), space, degree, open);
        }

        return fits;
    }

    /// <summary>A degree that uses up the rows, or the levels of a grid, is taken to miss a next one of half its size.</summary>
    private static double Untested(TrainingSet training, Block newest, int degree, int freedom)
    {
        if (freedom > 0 || newest.Rows == 0)
        {
            return training.Axes.UsesUpLevels(degree) ? newest.Norm() / 2 : 0;
        }

        double ofData = Block.ColumnOf(training.Data).Norm() / Math.Sqrt(training.Data.Length);
        double ofNext = newest.Norm() / 2 / Math.Sqrt(newest.Rows);
        return degree < ErrorEstimate.LowDegree ? Math.Min(ofNext, ErrorEstimate.UsualMiss * ofData) : ofNext;
    }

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
            double most = Math.Min(degree == 2 ? 2 * rows : rows, affordable);
            return training.Axes.SizeOf(degree - 1) < exact
                || (degree <= HighestDegree && training.Axes.SizeOf(degree) <= most);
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
