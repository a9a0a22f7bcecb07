using System.Text.RegularExpressions;
using Mvga.Data;

namespace Mvga.Properties.Tables;

/// <summary>
/// The right rows or an error with the line. A failure prints its seed and its file.
/// </summary>
public sealed class AccountingTests : IDisposable
{
    private const int Seeds = 300;

    private static readonly ColumnRoles Roles = ColumnRoles.Of(["x", "y"], "z");

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void However_a_table_is_written_each_line_is_the_header_a_row_or_counted() =>
        ForEachSeed(table =>
        {
            TableRows rows = Read(table.Text, Roles);
            HasTheRows(table, rows);
            Assert.Equal(table.Lines.Count, 1 + table.Rows.Count + rows.Skipped.Sum(lines => lines.Count));
        });

    [Fact]
    public void With_no_names_to_go_by_it_finds_the_same_rows_or_names_a_line() =>
        ForEachSeed(table =>
        {
            var roles = ColumnRoles.Of([table.PositionOf("x"), table.PositionOf("y")], table.PositionOf("z"));
            try
            {
                HasTheRows(table, Read(table.Text, roles));
            }
            catch (InvalidDataException fault)
            {
                // Only a line of settings that looks just like a row can mislead it.
                Assert.Contains(table.Lines, line =>
                    line.StartsWith("Rate", StringComparison.Ordinal)
                    || line.StartsWith("Gain", StringComparison.Ordinal)
                );
                Assert.Matches(@"line [1-4]\b", fault.Message);
            }
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_damaged_row_is_named_and_spoils_no_other(bool skipsIncomplete) =>
        ForEachSeed(table =>
        {
            long line = table.Damage();
            table.Rows.Remove(line);
            try
            {
                TableRows rows = Read(table.Text, skipsIncomplete ? Roles.WithIncompleteRowsSkipped() : Roles);
                HasTheRows(table, rows);
                Assert.Contains(rows.Skipped, lines => lines.FirstLines.Contains(line));
            }
            catch (InvalidDataException fault)
            {
                Assert.True(
                    Regex.IsMatch(fault.Message, $@"line {line}\b"),
                    $"Line {line} is not named: {fault.Message}"
                );
            }
        });

    private static void ForEachSeed(Action<WrittenTable> check)
    {
        List<string> failures = [];
        for (int seed = 0; seed < Seeds && failures.Count < 3; seed++)
        {
            var table = new WrittenTable(seed);
            if (Xunit.Record.Exception(() => check(table)) is { } failure)
            {
                failures.Add($"Seed {seed}: {failure}\n{string.Join('\n', table.Lines)}");
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
    }

    private static void HasTheRows(WrittenTable table, TableRows rows)
    {
        Condition values = rows.Problem.Conditions[0];
        Assert.Equal(table.Rows.Keys, rows.LinesOf(0));
        Assert.Equal(
            table.Rows.Values,
            values.Nodes.ToRows().Select((node, row) => (double[])[.. node, values.Data[row]])
        );
    }

    private TableRows Read(string text, ColumnRoles roles) => Table.Open(_folder.Write("t.csv", text)).Read(roles);
}
