namespace Mvga.Properties.Warnings;

/// <summary>Fits whose rows are equations or directional slopes, which can all but miss some function.</summary>
public class OperatorDataTests
{
    private static readonly Operator Slope = Operator.Partial(0);
    private static readonly Nodes Times = NodeSets.Grid(Domain.Interval(0, 1), 40);
    private static readonly Condition StartsAtOne = Condition.Values(Line(0), [1]).AsExact();

    [Fact]
    public void A_spring_is_followed_from_its_initial_values()
    {
        var spring = Problem.Of(
            Zero(Operator.Partial(0, 0) + (400 * Operator.Value), Times),
            StartsAtOne,
            Zero(Slope, Line(0)).AsExact()
        );
        Approximant resolved = Pipeline.Fit(spring, 22);
        AtMost(1e-3, ErrorOf(resolved, p => Math.Cos(20 * p[0]), Times));
        Trusted(resolved);
    }

    [Fact]
    public void Noise_in_the_source_of_an_equation_is_not_taken_for_too_low_a_degree()
    {
        Nodes many = NodeSets.Grid(Domain.Interval(0, 1), 2000);
        Condition forced = Condition.Sample(Slope + Operator.Value, many, Noisy(_ => 0, 1));
        Approximant fit = Pipeline.Fit(Problem.Of(forced, StartsAtOne), 8);
        AtMost(0.05, ErrorOf(fit, p => Math.Exp(-p[0]), Times));
        Trusted(fit);
    }

    [Fact]
    public void The_rows_of_an_equation_are_no_outliers()
    {
        Approximant decay = Pipeline.Fit(Growth(-20), 16);
        AtMost(1e-5, ErrorOf(decay, p => Math.Exp(-20 * p[0]), Times));
        Trusted(decay);
    }

    [Theory]
    [InlineData(0.002, false)]
    [InlineData(1.5, true)]
    public void Slopes_must_look_in_more_than_one_direction(double fan, bool isHeld)
    {
        static double Terrain(double[] p) => (p[0] * p[0]) + p[1];
        Nodes nodes = NodeSets.Halton(Domain.Box([0, 0], [1, 1]), 40);
        double[] angles = nodes.Sample(Noisy(_ => 0.5, fan));
        double[] noise = nodes.Sample(Noisy(_ => 0, 0.01, seed: 2));
        double SlopeAt(double angle, int node) =>
            (2 * nodes[node, 0] * Math.Cos(angle)) + Math.Sin(angle) + noise[node];
        Nodes directions = Nodes.FromColumns([.. angles.Select(Math.Cos)], [.. angles.Select(Math.Sin)]);
        var survey = Problem.Of(
            Condition.Of(Operator.Directional(directions), nodes, angles.Select(SlopeAt)),
            Condition.Sample(Operator.Value, nodes.Subset([0]), Terrain).AsExact()
        );

        Approximant fit = Pipeline.Fit(survey, 4);
        Assert.Equal(isHeld, ErrorOf(fit, Terrain, nodes) < 0.05);
        Assert.Equal(isHeld, fit.Report.Warnings.IsEmpty);
    }

    private static Problem Growth(double rate) => Problem.Of(Zero(Slope - (rate * Operator.Value), Times), StartsAtOne);
}
