namespace Mvga.Properties.Fitting;

public class StatisticsTests
{
    [Fact]
    public void A_straight_line_has_the_textbook_errors_and_band()
    {
        // The line is 2.2 + 0.6x, with residual variance 0.8 and Σ(x − 3)² = 10. Student's t for 3 degrees of freedom
        // is 3.182446305.
        Approximant fit = Pipeline.Fit(Problem.Of(Condition.Values(Line(1, 2, 3, 4, 5), [2, 4, 5, 4, 5])), 1);
        Prediction at = fit.Predict(Line(3, 6));
        double[] errors = [0.4, Math.Sqrt(0.8 * (0.2 + 0.9))];
        Near(
            [0.6, Math.Sqrt(0.8), 4, 5.8, .. errors],
            [fit.Report.RSquared, fit.Report.ResidualStandardDeviation, .. at.Values, .. at.StandardErrors],
            1e-14
        );
        Near([4 - (3.182446305 * errors[0]), 5.8 + (3.182446305 * errors[1])], [at.Lower[0], at.Upper[1]], 1e-7);
        Near(
            [Math.Sqrt(0.08), Math.Sqrt(0.08)],
            [fit.Predict(Operator.Partial(0), Line(0)).StandardErrors[0], fit.ToMonomials().StandardError(1)],
            1e-14
        );
    }

    [Fact]
    public void A_band_covers_the_truth_as_often_as_it_says()
    {
        static double Truth(double[] p) => 1 + (p[0] * p[1]);
        (Nodes nodes, var noise) = (
            NodeSets.Halton(Disk, 12),
            new MathNet.Numerics.Distributions.Normal(0, 1, new Random(1))
        );
        int covered = Enumerable
            .Range(0, 1500)
            .Count(_ =>
            {
                var problem = Problem.Of(
                    Condition.Sample(Operator.Value, nodes, p => Truth(p) + (0.1 * noise.Sample())).WithWeight(10),
                    Condition.Sample(Operator.Partial(0), nodes, p => p[1] + (0.5 * noise.Sample())).WithWeight(2)
                );
                Prediction band = Pipeline.Fit(problem, 2).Predict(Point(0.5, 0.4), 0.8);
                return band.Lower[0] <= 1.2 && band.Upper[0] >= 1.2;
            });
        Near(0.8, covered / 1500.0, 0.03);
    }

    [Fact]
    public void With_many_rows_the_band_is_that_of_the_normal_distribution()
    {
        Prediction band = Pipeline.Fit(ValuesOf(Noisy(Length, 1), NodeSets.Grid(Cube(1), 200_000)), 0).Predict(Line(0));
        Near(1.959964, (band.Upper[0] - band.Values[0]) / band.StandardErrors[0], 2e-5);
    }

    [Fact]
    public void Constant_data_has_an_R_squared_of_1_and_an_interpolant_has_no_errors_to_give()
    {
        Assert.Equal(1, Pipeline.Fit(ValuesOf(_ => 0.1, NodeSets.Halton(Disk, 50)), 2).Report.RSquared);
        Approximant line = Pipeline.Fit(ValuesOf(Length, Line(1, 2)), 1);
        Assert.Equal(double.NaN, line.Report.ResidualStandardDeviation);
        Refused(() => line.Predict(Line(0)), "0 degrees of freedom");
        Refused(() => line.Predict(Line(0), 95), "95", "0.95");
    }

    [Fact]
    public void Points_outside_in_a_hole_or_off_the_curve_of_the_data_are_not_supported()
    {
        Approximant ring = Pipeline.Fit(ValuesOf(Smooth, NodeSets.Halton(Disk - Domain.Disk(0.7), 1000)), 12),
            circle = Pipeline.Fit(ValuesOf(Smooth, Circle(100)), 6);
        Assert.Equal(
            [true, false, false, false],
            ring.IsSupported(
                Nodes.FromRows([
                    [0.6, 0.6],
                    [0, 0],
                    [0.9, 0.9],
                    [1.5, 0],
                ])
            )
        );
        Assert.Equal(
            [true, false],
            circle.IsSupported(
                Nodes.FromRows([
                    [0.6, 0.8],
                    [0.5, 0.5],
                ])
            )
        );
    }

    [Fact]
    public void Monomials_are_in_the_coordinates_of_the_user()
    {
        Near(
            [0, 0, 1],
            Pipeline.Fit(ValuesOf(p => p[0] * p[0], Line(0, 1, 2, 3, 4)), 2).ToMonomials().Coefficients,
            1e-20
        );
        MonomialForm form = Pipeline
            .Fit(
                ValuesOf(
                    p => -1.5 - (2 * p[0]) + p[1] + (0.25 * p[0] * p[0] * p[1]),
                    NodeSets.Halton(Domain.Box([1, -3], [4, 2]), 60)
                ),
                3
            )
            .ToMonomials();
        Near([0.25, 0, 0], [form.Coefficient(2, 1), form.Coefficient(1, 2), form.Coefficient(9, 9)], 1e-13);
        Assert.Equal(
            ("-1.5 - 2*x + y + 0.25*x^2*y", "-1.5 - 2*a + b + 0.25*a^2*b"),
            (form.ToString(), form.ToFormula("a", "b"))
        );
        Refused(() => form.Coefficient(1), "dimension 1");
        Refused(() => form.ToFormula("a"), "1 names for 2");
    }

    [Fact]
    public void The_digits_that_monomials_lose_are_counted()
    {
        // The coefficients of T₂₀ add up in size to |T₂₀(i)| = 22,619,537.
        MonomialForm form = Pipeline
            .Fit(ValuesOf(p => Math.Cos(20 * Math.Acos(p[0])), NodeSets.Chebyshev(Cube(1), 41)), 20)
            .ToMonomials();
        Near(Math.Log10(22_619_537), form.DigitsLost, 1e-9);
        Refused(
            () =>
                Pipeline
                    .Fit(ValuesOf(Noisy(_ => 0, 1), NodeSets.Chebyshev(Domain.Interval(1.7e9, 1.7e9 + 1), 80)), 60)
                    .ToMonomials(),
            "double precision"
        );
    }
}
