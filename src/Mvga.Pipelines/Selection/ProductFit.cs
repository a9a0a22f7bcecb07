using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Driver;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Selection.Penalized;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;
using Mvga.Stages.Solve.Bounded;

namespace Mvga.Selection;

/// <summary>A penalized or few-term fit: a regression on products of polynomials, solved in standard units.</summary>
internal sealed record ProductFit : Candidate
{
    private readonly Regression _regression;
    private readonly Block _coefficients;
    private readonly Covariance _covariance;

    /// <summary>The rows that the choices and the coefficients leave.</summary>
    private readonly double _freedom;

    private ProductFit(
        Regression regression,
        Block coefficients,
        Covariance covariance,
        LeftOut leftOut,
        Score score,
        double freedom,
        FitMethod method
    )
        : base(regression.Training, leftOut, score) =>
        (_regression, _coefficients, _covariance, _freedom, Method) = (
            regression,
            coefficients,
            covariance,
            freedom,
            method
        );

    public override FitMethod Method { get; }

    private double[] Deviations { get; init; } = [];

    /// <param name="method">Which of the two it is.</param>
    /// <param name="regression">The terms on the rows.</param>
    /// <param name="deviations">The prior.</param>
    /// <param name="price">See <see cref="Score.Of"/>.</param>
    /// <param name="workers">The threads to use.</param>
    public static ProductFit Of(
        FitMethod method,
        Regression regression,
        double[] deviations,
        double price,
        Workers workers
    )
    {
        using Scratch.Scope scope = Scratch.Open();
        TrainingSet training = regression.Training;
        bool isPenalized = method == FitMethod.Penalized;
        Posterior posterior = isPenalized ? regression.PosteriorUnder(deviations) : regression.ByTerms(deviations);
        (Block coefficients, Covariance covariance, LeftOut leftOut) = regression.Solve(posterior, deviations);
        Block members = training.Probes.MatrixOf(regression.Family, workers);
        Block variances = covariance.TimesRoot(members).RowSquares();

        // A prior uses up no rows, since each row tests it.
        double freedom = training.Rows.Length - (isPenalized ? 1 : (int)Math.Round(posterior.Determined().Sum()));
        var performance = new Performance(leftOut, members.Times(coefficients, workers), variances, freedom, price);
        Score score = Score.Of(
            training,
            performance with
            {
                IsPenalized = isPenalized,
                Untested = freedom > 0 ? 0 : double.PositiveInfinity,
            }
        );
        return new ProductFit(
            regression,
            coefficients,
            covariance,
            leftOut,
            score,
            freedom - (isPenalized ? price : 0),
            method
        )
        {
            Deviations = deviations,
        };
    }

    /// <summary>The same terms and prior on the same nodes with other weights.</summary>
    public ProductFit On(TrainingSet training, Workers workers) =>
        Of(
            Method,
            new Regression(training, _regression.Terms, _regression.Family, workers),
            Deviations,
            price: 0,
            workers
        );

