using System.IO.Compression;
using Mvga.Data;

namespace Mvga.Properties.Tables;

/// <summary>A table comes back as it was saved, or is refused by name. A failure prints its seed.</summary>
public class RoundTripTests
{
    private const int Seeds = 300;

    private static readonly ColumnRoles Roles = ColumnRoles.Of(SavedTable.Names[..2], SavedTable.Names[2]);

    [Fact]
    public void Text_gives_its_numbers_or_names_the_option_that_does() =>
        ForEachSeed(table =>
        {
            byte[] file = table.AsText();
            Assert.Equal(table.Rows, NumbersOf(Read(file, table.Answers)));
            try
            {
                TableRows rows = Read(file);
                if (!rows.Warnings.Any(warning => warning.Contains("the decimal option")))
                {
                    Assert.Equal(table.Rows, NumbersOf(rows));
                }
            }
            catch (InvalidDataException question)
            {
                Assert.Matches("line [0-9]+, .* could .* the (decimal|dates) option", question.Message);
            }
        });

    [Fact]
    public void A_workbook_gives_its_numbers() =>
        ForEachSeed(table => Assert.Equal(table.Rows, NumbersOf(Read(table.AsWorkbook()))));

    [Fact]
    public void A_damaged_file_gives_rows_or_a_refusal_in_little_memory() =>
        ForEachSeed(table =>
        {
            byte[] file = table.Pick(
                table.AsText(),
                table.AsWorkbook(),
                table.AsWorkbook(CompressionLevel.NoCompression),
                File.ReadAllBytes(Shell.Kept("binary-1904.xls"))
            );
            int[] places = [.. Enumerable.Range(0, file.Length)];
            for (int changes = table.Pick(0, 1, 5, 50); changes > 0; changes--)
            {
                file[table.Pick(places)] = table.Pick<byte>([.. "\"\n,;\t #%-.:/e19<\0"u8, 0x7F, 0xFF]);
            }

            file = table.Pick(file, file, file[..table.Pick(places)]);
            TableOptions options = table.Pick(
                TableOptions.Default,
                TableOptions.Default.WithGrid(),
                TableOptions.Default.WithHeaderLine(table.Pick(0, 1, 99))
            );
            ColumnRoles roles = table.Pick(Roles, ColumnRoles.Of(["1"], "2")).WithIncompleteRowsSkipped();
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                TableRows rows = Read(file, options, roles);
                Assert.Equal(rows.Problem.RowCount, rows.LinesOf(0).Length);
            }
            catch (InvalidDataException fault)
            {
                Assert.StartsWith("In 't'", fault.Message);
            }
            catch (ArgumentException fault)
            {
                // The damage hit the header.
                Assert.Matches("^There is no column|fits columns|given twice", fault.Message);
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
        });

    private static void ForEachSeed(Action<SavedTable> check)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            var table = new SavedTable(seed);
            Exception? failure = Xunit.Record.Exception(() => check(table));
            Assert.True(failure is null, $"Seed {seed}: {failure}\n{table.Text}");
        }
    }

    private static TableRows Read(byte[] file, TableOptions? options = null, ColumnRoles? roles = null) =>
        Table.FromStream(new MemoryStream(file), "t", options).Read(roles ?? Roles);

    private static IEnumerable<double[]> NumbersOf(TableRows rows)
    {
        Condition values = rows.Problem.Conditions[0];
        return values.Nodes.ToRows().Select((node, row) => (double[])[.. node, values.Data[row]]);
    }
}
