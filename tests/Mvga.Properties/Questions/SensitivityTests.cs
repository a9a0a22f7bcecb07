namespace Mvga.Properties.Questions;

public class SensitivityTests
{
    [Fact]
    public void A_product_has_the_indices_of_its_factors()
    {
        // On [0, 1], x has mean 1/2 and variance 1/12, and y² has 1/3 and 4/45.
        Domain box = Domain.Box([0, 0, 5], [1, 1, 6]);
        Approximant fit = Fits.Of(p => p[0] * p[1] * p[1], box, PolynomialSpace.MaxDegree(1, 2, 1));
        Sensitivity shares = Fits.Reloaded(fit).Sensitivity(box);
        double[] parts = [1.0 / 108, 1.0 / 45, 1.0 / 135];
        Expect.Near(1.0 / 6, shares.Mean, 1e-15);
        Expect.Near(parts.Sum(), shares.Variance, 1e-15);
        Expect.Near([parts[0], parts[1], 0], shares.FirstOrder.Select(share => share * parts.Sum()), 1e-15);
        Expect.Near(
            [parts[0] + parts[2], parts[1] + parts[2], 0],
            shares.Total.Select(share => share * parts.Sum()),
            1e-15
        );
        Expect.Near(parts[2] / parts.Sum(), shares.Pairwise(1, 0), 1e-14);
        Assert.Empty(shares.Warnings);
    }

    [Fact]
    public void Ishigamis_function_has_its_indices_from_200_points()
    {
        static double Ishigami(double[] p) =>
            (Math.Sin(p[0]) * (1 + (0.1 * Math.Pow(p[2], 4)))) + (7 * Math.Pow(Math.Sin(p[1]), 2));
        Domain box = Given.Cube(3).Scaled(Math.PI);
        Approximant fit = Pipeline.Fit(Given.ValuesOf(Ishigami, NodeSets.Halton(box, 200)));
        Sensitivity shares = fit.WithNames(["a", "b", "c"], "f").Sensitivity(box);
        Expect.Near(13.844587940719, shares.Variance, 1e-6);
        Expect.Near([0.31390519, 0.44241114, 0], shares.FirstOrder, 1e-6);
        Expect.Near(0.24368366, shares.Pairwise(0, 2), 1e-6);
        Assert.Equal(["a", "b", "c"], shares.InputNames.ToArray());
        Assert.Empty(shares.Warnings);
    }

    [Theory]
    [InlineData(FitMethod.Penalized)]
    [InlineData(FitMethod.FewTerms)]
    public void Fits_of_few_rows_answer_every_question(FitMethod method)
    {
        Domain box = Given.Cube(6);
        Problem problem = Given.ValuesOf(p => Math.Exp(p[0]) + (p[2] * p[5]), NodeSets.Halton(box, 120));
        Approximant fit = Fits.Reloaded(Pipeline.Fit(problem, method));
        double ofExponential = (Math.Sinh(2) / 2) - Math.Pow(Math.Sinh(1), 2);
        Expect.Near(1 / (1 + (9 * ofExponential)), fit.Sensitivity(box).Pairwise(2, 5), 1e-6);
        Expect.Near(Math.Sinh(1), fit.Integrate(box) / 64, 1e-6);
        Expect.Near(Math.E + 1, fit.Maximum(box).Value, 1e-6);

        Nodes points = NodeSets.Random(box, 1000);
        Expect.Near(fit.Evaluate(points), fit.Compile(box, 1e-10).Evaluate(points), 1e-10);
    }

