using Mvga.Data;

namespace Mvga.Properties.Tables;

public class WorkbookTests
{
    private static readonly ColumnRoles Roles = ColumnRoles.Of(["t"], "v");

    [Theory]
    [InlineData("negative-durations.xlsx", "t", new[] { -0.03125, -0.02, -0.01, 0, 0.01, 0.02, 0.03125 })]
    [InlineData("dates-1904.xlsx", "t", new[] { 45_352.0, 45_353, 45_354, 45_355, 45_356, 45_357 })]
    [InlineData("times-1904.xlsx", "t", new[] { 0.25, 0.3, 0.4, 0.5, 0.6, 0.75 })]
    [InlineData("durations-past-a-day.xlsx", "t", new[] { 1, 1.25, 1.5, 2, 3, 4 })]
    [InlineData("strict.xlsx", "t", new[] { 1.0, 2, 3, 4, 5, 6 })]
    [InlineData("far-formatted-cell.xlsx", "y", new[] { 4.0, 9, 16, 25, 36 })]
    [InlineData("binary-1900.xls", "day", new[] { 45_352.0, 45_353, 45_354 })]
    [InlineData("binary-1904.xls", "day", new[] { 45_352.0, 45_353, 45_354 })]
    [InlineData("binary-1900.xls", "time", new[] { 0.25, 0.75, 1.25 })]
    [InlineData("binary-1904.xls", "time", new[] { 0.25, 0.75, 1.25 })]
    [InlineData("binary-1904.xls", "span", new[] { -0.5, 0.75, 2 })]
    [InlineData("binary-1904.xls", "v", new[] { 1.125, 2.125, 3.125 })]
    public void Numbers_are_read_as_they_are_stored(string file, string column, double[] numbers) =>
        Assert.Equal(numbers, Table.Open(Shell.Kept(file)).ReadNodes(column).Column(0));

    [Fact]
    public void Times_keep_their_parts_of_a_millisecond() =>
        Near(
            Enumerable.Range(0, 8).Select(step => 0.5 + (step * 0.25e-3 / 86_400)),
            Table.Open(Shell.Kept("sub-millisecond.xlsx")).ReadNodes("t").Column(0),
            1e-15
        );

    [Theory]
    [InlineData("error-rows.xlsx", "line 3, column 1", "#REF!")]
    [InlineData("formulas-without-values.xlsx", "line 6, column 1", "formula was saved without its value")]
    [InlineData("formulas-with-zeros.xlsx", "line 2, column 2", "formula was saved without its value")]
    public void A_row_without_its_numbers_is_not_blank(string file, string place, string cause) =>
        Fails<InvalidDataException>(() => Table.Open(Shell.Kept(file)).Read(Roles), place, cause);

    [Fact]
    public void A_hidden_row_is_counted_and_left_out()
    {
        TableRows rows = Table.Open(Shell.Kept("hidden-row.xlsx")).Read(Roles);
        Assert.Equal<double>([1, 2, 4, 5, 6], rows.Problem.Conditions[0].Data);
        Assert.Equal("1 hidden in the workbook (line 4)", $"{Assert.Single(rows.Skipped)}");
    }

    [Fact]
    public void The_names_find_the_sheet_and_the_header()
    {
        object[] gain = ["gain", 2.0];
        object[] title = ["A \"title\",\nof two lines"];
        object[] header = ["", "t", "v"];
        object[] first = ["", 1.0, 2.5, "", "a note", 7.0];
        object[] second = ["", 3.0, "4,5"];
        byte[] book = WrittenWorkbook.Of([
            ("Notes", [gain, gain]),
            ("Run", [title, [], header, first, [], [], second]),
        ]);

        TableRows rows = Open(book).Read(Roles);
        Assert.Equal<double>([2.5, 4.5], rows.Problem.Conditions[0].Data);
        Assert.Equal<long>([4, 7], rows.LinesOf(0));
        Assert.Equal("2 blank (lines 5, 6)", $"{rows.Skipped[^1]}");
        Assert.Equal(Line(2, 2), Open(book, TableOptions.Default.WithSheet("notes")).ReadNodes("2"));
        Refused(() => Open(book, TableOptions.Default.WithSheet("Runs")), "Notes, Run");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_vast_string_is_refused_without_being_held(bool isShared)
    {
        object[] row = [new string('a', 20_000_000), 1.0];
        byte[] book = WrittenWorkbook.Of([("Run", [row])], sharesStrings: isShared);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Fails<InvalidDataException>(() => Open(book), "limit of 4 MB");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    private static Table Open(byte[] book, TableOptions? options = null) =>
        Table.FromStream(new MemoryStream(book), "book", options);
}
