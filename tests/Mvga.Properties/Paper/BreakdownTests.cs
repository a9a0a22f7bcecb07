namespace Mvga.Properties.Paper;

/// <summary>The reference orthogonalizer where the paper's would stop, or would normalize rounding error.</summary>
public class BreakdownTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e8, 1)]
    [InlineData(1e-8, 1)]
    [InlineData(1, 1e3)]
    [InlineData(1, 1e-3)]
    public void Ranks_do_not_depend_on_the_weight_or_on_the_size_of_the_nodes(double weight, double size)
    {
        int RankOf(int degree, params Condition[] conditions) =>
            Pipeline
                .Fit(
                    Problem.Of(Array.ConvertAll(conditions, condition => condition.WithWeight(weight))),
                    degree,
                    Reference
                )
                .Report.Rank;
        Nodes line = NodeSets.Grid(Cube(1), 9).Map(p => [size * p[0], size * (0.3 - (0.7 * p[0]))]),
            disk = NodeSets.Halton(Domain.Disk(size), 40);
        Assert.Equal(4 + 2, RankOf(3, Zero(Operator.Value, line), Zero(size * size * Operator.Laplacian, line)));
        Assert.Equal(3, RankOf(2, Zero(Operator.Value + Operator.Partial(0, 1, 1), line)));
        Assert.Equal(10, RankOf(5, Zero(Operator.Laplacian, disk)));
        Assert.Equal(3, RankOf(3, Zero(Operator.Partial(0, 1), disk)));
    }

    [Fact]
    public void At_high_degree_the_multiples_of_a_vanishing_polynomial_are_known_to_vanish()
    {
        Nodes ellipse = Circle(90).Map(p => [p[0] + (0.5 * p[1]) + 1, p[1]]);
        Assert.Equal(41, Pipeline.Fit(ValuesOf(Smooth, ellipse), 20, Reference).Report.Rank);
    }

    [Fact]
    public void Rows_that_see_nothing_give_rank_0_and_no_loss()
    {
        FitReport report = Pipeline.Fit(Problem.Of(Zero(Operator.Laplacian, Circle(5))), 1, Reference).Report;
        Assert.Equal((0, 0), (report.Rank, report.OrthogonalityLoss));
    }

    [Fact]
    public void The_columns_of_each_degree_give_the_errors_that_the_blocked_basis_does()
    {
        Problem problem = ValuesOf(Length, Circle(12).Map(p => [p[0] + 0.4, p[1]]));
        Near(Pipeline.ChooseDegree(problem, 3).Errors, Pipeline.ChooseDegree(problem, 3, Reference).Errors, 1e-12);
    }

    [Fact]
    public void Small_nodes_are_not_taken_for_nearly_deficient_ones() =>
        Trusted(Pipeline.Fit(ValuesOf(Length, NodeSets.Halton(Domain.Disk(1e-7), 30)), 2, Reference));

    [Fact]
    public void Progress_is_reported_for_each_monomial()
    {
        List<FitProgress> seen = [];
        Pipeline.Fit(ValuesOf(Length, Line(1, 2, 3)), 2, Reference.WithProgress(new Listener(seen.Add)));
        Assert.Equal(
            ["orthogonalize: 0 of 3", "orthogonalize: 1 of 3", "orthogonalize: 2 of 3"],
            seen.Take(3).Select(progress => progress.ToString())
        );
    }

    [Fact]
    public void A_matrix_past_the_length_of_an_array_is_refused()
    {
        Recurrence recurrence = PolynomialSpace.TotalDegree(1, 99).Enumerate().Recurse();
        ArnoldiFactors factors = recurrence
            .Orthogonalize(ValuesOf(Length, NodeSets.Chebyshev(Cube(1), 100)).InnerProduct, Reference)
            .Factors!;
        Refused(
            () => factors.Evaluate(new Nodes([new double[3_000_000]]), 9),
            "The matrix E has 3,000,000,000 entries",
            "fewer points"
        );
        Refused(
            () => default(Recurrence).Orthogonalize(ValuesOf(Length, Line(1)).InnerProduct),
            "This Recurrence is",
            "the recurse stage"
        );
        Assert.Equal("recurrence for total degree 99 in 1-D", recurrence.ToString());
    }
}
