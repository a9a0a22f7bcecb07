using Mvga.Bases.Tiles;
using Mvga.Diagnostics.Swings;

namespace Mvga.Properties.Warnings;

public class KrigingTests
{
    private static readonly Nodes WithGap = NodeSets.Grid(Cube(1), 41).Where(p => Math.Abs(p[0]) > 0.49);

    [Fact]
    public void It_meets_smooth_data_and_its_band_holds_the_function_in_a_gap()
    {
        static double Wave(double[] p) => Math.Sin(2 * p[0]) + (p[0] * p[0] / 2);
        Kriging kriging = KrigingOf(Wave, WithGap);
        Near(Wave([0.75]), kriging.At([0.75]).Mean, 1e-3);
        foreach (double x in new[] { -0.3, 0, 0.2 })
        {
            (double mean, double standardError) = kriging.At([x]);
            Near(Wave([x]), mean, 2 * standardError);
            Assert.InRange(standardError, 5 * kriging.At([0.75]).StandardError, 0.5);
        }
    }

    [Fact]
    public void Between_two_nodes_the_middle_gets_their_mean() =>
        Near(0.5, KrigingOf(p => p[0], Line(0, 1)).At([0.5]).Mean, 1e-2);

    [Fact]
    public void Noise_shows_no_trend_and_a_noisy_function_does()
    {
        Nodes nodes = NodeSets.Halton(Square, 200);
        Assert.True(KrigingOf(Noisy(_ => 0, 0.3), nodes).ShowsNoTrend);
        Assert.False(KrigingOf(Noisy(p => Math.Sin(3 * p[0]), 0.1), nodes).ShowsNoTrend);
    }

    private static Kriging KrigingOf(Func<double[], double> function, Nodes nodes)
    {
        Problem problem = ValuesOf(function, nodes);
        var layout = RowLayout.Of(problem.InnerProduct.Blocks, 1);
        var cloud = new NodeCloud(layout, Pipeline.Fit(problem, 0).Model.Support.Box, []);
        return new Kriging(cloud, Array.ConvertAll(cloud.Addresses, address => address.ValueIn(problem)!.Value));
    }
}
