using System.IO.Compression;
using System.Security;

namespace Mvga.Properties.Tables;

/// <summary>Writes the least that makes an .xlsx file.</summary>
internal static class WrittenWorkbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>Styles 0 to 49 have Excel's built-in formats of those numbers, and the next ones these.</summary>
    private static readonly string[] OwnFormats =
    [
        "[$-407]d\\. mmmm yyyy",
        "[Red]0.00\" days\";0.0_m",
        "[h]:mm:ss.000",
    ];

    /// <summary>A cell is text, a number, or a number with a style.</summary>
    public static byte[] Of(
        (string Name, object[][] Rows)[] sheets,
        bool countsFrom1904 = false,
        bool sharesStrings = false,
        CompressionLevel level = CompressionLevel.Fastest
    )
    {
        List<string> strings = [];
        string CellOf(object cell)
        {
            strings.Add($"<si><t>{SecurityElement.Escape(cell as string)}</t></si>");
            return cell switch
            {
                string when sharesStrings => $"<c t='s'><v>{strings.Count - 1}</v></c>",
                string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
                (double number, int style) => FormattableString.Invariant($"<c s='{style}'><v>{number}</v></c>"),
                _ => FormattableString.Invariant($"<c><v>{cell}</v></c>"),
            };
        }

        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string root, IEnumerable<string> content, string space = Main)
            {
                using var entry = new StreamWriter(archive.CreateEntry(path, level).Open());
                entry.Write($"<{root} xmlns='{space}' xmlns:r='{Relations}'>{string.Concat(content)}</{root}>");
            }

            void AddLinks(string path, params IEnumerable<(string Type, string Target)> links) =>
                Add(
                    path,
                    "Relationships",
                    links.Select(
                        (link, i) => $"<Relationship Id='r{i}' Type='{Relations}/{link.Type}' Target='{link.Target}'/>"
                    ),
                    "http://schemas.openxmlformats.org/package/2006/relationships"
                );

            foreach ((int index, (_, object[][] rows)) in sheets.Index())
            {
                IEnumerable<string> lines = rows.Select(row => $"<row>{string.Concat(row.Select(CellOf))}</row>");
                Add($"xl/worksheets/s{index}.xml", "worksheet", ["<sheetData>", .. lines, "</sheetData>"]);
            }

            IEnumerable<string> formats = OwnFormats.Select(
                (code, i) => $"<numFmt numFmtId='{50 + i}' formatCode='{code}'/>"
            );
            IEnumerable<string> styles = Enumerable.Range(0, 53).Select(id => $"<xf numFmtId='{id}'/>");
            IEnumerable<string> names = sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' r:id='r{i}'/>");
            Add(
                "xl/styles.xml",
                "styleSheet",
                ["<numFmts>", .. formats, "</numFmts><cellXfs>", .. styles, "</cellXfs>"]
            );
            Add("xl/strings.xml", "sst", sharesStrings ? strings : []);
            Add(
                "xl/workbook.xml",
                "workbook",
                [$"<workbookPr date1904='{(countsFrom1904 ? 1 : 0)}'/><sheets>", .. names, "</sheets>"]
            );
            AddLinks("_rels/.rels", ("officeDocument", "xl/workbook.xml"));
            AddLinks(
                "xl/_rels/workbook.xml.rels",
                [
                    .. sheets.Select((_, i) => ("worksheet", $"worksheets/s{i}.xml")),
                    ("styles", "styles.xml"),
                    ("sharedStrings", "strings.xml"),
                ]
            );
        }

        return bytes.ToArray();
    }
}
