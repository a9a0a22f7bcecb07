using Mvga.Data;

namespace Mvga.Properties.Tables;

/// <summary>Tables as instruments, spreadsheets and people write them. Most hold the 24 rows of clean.csv.</summary>
public sealed class TroublesomeFileTests : IDisposable
{
    private readonly Shell _shell = new();

    public void Dispose() => _shell.Dispose();

    [Theory]
    [InlineData("clean.csv", "--inputs x,y --value z")]
    [InlineData("hash-ids.csv", "--inputs x,y --value z")]
    [InlineData("hash-ids-all.csv", "--inputs x,y --value z")]
    [InlineData("ditto.csv", "--inputs x,y --value z")]
    [InlineData("pandas-default-names.csv", "--inputs 1,2 --value 3")]
    [InlineData("pandas-default-names-index.csv", "--inputs 2,3 --value 4")]
    [InlineData("numeric-header-id.csv", "--inputs 2,3 --value 4")]
    [InlineData("numeric-header2.csv", "--inputs x,y --value 2019")]
    [InlineData("tsv-gap-thousands.tsv", "--inputs 2,3 --value 4")]
    [InlineData("tsv-pm.tsv", "--inputs x,y --value z")]
    [InlineData("tsv-unit-cells.tsv", "--inputs x,y --value z")]
    [InlineData("units-row.csv", "--inputs x,y --value z")]
    [InlineData("units-row-1.csv", "--inputs x,y --value z")]
    [InlineData("toa5.dat", "--inputs x,y --value z")]
    [InlineData("ndbc.txt", "--inputs x,y --value z")]
    [InlineData("dashes.txt", "--inputs x,y --value z")]
    [InlineData("rigol.csv", "--inputs x,y --value z")]
    [InlineData("first-na-id.csv", "--inputs x,y --value z --skip-incomplete")]
    [InlineData("r-write-table.txt", "--inputs x,y --value z")]
    [InlineData("pandas-to-string.txt", "--inputs x,y --value z")]
    [InlineData("short-rows.csv", "--inputs x,y --value z")]
    [InlineData("short-rows-never.csv", "--inputs x,y --value z")]
    [InlineData("extra-unnamed.csv", "--inputs x,y --value z")]
    [InlineData("labview.lvm", "--inputs X_Value,y --value z")]
    [InlineData("labview.lvm", "--inputs X_Value,y --value z --skip-lines 19")]
    [InlineData("tek.csv", "--inputs x,y --value z")]
    [InlineData("preamble-numbers.csv", "--inputs x,y --value z")]
    [InlineData("keysight.csv", "--inputs 1,2 --value 3")]
    [InlineData("tecplot.dat", "--inputs 1,2 --value 3")]
    [InlineData("comsol.txt", "--inputs x,y --value 3")]
    [InlineData("np-hc2.txt", "--inputs x,y --value z")]
    [InlineData("pct-header.csv", "--inputs %RH,y --value z")]
    [InlineData("multiline-header.csv", "--inputs \"x (m),y (m)\" --value \"z (K)\"")]
    [InlineData("f-run2.txt", "--inputs 1,2 --value 3")]
    [InlineData("f-1d0.txt", "--inputs 1,2 --value 3")]
    [InlineData("footer.csv", "--inputs x,y --value z --skip-incomplete")]
    [InlineData("rep-header.csv", "--inputs x,y --value z")]
    [InlineData("div0.csv", "--inputs x,y --value z --skip-incomplete")]
    [InlineData("inline-comment.txt", "--inputs x,y --value z")]
    [InlineData("form-feeds.csv", "--inputs x,y --value z")]
    [InlineData("decomposed-accent.csv", "--inputs x,y --value höhe")]
    public void It_gives_the_fit_of_the_clean_rows(string file, string options)
    {
        double[][] rows = [.. File.ReadLines(Shell.Kept("clean.csv")).Skip(1).Select(NumbersIn)];
        var nodes = Nodes.FromRows(Array.ConvertAll(rows, row => row[..2]));
        Approximant expected = Pipeline.Fit(Problem.Of(Condition.Values(nodes, rows.Select(row => row[2]))), 2);

        _shell.Fit(Shell.Kept(file), $"{options} --degree 2").Prints("Read 24 rows");
        Near(expected.Evaluate(nodes), _shell.Model.Evaluate(nodes), 1e-13);
    }

    [Theory]
    [InlineData("excel-hashes.csv", "--inputs x,y --value z", "line 26")]
    [InlineData("de-errors.csv", "--inputs x,y --value z", "line 26")]
    [InlineData("footer-stats.csv", "--inputs x,y --value z", "line 26")]
    [InlineData("footer-avg.csv", "--inputs x,y --value z", "line 26")]
    [InlineData("first-all.csv", "--inputs 1,2 --value 3", "line 2,")]
    [InlineData("grid.csv", "--inputs 1,2 --value 3", "--grid")]
    [InlineData("grid.csv", "--inputs x,y --value z", "--grid")]
    public void It_is_refused_with_the_cause(string file, string options, string cause) =>
        _shell.Fit(Shell.Kept(file), options).IsRefused(cause);

    [Theory]
    [InlineData("sentinel.csv", "--inputs x,y --value z", "line 26, column 3 (z): -9999")]
    [InlineData("clean.csv", "--inputs x,y --value z --degree 6", "rank 24 of 28")]
    [InlineData("three-levels.csv", "--inputs x,y --value z", "Read 36 rows")]
    [InlineData("constant-input.csv", "--inputs x,y --value z", "the column y is constant")]
    [InlineData("date-input.csv", "--inputs date --value z", "2024-03-")]
    [InlineData("threetemps.csv", "--inputs volts,temp --value flow", "Read 33 rows")]
    [InlineData("units.csv", "--inputs fraction,metres --value z", "Read 200 rows")]
    public void It_is_fitted_and_drawn(string file, string options, string remark)
    {
        _shell.Fit(Shell.Kept(file), options, draws: true).Prints(remark, "Saved the picture");
        Assert.Equal("PNG"u8, File.ReadAllBytes(Path.ChangeExtension(_shell.ModelPath, "png")).AsSpan(1, 3));
    }

    [Fact]
    public void Points_go_by_their_names_even_if_the_columns_were_given_by_number()
    {
        _shell
            .Fit(Shell.Kept("clean.csv"), $"--inputs 1,2 --value 3 --predict \"{Shell.Kept("predict-swapped.csv")}\"")
            .Prints();
        Nodes predicted = Table.Open(_shell.Folder.PathOf("fits/clean-z-predictions.csv")).ReadNodes("x", "y", "z");
        Near([0.5, 2, 1.0912], predicted.Row(0), 0.005);
    }

    [Fact]
    public void One_value_and_ten_slopes_give_the_parabola()
    {
        _shell
            .Fit(Shell.Kept("oneheight.csv"), "--inputs x --value z --derivatives slope", draws: true)
            .Prints("z = x^2", "Saved the picture");
        Near(56.25, _shell.Model.EvaluateAt(7.5), 1e-11);
    }

    [Fact]
    public void A_grid_is_read_on_request()
    {
        _shell.Fit(Shell.Kept("grid.csv"), "--grid").Prints("Read 20 rows");
        Near(0.5 + (3.5 * 1.5), _shell.Model.EvaluateAt(3.5, 1.5), 1e-12);
    }

    private static double[] NumbersIn(string line) =>
        Array.ConvertAll(line.Split(','), cell =>
            double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)
        );
}
