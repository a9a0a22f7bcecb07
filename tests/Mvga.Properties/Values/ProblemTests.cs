namespace Mvga.Properties.Values;

public class ProblemTests
{
    private static Nodes Three => Nodes.FromColumns([1, 2, 5], [10, 50, 30]);
    private static Condition Heights => Condition.Values(Three, [7, 8, 9]);
    private static Condition Slopes => Condition.Sample(Operator.Partial(1), Three, p => p[0]);

    [Fact]
    public void A_condition_gives_back_what_it_was_made_of()
    {
        Assert.Equal(
            (Operator.Partial(1), Three, "∂1 u", false),
            (Slopes.Operator, Slopes.Nodes, Slopes.Name, Slopes.IsExact)
        );
        Assert.Equal([1.0, 2, 5], Slopes.Data.ToArray());
        Assert.Equal([1.0, 1, 1], Slopes.Weights.ToArray());
        Assert.Equal([3.0, 3, 3], Slopes.WithWeight(3).Weights.ToArray());
        Assert.Equal(Slopes, Slopes.WithWeight(3).WithWeight(1));
        Assert.Equal(Operator.Value.Times([1, 2, 5]), Zero(Operator.Value.Times(p => p[0]), Three).Operator);
    }

    [Fact]
    public void Each_change_to_a_condition_keeps_the_rest()
    {
        Condition all = Condition
            .Of(Operator.Laplacian + Operator.Value.Times([4, 5, 6]), Three, [0, 0, 0])
            .WithName("plate")
            .AsExact()
            .WithWeights([1, 2, 3])
            .WithData([7, 8, 9]);
        Condition part = Condition
            .Of(Operator.Laplacian + Operator.Value.Times([6, 4]), Three.Subset([2, 0]), [9, 7])
            .WithWeights([3, 1])
            .AsExact()
            .WithName("plate");
        Assert.Equal(part, all.Subset([2, 0]));
        Assert.Equal(Condition.Values(Three.Subset([1]), [8]), Heights.Subset([1]));
        Assert.Equal(
            ("plate exactly at 3 nodes in 2-D", "u at 3 nodes in 2-D", "no condition"),
            (all.ToString(), Heights.ToString(), default(Condition).ToString())
        );
    }

    [Fact]
    public void Conditions_and_problems_compare_by_content()
    {
        Func<Condition>[] conditions =
        [
            () => Condition.Values(Line(1, 2), [3, 4]),
            () => Condition.Values(Line(1, 2), [3, 4]).WithWeight(2),
            () => Condition.Values(Line(1, 2), [3, 4]).AsExact(),
            () => Condition.Values(Line(1, 3), [3, 4]),
            () => Condition.Of(Operator.Laplacian, Line(1, 2), [3, 4]),
        ];
        ComparedByContent([
            .. conditions,
            () => conditions[0]().WithName("other"),
            () => conditions[0]().WithData([3, 5]),
        ]);
        ComparedByContent([.. conditions.Select(make => (Func<Problem>)(() => Problem.Of(make())))]);
        ComparedByContent([.. conditions.Select(make => (Func<InnerProduct>)(() => Problem.Of(make()).InnerProduct))]);
        ComparedByContent(() => Problem.Of(Heights).Data, () => Problem.Of(Heights.WithData([0, 0, 0])).Data);
        Assert.Equal(
            Problem.Of(Heights).InnerProduct,
            Problem.Of(Heights.WithData([0, 0, 0]).WithName("other")).InnerProduct
        );
    }

    [Fact]
    public void A_problem_stacks_the_weighted_rows_of_its_conditions()
    {
        Problem problem = Problem.Of(Heights).And(Slopes.WithWeights([1, 10, 100]));
        Assert.Equal((2, 6, 6), (problem.Dimension, problem.RowCount, problem.Data.Count));
        Assert.Equal([7, 8, 9, 1, 20, 500], problem.Data.ToArray());
        Assert.Equal(
            (2, 6, 1),
            (problem.InnerProduct.Dimension, problem.InnerProduct.RowCount, problem.InnerProduct.Order)
        );
        Assert.Equal([0, 3], problem.InnerProduct.FirstRows());
        Assert.Equal(2, Problem.Of(Zero(Operator.Partial(1, 1) + Operator.Value, Three)).InnerProduct.Order);
        Assert.Equal(0, Problem.Of(Zero(0 * Operator.Laplacian, Three)).InnerProduct.Order);
    }

