using Mvga.Bases.Tiles;
using Mvga.Assessment.Swings;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Properties.Warnings;

public class SecondOpinionTests
{
    private static readonly Nodes WithGap = NodeSets.Grid(Cube(1), 41).Where(p => Math.Abs(p[0]) > 0.49);

    [Fact]
    public void It_meets_smooth_data_and_its_band_holds_the_function_in_a_gap()
    {
        static double Wave(double[] p) => Math.Sin(2 * p[0]) + (p[0] * p[0] / 2);
        SecondOpinion opinion = OpinionOf(Wave, WithGap);
        Near(Wave([0.75]), opinion.At([0.75]).Mean, 1e-3);
        foreach (double x in new[] { -0.3, 0, 0.2 })
        {
            (double mean, double standardError) = opinion.At([x]);
            Near(Wave([x]), mean, 2 * standardError);
            Assert.InRange(standardError, 5 * opinion.At([0.75]).StandardError, 0.5);
        }
    }

    [Fact]
    public void Between_two_nodes_the_middle_gets_their_mean() =>
        Near(0.5, OpinionOf(p => p[0], Line(0, 1)).At([0.5]).Mean, 1e-2);

    [Fact]
    public void Noise_shows_no_trend_and_a_noisy_function_does()
    {
        Nodes nodes = NodeSets.Halton(Square, 200);
        Assert.True(OpinionOf(Noisy(_ => 0, 0.3), nodes).ShowsNoTrend);
        Assert.False(OpinionOf(Noisy(p => Math.Sin(3 * p[0]), 0.1), nodes).ShowsNoTrend);
    }

    [Fact]
    public void A_ridge_that_runs_aslant_through_a_hole_keeps_most_of_its_height()
    {
        static double Ridge(double[] p) => Math.Exp(-8 * Math.Pow(p[0] - p[1], 2));
        SecondOpinion opinion = OpinionOf(Ridge, NodeSets.Halton(Square - Domain.Disk(0.5), 200));
        Near(1, opinion.At([0, 0]).Mean, 0.05);
    }

    [Fact]
    public void The_gradients_of_a_kriged_plane_are_its_slopes()
    {
        Nodes nodes = NodeSets.Grid(Square, 9, 9);
        Block coordinates = Block.Zeros(nodes.Count, 2);
        foreach (int axis in new[] { 0, 1 })
        {
            nodes.Sample(p => p[axis]).CopyTo(coordinates.Column(axis));
        }

        using Scratch.Scope scope = Scratch.Open();
        Block gradients = new Kriging(coordinates, nodes.Sample(p => (2 * p[0]) - p[1])).GradientsAtNodes();
        Assert.All(gradients.Column(0).ToArray(), slope => Near(2, slope, 0.1));
        Assert.All(gradients.Column(1).ToArray(), slope => Near(-1, slope, 0.1));
    }

    [Fact]
    public void Values_that_are_all_zero_give_zero() =>
        Assert.Equal(0, OpinionOf(_ => 0, NodeSets.Halton(Square, 20)).At([0.1, 0.2]).Mean);

    private static SecondOpinion OpinionOf(Func<double[], double> function, Nodes nodes)
    {
        Problem problem = ValuesOf(function, nodes);
        var layout = RowLayout.Of(problem.InnerProduct.Blocks, 1);
        var cloud = new NodeCloud(layout, Pipeline.Fit(problem, 0).Model.Support.Box, []);
        return new SecondOpinion(cloud, Array.ConvertAll(cloud.Addresses, address => address.ValueIn(problem)!.Value));
    }
}
