using System.Globalization;
using Mvga.Data;
using Xunit.Abstractions;

namespace Mvga.Properties.Fitting;

/// <summary>NIST's certified regressions, an engine table and a comet's orbit.</summary>
public class ReferenceDataTests(ITestOutputHelper output)
{
    [ReferenceTheory]
    [InlineData("Filip", 13)]
    [InlineData("Pontius", 13)]
    [InlineData("Wampler1", 14)]
    [InlineData("Wampler2", 13)]
    [InlineData("Wampler3", 14)]
    [InlineData("Wampler4", 14)]
    [InlineData("Wampler5", 14)]
    public void Coefficients_and_statistics_have_NISTs_certified_digits(string name, double digits)
    {
        var nist = new Nist(name);
        Approximant fit = Pipeline.Fit(nist.Problem, nist.Parameters.Length - 1);
        MonomialForm form = fit.ToMonomials();
        double worst = nist
            .Parameters.Zip(form.Coefficients, (certified, found) => Math.Abs((found / certified[0]) - 1))
            .Max();
        output.WriteLine($"{name}: {Math.Min(15, -Math.Log10(worst)):F1} digits");
        AtMost(Math.Pow(10, -digits), worst);
        Near(nist.Certified("R-Squared"), fit.Report.RSquared, 1e-13);
        Near(
            nist.Certified("Standard Deviation"),
            fit.Report.ResidualStandardDeviation,
            (1e-12 * nist.Certified("Standard Deviation")) + (name is "Wampler1" or "Wampler2" ? 1e-14 : 0)
        );
        Assert.All(nist.Parameters.Zip(form.StandardErrors), pair =>
            Near(pair.First[1], pair.Second, pair.First[1] == 0 ? 1e-14 : 1e-11 * pair.First[1])
        );

        // The noise of Wampler5 is as large as the range of its data.
        Assert.Equal(name == "Wampler5", !fit.Report.Warnings.IsEmpty);
    }

    [ReferenceFact]
    public void A_line_constrained_through_the_origin_is_NISTs_NoInt1()
    {
        var nist = new Nist("NoInt1");
        Approximant fit = Pipeline.Fit(nist.Problem.And(Condition.Values(Line(0), [0]).AsExact()), 1);
        Near(
            [
                0,
                nist.Parameters[0][0],
                nist.Parameters[0][1],
                nist.Certified("Standard Deviation"),
                nist.Certified("R-Squared"),
            ],
            [
                fit.EvaluateAt(0),
                fit.ToMonomials().Coefficient(1),
                fit.ToMonomials().StandardError(1),
                fit.Report.ResidualStandardDeviation,
                fit.Report.RSquared,
            ],
            1e-13
        );
    }

    [ReferenceTheory]
    [InlineData(4, 1152.4328221, 5e-8)]
    [InlineData(1, 14552.150661, 5e-7)]
    public void Every_seventh_engine_state_predicts_the_thrust_of_the_others(
        int conditions,
        double rms,
        double lastDigit
    )
    {
        ColumnRoles roles = ColumnRoles
            .Of(["mach", "alt_km", "throttle"], "thrust")
            .WithDerivative("dthrust_dmach", Operator.Partial(0))
            .WithDerivative("dthrust_dalt", Operator.Partial(1))
            .WithDerivative("dthrust_dthrottle", Operator.Partial(2));
        Near(
            rms,
            Math.Sqrt(
                HeldOutErrors("b777_engine.csv", roles, conditions, step: 7, degree: 7).Average(error => error * error)
            ),
            lastDigit
        );
    }

    [ReferenceTheory]
    [InlineData(2, 1.578070e-6, 5e-13)]
    [InlineData(1, 1.093417e-3, 5e-10)]
    public void Every_second_position_of_the_comet_predicts_the_others(
        int conditions,
        double largest,
        double lastDigit
    ) =>
        Near(
            largest,
            HeldOutErrors(
                    "horizons_halley.csv",
                    ColumnRoles.Of(["jd_tdb"], "x").WithDerivative("vx", Operator.Partial(0)),
                    conditions,
                    step: 2,
                    degree: 50
                )
                .Max(Math.Abs),
            lastDigit
        );

    private static IEnumerable<double> HeldOutErrors(
        string file,
        ColumnRoles roles,
        int conditions,
        int step,
        int degree
    )
    {
        Problem all = Table.Open(ReferenceData.PathOf(file)).Read(roles).Problem;
        ILookup<bool, int> rows = Enumerable.Range(0, all.Conditions[0].Nodes.Count).ToLookup(row => row % step == 0);
        Approximant fit = Pipeline.Fit(
            Problem.Of([.. all.Conditions.Take(conditions).Select(condition => condition.Subset([.. rows[true]]))]),
            degree
        );
        Condition others = all.Conditions[0].Subset([.. rows[false]]);
        return fit.Evaluate(others.Nodes).Zip(others.Data, (value, truth) => value - truth);
    }

    private sealed class Nist(string name)
    {
        private readonly string[] _header =
        [
            .. File.ReadLines(ReferenceData.PathOf($"nist/{name}.dat")).Take(60).Select(line => line.Trim()),
        ];

        public Problem Problem =>
            Table
                .Open(ReferenceData.PathOf($"nist/{name}.dat"), TableOptions.Default.WithSkippedLines(60))
                .Read(ColumnRoles.Of(["2"], "1"))
                .Problem;

        /// <summary>The estimate and the standard deviation of each.</summary>
        public double[][] Parameters =>
            [
                .. _header
                    .Where(line => line is ['B', >= '0' and <= '9', ..])
                    .Select(line =>
                        Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..], Number)
                    ),
            ];

        public double Certified(string label) =>
            Number(_header.Last(line => line.StartsWith(label + " ", StringComparison.Ordinal))[label.Length..]);

        private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }
}
