using System.Text.Json;
using Mvga.Data;

namespace Mvga.Properties.Tables;

/// <summary>mvga fit.</summary>
public sealed class CommandTests : IDisposable
{
    /// <summary>
    /// Its least-squares line is 0.5 + 1.4 x, with a residual variance of 0.1 and so standard errors √0.15 and √0.02.
    /// </summary>
    private const string Straight = "x,y\n1,2\n2,3\n3,5\n4,6\n";

    private readonly Shell _shell = new();

    private TemporaryFolder Folder => _shell.Folder;

    public void Dispose() => _shell.Dispose();

    [Fact]
    public void Slopes_are_balanced_so_that_the_units_of_an_input_do_not_matter()
    {
        double FitIn(double unit, string options)
        {
            string table = _shell.Write("t.csv", "x,y,dy", NodeSets.Grid(Domain.Interval(0, 2 * unit), 15), x =>
                [Math.Exp(x[0] / unit) + (0.01 * Math.Sin(99 * x[0] / unit)), Math.Exp(x[0] / unit) / unit]
            );
            _shell.Fit(table, $"--inputs x --value y --derivatives dy {options}").Prints();
            return _shell.Model.EvaluateAt(0.3 * unit);
        }

        Assert.All(["--degree 2", "--max-degree 3", ""], options =>
            Near(FitIn(1, options), FitIn(1024, options), 1e-9)
        );
    }

    [Fact]
    public void Logarithmic_scales_can_be_asked_for_left_to_the_choice_or_forbidden()
    {
        Nodes decades = NodeSets.Grid(Domain.Interval(0, 5), 26).Map(power => [Math.Pow(10, power[0])]);
        string table = _shell.Write("t.csv", "x,y", decades, x => [3 * Math.Sqrt(x[0])]);
        _shell
            .Fit(table, "--inputs x --value y --log x,y --degree 1")
            .Prints("x is on a logarithmic", "y is on a logarithmic", "0.5*ln(x)");
        Near(60, _shell.Model.EvaluateAt(400), 1e-11);

        _shell.Fit(table, "--inputs x --value y").Prints("x is on a logarithmic");
        Near(60, _shell.Model.EvaluateAt(400), 1e-6);
        _shell.Fit(table, "--inputs x --value y --linear y").Prints();
        Assert.Equal(AxisScale.Linear, _shell.Model.ValueScale);
        Assert.DoesNotContain("logarithmic scale", _shell.Fit(table, "--inputs x --value y --no-log").Prints().Output);
    }

    [Fact]
    public void A_bound_on_the_value_holds_between_the_rows()
    {
        string table = _shell.Write("t.csv", "x,y", NodeSets.Grid(Domain.Interval(-1, 1), 30), x => [x[0] > 0 ? 1 : 0]);
        _shell.Fit(table, "--inputs x --value y --at-least 0 --at-most 1,0").Prints();
        double[] values = _shell.Model.Evaluate(NodeSets.Grid(Domain.Interval(-1, 1), 2001));
        AtMost(0.5 + 1e-6, values.Max(value => Math.Abs(value - 0.5)));
        Assert.InRange(_shell.Model.Report.RSquared, 0.8, 1);
    }

    [Fact]
    public void It_finds_the_degree_and_predicts()
    {
        string points = Folder.Write("at.csv", "B;A\n0,5;-0,5\n");
        _shell
            .Fit(WriteCubic(40), $"--inputs a,b --value f --derivatives _,df_db --predict \"{points}\"")
            .Prints("f = a^2*b");
        Assert.Equal(3, _shell.Model.Space.Degree);
        Near(0.125, Table.Open(Folder.PathOf("fits/cubic-f-predictions.csv")).ReadNodes("f")[0, 0], 1e-13);
    }

    [Fact]
    public void A_line_is_printed_with_its_standard_errors_and_its_worst_rows()
    {
        _shell.Input = Straight;
        Shell.Outcome outcome = _shell
            .Fit("-", "--inputs x --value y --degree 1")
            .Prints("y = 0.5 + 1.4*x", "stdin-y.mvga");
        Assert.Matches(@"1 +0\.5 +0\.3873\n +x +1\.4 +0\.1414\n", outcome.Output);
        Assert.Matches(@"residual\n(.*\n)? +3 +2 +3 +3\.3 +-0\.3\n", outcome.Output);
        Assert.Empty(outcome.Errors);
    }

