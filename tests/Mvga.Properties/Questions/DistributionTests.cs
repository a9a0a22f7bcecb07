using static Mvga.AxisScale;
using static Mvga.Distribution;

namespace Mvga.Properties.Questions;

public class DistributionTests
{
    [Fact]
    public void Each_input_takes_its_own_distribution()
    {
        // The variances are 2σ⁴, (e^σ² − 1) e^σ², 1/12 and 2/3, and the last input is held.
        Approximant fit = Fits.Of(p => (p[0] * p[0]) + p[1] + p[2] + (p[3] * p[4]), Cube(5).Scaled(6), 2);
        Sensitivity shares = fit.Sensitivity(
            Normal(0, 0.8),
            LogNormal(0, 0.3),
            Uniform(0, 1),
            Sample([3, 1, 2]),
            Uniform(1, 1)
        );
        double[] parts = [2 * Math.Pow(0.8, 4), (Math.Exp(0.09) - 1) * Math.Exp(0.09), 1.0 / 12, 2.0 / 3, 0];
        Near(parts, shares.Total.Select(share => share * shares.Variance), 1e-10);
        Near(0.64 + Math.Exp(0.045) + 2.5, shares.Mean, 1e-12);
        Assert.Empty(shares.Warnings);

        Approximant line = Fits.Of(p => p[0], Cube(1).Scaled(9), 1);
        Near(Math.Sqrt(2 / Math.PI), line.Sensitivity(Normal(0, 1).Within(0, double.PositiveInfinity)).Mean, 1e-13);
    }

    [Theory]
    [InlineData(2, 1e-8)]
    [InlineData(5, 5e-3)]
    public void A_product_of_log_normal_inputs_has_its_indices(int dimension, double tolerance)
    {
        Domain box = Cube(dimension).Scaled(5).Moved([.. Enumerable.Repeat(5.1, dimension)]);
        Approximant fit = ScaleTests.OnLogs(
            p => p.Aggregate((a, b) => a * b),
            box,
            1,
            Logarithmic,
            [.. Enumerable.Repeat(Logarithmic, dimension)]
        );
        double[] spreads = [.. Enumerable.Range(1, dimension).Select(i => 0.3 / i)];
        Sensitivity shares = fit.Sensitivity([.. spreads.Select(spread => LogNormal(0, spread))]);
        double[] relative = Array.ConvertAll(spreads, spread => Math.Exp(spread * spread) - 1);
        double all = relative.Aggregate(1.0, (product, part) => product * (1 + part));
        Near(relative.Select(part => part / (all - 1)), shares.FirstOrder, tolerance);
        Near(relative.Select(part => part * all / (1 + part) / (all - 1)), shares.Total, tolerance);
        Near(relative[0] * relative[1] / (all - 1), shares.Pairwise(0, 1), tolerance);
        Assert.Empty(shares.Warnings);
        Near(1, fit.Sensitivity([Normal(1, 0.2), .. spreads[1..].Select(_ => Sample([1]))]).Mean, 1e-3);
    }

    [Fact]
    public void A_saved_model_knows_how_its_data_was_spread_in_any_order_of_rows()
    {
        var random = new Random(1);
        double[] a = MathNet.Numerics.Distributions.Normal.Samples(random, 0, 1).Take(400).ToArray();
        double[] b = [.. a.Select(_ => random.Next(3) * 1.2)];
        static double Variance(double[] x) => x.Average(v => v * v) - (x.Average() * x.Average());

        Sensitivity shares = SharesOfSum(a, b);
        Near(Variance(a) / (Variance(a) + Variance(b)), shares.FirstOrder[0], 1e-3);
        Near(shares.Total, SharesOfSum([.. Enumerable.Reverse(a)], [.. Enumerable.Reverse(b)]).Total, 1e-12);
        Assert.Empty(shares.Warnings);

        double[] nearlySum = [.. a.Zip(b, (x, y) => x + y + (0.1 * random.NextDouble()))];
        Assert.Contains("correlated", SharesOfSum(a, b, nearlySum).ToString());
    }

    [Fact]
    public void Tails_in_which_the_fit_runs_away_are_warned_of()
    {
        Approximant fit = Fits.Of(p => p[0] + (1e-3 * Fits.Chebyshev(30, p[0])), Cube(1), 30);
        Assert.Contains("beyond the range", fit.Sensitivity(Normal(0, 0.25)).ToString());
        Assert.Empty(fit.Sensitivity(Normal(0, 0.25).Within(-1, 1)).Warnings);
    }

    [Fact]
    public void Bad_distributions_are_refused()
    {
        Approximant fit = ScaleTests.OnLogs(p => p[0], Domain.Interval(1, 10), 1, Linear, Logarithmic);
        Refused(() => Normal(0, 0), "standard deviation");
        Refused(() => LogNormal(1000, 10), "of the logarithm");
        Refused(() => Sample([]), "0 values");
        Refused(() => fit.Sensitivity(OfData, OfData), "2 distributions");
        Refused(() => fit.Sensitivity(Normal(1, 1)), "logarithmic");
        Refused(() => fit.Sensitivity(Uniform(1, 2).Within(3, 4)), "no values");
    }

    [Fact]
    public void Every_answer_carries_the_warnings_of_its_fit()
    {
        Approximant fit = Pipeline.Fit(ValuesAt(Line(0, 1), [-1, 1]), 3);
        Domain unit = Domain.Interval(0, 1);
        FitWarning warning = fit.Report.Warnings[0];
        Assert.All(
            [
                fit.Integrate(unit).Warnings,
                fit.IntegrateBoundary(unit).Warnings,
                fit.Maximum(unit).Warnings,
                fit.Roots(0, 1).Warnings,
                fit.Sensitivity(unit).Warnings,
            ],
            warnings => Assert.Contains(warning, warnings)
        );
    }

    private static Sensitivity SharesOfSum(params double[][] columns)
    {
        Problem problem = ValuesOf(p => p.Sum(), Nodes.FromColumns(columns));
        return Fits.Reloaded(Pipeline.Fit(problem, 1)).Sensitivity();
    }
}
