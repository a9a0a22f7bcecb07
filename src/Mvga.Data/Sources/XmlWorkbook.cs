using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Mvga.Data;

/// <summary>Reads the numbers of an .xlsx file as they are stored, in time that follows the cells that it has.</summary>
/// <remarks>
/// ExcelDataReader and MiniExcel round times to milliseconds, miss the epoch, and fill each row out to the widest.
/// Elements go by their local names, which the strict and the transitional schema share.
/// </remarks>
internal sealed class XmlWorkbook
{
    private readonly Func<Stream> _open;
    private readonly string[] _strings;
    private readonly QuantityKind[] _kinds;
    private readonly int _epoch;

    /// <summary>Programs that cannot calculate a formula say so, and may store 0 in place of its value.</summary>
    private readonly bool _isUncalculated;

    private XmlWorkbook(Func<Stream> open, string path, Link[] links)
    {
        _open = open;
        IEnumerable<XElement> In(string part, string parent) =>
            links.Where(link => link.Type == part).Take(1).SelectMany(link => Children(open, link.Path, parent));

        _strings = [.. In("sharedStrings", "sst").Select(TextOf)];
        ILookup<string?, string?> formats = In("styles", "numFmts")
            .ToLookup(format => Attribute(format, "numFmtId"), format => Attribute(format, "formatCode"));
        _kinds = [.. In("styles", "cellXfs").Select(style => KindOf(Attribute(style, "numFmtId") ?? "0", formats))];

        XElement[] settings = [.. Children(open, path, "workbook")];
        _epoch = settings.Any(setting => IsSet(setting, "date1904")) ? Workbook.DaysTo1904 : 0;
        _isUncalculated = settings.Any(setting => IsSet(setting, "fullCalcOnLoad"));
    }

    /// <summary>Null if the file is a workbook of another kind.</summary>
    public static Sheet[]? Sheets(Func<Stream> open)
    {
        using Stream bytes = open();
        Link? main =
            bytes.ReadByte() == 'P' ? Array.Find(LinksOf(open, "/"), link => link.Type == "officeDocument") : null;
        if (main is null || main.Path.EndsWith(".bin", StringComparison.Ordinal))
        {
            return null;
        }

        Link[] links = LinksOf(open, main.Path);
        var book = new XmlWorkbook(open, main.Path, links);
        IEnumerable<Record> RowsOf(XElement sheet) =>
            book.Rows(links.First(to => to.Id == Attribute(sheet, "id")).Path);
        Sheet SheetOf(XElement sheet) => new($"{Attribute(sheet, "name")}", Attribute(sheet, "state"), RowsOf(sheet));
        return [.. Children(open, main.Path, "sheets").Select(SheetOf)];
    }

    private IEnumerable<Record> Rows(string path)
    {
        long line = 0;
        foreach (XElement row in Children(_open, path, "sheetData"))
        {
            line = (long?)row.Attribute("r") ?? line + 1;
            int column = -1;
            List<(int, object)> filled = [];
            foreach (XElement cell in row.Elements(row.Name.Namespace + "c"))
            {
                // A reference such as AB12 counts columns in letters.
                IEnumerable<char>? letters = Attribute(cell, "r")?.TakeWhile(char.IsAsciiLetterUpper).Take(3);
                column = letters?.Aggregate(-1, (before, letter) => (26 * (before + 1)) + letter - 'A') ?? column + 1;
                if (ContentOf(cell) is not "" and var content)
                {
                    filled.Add((column, content));
                }
            }

            if (filled.Count > 0)
            {
                yield return Workbook.RowOf(line, filled, IsSet(row, "hidden"));
            }
        }
    }

