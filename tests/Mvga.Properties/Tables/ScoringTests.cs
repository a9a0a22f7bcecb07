using System.Text.Json;

namespace Mvga.Properties.Tables;

/// <summary>mvga fit with --test and --groups.</summary>
public sealed class ScoringTests : IDisposable
{
    private readonly Shell _shell = new();

    public void Dispose() => _shell.Dispose();

    [Fact]
    public void A_second_table_is_scored_by_its_names()
    {
        // The line is 0.5 + 1.4 x, and its band for a measurement at x = 2.5 is ±4.303 √0.125 = ±1.52.
        string table = _shell.Folder.Write("t.csv", "x,y\n1,2\n2,3\n3,5\n4,6\n");
        string test = _shell.Folder.Write("test.csv", "y;x\n5,5;2,5\n2,4;2,5\n4;2,5\n4;2,5\n");
        _shell
            .Fit(table, $"--inputs 1 --value 2 --degree 1 --json --test \"{test}\"")
            .Prints("on test.csv", "covers 75% of 4");
        Near(Math.Sqrt(((1.5 * 1.5) + (1.6 * 1.6)) / 4), Score("test", "rms"), 1e-14);
    }

    [Fact]
    public void Each_group_is_predicted_from_the_others_alone()
    {
        // Without A, B and C the means are 6.5, 5 and 3.5.
        string table = _shell.Folder.Write("t.csv", "x,y,lot\n1,1,A\n2,4,B\n# note\n3,3,A\n4,7,C\n5,6,B\n6,9,C\n");
        _shell
            .Fit(table, "--inputs x --value y --degree 0 --groups lot --json")
            .Prints("each of 3 groups", "at 6 rows");
        Near(Math.Sqrt(((4 * 5.5 * 5.5) + (4 * 3.5 * 3.5) + 4) / 12), Score("groups", "rms"), 1e-14);
        Near(5, _shell.Model.EvaluateAt(0), 1e-14);
    }

    [Fact]
    public void A_group_may_have_only_slopes()
    {
        string table = _shell.Folder.Write("t.csv", "x,y,s,lot\n0,0,0,A\n1,,2,B\n2,,4,B\n3,9,6,C\n");
        _shell.Fit(table, "--inputs x --value y --derivatives s --degree 2 --groups lot --json").Prints("at 2 rows");
        AtMost(1e-13, Score("groups", "largest"));
    }

    [Theory]
    [InlineData("x,y,lot\n1,1,A\n2,4,A\n", "needs two groups")]
    [InlineData("x,y,lot\n1,1,A\n2,4,\n3,4,B\n", "line 3 names no group")]
    [InlineData("x,y\n1,1\n2,4\n", "no column 'lot'")]
    public void Groups_that_cannot_be_left_out_are_refused_before_the_fit(string table, string cause) =>
        _shell.Fit(_shell.Folder.Write("t.csv", table), "--inputs x --value y --groups lot").IsRefused(cause);

    private double Score(string kind, string figure)
    {
        using var report = JsonDocument.Parse(File.ReadAllText(_shell.Folder.PathOf("fits/t-y-report.json")));
        return report.RootElement.GetProperty(kind).GetProperty(figure).GetDouble();
    }
}
