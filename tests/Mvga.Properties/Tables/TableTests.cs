using System.Globalization;
using System.Text;
using Mvga.Data;

namespace Mvga.Properties.Tables;

public sealed class TableTests : IDisposable
{
    private const string Clean = "x,höhe\n0.5,-1.25\n2,3e-2\n10.75,7\n";

    private static readonly Condition Expected = Condition.Values(Line(0.5, 2, 10.75), [-1.25, 0.03, 7]);
    private static readonly ColumnRoles Roles = ColumnRoles.Of(["x"], "höhe");

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("x;höhe\r\n0,5;-1,25\r\n2;3e-2\r\n10,75;7")]
    [InlineData("x\thöhe\r0,5\t-1,25\r2\t0,03\r10,75\t7\r")]
    [InlineData("   x    höhe\n 0.5   −1.25\n   2   3D-02\n10.75 \t +7.\n")]
    [InlineData("\"x\",\"höhe\"\n\"0,5\",\"-1,25\"\n\"2\",\"0,03\"\n\"10,75\",\"7\"\n")]
    [InlineData("Survey of 12 May, run 7\n\n# metres\n X , HÖHE \n0.5, -1.25\n\n# 5,5\n2, 0.03\n,\n10.75, 7\n\n")]
    [InlineData("Survey;;\n;;\nx;höhe;\n0.5;-1.25;\n2;0.03;\n10.75;7;\n")]
    [InlineData("sep=|\nx|höhe\n0.5|-1.25\n2|0.03\n10.75|7\n")]
    [InlineData("# x höhe\n0.5 -1.25\n2 0.03\n10.75 7\n")]
    [InlineData("site,höhe,note,x\nA 1,-1.25,5\" pipe,0.5\nB,0.03,\"two\nlines, \"\"quoted\"\"\",2\nC,7,,10.75\n")]
    [InlineData("site\tx\thöhe\nSüd 1\t0.5\t-1.25\nSüd 2\t2\t0.03\nSüd 3\t10.75\t7\n")]
    [InlineData("x\thöhe\n0.5\t\t-1.25\n2\t\t0.03\n10.75\t7\n")]
    [InlineData(",x,höhe\n0,0.5,-1.25\n1,2,0.03\n2,10.75,7\n")]
    public void A_file_as_people_save_it_gives_the_same_problem(string text) =>
        Assert.Equal(Expected.WithName("value"), Read(text).Problem.Conditions[0].WithName("value"));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void Neither_the_encoding_nor_the_locale_matters(int codePage, bool hasMark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
        };
        Problem problem = Table
            .Open(_folder.Write("t.csv", [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]))
            .Read(Roles)
            .Problem;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Assert.Equal(Problem.Of(Expected.WithName("höhe")), problem);
    }

    [Fact]
    public void Without_a_header_columns_go_by_number() =>
        Assert.Equal(
            Problem.Of(Expected.WithName("1")),
            Read("-1.25 0.5\n0.03 2\n7 10.75\n", ColumnRoles.Of(["2"], "1")).Problem
        );

    [Fact]
    public void An_empty_derivative_was_not_measured_and_sigmas_become_weights()
    {
        Problem problem = Read(
            "x,y,dy,s\n1,2,,0.5\n3,4,5,0.25\n6,7,NaN,1\n",
            ColumnRoles.Of(["x"], "y", "s").WithDerivative("dy", Operator.Partial(0))
        ).Problem;
        Assert.Equal(
            Problem.Of(
                Condition.Values(Line(1, 3, 6), [2, 4, 7]).WithWeights([2, 4, 1]).WithName("y"),
                Condition.Of(Operator.Partial(0), Line(3), [5]).WithName("dy")
            ),
            problem
        );
    }

    [Fact]
    public void Incomplete_rows_are_skipped_and_counted_only_on_request()
    {
        const string Gappy = "x,höhe\n,1\n0.5,-1.25\n2,0.03\n4,NA\n10.75,7\n5,\n";
        Fails<InvalidDataException>(() => Read(Gappy), "line 2, column 1 (x)", "missing");
        TableRows rows = Read(Gappy, Roles.WithIncompleteRowsSkipped());
        Assert.Equal((3, Expected.WithName("höhe")), (Assert.Single(rows.Skipped).Count, rows.Problem.Conditions[0]));
        TableRows[] chunks = [.. Table.Open(_folder.PathOf("t.csv")).ReadChunks(Roles.WithIncompleteRowsSkipped(), 2)];
        Assert.Equal([Line(0.5, 2), Line(10.75)], chunks.Select(chunk => chunk.Problem.Conditions[0].Nodes));
        Assert.Equal(3, chunks.SelectMany(chunk => chunk.Skipped).Sum(lines => lines.Count));
    }

    [Theory]
    [InlineData("x,höhe\n1,2\n\n3,4O\n5,6\n", "line 4, column 2 (höhe): '4O'")]
    [InlineData("x,höhe\n1,oops\n3,4\n5,6\n", "line 2, column 2")]
    [InlineData("x,höhe\n1,2\n3,1e999\n5,6\n", "line 3, column 2")]
    [InlineData("x,höhe\n1,2\n3\n5,6\n", "line 3 has 1 cell")]
    [InlineData("x,höhe\n1,2\n3,4,5\n5,6\n", "line 3 has 3 cells")]
    [InlineData("x,höhe\n1,2\n3,\"4\n5,6\n", "is never closed")]
    [InlineData("x\thöhe\n1\t1,234\n2\t2,500\n", "decimals or thousands")]
    [InlineData("x;höhe\n1,5;2,5\n2,5;1.25\n", "decimal option")]
    [InlineData("site,x,höhe\nA,1,2\nB,3,4\nTotal,4,6\n", "line 4 is labelled as a total")]
    [InlineData("site,x,höhe\nA,1,2\nSubtotal,1,2\nB,3,4\nC,1,1\nD,1,1\nTotal,6,8\n", "line 3 is labelled as a total")]
    [InlineData("x;höhe\n1;950\n2;1.200\n", "'1.200' could mark decimals or thousands")]
    [InlineData("x,höhe\n", "no row of numbers")]
    [InlineData("", "nothing but blank")]
    [InlineData("PK\u0003\u0004", "workbook")]
    public void A_fault_is_reported_with_its_place_and_cause(string text, string message) =>
        Fails<InvalidDataException>(() => Read(text), "t.csv", message);

    [Fact]
    public void An_option_settles_an_ambiguous_comma() =>
        Assert.Equal(
            Line(1.234, 2.5),
            Table
                .Open(_folder.Write("t.csv", "x\ty\n1\t1,234\n2\t2,500\n"), TableOptions.Default.WithDecimalMark(','))
                .ReadNodes("y")
        );

    [Fact]
    public void A_wrong_column_is_reported_with_those_that_exist()
    {
        Refused(() => Read(Clean, ColumnRoles.Of(["z"], "höhe")), "no column 'z'", "x, höhe");
        Refused(() => Read(Clean, ColumnRoles.Of(["x"], "X")), "twice");
        Refused(() => Read("x,höhe,höhe\n1,2,3\n"), "columns 2 and 3");
    }

    [Fact]
    public void Predictions_are_written_with_every_digit_and_names_that_stay_text()
    {
        Approximant fit = Pipeline.Fit(Problem.Of(Expected), 1);
        Table.WritePredictions(_folder.PathOf("out.csv"), fit, Line(1.0 / 3, 50), "=A1", "höhe, m");
        Assert.Equal("'=A1,\"höhe, m\",standard_error,supported", File.ReadLines(_folder.PathOf("out.csv")).First());
        Assert.Equal(
            Nodes.FromColumns([1.0 / 3, 50], fit.Evaluate(Line(1.0 / 3, 50)), [1, 0]),
            Table.Open(_folder.PathOf("out.csv")).ReadNodes("=A1", "höhe, m", "supported")
        );
    }

    private TableRows Read(string text, ColumnRoles? roles = null) =>
        Table.Open(_folder.Write("t.csv", text)).Read(roles ?? Roles);
}
