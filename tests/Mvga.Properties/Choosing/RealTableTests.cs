using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace Mvga.Properties.Choosing;

/// <summary>Public tables, whose rows hold the inputs, the value and a fold.</summary>
public class RealTableTests(ITestOutputHelper output)
{
    /// <summary>The bounds are 1.3 times the error of a Gaussian process on the same folds, and 0.1 °C for ntc.</summary>
    [ReferenceTheory]
    [InlineData("ntc", 0.1)]
    [InlineData("dt670", 1.3 * 0.09)]
    [InlineData("eckerle4", 1.3 * 0.0074)]
    [InlineData("enso", 1.3 * 2.59)]
    [InlineData("hahn1", 1.3 * 0.0884)]
    public void Held_out_rows_are_predicted_and_covered(string name, double bound)
    {
        double[][] table = ReferenceData.RowsOf($"tables/{name}.csv");
        List<(double Error, bool IsCovered)> rows = [];
        foreach (IGrouping<double, double[]> fold in table.GroupBy(row => row[^1]))
        {
            Prediction band = Pipeline.Fit(ProblemOf(table.Except(fold))).PredictObservations(Inputs(fold));
            rows.AddRange(
                fold.Select(
                    (row, i) => (row[^2] - band.Values[i], band.Lower[i] <= row[^2] && row[^2] <= band.Upper[i])
                )
            );
        }

        output.AtMost(bound, rows.Select(row => row.Error).RootMeanSquare());
        Assert.True(rows.Count < 100 || rows.Average(row => row.IsCovered ? 1 : 0) is >= 0.9 and <= 0.98);
    }

    [ReferenceFact]
    public void A_thermistor_is_right_between_its_coldest_rows() =>
        Near(-37.9, Pipeline.Fit(ProblemOf(ReferenceData.RowsOf("tables/ntc.csv"))).EvaluateAt(175_359), 0.1);

    [ReferenceFact]
    public void A_monotone_fit_of_a_diode_is_as_close_as_a_free_one()
    {
        double[][] table = ReferenceData.RowsOf("tables/dt670.csv");
        double[][] others = [.. table.Where((_, row) => row % 5 == 2)];
        double Error(Problem problem) =>
            Surrogates.RmsError(Pipeline.Fit(problem), Inputs(others), others.Select(row => row[^2]));

        Problem free = ProblemOf(table.Except(others));
        var volts = Domain.Interval(table.Min(row => row[0]), table.Max(row => row[0]));
        AtMost(1.3 * Error(free), Error(free.And(Condition.AtMost(Operator.Partial(0), volts, 0))));
    }

    [ReferenceFact]
    public void Vapour_pressures_over_six_decades_are_met_within_a_fifth()
    {
        double[][] table = ReferenceData.RowsOf("tables/pressure.csv");
        Condition values = ProblemOf(table).Conditions[0];
        Approximant fit = Pipeline.Fit(Problem.Of(values.WithWeights(values.Data.Select(y => 1 / (0.02 * y)))));
        AtMost(
            0.2,
            fit.Evaluate(values.Nodes).Zip(values.Data, (fitted, given) => Math.Abs((fitted / given) - 1)).Max()
        );
    }

    private static Nodes Inputs(IEnumerable<double[]> rows) => Nodes.FromRows([.. rows.Select(row => row[..^2])]);

    private static Problem ProblemOf(IEnumerable<double[]> rows) =>
        ValuesAt(Inputs(rows), [.. rows.Select(row => row[^2])]);
}