    [Fact]
    public void A_formula_whose_terms_would_cancel_is_given_in_centred_inputs()
    {
        const double Middle = 1.7e12 + 1000;
        Nodes times = NodeSets.Grid(Domain.Interval(Middle - 1000, Middle + 1000), 11);
        string table = _shell.Write("t.csv", "t,v", times, t => [3 + Math.Pow((t[0] - Middle) / 1000, 2)]);
        _shell.Fit(table, "--inputs t --value v --degree 2").Prints("v = 3 + t'^2", "t' = (t - 1700000001000) / 1000");
    }

    [Fact]
    public void The_residuals_and_the_report_are_written_for_programs()
    {
        _shell
            .Fit(
                Folder.Write("t.csv", Straight.Replace("x,y", "=x,\"y \"\"</b>\"") + "5,\n"),
                "--inputs 1 --value 2 --degree 1 --skip-incomplete --residuals --json"
            )
            .Prints("skipped 1 incomplete (line 6)");
        string stem = Path.ChangeExtension(_shell.ModelPath, null);
        Nodes residuals = Table.Open($"{stem}-residuals.csv").ReadNodes("line", "residual", "leverage");
        Near([2, 0.1, 0.7, 3, -0.3, 0.3, 4, 0.3, 0.3, 5, -0.1, 0.7], residuals.ToRows().SelectMany(row => row), 1e-14);
        Assert.StartsWith("line,'=x,", File.ReadAllText($"{stem}-residuals.csv"));

        using var report = JsonDocument.Parse(File.ReadAllText($"{stem}-report.json"));
        Assert.Equal("y \"</b>", report.RootElement.GetProperty("value").GetString());
        Near(
            Math.Sqrt(0.02),
            report.RootElement.GetProperty("terms")[1].GetProperty("standardError").GetDouble(),
            1e-14
        );
        Near(0.98, report.RootElement.GetProperty("rSquared").GetDouble(), 1e-14);
    }

    [Fact]
    public void Sigmas_weight_values_and_derivatives()
    {
        // The slope is the weighted mean of 1 from the values, with variance 2, and 4 from the derivative, with
        // variance 4.
        string table = Folder.Write("line.csv", "x,y,s,dy,ds\n0,0,1,4,2\n1,1,1,,\n");
        _shell
            .Fit(
                table,
                "--inputs x --value y --sigma s --derivatives dy --derivative-sigmas ds --degree 1 --known-sigmas"
            )
            .Prints();
        Near(2, _shell.Model.ToMonomials().Coefficient(1), 1e-14);
        Near(Math.Sqrt(4.0 / 3), _shell.Model.ToMonomials().StandardError(1), 1e-14);
    }

    [Fact]
    public void Several_values_get_a_model_each_under_names_that_never_clash()
    {
        string table = _shell.Write("t.csv", "x,σ/m,σ*m", Line(0, 1, 2, 3), x => [2 * x[0], 3 * x[0]]);
        _shell.Fit(table, "--inputs x --value σ/m,σ*m --degree 1").Prints();
        Near(2, Approximant.Load(Folder.PathOf("fits/t-σ_m.mvga")).EvaluateAt(1), 1e-14);
        Near(3, Approximant.Load(Folder.PathOf("fits/t-σ_m~3.mvga")).EvaluateAt(1), 1e-14);
    }

    [Theory]
    [InlineData("--terms a^2*b", 1)]
    [InlineData("--terms \"1 + b + a*a*b\"", 3)]
    [InlineData("--degree 2,1", 6)]
    [InlineData("--degree 3 --interactions 1", 7)]
    public void Options_choose_the_terms(string options, int count)
    {
        _shell.Fit(WriteCubic(20), $"--inputs a,b --value f {options}").Prints();
        Assert.Equal(count, _shell.Model.Space.Size);
        Assert.Equal(count != 7, _shell.Model.Space.Contains(MultiIndex.Of(2, 1)));
    }

