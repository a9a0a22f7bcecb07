using FitTable;
using Mvga.Data;

namespace Mvga.Properties.Tables;

/// <summary>The README's first command.</summary>
public sealed class CommandTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void With_no_file_it_fits_the_built_in_table_and_saves_a_model_and_a_picture()
    {
        (int exitCode, string output, _) = Run();
        Assert.Equal(0, exitCode);
        Assert.All(new[] { "leave-one-out", "slope_y", "no warnings" }, part => Assert.Contains(part, output));
        Near(3, Approximant.Load(_folder.PathOf("out/hill-height.mvga")).EvaluateAt(0, 0), 0.01);
        Assert.Equal("PNG"u8, File.ReadAllBytes(_folder.PathOf("out/hill-height.png")).AsSpan(1, 3));
    }

    [Fact]
    public void Given_a_file_it_finds_the_degree_and_predicts()
    {
        string table = WriteCubic(40);
        Assert.Equal(
            0,
            Run(
                table,
                "--inputs",
                "a,b",
                "--value",
                "f",
                "--derivatives",
                "_,df_db",
                "--balance",
                "--predict",
                _folder.Write("at.csv", "B;A\n0,5;-0,5\n")
            ).ExitCode
        );
        Assert.Equal(3, Approximant.Load(_folder.PathOf("out/cubic-f.mvga")).Space.Degree);
        Near(0.125, Table.Open(_folder.PathOf("out/cubic-f-predictions.csv")).ReadNodes("f")[0, 0], 1e-13);
    }

    [Fact]
    public void Sigmas_weight_values_and_derivatives()
    {
        // The slope is the weighted mean of 1 from the values, with variance 2, and 4 from the derivative, with variance 4.
        string table = _folder.Write("line.csv", "x,y,s,dy,ds\n0,0,1,4,2\n1,1,1,,\n");
        Assert.Equal(
            0,
            Run(
                table,
                "--inputs",
                "x",
                "--value",
                "y",
                "--sigma",
                "s",
                "--derivatives",
                "dy",
                "--derivative-sigmas",
                "ds",
                "--degree",
                "1"
            ).ExitCode
        );
        Near(2, Approximant.Load(_folder.PathOf("out/line-y.mvga")).ToMonomials().Coefficient(1), 1e-14);
    }

    [Fact]
    public void A_large_file_is_streamed_with_progress()
    {
        string table = WriteCubic(60_000);
        using StringWriter output = new(),
            status = new();
        new Job(
            table,
            Table.Open(table),
            ColumnRoles.Of(["a", "b"], "f").WithDerivative("df_db", Operator.Partial(1)),
            ["a", "b"]
        )
        {
            Folder = _folder.Root,
            LargeBytes = 1000,
            MaxDegree = 5,
        }.Run(output, status);
        var fit = Approximant.Load(_folder.PathOf("cubic-f.mvga"));
        Assert.Equal((3, 120_000), (fit.Space.Degree, fit.Report.RowCount));
        Near(0.125, fit.EvaluateAt(-0.5, 0.5), 1e-13);
        Assert.Matches(@"pass 2: [\d,. ]+ rows of 120", status.ToString());
    }

    [Theory]
    [InlineData("", "Name the columns")]
    [InlineData("--inputs a,c --value f", "a, b, f, df_db")]
    [InlineData("--inputs a,b --value f --degre 3", "no option --degre")]
    [InlineData("--inputs a,b --value f --degree three", "whole number")]
    [InlineData("--inputs a,b --value f --degree -1", "-1")]
    [InlineData("--inputs a,b --value f --degree 900", "limit")]
    [InlineData("--inputs a,b --value f --derivatives df_db", "1 for 2")]
    [InlineData("--inputs a,b --value f --separator tab", "--separator")]
    [InlineData("--inputs a,b --value f --sigma f", "standard deviation")]
    [InlineData("--inputs a,b --value f --sigma df_db --derivatives _,df_db", "--derivative-sigmas")]
    [InlineData("--inputs a,b --value f --predict absent.csv", "does not exist")]
    public void A_mistake_ends_in_one_line_and_exit_code_1(string arguments, string message)
    {
        (int exitCode, _, string errors) = Run([
            WriteCubic(20),
            .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
        Assert.Equal(1, exitCode);
        Assert.Contains(message, Assert.Single(errors.TrimEnd().Split('\n')));
    }

    [ReferenceTheory]
    [InlineData("topo.csv", "--inputs x,y --value z")]
    [InlineData("horizons_halley.csv", "--inputs jd_tdb --value x --derivatives vx")]
    [InlineData(
        "b777_engine.csv",
        "--inputs mach,alt_km,throttle --value thrust --derivatives dthrust_dmach,dthrust_dalt,dthrust_dthrottle --balance"
    )]
    [InlineData("b777_engine.csv", "--inputs mach,alt_km,throttle --value thrust")]
    [InlineData("nist/Filip.dat", "--skip-lines 60 --inputs 2 --value 1")]
    public void It_fits_public_data(string file, string arguments)
    {
        Assert.Equal(0, Run([ReferenceData.PathOf(file), .. arguments.Split(' ')]).ExitCode);
        FitReport report = Approximant.Load(Directory.GetFiles(_folder.PathOf("out"), "*.mvga").Single()).Report;
        Assert.InRange(report.RSquared, 0.9, 1);
        Assert.DoesNotContain(report.Warnings, warning => warning.Kind == WarningKind.Oscillation);
    }

    private string WriteCubic(int rows) =>
        _folder.Write(
            "cubic.csv",
            "a,b,f,df_db\n"
                + string.Concat(
                    NodeSets
                        .Halton(Square, rows)
                        .ToRows()
                        .Select(p => FormattableString.Invariant($"{p[0]},{p[1]},{p[0] * p[0] * p[1]},{p[0] * p[0]}\n"))
                )
        );

    private (int ExitCode, string Output, string Errors) Run(params string[] arguments)
    {
        using StringWriter output = new(),
            errors = new();
        return (
            Command.Run([.. arguments, "--out", _folder.PathOf("out")], output, errors),
            output.ToString(),
            errors.ToString()
        );
    }
}
