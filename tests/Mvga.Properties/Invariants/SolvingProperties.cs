using MathNet.Numerics.LinearAlgebra;
using Mvga.Testing;
using static Mvga.Properties.Invariants.Drawn;

namespace Mvga.Properties.Invariants;

/// <summary>Losses, bounds and statistics, each against what defines it.</summary>
public class SolvingProperties
{
    [Theory]
    [InlineData(Loss.Absolute)]
    [InlineData(Loss.Largest)]
    public void No_polynomial_nearby_has_a_smaller_loss(Loss loss) => Holds("The loss is least", 1e-8, test =>
        {
            double LossOf(IEnumerable<double> residuals) =>
                loss == Loss.Absolute ? residuals.Sum(Math.Abs) : residuals.Max(Math.Abs);

            Problem problem = test.ToProblem();
            double[] residuals = ResidualsOf(
                problem,
                Pipeline.Fit(problem, test.Space, FitOptions.Default.WithLoss(loss)).Evaluate
            );
            IEnumerable<double> nearby =
                from number in Enumerable.Range(0, 8)
                let change = RowsOf(problem, Polynomial(test, number).Evaluate)
                from step in new[] { -1e-4, 1e-4 }
                select LossOf(residuals.Zip(change, (residual, value) => residual - (step * value)));
            return 1 - (nearby.Min() / LossOf(residuals));
        });

    [Theory]
    [InlineData(Loss.Huber)]
    [InlineData(Loss.Bisquare)]
    [InlineData(Loss.Absolute)]
    [InlineData(Loss.Largest)]
    public void Stretching_the_data_and_adding_a_polynomial_does_the_same_to_the_fit(Loss loss) =>
        Holds(
            "The fit is equivariant",
            1e-5,
            given =>
            {
                // On a grid, a linear loss has many equally good fits.
                FitCase test = given with { Nodes = NodeFamily.Random, Conditions = ConditionFamily.WeightedValues };
                Problem problem = test.ToProblem();
                Condition rows = problem.Conditions[0];
                double[] added = Polynomial(test).Evaluate(Operator.Value, rows.Nodes);
                Problem moved = Problem.Of(
                    rows.WithData(rows.Data.Zip(added, (datum, value) => 1000 * (value - datum)))
                );
                double[] ResidualsIn(Problem data) =>
                    ResidualsOf(data, Pipeline.Fit(data, test.Space, FitOptions.Default.WithLoss(loss)).Evaluate);
                return LargestError(ResidualsIn(problem), ResidualsIn(moved).Select(residual => -residual / 1000));
            },
            count: 10
        );

    /// <summary>The fit p is the projection on a convex set exactly if the residual points away from every q in it.</summary>
    [Fact]
    public void A_bounded_fit_is_feasible_and_no_feasible_polynomial_is_nearer() =>
        Holds("The fit is the projection on the bounds", 1e-9, test =>
        {
            Problem problem = test.ToProblem();
            Nodes at = test.PointsBetweenNodes();
            Operator op = test.Seed % 2 == 0 ? Operator.Value : Operator.Partial(0);
            KnownPolynomial[] feasible = [.. Enumerable.Range(0, 2).Select(number => Polynomial(test, number))];
            double[] floor = [.. feasible[0].Evaluate(op, at).Zip(feasible[1].Evaluate(op, at), Math.Min)];
            Approximant fit = Pipeline.Fit(problem.And(Condition.Of(op, at, floor).AsLowerBound()), test.Space);

            Vector<double> fitted = RowsOf(problem, fit.Evaluate).ToVector();
            Vector<double> residual = problem.Data.ToArray().ToVector() - fitted;
            double gain = feasible.Max(q => residual * (RowsOf(problem, q.Evaluate).ToVector() - fitted));
            return Math.Max(gain, floor.Zip(fit.Evaluate(op, at), (least, value) => least - value).Max());
        });

    [Fact]
    public void A_bound_that_the_fit_keeps_anyway_changes_nothing() => Holds("A slack bound is ignored", 1e-11, test =>
        {
            Nodes at = test.PointsBetweenNodes();
            double[] free = Laws.Reference(test.ToProblem(), test.Space)(Operator.Value, at);
            Condition ceiling = Condition.Values(at, free.Select(value => value + 1e-6)).AsUpperBound();
            return LargestError(free, Pipeline.Fit(test.ToProblem().And(ceiling), test.Space).Evaluate(at));
        });

    /// <summary>A fit is linear, so its variance is σ² times the sum of the squares of its responses to single rows.</summary>
    [Fact]
    public void A_standard_error_is_the_spread_that_the_rows_cause() =>
        Holds(
            "The standard errors are those of the linear map",
            1e-10,
            test =>
            {
                Problem problem = test.ToProblem();
                Nodes at = test.PointsBetweenNodes();
                ReferenceFit<double> exact = ReferencePipeline.Fit(NumberKind.Real, problem, test.Space);
                Vector<double> Response(int row) =>
                    exact
                        .Basis.Solve([.. Enumerable.Range(0, problem.RowCount).Select(k => k == row ? 1.0 : 0)])
                        .Evaluate(Operator.Partial(0) + Operator.Value, at)
                        .ToVector();
                Vector<double> spread = Matrix<double>
                    .Build.DenseOfColumnVectors(Enumerable.Range(0, problem.RowCount).Select(Response))
                    .RowNorms(2);
                double sigma =
                    Length(ResidualsOf(problem, exact.Evaluate)) / Math.Sqrt(problem.RowCount - test.Space.Size);
                Prediction found = Pipeline.Fit(problem, test.Space).Predict(Operator.Partial(0) + Operator.Value, at);
                return LargestError(sigma * spread, found.StandardErrors) / (sigma * spread.Maximum());
            },
            count: 10
        );

    [Fact]
    public void A_leverage_tells_the_residual_of_the_fit_without_its_row() =>
        Holds("The deleted residual is r / (1 − h)", 1e-9, given =>
        {
            FitCase test = given with { Conditions = ConditionFamily.WeightedValues };
            Condition rows = test.ToProblem().Conditions[0];
            int left = test.Seed % rows.Nodes.Count;
            Condition others = rows.Subset([.. Enumerable.Range(0, rows.Nodes.Count).Where(row => row != left)]);
            double deleted =
                rows.Data[left] - Laws.Reference(Problem.Of(others), test.Space)(Operator.Value, rows.Nodes)[left];
            Approximant fit = Pipeline.Fit(Problem.Of(rows), test.Space);
            double[] leverages = [.. fit.ResidualsOf(rows).Leverages];
            double residual = rows.Data[left] - fit.Evaluate(rows.Nodes)[left];
            return Math.Abs(residual - (deleted * (1 - leverages[left]))) + Math.Abs(leverages.Sum() - test.Space.Size);
        });
}
