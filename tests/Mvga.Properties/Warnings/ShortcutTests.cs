namespace Mvga.Properties.Warnings;

/// <summary>Fits of too low a degree that cut across a gap in which the function has a peak.</summary>
public class ShortcutTests
{
    private static readonly Dictionary<string, (Func<double[], double> Truth, Nodes Nodes, int Degree)> Peaks = new()
    {
        ["a parabola with a far node"] = (p => p[0] * (12 - p[0]), Stretch(0, 0.1, 30).Concat(Line(12)), 1),
        ["a throw without its apex"] = (
            p => (19.6 * p[0]) - (4.9 * p[0] * p[0]),
            Stretch(0, 0.3, 10).Concat(Stretch(3.7, 4, 10)),
            1
        ),
        ["the flanks of a bell"] = (
            p => Math.Exp(-p[0] * p[0] / 2),
            Stretch(-3, -1.5, 20).Concat(Stretch(1.5, 3, 20)),
            2
        ),
        ["the two rims of a valley"] = (
            p => (p[0] * p[0]) + (0.02 * p[1]),
            NodeSets.Grid(Square, 81, 6).Where(p => Math.Abs(p[0]) > 0.84),
            1
        ),
    };

    public static TheoryData<string> Names => [.. Peaks.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_fit_that_misses_the_peak_is_told_to_raise_its_degree(string name)
    {
        (Func<double[], double> truth, Nodes nodes, int degree) = Peaks[name];
        Problem problem = ValuesOf(truth, nodes);
        foreach (Approximant fit in new[] { Pipeline.Fit(problem, degree), Pipeline.FitStream([problem], degree) })
        {
            Warns(fit, WarningKind.Oscillation);
            Assert.EndsWith("Raise the degree, or add nodes there.", fit.Report.Warnings[0].Message);
        }
    }

    [Fact]
    public void The_higher_degree_finds_the_apex_of_the_throw()
    {
        (Func<double[], double> truth, Nodes nodes, _) = Peaks["a throw without its apex"];
        Approximant fit = Pipeline.Fit(ValuesOf(truth, nodes), 2);
        Trusted(fit);
        Near(19.6, fit.EvaluateAt(2), 1e-10);
    }

    [Fact]
    public void A_chosen_degree_that_misses_the_peak_gets_one_warning()
    {
        (Func<double[], double> truth, Nodes nodes, _) = Peaks["a throw without its apex"];
        Problem problem = ValuesOf(Noisy(p => truth(p) + p[0], 0.1), nodes);
        Assert.Single(Pipeline.ChooseDegree(problem).Fit.Report.Warnings);
    }

    [Fact]
    public void A_line_through_two_noisy_clusters_is_quiet() =>
        Trusted(Pipeline.Fit(ValuesOf(Noisy(p => p[0] / 10, 0.3), Stretch(0, 1, 30).Concat(Stretch(9, 10, 30))), 1));

    private static Nodes Stretch(double from, double to, int count) => NodeSets.Grid(Domain.Interval(from, to), count);
}
