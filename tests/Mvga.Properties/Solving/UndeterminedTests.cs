using static Mvga.Properties.Solving.Fits;

namespace Mvga.Properties.Solving;

public class UndeterminedTests
{
    private static readonly FitOptions[] Both = [FitOptions.Default, Reference];

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void One_node_read_thrice_gives_an_error_there_and_nowhere_else(double x)
    {
        foreach (FitOptions options in Both)
        {
            Approximant fit = Reloaded(
                Pipeline.Fit(Problem.Of(Condition.Values(Line(x, x, x), [1, 2, 3])), 2, options)
            );
            Prediction band = fit.Predict(Line(x, 1000 * x));
            Near(1 / Math.Sqrt(3), band.StandardErrors[0], 1e-15);
            Assert.Equal((double.NegativeInfinity, double.PositiveInfinity), (band.Lower[1], band.Upper[1]));
            Assert.Equal([false, false, false], Finite(fit.ToMonomials().StandardErrors));
        }
    }

    [Fact]
    public void Two_levels_determine_the_slope_of_a_parabola_at_their_middle_but_not_of_a_cubic()
    {
        var problem = Problem.Of(Condition.Values(Line(-1, -1, 1, 1), [1, 2, 3, 5]));
        foreach (FitOptions options in Both)
        {
            // The residual variance is 1.25, and the slope's a quarter of it.
            Approximant fit = Pipeline.Fit(problem, 2, options);
            var covariance = fit.ToMonomials().Covariance();
            Near(1.25 / 4, covariance[1, 1], 1e-15);
            Assert.Equal((double.PositiveInfinity, double.NaN), (covariance[2, 2], covariance[1, 2]));
            Assert.Equal([true, false], Finite(fit.Predict(Operator.Partial(0), Line(0, 1)).StandardErrors));
            Assert.Equal(
                [false],
                Finite(Pipeline.Fit(problem, 3, options).Predict(Operator.Partial(0), Line(0)).StandardErrors)
            );
        }
    }

    [Fact]
    public void Data_on_a_circle_determines_values_and_slopes_along_it_only()
    {
        var points = Nodes.FromColumns([0.6, 0.5], [0.8, 0.5]);
        var along = Operator.Directional(points.Map(p => [-p[1], p[0]]));
        foreach (FitOptions options in Both)
        {
            Approximant fit = Pipeline.Fit(ValuesOf(Smooth, Circle(40)), 5, options);
            Assert.DoesNotContain(false, Finite(fit.Predict(Circle(40)).StandardErrors));
            Assert.Equal([true, false], Finite(fit.Predict(points).StandardErrors));
            Assert.Equal([true, false], Finite(fit.Predict(along, points).StandardErrors));
            Assert.Equal([false, false], Finite(fit.Predict(Operator.Partial(0), points).StandardErrors));
        }
    }

    [Fact]
    public void A_gradient_determines_all_but_the_constant()
    {
        Approximant fit = Pipeline.Fit(GradientOfSmooth(NodeSets.Halton(Disk, 50)), 2);
        Assert.Equal([false, true, true, true, true, true], Finite(fit.ToMonomials().StandardErrors));
        Assert.Equal([false], Finite(fit.Predict(Point(0.1, 0.2)).StandardErrors));
        Assert.Equal([true], Finite(fit.Predict(Operator.Partial(1), Point(0.1, 0.2)).StandardErrors));
    }

    [Fact]
    public void Aliased_terms_of_a_chosen_or_a_per_axis_space_have_no_finite_error()
    {
        // At x = ±1, x² is the constant and x³ is x.
        Problem problem = ValuesOf(Smooth, NodeSets.Grid(Square, 2, 9));
        var chosen = PolynomialSpace.Of(MultiIndex.Of(1, 0), MultiIndex.Of(3, 0), MultiIndex.Of(0, 1));
        MonomialForm few = Pipeline.Fit(problem, chosen).ToMonomials();
        Assert.Equal(
            [false, false, true],
            Finite([few.StandardError(1, 0), few.StandardError(3, 0), few.StandardError(0, 1)])
        );

        MonomialForm full = Pipeline.Fit(problem, PolynomialSpace.MaxDegree(2, 2)).ToMonomials();
        Assert.Equal(full.Monomials.Select(term => term[0] == 1), Finite(full.StandardErrors));
    }

    private static bool[] Finite(IEnumerable<double> errors) => [.. errors.Select(double.IsFinite)];
}
