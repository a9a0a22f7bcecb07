using Mvga.Testing;

namespace Mvga.Properties.Fitting;

public class DegreeChoiceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_curve_is_that_of_refitting_without_each_node(bool isConstrained) =>
        new Law("Leave-one-out errors are right", 1e-8, large =>
        {
            FitCase test = large with { Dimension = Math.Min(large.Dimension, 2), Degree = Math.Min(large.Degree, 2) };

            // Every other node of the first condition is measured a second time, with other data and another weight.
            Condition first = test.ToProblem().Conditions[0];
            Condition again = first.Subset([.. Enumerable.Range(0, first.Nodes.Count / 2).Select(row => 2 * row)]);
            Problem problem = test.ToProblem().And(again.WithData(again.Data.Reverse()).WithWeight(0.7));
            Condition[] constraints = isConstrained
                ? [Condition.Values(Point([.. Enumerable.Repeat(0.3, test.Dimension)]), [2]).AsExact()]
                : [];
            static Condition Rows(Condition all, Func<double[], bool> keeps) =>
                all.Subset([.. Enumerable.Range(0, all.Nodes.Count).Where(row => keeps(all.Nodes.Row(row)))]);
            IEnumerable<double> LeftOut(double[] node, int degree)
            {
                IEnumerable<Condition> rest = problem.Conditions.Select(all => Rows(all, p => !p.SequenceEqual(node)));
                Approximant fit = Pipeline.Fit(Problem.Of([.. rest, .. constraints]), degree);
                foreach (Condition there in problem.Conditions.Select(all => Rows(all, p => p.SequenceEqual(node))))
                {
                    double[] predicted = fit.Evaluate(there.Operator, there.Nodes);
                    for (int row = 0; row < predicted.Length; row++)
                    {
                        yield return there.Weights[row] * (predicted[row] - there.Data[row]);
                    }
                }
            }

            double[][] nodes = test.ToProblem().Conditions[0].Nodes.ToRows();
            double Error(int degree) => Math.Sqrt(nodes.SelectMany(node => LeftOut(node, degree)).Average(e => e * e));
            return LargestError(
                Enumerable.Range(0, test.Degree + 1).Select(Error),
                Pipeline.ChooseDegree(problem.And(constraints), test.Degree).Errors
            );
        }).Check(25);

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void A_cubic_is_found_to_be_one(double noise)
    {
        DegreeChoice choice = Pipeline.ChooseDegree(
            ValuesOf(Noisy(p => (p[0] * p[0] * p[1]) - p[0], noise), NodeSets.Halton(Square, 400)),
            9
        );
        Assert.Equal((3, 10), (choice.Degree, choice.Errors.Length));
        Near(noise / Math.Sqrt(3), choice.Errors[3], (0.1 * noise) + 1e-14);
    }

    [Fact]
    public void A_degree_that_interpolates_is_never_chosen()
    {
        DegreeChoice choice = Pipeline.ChooseDegree(
            Problem.Of(Condition.Values(Line(0, 1, 2, 3), [0, 1.1, 1.9, 3])),
            6
        );
        Assert.Equal(1, choice.Degree);
        Assert.All(choice.Errors[3..], error => Assert.Equal(double.PositiveInfinity, error));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Repeated_standards_give_a_line(int copies)
    {
        Problem standards = Warnings.SwingTests.Standards(copies);
        foreach (DegreeChoice choice in new[] { Pipeline.ChooseDegree(standards), Pipeline.ChooseDegree(standards, 6) })
        {
            Assert.Equal(1, choice.Degree);
            Near(170.1, choice.Fit.EvaluateAt(85), 0.15);
            Trusted(choice.Fit);
        }
    }

    [Theory]
    [InlineData(30, 0)]
    [InlineData(30, 0.001)]
    [InlineData(-200, 0)]
    public void A_far_point_does_not_hide_a_cubic(double far, double noise)
    {
        Nodes nodes = Line([.. Enumerable.Range(0, 50).Select(i => i / 49.0), far]);
        DegreeChoice choice = Pipeline.ChooseDegree(ValuesOf(Noisy(p => 1 + Math.Pow(p[0], 3), noise), nodes), 8);
        Assert.Equal(3, choice.Degree);
        Near(1 + Math.Pow(far / 2, 3), choice.Fit.EvaluateAt(far / 2), 1e-3 + (1000 * noise));
        Trusted(choice.Fit);
    }

    [Theory]
    [InlineData(4, 1e4, 12)]
    [InlineData(5, 300, 12)]
    [InlineData(5, 1000, 50)]
    [InlineData(6, -100, 50)]
    [InlineData(7, 30, 50)]
    public void Nor_does_it_hide_a_power_that_spans_many_decades(int power, double far, int near)
    {
        Nodes nodes = Line([.. Enumerable.Range(0, near).Select(i => i / (near - 1.0)), far]);
        DegreeChoice choice = Pipeline.ChooseDegree(ValuesOf(p => 1 + Math.Pow(p[0], power), nodes), 8);
        Assert.Equal(power, choice.Degree);
        Near(1, choice.Fit.EvaluateAt(far / 2) / (1 + Math.Pow(far / 2, power)), 1e-12);
        Trusted(choice.Fit);
    }

    [Theory]
    [InlineData(7, 30, 0)]
    [InlineData(6, 30, 0.01)]
    [InlineData(5, 100, 0.01)]
    public void A_degree_that_gives_up_the_near_nodes_for_a_far_one_is_warned(int power, double far, double noise)
    {
        Nodes nodes = Line([.. Enumerable.Range(0, 12).Select(i => i / 11.0), far]);
        Problem problem = ValuesOf(Noisy(p => 1 + Math.Pow(p[0], power), noise), nodes);
        Approximant fit = Pipeline.ChooseDegree(problem, 8).Fit;
        bool meetsNearNodes = Math.Abs(fit.EvaluateAt(0.5) - 1 - Math.Pow(0.5, power)) < 1;
        Assert.True(meetsNearNodes || !fit.Report.Warnings.IsEmpty, fit.Report.ToString());
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e5)]
    [InlineData(1e8)]
    public void A_heavy_weight_does_not_hide_a_sine(double weight)
    {
        var values = Condition.Sample(Operator.Value, NodeSets.Grid(Domain.Interval(0, 1), 30), p =>
            Math.Sin(5 * p[0])
        );
        DegreeChoice choice = Pipeline.ChooseDegree(
            Problem.Of(values.WithWeights([weight, .. Enumerable.Repeat(1.0, 29)])),
            10
        );
        Assert.Equal(10, choice.Degree);
        Near(Math.Sin(1.5), choice.Fit.EvaluateAt(0.3), 1e-5);
        Trusted(choice.Fit);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void A_level_seen_once_does_not_veto_its_degree(double noise)
    {
        Nodes nodes = Nodes.FromRows([
            .. Enumerable.Range(0, 61).Select(i => new[] { (i / 30.0) - 1, i == 30 ? 2 : i % 2 }),
        ]);
        DegreeChoice choice = Pipeline.ChooseDegree(ValuesOf(Noisy(p => (p[0] * p[0]) + p[1], noise), nodes));
        Assert.Equal(2, choice.Degree);
        AtMost(noise + 1e-14, choice.Errors[2]);
        Trusted(choice.Fit);
    }

    [Fact]
    public void On_an_oblong_grid_the_degree_is_good_between_the_lines()
    {
        static double Runge(double[] p) => 1 / (1 + (25 * p[1] * p[1]));
        Problem problem = ValuesOf(Runge, NodeSets.Grid(Square, 40, 31));
        Nodes points = NodeSets.Grid(Square, 3, 400);
        double best = Enumerable.Range(4, 9).Min(half => ErrorOf(Pipeline.Fit(problem, 2 * half), Runge, points));
        AtMost(2 * best, ErrorOf(Pipeline.ChooseDegree(problem, 30).Fit, Runge, points));
    }

    [Fact]
    public void A_factor_with_two_levels_gets_no_square_and_no_warning()
    {
        DegreeChoice choice = Pipeline.ChooseDegree(
            ValuesOf(p => (p[0] * p[0] * p[0]) + p[1], NodeSets.Grid(Square, 15, 2))
        );
        Assert.Equal((3, 1), (choice.Degree, choice.Fit.Space.DegreeOf(1)));
        Near(0.125 + 0.3, choice.Fit.EvaluateAt(0.5, 0.3), 1e-13);
        Trusted(choice.Fit);
    }

    [Fact]
    public void One_value_and_ten_slopes_give_a_parabola()
    {
        var slopes = Condition.Sample(Operator.Partial(0), NodeSets.Grid(Domain.Interval(0, 9), 10), p => 2 * p[0]);
        DegreeChoice choice = Pipeline.ChooseDegree(Problem.Of(Zero(Operator.Value, Line(0)), slopes));
        Assert.Equal(2, choice.Degree);
        Near(49, choice.Fit.EvaluateAt(7), 1e-12);
    }

    [Fact]
    public void Weights_over_twelve_decades_do_not_hide_a_line()
    {
        Nodes nodes = Line([.. Enumerable.Range(-24, 49).Select(k => Math.Pow(10, k / 4.0))]);
        var values = Condition.Sample(Operator.Value, nodes, p => 2 * p[0]);
        DegreeChoice choice = Pipeline.ChooseDegree(Problem.Of(values.WithWeights(nodes.Sample(p => 1 / p[0]))));
        Assert.Equal(1, choice.Degree);
        Near(2, choice.Fit.EvaluateAt(1), 1e-12);
    }

    [Fact]
    public void Having_to_settle_for_a_poor_degree_is_told()
    {
        Nodes nodes = Line([.. Enumerable.Range(0, 50).Select(i => i / 49.0), 30]);
        HasWarning(Pipeline.ChooseDegree(ValuesOf(p => Math.Sin(9 * p[0]), nodes)).Fit, WarningKind.Oscillation);
    }

    [Fact]
    public void Several_outputs_share_one_basis_and_get_the_fits_that_they_would_alone()
    {
        Nodes nodes = NodeSets.Halton(Disk, 300);
        Problem[] problems = [ValuesOf(Smooth, nodes), GradientOfSmooth(nodes), ValuesOf(Length, nodes)];
        int bases = 0;
        var fits = Pipeline.FitEach(
            problems,
            5,
            FitOptions.Default.WithProgress(
                new Listener(progress => bases += progress is { Stage: "orthogonalize", Done: 1 } ? 1 : 0)
            )
        );
        Assert.Equal(2, bases);
        Assert.Equal(
            problems.Select(problem => Pipeline.Fit(problem, 5).Evaluate(nodes)),
            fits.Select(fit => fit.Evaluate(nodes))
        );
    }
}
