using Mvga.Data;

namespace Mvga.Properties.Tables;

/// <summary>mvga predict, show and export.</summary>
public sealed class SavedModelTests : IDisposable
{
    private readonly Shell _shell = new();

    public void Dispose() => _shell.Dispose();

    [Fact]
    public void Predict_keeps_the_columns_the_separator_and_the_decimal_mark()
    {
        FitPlane();
        Shell.Outcome outcome = Predict("site;b;a;f\n\"A; \"\"1\"\"\";0,5;0,25;7\n=2+2;90;0;\n").Prints();
        string[] lines = outcome.Output.Split('\n');
        Assert.Equal("site;b;a;f;predicted_f;standard_error;lower;upper;supported", lines[0]);
        Assert.StartsWith("\"A; \"\"1\"\"\";0,5;0,25;7;", lines[1]);
        Assert.StartsWith("'=2+2;90;0;;", lines[2]);
        Near([3.25, 1, 361, 0], ReadBack(outcome, "predicted_f", "supported"), 1e-12);
        Assert.Contains("1 unsupported (line 3)", outcome.Errors);
    }

    [Theory]
    [InlineData("", 0.1)]
    [InlineData("--observations", 1.1)]
    public void Intervals_are_those_of_the_textbook(string options, double variance)
    {
        // The mean of ten values whose sample variance is 10/9; Student's t for 9 degrees of freedom is 2.2621571628.
        _shell.Fit(
            _shell.Write("t.csv", "x,y", NodeSets.Grid(Domain.Interval(0, 9), 10), x => [x[0] < 4.5 ? 1 : 3]),
            "--inputs x --value y --degree 0"
        );
        double margin = 2.2621571628 * Math.Sqrt(variance * 10 / 9);
        Near([4, 2 - margin, 2 + margin], ReadBack(Predict("4\n", options), "x", "lower", "upper"), 1e-9);
    }

    [Fact]
    public void New_measurements_have_their_own_sigmas()
    {
        // The mean of four values of sigma 2 has the standard error 1.
        _shell.Fit(
            _shell.Folder.Write("t.csv", "x,y,s\n1,1,2\n2,3,2\n3,3,2\n4,1,2\n"),
            "--inputs x --value y --sigma s --known-sigmas --degree 0"
        );
        Predict("x,s\n2,0.75\n", "--observations").IsRefused("needs --sigma");
        Near([1.25], ReadBack(Predict("x,s\n2,0.75\n", "--observations --sigma s"), "standard_error"), 1e-14);
    }

    [Theory]
    [InlineData("windows-1251.csv", "windows-1251", "Темп,Напр")]
    [InlineData("shift-jis.csv", "shift_jis", "温度,電圧")]
    public void Names_in_another_encoding_stay_what_they_are(string file, string encoding, string names)
    {
        string roles = $"--inputs {names.Replace(",", " --value ")} --degree 1";
        _shell.Fit(Shell.Kept(file), roles).IsRefused("--encoding");
        _shell.Fit(Shell.Kept(file), $"{roles} --encoding {encoding}").Prints();
        _shell.Run("predict", _shell.ModelPath, Shell.Kept(file), "--encoding", encoding).Prints(names);
    }

    [Fact]
    public void Other_names_are_never_matched_by_position()
    {
        FitPlane();
        Predict("b,c\n1,2\n").IsRefused("no column 'a'", "--inputs");
        Near([6], ReadBack(Predict("b,c\n1,1\n", "--inputs c,b"), "f"), 1e-12);
    }

    [Fact]
    public void A_fault_in_the_last_row_leaves_no_half_table()
    {
        FitPlane();
        Predict("a,b\n1,2\n3,4\n5,x\n").IsRefused("line 4");
    }

    [Fact]
    public void A_model_with_no_names_takes_the_columns_in_order()
    {
        string model = _shell.Folder.PathOf("plain.mvga");
        Pipeline.Fit(ValuesOf(p => p[0] - p[1], NodeSets.Grid(Square, 2)), 1).Save(model);
        _shell.Input = "p q\n1 0.25\n";
        Near([0.75], ReadBack(_shell.Run("predict", model, "-"), "value"), 1e-14);
    }

    [Fact]
    public void Show_gives_the_formula_the_extremes_and_the_shares()
    {
        FitPlane();
        string output = _shell.Run("show", _shell.ModelPath).Prints("f = 1 + a + 4*b").Output;
        Assert.Matches(@"\n +f +-4 +6\n", output);
        Assert.Matches(@"\n +b +0\.9412 +0\.9412 ", output);
        Assert.Matches(@"\n +f +2 +4\n", _shell.Run("show", _shell.ModelPath, "--range", "b=0.5").Prints().Output);
    }

