using static Mvga.Properties.Choosing.Surrogates;

namespace Mvga.Properties.Choosing;

/// <summary>Designs for response surfaces, whose centre alone decides the curvature.</summary>
public class DesignTests
{
    private const double Noise = 0.2;

    [Theory]
    [InlineData(2, 1.414)]
    [InlineData(2, 1.4142135623730951)]
    [InlineData(3, 1.682)]
    [InlineData(4, 2)]
    public void A_central_composite_design_gets_its_quadratic(int factors, double star)
    {
        double[][] levels = ThreeLevels(factors);
        IEnumerable<double[]> corners = levels.Where(run => Active(run) == factors);
        IEnumerable<double[]> axial = levels.Where(run => Active(run) == 1);
        GetsItsQuadratic([.. corners, .. axial.Select(run => Array.ConvertAll(run, x => star * x))]);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void A_Box_Behnken_design_gets_its_quadratic(int factors) =>
        GetsItsQuadratic([.. ThreeLevels(factors).Where(run => Active(run) == 2)]);

    private static void GetsItsQuadratic(double[][] outerRuns)
    {
        static double Yield(double[] p) =>
            80 + p[0] + (0.4 * p[0] * p[1]) - p.Index().Sum(x => (1 + (0.3 * x.Index)) * x.Item * x.Item);

        int factors = outerRuns[0].Length;
        var runs = Nodes.FromRows([.. outerRuns, .. Enumerable.Repeat(new double[factors], 4)]);
        for (int seed = 0; seed < 5; seed++)
        {
            var problem = Problem.Of(Measure(Yield, runs, Noise, seed));
            foreach (Approximant fit in new[] { Pipeline.Fit(problem), Pipeline.ChooseDegree(problem).Fit })
            {
                Assert.Equal(2, fit.Space.Degree);
                Assert.Empty(fit.Report.Warnings);
                double[] between = [.. Enumerable.Repeat(0.4, factors)];
                Assert.Equal(Yield(between), fit.EvaluateAt(between), 2 * Noise);
            }
        }
    }

    private static int Active(double[] run) => run.Count(x => x != 0);

    private static double[][] ThreeLevels(int factors) =>
        factors == 0
            ?
            [
                [],
            ]
            :
            [
                .. ThreeLevels(factors - 1)
                    .SelectMany(run => new double[][] { [.. run, -1], [.. run, 0], [.. run, 1] }),
            ];
}