    [Fact]
    public void An_outlier_is_named_by_its_line_and_a_loss_resists_it_with_no_degree_given()
    {
        var noise = new Random(1);
        Nodes nodes = NodeSets.Grid(Domain.Interval(0, 3), 61);
        string table = _shell.Write("t.csv", "x,y", nodes, x =>
            [x[0] == 1.5 ? 400 : Math.Sin(2 * x[0]) + (0.01 * noise.NextDouble())]
        );
        _shell.Fit(table, "--inputs x --value y --degree 5 --json").Prints("line 32 ", "--loss bisquare");
        using var report = JsonDocument.Parse(File.ReadAllText(Folder.PathOf("fits/t-y-report.json")));
        JsonElement warning = report
            .RootElement.GetProperty("warnings")
            .EnumerateArray()
            .Single(each => each.GetProperty("kind").ValueEquals("Outliers"));
        Assert.Equal(
            (1.5, 400),
            (warning.GetProperty("place")[0].GetDouble(), warning.GetProperty("value").GetDouble())
        );
        Assert.Equal(_shell.Model.Report.ErrorEstimate, report.RootElement.GetProperty("errorEstimate").GetDouble());

        _shell.Fit(table, "--inputs x --value y --loss bisquare").Prints();
        AtMost(0.02, ErrorOf(_shell.Model, x => Math.Sin(2 * x[0]), nodes));
    }

    [Theory]
    [InlineData("--degree 9 --increasing", 1)]
    [InlineData("--decreasing", -1)]
    public void A_monotone_fit_is_so_between_the_rows_too(string option, int sign)
    {
        string table = _shell.Write("t.csv", "x,y", NodeSets.Grid(Domain.Interval(-1, 1), 30), x =>
            [sign * Math.Tanh(20 * x[0])]
        );
        _shell.Fit(table, $"--inputs x --value y {option} x").Prints();
        double[] slopes = _shell.Model.Evaluate(Operator.Partial(0), NodeSets.Grid(Domain.Interval(-1, 1), 5001));
        AtMost(1e-5, slopes.Max(slope => -sign * slope));
        Assert.InRange(_shell.Model.Report.RSquared, 0.9, 1);
    }

    [Fact]
    public void Many_rows_are_streamed_with_progress()
    {
        string table = WriteCubic(21_000);
        File.AppendAllText(table, "# the end\n");
        Shell.Outcome outcome = _shell
            .Fit(table, "--inputs a,b --value f --derivatives _,df_db --max-degree 3")
            .Prints("sample of 20,000", "line 21002");
        Assert.Equal((3, 42_000), (_shell.Model.Space.Degree, _shell.Model.Report.RowCount));
        Near(0.125, _shell.Model.EvaluateAt(-0.5, 0.5), 1e-13);
        Assert.Matches(@"pass 2: [\d,]+ rows of 42,000", outcome.Errors);
    }

