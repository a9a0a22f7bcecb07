using Xunit.Abstractions;
using static Mvga.Properties.Choosing.Surrogates;

namespace Mvga.Properties.Choosing;

/// <summary>How well fits with no degree predict. The figures that these print are those of docs/few-rows.md.</summary>
public class AccuracyTests(ITestOutputHelper output)
{
    private const int FreshPoints = 4000;

    [Fact]
    public void Frankes_function_from_100_points() => Compare(Franke, Halton(100, 2), 0.018);

    [Fact]
    public void The_borehole_from_200_points() => Compare(Borehole, Halton(200, 8), 0.002);

    [Theory]
    [InlineData(100, 1e-5)]
    [InlineData(200, 1e-10)]
    public void Ishigamis_function_takes_few_terms(int count, double bound)
    {
        Nodes fresh = Scattered(FreshPoints, 3, seed: 7).Map(AboutOrigin);
        Compare(Ishigami, Halton(count, 3).Map(AboutOrigin), bound, fresh);
    }

    [Fact]
    public void Few_terms_find_a_centre_of_symmetry_away_from_the_origin()
    {
        static double Shifted(double[] p) => Ishigami(AboutOrigin(p));
        Approximant fit = Pipeline.Fit(ValuesOf(Shifted, Halton(100, 3)));
        AtMost(1e-5, RelativeError(fit, Shifted, Scattered(500, 3, seed: 7)));
    }

    [Fact]
    public void Inputs_that_do_not_matter_do_little_harm() => Compare(Friedman, Halton(100, 10), 0.005);

    [ReferenceFact]
    public void The_engines_thrust_is_predicted_better_still_with_slopes()
    {
        double[][] table = ReferenceData.RowsOf("b777_engine.csv");
        double[][] known = [.. table.Where((_, row) => row % 7 == 0)];
        double[][] others = [.. table.Where((_, row) => row % 7 != 0)];
        Nodes nodes = Inputs(known, 3);
        Condition Slope(int axis) => Condition.Of(Operator.Partial(axis), nodes, known.Select(row => row[5 + axis]));
        double Error(Approximant fit) => RmsError(fit, Inputs(others, 3), others.Select(row => row[3]));

        var values = Problem.Of(Condition.Values(nodes, known.Select(row => row[3])));
        Problem withSlopes = values.And(Slope(0), Slope(1), Slope(2));
        double ofValues = Error(Pipeline.Fit(values));
        output.AtMost(271, ofValues);
        output.AtMost(ofValues / 2, Error(Pipeline.Fit(withSlopes)));
        output.WriteLine($"plain: {Error(Pipeline.Fit(values, FitMethod.Plain))}");
    }

    [ReferenceFact]
    public void Surveyed_heights_are_predicted_in_five_folds()
    {
        double[][] table = ReferenceData.RowsOf("topo.csv");
        double Error(Func<Problem, Approximant> fitOf)
        {
            double squares = 0;
            for (int fold = 0; fold < 5; fold++)
            {
                double[][] known = [.. table.Where((_, row) => row % 5 != fold)];
                double[][] others = [.. table.Where((_, row) => row % 5 == fold)];
                Approximant fit = fitOf(Problem.Of(Condition.Values(Inputs(known, 2), known.Select(row => row[2]))));
                squares += others.Length * Math.Pow(RmsError(fit, Inputs(others, 2), others.Select(row => row[2])), 2);
            }

            return Math.Sqrt(squares / table.Length);
        }

        output.AtMost(22.8, Error(Pipeline.Fit));
        output.WriteLine($"plain: {Error(problem => Pipeline.Fit(problem, FitMethod.Plain))}");
    }