    public override Approximant Finish(FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        Problem problem = Training.Source.Problem;
        StandardUnits units = Training.Units;
        Family family = _regression.Family;
        var space = PolynomialSpace.Of(Terms.ClosedDownward(_regression.Terms));
        Block coefficients = _coefficients.Keep();
        coefficients[0, 0] += units.Level / units.Scale;
        Covariance covariance = InUnitsOfProblem(needsTriangle: problem.HasBounds || problem.ExactRowCount > 0);

        if (!Training.SeesConstant)
        {
            Nodes nodes = Problem
                .Of(Training.Kinds)
                .Conditions.Select(rows => rows.Nodes)
                .Aggregate((all, more) => all.Concat(more));
            var unanchored = new Model(
                space,
                family,
                coefficients,
                Scale: 1,
                Peak: 0,
                covariance,
                new Support(Training.Axes.Box, 0)
            );
            coefficients[0, 0] -= Evaluation.Apply(unanchored, Operator.Value, nodes, options.Workers).Average();
        }

        BoundedFit? bounded = null;
        if (covariance is LeastSquaresCovariance free && (problem.HasBounds || problem.ExactRowCount > 0))
        {
            bounded = BoundedFit.Nearest(
                new Freedom(space, family, free.Factor),
                coefficients,
                problem,
                units.Scale,
                options
            );
            coefficients = bounded.Coefficients.Keep();
            bounded
                .Constraints.Judge(
                    coefficients,
                    new RightHandSide(problem.WithoutBounds().Conditions, units.Scale).Norm()
                )
                .RequireMet();
            Require.That(bounded.MeetsBounds, $"FitMethod.{Method} found no fit within the bounds. Name no method.");
            covariance = free with { Fixed = bounded.Constraints.Directions };
        }

        var model = new Model(
            space,
            family,
            coefficients,
            units.Scale,
            Peak: 0,
            covariance,
            SupportOf(options.Workers)
        );
        var solution = Solution.Measured(model, problem.WithoutBounds(), options.Workers);
        solution = solution with { Conditions = bounded?.WithViolations(solution.Conditions) ?? solution.Conditions };
        Approximant fit = Conclusion.Of(solution, problem, options);
        ReportFacts facts = fit.Report.Facts with { Method = Method, ActiveBounds = bounded?.ActiveBounds ?? 0 };
        if (Method == FitMethod.Penalized)
        {
            facts = facts with
            {
                DegreesOfFreedom = (long)Math.Max(_freedom + Training.Scatter.Freedom, 1),
                ResidualStandardDeviation = Score.Noise * units.Scale * units.Weight,
            };
        }

        return Training.SeesConstant ? fit.With(facts) : fit.With(facts).And(BasisWarnings.OpenConstant);
    }

    /// <summary>A posterior by rows has that matrix's own root, and needs no subtraction.</summary>
    public override Block HatComplement(Approximant fit, Workers workers)
    {
        if (_covariance is not PosteriorCovariance { Explained: var stacked })
        {
            return base.HatComplement(fit, workers);
        }

        Block root = stacked.RowRange(stacked.Rows - stacked.Columns, stacked.Columns);
        return root.Times(root.Transposed(), workers);
    }

    /// <summary>A triangle is also taken where it is the smaller, so that a model never grows with its rows.</summary>
    private Covariance InUnitsOfProblem(bool needsTriangle)
    {
        double factor = 1 / Training.Units.Weight;
        if (_covariance is not PosteriorCovariance posterior)
        {
            return new LeastSquaresCovariance(
                ((LeastSquaresCovariance)_covariance).Factor.Keep().Scale(factor),
                _covariance.Fixed
            );
        }

        int size = posterior.Prior.Length;

        // A triangle takes time to make, and pays if it saves about a megabyte.
        const double Worthwhile = 1e5;
        double saved = ((double)posterior.Explained.Rows * posterior.Explained.Columns) - (0.5 * size * size);
        return needsTriangle || saved > Worthwhile
            ? new LeastSquaresCovariance(
                _regression.TriangularRoot(posterior.Prior).Scale(factor),
                Block.Zeros(size, 0)
            )
            : new PosteriorCovariance(
                Array.ConvertAll(posterior.Prior, deviation => factor * deviation),
                posterior.Explained
            );
    }

    /// <summary>
    /// The deviation at the worst node, or at an ordinary one that is left out if that is more. A fit that all but
    /// interpolates has next to none at its nodes.
    /// </summary>
    private Support SupportOf(Workers workers)
    {
        const double OrdinaryShare = 0.97;
        Row[] rows = LeftOut.Rows.Rows;
        double[] leftOut =
        [
            .. LeftOut
                .Tested.Where(row => rows[row].Constant != 0)
                .Select(row => Math.Sqrt(Math.Max(LeftOut.Variances[row] - 1, 0)) / rows[row].Size)
                .Append(0)
                .Order(),
        ];
        Block atNodes = MemberValues
            .At(_regression.Family, Operator.Value, Training.Sample(Regression.MostRowsKept).Nodes)
            .ToMatrix([0], workers);
        double worst = Math.Sqrt(_covariance.TimesRoot(atNodes).RowSquares().Largest());
        double deviation = Math.Max(worst, leftOut[(int)(OrdinaryShare * (leftOut.Length - 1))]);
        return new Support(Training.Axes.Box, deviation / Training.Units.Weight);
    }
}