    /// <summary>Text or a quantity. A formula that was saved without its value gives NaN.</summary>
    private object ContentOf(XElement cell)
    {
        string value = cell.Element(cell.Name.Namespace + "v")?.Value ?? "";
        bool hasFormula = cell.Element(cell.Name.Namespace + "f") is not null;
        switch (Attribute(cell, "t") ?? "n")
        {
            case "s" when value.Length > 0:
                return _strings[int.Parse(value, CultureInfo.InvariantCulture)];
            case "inlineStr":
                return TextOf(cell);
            case "b":
                return value == "1" ? "TRUE" : "FALSE";
            case "n" when hasFormula && (value == "" || (value == "0" && _isUncalculated)):
                return new Quantity(double.NaN, QuantityKind.Number);
            case "n" when Cell.Plain(value, '.') is { } number:
                QuantityKind kind = _kinds.ElementAtOrDefault((int?)cell.Attribute("s") ?? 0);
                return new Quantity(kind == QuantityKind.Date ? number + _epoch : number, kind);
            default:
                return value;
        }
    }

    /// <summary>By the workbook's own formats, or else by the numbers of the built-in ones.</summary>
    private static QuantityKind KindOf(string id, ILookup<string?, string?> formats) =>
        int.Parse(id, CultureInfo.InvariantCulture) switch
        {
            _ when formats[id].FirstOrDefault() is { } format => Workbook.KindOf(format),
            (>= 18 and <= 21) or 32 or 33 or (>= 45 and <= 47) => QuantityKind.Time,
            (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) => QuantityKind.Date,
            _ => QuantityKind.Number,
        };

    /// <summary>The runs of a string, without the phonetic guides of Japanese.</summary>
    private static string TextOf(XElement item) =>
        string.Concat(
            item.Descendants(item.Name.Namespace + "t")
                .Where(run => run.Parent!.Name.LocalName != "rPh")
                .Select(run => XmlConvert.DecodeName(run.Value))
        );

    private static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    private static bool IsSet(XElement element, string name) => Attribute(element, name) is "1" or "true";

    private static Link[] LinksOf(Func<Stream> open, string path)
    {
        var part = new Uri($"part://workbook{path}");
        string PathOf(string? target) => Uri.UnescapeDataString(new Uri(part, target).AbsolutePath);
        Link LinkOf(XElement link) =>
            new(Attribute(link, "Id"), Path.GetFileName(Attribute(link, "Type")), PathOf(Attribute(link, "Target")));
        IEnumerable<XElement> links = Children(open, PathOf($"_rels/{Path.GetFileName(path)}.rels"), "Relationships");
        return [.. links.Where(link => Attribute(link, "TargetMode") != "External").Select(LinkOf)];
    }

    /// <summary>The children of the first element with some name in a part of the archive, one at a time.</summary>
    private static IEnumerable<XElement> Children(Func<Stream> open, string path, string parent)
    {
        using Stream bytes = open();
        using var archive = new ZipArchive(bytes);
        ZipArchiveEntry entry = archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(path[1..], StringComparison.OrdinalIgnoreCase)
        ) ?? throw new InvalidDataException($"it has no part {path}");

        // A sheet passes a row at a time, but the strings and the other parts are held in memory.
        long mostMegabytes = parent == "sheetData" ? 4000 : 100;
        if (entry.Length > mostMegabytes * 1_000_000)
        {
            throw new InvalidDataException($"its part {path} is past the limit of {mostMegabytes} MB");
        }

        using var text = new RationedReader(new StreamReader(entry.Open()), () =>
            new InvalidDataException($"a row or a string in {path} is past the limit of 4 MB")
        );
        using var xml = XmlReader.Create(text);
        while (xml.Read() && xml.LocalName != parent)
        {
            text.Renew();
        }

        int depth = xml.Depth;
        for (xml.Read(); xml.Depth > depth; text.Renew())
        {
            if (XNode.ReadFrom(xml) is XElement child)
            {
                yield return child;
            }
        }
    }

    /// <summary>A relationship of one part to another.</summary>
    private sealed record Link(string? Id, string? Type, string Path);
}