    [Theory]
    [InlineData(FitMethod.Plain)]
    [InlineData(FitMethod.Penalized)]
    [InlineData(FitMethod.FewTerms)]
    [InlineData(null)]
    public void Bands_cover_the_truth_about_as_often_as_they_say(FitMethod? method)
    {
        double MeanCoverage(Func<double[], double> function, int rows, int dimension, double noise, int trials)
        {
            double OfTrial(int seed)
            {
                var problem = Problem.Of(Measure(function, Scattered(rows, dimension, seed), noise, seed + 1000));
                Approximant fit = method is { } named ? Pipeline.Fit(problem, named) : Pipeline.Fit(problem);
                return Coverage(fit, function, Scattered(100, dimension, seed + 2000));
            }

            return Enumerable.Range(1, trials).Average(OfTrial);
        }

        double[] coverages =
        [
            MeanCoverage(p => Math.Exp(p[0]) * Math.Sin(7 * p[0]), rows: 40, dimension: 1, noise: 0.1, trials: 60),
            MeanCoverage(Franke, rows: 60, dimension: 2, noise: 0.03, trials: 10),
            MeanCoverage(Franke, rows: 60, dimension: 2, noise: 0, trials: 10),
        ];
        output.WriteLine($"{method}: {string.Join(", ", coverages)}");
        Assert.All(coverages, coverage => Assert.InRange(coverage, 0.87, 0.99));
    }

    [Fact]
    public void The_prediction_error_is_that_of_a_new_measurement()
    {
        const double Noise = 0.05;
        Approximant fit = Pipeline.Fit(Problem.Of(Measure(Franke, Halton(200, 2), Noise)));
        Nodes fresh = Scattered(FreshPoints, 2, seed: 7);
        double actual = double.Hypot(RmsError(fit, fresh, fresh.Sample(Franke)), Noise);
        Near(actual, fit.Report.PredictionError!.Value, 0.2 * actual);
        Near(Noise, fit.Report.ResidualStandardDeviation, 0.2 * Noise);
    }

    [Theory]
    [InlineData(FitMethod.Plain)]
    [InlineData(FitMethod.Penalized)]
    [InlineData(FitMethod.FewTerms)]
    public void All_of_many_rows_are_used_though_the_choice_is_made_on_a_sample(FitMethod method)
    {
        static double Function(double[] p) => Math.Sin(3 * p[0]) * Math.Exp(p[1]);
        const double Noise = 0.1;
        Approximant fit = Pipeline.Fit(Problem.Of(Measure(Function, Scattered(20_000, 2, seed: 1), Noise)), method);
        Nodes fresh = Scattered(500, 2, seed: 7);

        // A fit of twenty terms to the sample alone would err by Noise × √(20 / 640), which is 0.018.
        AtMost(0.006, RmsError(fit, fresh, fresh.Sample(Function)));
        Assert.Equal(20_000, fit.Report.RowCount);
        Near(Noise, fit.Report.PredictionError!.Value, 0.1 * Noise);
    }

    [Fact]
    public void A_penalized_fit_with_more_terms_than_its_many_rows_reports_a_true_error()
    {
        Approximant fit = Pipeline.Fit(ValuesOf(Franke, Halton(750, 2)), FitMethod.Penalized);
        Nodes fresh = Scattered(FreshPoints, 2, seed: 7);
        double actual = RmsError(fit, fresh, fresh.Sample(Franke));
        Assert.InRange(fit.Report.PredictionError!.Value, actual / 5, 5 * actual);
        AtMost(1e-4, actual);
    }

    private static Nodes Inputs(double[][] rows, int count) =>
        Nodes.FromRows(Array.ConvertAll(rows, row => row[..count]));

    private void Compare(Func<double[], double> function, Nodes nodes, double bound, Nodes? fresh = null)
    {
        Nodes points = fresh ?? Scattered(FreshPoints, nodes.Dimension, seed: 7);
        Problem problem = ValuesOf(function, nodes);
        Approximant fit = Pipeline.Fit(problem);
        double plain = RelativeError(Pipeline.ChooseDegree(problem).Fit, function, points);
        output.WriteLine($"{fit.Report.Method}; plain: {plain}");
        output.AtMost(bound, RelativeError(fit, function, points));
        (double Low, double High)[] ranges =
        [
            .. Enumerable.Range(0, nodes.Dimension).Select(nodes.Column).Select(x => (x.Min(), x.Max())),
        ];
        Nodes inside = points.Where(p => p.Zip(ranges).All(x => x.Second.Low <= x.First && x.First <= x.Second.High));
        AtMost(0.1, fit.IsSupported(inside).Average(isSupported => isSupported ? 0 : 1));
        Trusted(fit);
    }
}