    [Fact]
    public void Shares_follow_the_data_unless_a_distribution_is_given()
    {
        // Both inputs run from −1 to 1, but a has the variance 1 and b has 1/2.
        string table = _shell.Folder.Write(
            "t.csv",
            "a,b,f\n-1,-1,-2\n-1,0,-1\n-1,0,-1\n-1,1,0\n1,-1,0\n1,0,1\n1,0,1\n1,1,2\n"
        );
        _shell.Fit(table, "--inputs a,b --value f --degree 1").Prints();
        Assert.Matches(@"\n +a +0\.6667 .* as in the data", _shell.Run("show", _shell.ModelPath).Output);
        Assert.Matches(
            @"\n +a +0\.2000 ",
            _shell.Run("show", _shell.ModelPath, "--distribution", "b=normal:0:2").Output
        );
    }

    [Fact]
    public void Show_says_when_inputs_move_together()
    {
        string table = _shell.Write(
            "t.csv",
            "a,b,f",
            NodeSets.Halton(Square, 30).Map(p => [p[0], p[0] + (0.1 * p[1])]),
            p => [p[0] + p[1]]
        );
        _shell.Fit(table, "--inputs a,b --value f --degree 1").Prints();
        _shell.Run("show", _shell.ModelPath).Prints("correlated");
    }

    [Fact]
    public void A_point_beyond_a_logarithmic_scale_is_left_empty()
    {
        _shell.Fit(
            _shell.Write("t.csv", "x,y", Line(1, 10, 100), x => [Math.Log(x[0])]),
            "--inputs x --value y --log x --degree 1"
        );
        Assert.EndsWith("\n-1,,,,,0\n", Predict("x\n2\n-1\n").Prints("\n2,0.693147180559").Output);
    }

    [Fact]
    public void Show_inverts_a_calibration()
    {
        _shell.Fit(
            _shell.Write("t.csv", "x,y", Line(0, 1, 2, 3), x => [x[0] * x[0]]),
            "--inputs x --value y --degree 2"
        );
        _shell.Run("show", _shell.ModelPath, "--level", "2").Prints("x = 1.41421356237");
        _shell.Run("show", _shell.ModelPath, "--level", "0,25", "--range", "x=0,1:2,5").Prints("x = 0.5\n");
        _shell.Run("show", _shell.ModelPath, "--level", "1,000").IsRefused("--level", "1,000");
        Assert.Equal(
            _shell.Run("export", _shell.ModelPath, "--tolerance", "0.001").Prints().Output,
            _shell.Run("export", _shell.ModelPath, "--tolerance", "0,001").Output
        );
    }

    [Theory]
    [InlineData("speed (m/s),drag", "double drag(double speed_m_s)")]
    [InlineData("int,exp", "double fit_exp(double in1_int)")]
    [InlineData("*/ σ,1st", "double fit_1st(double in1)")]
    public void Export_makes_any_column_a_name_in_C(string header, string signature)
    {
        _shell.Fit(_shell.Write("t.csv", header, Line(0, 1, 2, 3), x => [x[0]]), "--inputs 1 --value 2 --degree 1");
        _shell.Run("export", _shell.ModelPath).Prints(signature);
    }

    [Fact]
    public void Mistakes_end_in_one_line_and_replace_nothing()
    {
        FitPlane();
        string model = _shell.ModelPath;
        string table = _shell.Folder.PathOf("t.csv");
        _shell.Run("predict", model, table, "--out", table).IsRefused("would replace");
        _shell.Run("export", model, "--out", model).IsRefused("would replace");
        _shell.Run("predict", table, model).IsRefused("Cannot read the model");
        _shell.Run("predict", model).IsRefused("Name the table");
        _shell.Run("predict", model, table, "--confidence", "95").IsRefused("0.95");
        _shell.Run("show", "absent.mvga").IsRefused("does not exist");
        _shell.Run("show", model, "--range", "a=2:1").IsRefused("lower end first");
        _shell.Run("export", model, "--name", "a b").IsRefused("name in C");
        _shell.Run(table).IsRefused("no command");
    }

    private void FitPlane() =>
        _shell
            .Fit(
                _shell.Write("t.csv", "a,b,f", NodeSets.Grid(Square, 4), p => [1 + p[0] + (4 * p[1])]),
                "--inputs a,b --value f --degree 1"
            )
            .Prints();

    private Shell.Outcome Predict(string table, string options = "")
    {
        _shell.Input = table;
        return _shell.Run(["predict", _shell.ModelPath, "-", .. Shell.Words(options)]);
    }

    private IEnumerable<double> ReadBack(Shell.Outcome outcome, params string[] columns) =>
        Table
            .Open(_shell.Folder.Write("back.csv", outcome.Prints().Output))
            .ReadNodes(columns)
            .ToRows()
            .SelectMany(row => row);
}