    [Fact]
    public void No_input_is_replaced_even_through_a_linked_folder()
    {
        Directory.CreateDirectory(Folder.PathOf("real"));
        Directory.CreateSymbolicLink(Folder.PathOf("fits"), Folder.PathOf("real"));
        string points = Folder.Write("real/t-y-predictions.csv", "x\n1\n");
        _shell
            .Fit(Folder.Write("t.csv", Straight), $"--inputs x --value y --predict \"{points}\"")
            .IsRefused("would replace the input");
        Assert.Equal("x\n1\n", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder.PathOf("real")))));
    }

    [Fact]
    public void A_picture_that_cannot_be_saved_fails_no_fit()
    {
        Directory.CreateDirectory(Folder.PathOf("fits/t-y.png"));
        Shell.Outcome outcome = _shell
            .Fit(Folder.Write("t.csv", Straight), "--inputs x --value y --degree 1", draws: true)
            .Prints("Saved the model");
        Assert.Contains("No picture", outcome.Errors);
    }

    [Theory]
    [InlineData("", "Name the columns")]
    [InlineData("--inputs a,c --value f", "a, b, f, df_db")]
    [InlineData("--inputs a,b --value f,g", "no column 'g'")]
    [InlineData("--inputs a,b --value f --degre 3", "no option --degre")]
    [InlineData("--inputs a,b --value f --degree three", "whole number")]
    [InlineData("--inputs a,b --value f --degree -1", "-1")]
    [InlineData("--inputs a,b --value f --degree 900", "limit")]
    [InlineData("--inputs a,b --value f --degree 2 --terms a", "not both")]
    [InlineData("--inputs a,b --value f --terms a,c^2", "'c', which is not among the inputs")]
    [InlineData("--inputs a,b --value f --loss cauchy", "huber")]
    [InlineData("--inputs a,b --value f --increasing a --decreasing a", "both")]
    [InlineData("--inputs a,b --value f --derivatives df_db", "1 for 2")]
    [InlineData("--inputs a,b --value f --separator tab", "--separator")]
    [InlineData("--inputs a,b --value f --encoding klingon", "no encoding 'klingon'")]
    [InlineData("--inputs a,b --value f --dates DD/MM/YYYY", "such as dd.MM.yyyy")]
    [InlineData("--inputs a,b --value f --at-least 1,000", "not '1,000'")]
    [InlineData("--inputs a,b --value f --log b", "'b' runs from")]
    [InlineData("--inputs a,b --value f --log df_db", "not among the columns fitted")]
    [InlineData("--inputs a,b --value f --sigma f", "standard deviation")]
    [InlineData("--inputs a,b --value f --sigma df_db --derivatives _,df_db", "--derivative-sigmas")]
    [InlineData("--inputs a,b --value f --predict absent.csv", "does not exist")]
    public void A_mistake_ends_in_one_line_before_anything_is_written(string options, string message)
    {
        _shell.Fit(WriteCubic(20), options).IsRefused(message);
        Assert.False(Directory.Exists(Folder.PathOf("fits")));
    }

    [Theory]
    [InlineData("", "mvga predict")]
    [InlineData("fit --help", "--loss huber")]
    [InlineData("predict -h", "points.csv")]
    public void Help_has_examples(string arguments, string example) =>
        _shell.Run(Shell.Words(arguments)).Prints("Examples:", example);

    [Fact]
    public void A_full_disk_gives_an_exit_code()
    {
        var full = new StreamWriter(new MemoryStream([])) { AutoFlush = true };
        Assert.Equal(1, Tool.CommandLine.Run(["--help"], new Tool.Terminal(full, full, () => Stream.Null)));
    }

    [ReferenceTheory]
    [InlineData("topo.csv", "--inputs x,y --value z")]
    [InlineData("horizons_halley.csv", "--inputs jd_tdb --value x --derivatives vx --max-degree 60")]
    [InlineData("b777_engine.csv", "--inputs mach,alt_km,throttle --value thrust --max-degree 9")]
    [InlineData("nist/Filip.dat", "--skip-lines 60 --inputs 2 --value 1")]
    public void It_fits_public_data(string file, string options)
    {
        _shell.Fit(ReferenceData.PathOf(file), options).Prints();
        Assert.InRange(_shell.Model.Report.RSquared, 0.9, 1);
        Assert.DoesNotContain(_shell.Model.Report.Warnings, warning => warning.Kind == WarningKind.Oscillation);
    }

    [ReferenceTheory]
    [InlineData("nist/NoInt1.dat", "--inputs x --value y --terms x", "2.074380165", "0.01653")]
    [InlineData("nist/Filip.dat", "--inputs x --value y --degree 10", "-1467.489614", "298.1")]
    [InlineData(
        "stackloss.csv",
        "--inputs air,temperature,acid --value loss --degree 1 --loss huber",
        "-41.02649835",
        "0.8293843346"
    )]
    public void It_prints_certified_coefficients(string file, string options, params string[] numbers) =>
        _shell.Fit(ReferenceData.PathOf(file), options).Prints(numbers);

    private string WriteCubic(int rows) =>
        _shell.Write("cubic.csv", "a,b,f,df_db", NodeSets.Halton(Square, rows), p => [p[0] * p[0] * p[1], p[0] * p[0]]);
}
