using System.IO.Compression;
using System.Text;
using Mvga.Data;

namespace Mvga.Properties.Tables;

/// <summary>Archives, workbooks and streams, and the limits on what any of them holds.</summary>
public sealed class SourceTests : IDisposable
{
    private const string Text = "x,y\n1,2.5\n3,4.5\n";
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly Nodes Expected = Nodes.FromColumns([1, 3], [2.5, 4.5]);

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Gzip_is_read_whatever_its_name_and_however_many_members_it_has()
    {
        Assert.Equal(Expected, Open(Packed(Text)).ReadNodes("x", "y"));
        Assert.Equal(Expected, Open([.. Packed(Text[..10]), .. Packed(Text[10..])]).ReadNodes("x", "y"));
    }

    [Fact]
    public void Gzip_that_is_cut_short_anywhere_is_refused()
    {
        byte[] whole = Packed("x,y\n" + string.Concat(Enumerable.Range(0, 300).Select(i => $"{i},{i * i}\n")));
        for (int length = whole.Length - 1; length > whole.Length / 2; length -= 7)
        {
            Fails<InvalidDataException>(() => Open(whole[..length]).ReadNodes("x"), "cut short");
        }
    }

    [Fact]
    public void A_stream_can_be_read_again_and_again()
    {
        var table = Table.FromStream(new MemoryStream(Packed(Text)), "input");
        Assert.Equal(Expected, table.ReadNodes("x", "y"));
        Assert.Equal(Line(1, 3), table.ReadNodes("x"));
        Fails<InvalidDataException>(() => Table.FromStream(Stream.Null, "input"), "'input'", "nothing but blank");
    }

    [Fact]
    public void The_names_find_the_sheet_and_the_header_in_a_workbook()
    {
        byte[] book = WorkbookOf(
            (
                "Notes",
                [
                    ["gain", 2.0],
                    ["offset", 3.0],
                ]
            ),
            (
                "Run",
                [
                    ["A \"title\",\nof two lines"],
                    [],
                    ["", "x", "y"],
                    ["", 1.0, 2.5],
                    ["", 3.0, 4.5],
                ]
            )
        );
        TableRows rows = Open(book).Read(ColumnRoles.Of(["x"], "y"));
        Assert.Equal<double>([2.5, 4.5], rows.Problem.Conditions[0].Data);
        Assert.Equal<long>([4, 5], rows.LinesOf(0));
        Assert.Equal(Line(2, 3), Open(book, TableOptions.Default.WithSheet("notes")).ReadNodes("2"));
        Refused(() => Open(book, TableOptions.Default.WithSheet("Runs")), "Notes, Run");
    }

    [Fact]
    public void Dates_and_times_in_a_workbook_keep_their_numbers()
    {
        byte[] book = WorkbookOf(
            (
                "Log",
                [
                    ["day", "time"],
                    [(45_352.0, 14), (0.25, 21)],
                    [(45_353.5, 22), (0.75, 21)],
                ]
            )
        );
        Assert.Equal(Nodes.FromColumns([45_352, 45_353.5], [0.25, 0.75]), Open(book).ReadNodes("day", "time"));
    }

    [Fact]
    public void A_damaged_workbook_and_other_binary_files_are_refused()
    {
        Fails<InvalidDataException>(
            () =>
                Open(
                    WorkbookOf(
                        (
                            "A",
                            [
                                [1.0],
                            ]
                        )
                    )[..200]
                ),
            "workbook"
        );
        Fails<InvalidDataException>(() => Open([0x89, 0x50, 0x4E, 0x47, 0, 0, 0, 13, 1, 2]), "no text");
    }

    [Theory]
    [InlineData(0, '7')]
    [InlineData(1000, ',')]
    public void A_line_of_200_MB_is_refused_without_being_held(int rowsBefore, char filling)
    {
        string rows = "x,y\n" + string.Concat(Enumerable.Repeat("1,2\n", rowsBefore));
        byte[] megabyte = Packed(new string(filling, 1 << 20));
        byte[] file = [.. Packed(rows), .. Enumerable.Repeat(megabyte, 200).SelectMany(member => member)];
        long before = GC.GetAllocatedBytesForCurrentThread();
        Fails<InvalidDataException>(() => Open(file).ReadNodes("x"), $"line {rowsBefore + 2} is too long", "1,000,000");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64 << 20);
    }

    [Fact]
    public void Too_many_columns_are_refused()
    {
        string row = string.Join(',', Enumerable.Repeat("1.5", 100_000)) + "\n";
        Fails<InvalidDataException>(() => Open(Encoding.UTF8.GetBytes(row + row)), "columns", "16,384");
    }

    private static byte[] Packed(string text)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    /// <summary>A cell is text, a number, or a number with one of Excel's built-in formats.</summary>
    private static byte[] WorkbookOf(params (string Name, object[][] Rows)[] sheets)
    {
        static string CellOf(object cell) =>
            cell switch
            {
                string text => $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>",
                (double number, int format) => FormattableString.Invariant($"<c s=\"{format}\"><v>{number}</v></c>"),
                _ => FormattableString.Invariant($"<c><v>{cell}</v></c>"),
            };

        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var entry = new StreamWriter(archive.CreateEntry(path).Open());
                entry.Write(xml);
            }

            string list = "";
            string links = "";
            foreach ((int index, (string name, object[][] rows)) in sheets.Index())
            {
                list += $"<sheet name=\"{name}\" sheetId=\"{index + 1}\" r:id=\"r{index}\"/>";
                links +=
                    $"<Relationship Id=\"r{index}\" Type=\"{Relations}/worksheet\" "
                    + $"Target=\"worksheets/s{index}.xml\"/>";
                IEnumerable<string> lines = rows.Select(
                    (row, i) => $"<row r=\"{i + 1}\">{string.Concat(row.Select(CellOf))}</row>"
                );
                Add(
                    $"xl/worksheets/s{index}.xml",
                    $"<worksheet xmlns=\"{Main}\"><sheetData>{string.Concat(lines)}</sheetData></worksheet>"
                );
            }

            string formats = string.Concat(
                Enumerable.Range(0, 23).Select(format => $"<xf numFmtId=\"{format}\" applyNumberFormat=\"1\"/>")
            );
            Add("xl/styles.xml", $"<styleSheet xmlns=\"{Main}\"><cellXfs>{formats}</cellXfs></styleSheet>");
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relations}\"><sheets>{list}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships "
                    + $"xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{links}</Relationships>"
            );
        }

        return bytes.ToArray();
    }

    private Table Open(byte[] bytes, TableOptions? options = null) => Table.Open(_folder.Write("t", bytes), options);
}