    [Fact]
    public void Functions_of_the_users_own_answer_questions_in_four_dimensions()
    {
        Domain box = Given.Cube(4);
        Problem problem = Given.ValuesOf(p => Math.Exp(p[0]) + (p[2] * p[3]), NodeSets.Halton(box, 20));
        Func<double[], double>[] functions = [p => Math.Exp(p[0]), p => p[2] * p[3]];
        Approximant fit = OrthonormalBasis.Of(functions, problem.InnerProduct).Solve(problem.Data);
        double ofExponential = (Math.Sinh(2) / 2) - Math.Pow(Math.Sinh(1), 2);
        Expect.Near(1 / (1 + (9 * ofExponential)), fit.Sensitivity(box).Pairwise(2, 3), 1e-2);
        Expect.Near(Math.Sinh(1), fit.Integrate(box) / 16, 1e-10);
        Expect.Near(Math.E + 1, fit.Maximum(box).Value, 1e-10);
    }

    [Fact]
    public void Twenty_variables_need_no_sampling()
    {
        Approximant fit = Fits.Of(p => p.Select((x, i) => i * x).Sum() + (30 * p[0] * p[19]), Given.Cube(20), 2);
        Sensitivity shares = fit.Sensitivity(Given.Cube(20));
        double variance = (2470.0 / 3) + 100;
        Expect.Near(variance, shares.Variance, 1e-10);
        Expect.Near(Enumerable.Range(0, 20).Select(i => i * i / 3.0 / variance), shares.FirstOrder, 1e-13);
        Expect.Near(100 / variance, shares.Pairwise(0, 19), 1e-13);
        Expect.Near(100 / variance, shares.Total[0], 1e-13);
        Assert.Empty(shares.Warnings);
    }

    [Fact]
    public void Chosen_terms_with_gaps_have_their_indices()
    {
        // On [0, 1], x³ has mean 1/4 and variance 9/112.
        Domain box = Given.Cube(12).Scaled(0.5).Moved([.. Enumerable.Repeat(0.5, 12)]);
        MultiIndex Power(int axis, int degree) =>
            MultiIndex.Of([.. Enumerable.Range(0, 12).Select(i => i == axis ? degree : 0)]);
        Approximant fit = Fits.Of(p => Math.Pow(p[2], 3) + p[11], box, PolynomialSpace.Of(Power(2, 3), Power(11, 1)));
        Sensitivity shares = fit.Sensitivity(box);
        double variance = (9.0 / 112) + (1.0 / 12);
        Expect.Near(0.75, shares.Mean, 1e-14);
        Expect.Near(variance, shares.Variance, 1e-14);
        Expect.Near(9.0 / 112 / variance, shares.FirstOrder[2], 1e-13);
        Expect.Near(0.75, fit.Integrate(box), 1e-14);
        Expect.Near(2, fit.Maximum(box).Value, 1e-13);
    }

    [Fact]
    public void A_large_mean_does_not_hide_the_variance_and_a_constant_has_no_causes()
    {
        Domain box = Given.Square.Scaled(1e-3, 1e3).Moved(1, 1e6);
        Sensitivity offset = Fits.Of(p => 1e8 + (1e3 * p[0]) + (2e-3 * p[1]), box, 1).Sensitivity(box);
        Expect.Near([0.2, 0.8], offset.FirstOrder, 1e-7);
        Expect.Near(5.0 / 3, offset.Variance, 1e-6);

        Sensitivity flat = Fits.Of(_ => 3, Given.Square, 5).Sensitivity(Given.Square);
        Assert.Equal([0, 0], flat.Total.ToArray());
        Assert.Empty(flat.Warnings);
    }

    [Fact]
    public void A_box_beyond_the_data_warns_and_other_domains_are_refused()
    {
        Approximant fit = Fits.Of(Given.Smooth, Given.Square, 6);
        Assert.Equal(WarningKind.Unsupported, Assert.Single(fit.Sensitivity(Given.Square.Scaled(1.3)).Warnings).Kind);
        Expect.Refused(() => fit.Sensitivity(Given.Disk), "independent", "Box");
        Expect.Refused(() => fit.Sensitivity(Given.Square.Rotated(0.1)), "independent");
        Expect.Refused(() => fit.Sensitivity(Given.Cube(3)), "dimension 3");
        Expect.Refused(() => fit.Sensitivity(Given.Square).Pairwise(1, 1), "two different axes");
    }
}
