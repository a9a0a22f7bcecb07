namespace Mvga.Properties.Questions;

public class RootTests
{
    private static readonly Domain Line = Given.Cube(1);
    private static readonly Approximant High = Fits.Of(p => Fits.Chebyshev(200, p[0]), Line, 200);

    [Fact]
    public void Degree_200_has_its_200_roots()
    {
        double[] zeros = [.. High.Roots(-1, 1)];
        Expect.Near(Enumerable.Range(0, 200).Select(k => -double.CosPi((k + 0.5) / 200)), zeros, 1e-14);
    }

    [Fact]
    public void At_its_highest_level_it_has_double_roots_and_both_ends()
    {
        RootList peaks = High.Roots(-1, 1, level: 1);
        Assert.Empty(peaks.Warnings);
        Expect.Near(Enumerable.Range(0, 101).Select(k => -double.CosPi(k / 100.0)), peaks, 1e-9);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(12)]
    [InlineData(60)]
    public void Multiple_roots_are_listed_once(int degree)
    {
        Approximant fit = Fits.Of(p => (p[0] - 1) * Math.Pow(p[0] - 0.3, 2) * Math.Pow(p[0] + 1, 2), Line, degree);
        Expect.Near([-1, 0.3, 1], fit.Roots(-1, 1), 1e-9);
        Expect.Near([0.25], Fits.Of(p => Math.Pow(p[0] - 0.25, 3), Line, degree).Roots(-1, 1), 1e-4);
    }

    [Fact]
    public void Close_roots_are_told_apart_and_a_near_miss_is_none()
    {
        Approximant fit = Fits.Of(p => Math.Pow(p[0] - 0.3, 2), Line, 2);
        Expect.Near([0.3 - 1e-6, 0.3 + 1e-6], fit.Roots(-1, 1, 1e-12), 1e-9);
        Assert.Empty(fit.Roots(-1, 1, -1e-12));
    }

    [Fact]
    public void A_fit_that_is_level_everywhere_says_so()
    {
        RootList all = Fits.Of(_ => 0, Line, 8).Roots(-1, 1);
        Assert.True(all.IsEverywhere);
        Assert.Empty(all);
        Assert.Single(all.Warnings);

        Approximant three = Fits.Of(_ => 3, Line, 8);
        Assert.True(three.Roots(-1, 1, 3).IsEverywhere);
        Assert.False(three.Roots(-1, 1).IsEverywhere);
        Assert.Empty(Fits.Of(_ => 3, Line, 0).Roots(-1, 1));
    }

    [Theory]
    [InlineData(0, 1e-9, 1e-200)]
    [InlineData(1.7e12, 1e6, 1e200)]
    public void Units_do_not_matter(double origin, double length, double size)
    {
        Domain interval = Domain.Interval(origin, origin + (10 * length));
        Approximant fit = Fits.Of(p => size * double.CosPi((p[0] - origin) / length), interval, 50);
        RootList roots = fit.Roots(origin, origin + (10 * length));
        Expect.Near(Enumerable.Range(0, 10).Select(k => k + 0.5), roots.Select(x => (x - origin) / length), 1e-9);
    }

    [Fact]
    public void An_interval_far_beyond_the_data_keeps_the_roots_within_it_and_warns()
    {
        RootList roots = Fits.Of(p => Fits.Chebyshev(9, p[0]), Line, 9).Roots(-1e6, 3e6);
        Expect.Near(Enumerable.Range(0, 9).Select(k => -double.CosPi((k + 0.5) / 9)), roots, 1e-14);
        Assert.Equal(WarningKind.Unsupported, Assert.Single(roots.Warnings).Kind);
    }

    [Fact]
    public void Bad_input_is_refused()
    {
        Expect.Refused(() => Fits.Of(Given.Smooth, Given.Disk, 2).Roots(0, 1), "one variable", "dimension 2");
        Expect.Refused(() => High.Roots(1, 0), "empty");
        Expect.Refused(() => High.Roots(0, double.PositiveInfinity), "finite");
        Expect.Refused(() => High.Roots(0, 1, double.NaN), "level");
        Expect.Refused(() => High.Roots(0, 1e9), "no finite value");
    }
}
