using Mvga.Testing;

namespace Mvga.Properties.Stages;

public class ManyOutputsTests
{
    [Fact]
    public void Many_outputs_get_the_fits_and_reports_that_they_would_alone() =>
        new Law("FitEach agrees with Fit", 1e-10, test =>
        {
            var random = new Random(test.Seed);
            Problem rows = test.ToProblem();
            Nodes points = test.PointsBetweenNodes();

            // The outputs differ in size by many powers of ten, and one is zero.
            double SizeOf(int output) => output == 3 ? 0 : Math.Pow(10, 10 * (output - 10));
            Condition Noise(Condition condition, int output) =>
                condition.WithData(condition.Nodes.Sample(_ => SizeOf(output) * random.NextDouble()));

            Problem[] outputs =
            [
                .. Enumerable.Range(0, 20).Select(i => Problem.Of([.. rows.Conditions.Select(c => Noise(c, i))])),
            ];
            double[] Summary(Approximant fit) =>
                [fit.Report.ResidualStandardDeviation, fit.Report.Residuals[^1].Largest, .. fit.Evaluate(points)];
            double ErrorOfOutput(Approximant fit, int i) =>
                LargestError(Summary(Pipeline.Fit(outputs[i], test.Degree)), Summary(fit))
                / Math.Max(SizeOf(i), double.Epsilon);

            return Pipeline.FitEach(outputs, test.Degree).Select(ErrorOfOutput).Max();
        }).Check(25);

    [Fact]
    public void Many_smooth_outputs_keep_every_digit_on_any_number_of_threads()
    {
        static Func<double[], double> Wave(int phase) => p => Math.Sin(p[0] + p[1] + phase);

        Nodes nodes = NodeSets.Random(Disk, 3000);
        Nodes points = NodeSets.Halton(Domain.Disk(0.98), 100);
        Problem[] outputs = [.. Enumerable.Range(0, 40).Select(phase => ValuesOf(Wave(phase), nodes))];
        var fits = Pipeline.FitEach(outputs, 20);
        var serial = Pipeline.FitEach(outputs, 20, FitOptions.Default.WithMaxThreads(1));
        for (int phase = 0; phase < outputs.Length; phase++)
        {
            AtMost(2e-14, ErrorOf(fits[phase], Wave(phase), points));
            Assert.Equal(serial[phase].Evaluate(points), fits[phase].Evaluate(points));
            Trusted(fits[phase]);
        }
    }
}
