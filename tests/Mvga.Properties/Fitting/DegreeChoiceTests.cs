using Mvga.Testing;

namespace Mvga.Properties.Fitting;

public class DegreeChoiceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_curve_is_that_of_refitting_without_each_row(bool isConstrained) =>
        new Law("Leave-one-out errors are right", 1e-8, large =>
        {
            FitCase test = large with { Dimension = Math.Min(large.Dimension, 2), Degree = Math.Min(large.Degree, 2) };
            Problem problem = test.ToProblem();
            Condition[] constraints = isConstrained
                ? [Condition.Values(Point([.. Enumerable.Repeat(0.3, test.Dimension)]), [2]).AsExact()]
                : [];
            double LeftOut(int which, int row, int degree)
            {
                Condition one = problem.Conditions[which].Subset([row]);
                Condition[] rest =
                [
                    .. problem.Conditions.Select(
                        (condition, i) =>
                            condition.Subset([
                                .. Enumerable.Range(0, condition.Nodes.Count).Where(node => i != which || node != row),
                            ])
                    ),
                ];
                return one.Weights[0]
                    * (
                        Pipeline.Fit(Problem.Of([.. rest, .. constraints]), degree).Evaluate(one.Operator, one.Nodes)[0]
                        - one.Data[0]
                    );
            }

            double Error(int degree) =>
                Math.Sqrt(
                    problem
                        .Conditions.SelectMany(
                            (condition, i) =>
                                Enumerable.Range(0, condition.Nodes.Count).Select(row => LeftOut(i, row, degree))
                        )
                        .Average(error => error * error)
                );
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
        HasWarning(Pipeline.ChooseDegree(ValuesOf(Length, Line(1)), 2).Fit, WarningKind.NotConverged);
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