    [Fact]
    public void Problems_print_briefly()
    {
        var problem = Problem.Of(Heights, Slopes);
        Assert.Equal("6 rows in 2-D: u; ∂1 u", problem.ToString());
        Assert.Equal("data of 6 rows in 2-D: u; ∂1 u", problem.Data.ToString());
        Assert.Equal("inner product of 6 rows in 2-D, to order 1", problem.InnerProduct.ToString());
        Assert.EndsWith(": u; u; u; u; u; u", Problem.Of([.. Enumerable.Repeat(Heights, 6)]).ToString());
        Assert.EndsWith(": u; u; u; u; u; u; …", Problem.Of([.. Enumerable.Repeat(Heights, 7)]).ToString());
        Assert.Equal(
            ("no problem", "no inner product"),
            (default(Problem).ToString(), default(InnerProduct).ToString())
        );
    }

    [Fact]
    public void A_Hermite_problem_has_a_condition_for_each_derivative()
    {
        var stack = DerivativeStack.Sample(Three, 1, (orders, p) => orders[1] * p[0]);
        Assert.Equal(
            Problem.Of(Zero(Operator.Value, Three), Zero(Operator.Partial(0), Three), Slopes),
            Problem.Hermite(stack)
        );
    }

    [Fact]
    public void Balancing_measures_each_operator_in_the_lengths_of_the_axes()
    {
        Condition mixed = Zero((6 * Operator.Partial(0)) + (160 * Operator.Partial(0, 1)), Three),
            partlyZero = Zero(Operator.Value.Times([0, 2, 4]), Three);
        var problem = Problem.Of(Heights, Slopes.WithWeight(3), mixed, partlyZero);
        Near(
            [1, 1, 1, 60, 60, 60, 0.2, 0.2, 0.2, 1, 0.5, 0.25],
            problem.Balanced().Conditions.SelectMany(condition => condition.Weights),
            1e-13
        );
        Near([21, 21, 21], problem.Balanced(1, 7).Conditions[1].Weights, 1e-13);
        Assert.Equal([1.0], Problem.Of(Zero(Operator.Partial(0), Line(5))).Balanced().Conditions[0].Weights.ToArray());
        Refused(() => problem.Balanced(1), "1 lengths for 2 axes");
        Refused(() => problem.Balanced(1, 0), "axis 1 is 0");
        Refused(() => problem.Balanced(1, double.NaN), "length at index 1");
    }

    [Fact]
    public void Bad_conditions_are_refused_with_the_offending_value()
    {
        Refused(() => Condition.Values(Three, [1, 2]), "2 data values for 3 nodes");
        Refused(() => Condition.Values(Three, [1, 2, double.PositiveInfinity]), "data value at index 2 is Infinity");
        Refused(() => Condition.Sample(Operator.Value, Three, p => Math.Sqrt(p[0] - 2)), "index 0 is NaN");
        Refused(() => Heights.WithData([1]), "1 data values for 3 nodes");
        Refused(() => Heights.WithWeights([1, 2]), "2 weights for 3 nodes");
        Refused(() => Heights.WithWeights([0, 1, 1]), "weight at index 0 is 0");
        Refused(() => Heights.WithWeights([1, -2, 1]), "weight at index 1 is -2");
        Refused(() => Heights.WithWeights([1, 1, double.NaN]), "weight at index 2 is NaN");
        Refused(() => Heights.WithWeight(0), "The weight is 0");
        Refused(() => Heights.WithWeight(double.PositiveInfinity), "The weight is Infinity");
        Refused(() => Heights.WithName(" "), "name");
    }

    [Fact]
    public void Empty_and_mismatched_problems_are_refused()
    {
        Refused(() => Problem.Of(), "empty");
        Refused(() => Problem.Of(Heights.Subset([])), "empty");
        Refused(
            () => Problem.Of(Heights, Zero(Operator.Value, Line(1))),
            "Condition 1 has nodes of dimension 1",
            "dimension 2"
        );
    }

    [Fact]
    public void More_rows_than_an_array_holds_are_refused_and_do_not_wrap_around() =>
        Refused(
            () => Problem.Of([.. Enumerable.Repeat(Zero(Operator.Value, Line(new double[100_000])), 43_000)]),
            "4,300,000,000",
            "FitStream"
        );
}
