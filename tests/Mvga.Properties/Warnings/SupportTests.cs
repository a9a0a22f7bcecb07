namespace Mvga.Properties.Warnings;

public class SupportTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Support_follows_the_standard_error_on_heavy_tailed_nodes(bool isStreamed)
    {
        Nodes nodes = NodeSets
            .Halton(Domain.Box([0, 0], [1, 1]), 60_000)
            .Map(p => Array.ConvertAll(p, u => Math.Pow(u, -1.0 / 6)));
        Problem problem = ValuesOf(Noisy(Length, 0.1), nodes);
        Approximant fit = isStreamed ? Pipeline.FitStream([problem], 4) : Pipeline.Fit(problem, 4);
        Assert.DoesNotContain(false, fit.IsSupported(nodes));
        Assert.False(fit.IsSupported(Point(6.3, 5.5))[0]);

        // The largest error at a node may be known only to within a factor of 1.8.
        double worst = fit.Predict(nodes).StandardErrors.Max();
        Nodes points = NodeSets.Grid(Domain.Box([.. fit.Low], [.. fit.High]), 40);
        foreach ((double error, bool isSupported) in fit.Predict(points).StandardErrors.Zip(fit.IsSupported(points)))
        {
            Assert.True(isSupported ? error <= 2.001 * worst : error > 1.1 * worst, $"{error} beside {worst}");
        }
    }
}
