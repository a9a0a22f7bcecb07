using Mvga.Data;

namespace Mvga.Properties.Tables;

/// <summary>
/// Other spellings of each kind of trouble. In a text, @ stands for the four rows, with the separator given.
/// </summary>
public sealed class SpellingTests : IDisposable
{
    private static readonly string[][] Cells =
    [
        ["1.5", "-2.25", "3.5"],
        ["-0.5", "4.75", "8.25"],
        ["2.75", "0.5", "-1.5"],
        ["0.25", "1.25", "6.5"],
    ];

    private static readonly Nodes Points = Nodes.FromColumns([1.5, -0.5, 2.75, 0.25], [-2.25, 4.75, 0.5, 1.25]);
    private static readonly double[] Values = [3.5, 8.25, -1.5, 6.5];

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(",", "x,y,z\n[mm],[-],[°C]\n@")]
    [InlineData(";", "x;y;z\n1/s;1;kg/m3\n;;\n@")]
    [InlineData("\t", "x\ty\tz\nLength\tWidth\tDepth\n(m)\t\t(m)\n@")]
    [InlineData(" ", "x y z\n=========\n@")]
    [InlineData(" | ", "x | y | z\n--|---|--\n@")]
    [InlineData(" ", "%x y z\n@")]
    [InlineData(" ", "x y z\n## run 5\n@## run 6\n")]
    [InlineData(" ", "// x y z\n// m m K\n@")]
    [InlineData(" ", "# x [m] y [m] z [K]\n@")]
    [InlineData(" ", "# Columns: x y z\n# made on 2024-03-01\n@")]
    [InlineData(" ", "Data:  x  y  z\n@")]
    [InlineData(" ", "VARIABLES = x, y, z\nZONE I=2, J=2\n@")]
    [InlineData(",", "# x y z\n@")]
    [InlineData(",", "Range,1,2\nOffset,0.5,0.5\nGain,2,2\nRate,5,5\nBits,8,8\nx,y,z\n@")]
    [InlineData(",", "x,y,z,remark,checked by\n@")]
    [InlineData(",", "x,y,z\n@\nSource: the survey of 2019\n(c) the county\n")]
    [InlineData(",", "x,y,z\n@x,y,z\n")]
    [InlineData(",", "\"x\",\"y\",\"z\"\n@\u001A")]
    [InlineData(",", "```\nx,y,z\n@```\n")]
    public void The_header_is_found(string separator, string text) =>
        HasTheRows(Read(text.Replace("@", RowsWith(separator, _ => ""))));

    [Theory]
    [InlineData(",", "#7", "#8", "#9", "#10")]
    [InlineData(",", "A1", "#B2", "%3", "# 4")]
    [InlineData(",", "red", "#ff0000", "#N/A", "//7")]
    [InlineData(",", "Lake", "\"", "\"", "\"")]
    [InlineData(",", "\"Lake", "Pond", "Sea\"", "5\" pipe")]
    [InlineData(" ", "Lake", "\"", "\"", "Pond")]
    [InlineData(";", "1 000", "2 000", "3 000", "4 000")]
    [InlineData("\t", "1 m 20", "2 m 10", "3 m 5", "4 m 0")]
    [InlineData(",", "1;2", "3;4", "5;6", "7;8")]
    [InlineData(",", "S", "E", "W", "N")]
    [InlineData(",", "max", "mid", "min", "max")]
    public void No_label_hides_its_row(string separator, params string[] labels) =>
        HasTheRows(
            Read(string.Join(separator, "site", "x", "y", "z\n") + RowsWith(separator, row => labels[row] + separator))
        );

    [Theory]
    [InlineData("Mean value,1,1.06,4.19", "labelled")]
    [InlineData("Mittelwert,1,1,4", "labelled")]
    [InlineData("TOTAL:,4,4.25,16.75", "labelled")]
    [InlineData("St. dev.,1,2,3", "labelled")]
    [InlineData("n,4,4,4", "labelled")]
    [InlineData("Minimum,-0.5,-2.25,-1.5", "labelled")]
    [InlineData("#REF!,#REF!,#REF!,#REF!", "#REF!")]
    [InlineData("S9,#VALEUR!,1,2", "#VALEUR!")]
    [InlineData("S9,1.5 m,2.5 m,3.5 K", "no unit")]
    [InlineData("S9,1,5,2.5,3.5", "5 cells")]
    [InlineData("S9,2.5,3.5", "3 cells")]
    [InlineData("S9;1.5;2.5;3.5", "1 cell")]
    [InlineData("site,y,x,z\nS9,1,2,3", "between rows")]
    public void A_line_that_would_spoil_the_fit_is_refused(string line, string cause) =>
        Fails<InvalidDataException>(
            () => Read($"site,x,y,z\n{RowsWith(",", row => $"S{row},")}{line}\n"),
            "line 6",
            cause
        );

    [Fact]
    public void Rows_that_were_commented_out_are_counted_with_their_lines()
    {
        TableRows rows = Read(
            $"site,x,y,z\n#S7,1,2,3\n{RowsWith(",", row => $"S{row},")}\n# S8,1,2,3\n#Total,4,4,16\n"
        );
        HasTheRows(rows);
        Assert.Equal<long>([3, 4, 5, 6], rows.LinesOf(0));
        Assert.Equal(["1 blank (line 7)", "3 commented out (lines 2, 8, 9)"], rows.Skipped.Select(lines => $"{lines}"));
    }

    [Theory]
    [InlineData("x,y,z\n@5,5,-999.25\n", "line 6, column 3 (z): -999.25")]
    [InlineData("x,y,z\n@5,9.9e37,5\n", "line 6, column 2 (y)")]
    [InlineData("x,y,z\n@1,1,3.25\n5,5.25,20\n", "line 7 equals the sum")]
    [InlineData("x,y,z\n1,2,950\n2,1,1.200\n", "'1.200' was read as decimals")]
    [InlineData("x;y;z\n1,5;2;1.100\n2;1;1.200\n", "'1.100' was read as thousands")]
    [InlineData("x;y;z\n1;2;950\n2;1;1,200\n", "'1,200' was read as decimals")]
    [InlineData("7,8,9\nx,y,z\n@", "line 1 has numbers")]
    public void A_doubtful_reading_has_a_warning(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(text.Replace("@", RowsWith(",", _ => ""))).Warnings));

    [Theory]
    [InlineData("0,1,2\n")]
    [InlineData("1,2,3\n")]
    [InlineData("2019,2020,2021\n")]
    [InlineData("t,2020,2021\n")]
    public void Numbers_that_name_the_columns_are_no_row(string header)
    {
        TableRows rows = Read(header + RowsWith(",", _ => ""), roles: ColumnRoles.Of(["1", "2"], "3"));
        Assert.Equal(Values, rows.Problem.Conditions[0].Data);
        Assert.Contains("line 1", Assert.Single(rows.Warnings));
    }

    [Fact]
    public void A_first_row_of_whole_numbers_that_starts_a_sequence_is_a_row() =>
        Assert.Equal(
            5,
            Read("0,1\n0.1,1.1\n0.2,1.22\n0.3,1.35\n0.4,1.49\n", roles: ColumnRoles.Of(["1"], "2")).Problem.RowCount
        );

    [Fact]
    public void A_first_row_far_from_the_others_is_a_row() =>
        Assert.Equal(4, Read("2,5\n90,200\n91,201\n89,203\n", roles: ColumnRoles.Of(["1"], "2")).Problem.RowCount);

    [Fact]
    public void A_ditto_mark_hides_no_row_that_has_another_separator() =>
        Fails<InvalidDataException>(() => Read("site x y z\nA 1 2 3\n\";4;5;6\n\" 7 8 9\nB 2 1 0\n"), "line 3");

    [Fact]
    public void A_comment_with_a_comma_does_not_make_decimal_commas_separators()
    {
        string text = "# left, of 3\n" + RowsWith(" ", _ => "").Replace('.', ',');
        HasTheRows(Read("# x y z\n" + text, roles: ColumnRoles.Of(["1", "2"], "3")));
    }

    [Fact]
    public void Options_name_the_header_and_the_missing_numbers()
    {
        string text = $"1,2,3\n10,20,30\n{RowsWith(",", _ => "")}1,1,-9999.0\n2,?,2\n";
        TableOptions options = TableOptions.Default.WithHeaderLine(2).WithMissingMarkers("-9999", "?");
        TableRows rows = Read(text, options, ColumnRoles.Of(["10", "20"], "30"));
        Assert.Equal(Values, rows.Problem.Conditions[0].Data);
        Assert.Equal("2 incomplete (lines 7, 8)", $"{rows.Skipped[^1]}");
        Assert.Equal(
            7,
            Read(
                text,
                options.WithHeaderLine(0),
                ColumnRoles.Of(["1"], "2").WithIncompleteRowsSkipped()
            ).Problem.RowCount
        );
    }

    [Fact]
    public void A_header_that_lacks_a_name_is_not_matched_by_guess() =>
        Refused(
            () => Read("x y\n1 2.5 3.5\n2 4.5 5.5\n", roles: ColumnRoles.Of(["x"], "y")),
            "it has 2 cells and the rows have 3"
        );

    [Fact]
    public void A_row_may_have_slopes_and_no_value()
    {
        TableRows rows = Read(
            "x,z,s\n0,1,\n1,,2\n2,5,4\n",
            roles: ColumnRoles.Of(["x"], "z").WithDerivative("s", Operator.Partial(0))
        );
        Assert.Equal([Line(0, 2), Line(1, 2)], rows.Problem.Conditions.Select(condition => condition.Nodes));
        Assert.Equal<long>([3, 4], rows.LinesOf(1));
    }

    [Theory]
    [InlineData("2024-03-01", "2024-03-13 06:00")]
    [InlineData("2024/3/1", "2024/3/13 6:00:00")]
    [InlineData("01.03.2024", "13.03.2024 06:00:00,0")]
    [InlineData("01/03/2024", "13/03/2024 06:00")]
    [InlineData("3/1/2024 12:00 AM", "3/13/2024 6:00 AM")]
    [InlineData("1-Mar-24", "13 March 2024 06:00")]
    [InlineData("Mar 1, 2024", "March 13, 2024, 6:00 am")]
    [InlineData("2024-03-01T00:00:00Z", "2024-03-13T11:30:00+05:30")]
    public void Dates_are_days_as_a_spreadsheet_counts_them(string first, string second) =>
        Assert.Equal(Line(45_352, 45_364.25), Open($"t;v\n{first};1\n{second};2\n").ReadNodes("t"));

    [Fact]
    public void Times_are_parts_of_a_day() =>
        Assert.Equal(Line(0.25, 1.5), Open("t,v\n06:00,1\n36:00:00,2\n").ReadNodes("t"));

    [Theory]
    [InlineData("01/02/2024", "03/02/2024", "day-first or month-first")]
    [InlineData("03.01.2024", "03.02.2024", "day-first or month-first")]
    [InlineData("24.03.01", "24.03.02", "day-first or year-first")]
    [InlineData("1 marras 2024", "2 marras 2024", "no date '1 marras 2024'")]
    [InlineData("2024-03-01", "2 Mar 2024", "no date '2 Mar 2024'")]
    [InlineData("13/02/2024", "02/13/2024", "no date '02/13/2024'")]
    [InlineData("2024-02-28", "2024-02-30", "no date")]
    [InlineData("2024-02-28", "45352", "began with a date")]
    [InlineData("2024-02-28T10:00Z", "2024-02-28T11:00", "time zone")]
    public void A_date_is_never_guessed(string first, string second, string cause) =>
        Fails<InvalidDataException>(() => Open($"t,v\n{first},1\n{second},2\n").ReadNodes("t"), "line ", cause);

    [Theory]
    [InlineData("03.01.2024", "month-first")]
    [InlineData("1/3/24", "day-first")]
    [InlineData("24.03.01", "year-first")]
    [InlineData("20240301", "yyyyMMdd")]
    [InlineData("Fri 2024_03_01 02h +02", "ddd yyyy_MM_dd HH'h' zz")]
    public void An_option_gives_the_order_or_the_format(string first, string dates) =>
        Assert.Equal(Line(45_352), Open($"t,v\n{first},1\n", TableOptions.Default.WithDates(dates)).ReadNodes("t"));

    [Theory]
    [InlineData("x,y\n1,\"1,200\"\n2,\"1,234,567.5\"\n")]
    [InlineData("x,y\n1,\"1,200\"\n2,\"12,34,567.5\"\n")]
    [InlineData("x;y\n1;1.200\n2;1.234.567,5\n")]
    [InlineData("x;y\n1;1\u202F200\n2;1 234 567,5\n")]
    [InlineData("x\ty\n1\t1’200\n2\t1’234’567.5\n")]
    public void Marks_between_thousands_are_read_where_the_column_shows_what_they_are(string text) =>
        Assert.Equal(Line(1200, 1_234_567.5), Open(text).ReadNodes("y"));

    [Theory]
    [InlineData(",10,20\n1,5,6\n2,,8\n", "row", "column")]
    [InlineData("Title\ndepth\\time;10;20\n1;5;6\n2;NA;8\n", "depth", "time")]
    [InlineData("  10 20\n1  5  6\n2 NaN 8\n", "a", "b")]
    public void A_grid_has_its_coordinates_in_the_first_row_and_column(string text, string first, string second)
    {
        TableRows rows = Read(text, TableOptions.Default.WithGrid(), ColumnRoles.Of([first, second], "value"));
        Assert.Equal(Nodes.FromColumns([1, 1, 2], [10, 20, 20]), rows.Problem.Conditions[0].Nodes);
        Assert.Equal<double>([5, 6, 8], rows.Problem.Conditions[0].Data);
        Assert.Equal(1, rows.Skipped.Single(lines => lines.Reason == SkipReason.Incomplete).Count);
    }

    private static string RowsWith(string separator, Func<int, string> prefix) =>
        string.Concat(Cells.Select((cells, row) => prefix(row) + string.Join(separator, cells) + "\n"));

    private static void HasTheRows(TableRows rows)
    {
        Assert.Equal(Points, rows.Problem.Conditions[0].Nodes);
        Assert.Equal(Values, rows.Problem.Conditions[0].Data);
    }

    private Table Open(string text, TableOptions? options = null) => Table.Open(_folder.Write("t.csv", text), options);

    private TableRows Read(string text, TableOptions? options = null, ColumnRoles? roles = null) =>
        Open(text, options).Read(roles ?? ColumnRoles.Of(["x", "y"], "z"));
}
