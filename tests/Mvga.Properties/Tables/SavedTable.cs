using System.Globalization;
using System.IO.Compression;
using System.Text;
using Mvga.Data;

namespace Mvga.Properties.Tables;

/// <summary>Random rows of a date or a time and two numbers, saved as some program would, from a seed.</summary>
internal sealed class SavedTable
{
    public static readonly string[] Names = ["t", "größe", "y"];

    private static readonly string[] DateFormats =
    [
        "yyyy-MM-dd HH:mm",
        "yyyy-MM-dd'T'HH:mm:ss",
        "yyyy/M/d H:mm",
        "dd.MM.yyyy HH:mm",
        "MM.dd.yyyy HH:mm",
        "dd/MM/yyyy HH:mm:ss",
        "M/d/yyyy h:mm tt",
        "M/d/yy H:mm",
        "dd-MM-yy HH:mm",
        "yy.MM.dd HH:mm",
        "d MMMM yyyy HH:mm",
        "dd-MMM-yy HH:mm",
        "MMM d, yyyy, h:mm tt",
    ];

    private readonly Random _random;
    private readonly bool _hasDates;

    public SavedTable(int seed)
    {
        _random = new Random(seed);
        _hasDates = Pick(true, true, false);
        double start = _hasDates ? _random.Next(37_000, 47_000) : -1;
        double step = Pick(0.125, 1.25, 9.5);
        (int Size, int Decimals)[] styles = [.. Names.Select(_ => (Pick(9, 900, 9000, 9_000_000), Pick(0, 1, 2, 3)))];
        Decimals = [.. styles.Select(style => style.Decimals)];
        double Draw(int column) =>
            Math.Round(styles[column].Size * (_random.NextDouble() - 0.2), styles[column].Decimals) + 0.0;
        Rows =
        [
            .. Enumerable.Range(0, _random.Next(4, 25)).Select(row => new[] { start + (row * step), Draw(1), Draw(2) }),
        ];
    }

    public double[][] Rows { get; }

    /// <summary>The options that answer every question about the text that was written last.</summary>
    public TableOptions Answers { get; private set; } = TableOptions.Default;

    /// <summary>That text.</summary>
    public string Text { get; private set; } = "";

    private int[] Decimals { get; }

    public T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    public byte[] AsText()
    {
        (string point, string thousands) = Pick(
            (".", ""),
            (".", ","),
            (".", "'"),
            (",", ""),
            (",", "."),
            (",", "\u00A0")
        );
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = point, NumberGroupSeparator = thousands };
        string separator = point == "," ? Pick(";", ";", "\t", ",") : Pick(",", ",", "\t", "|", ";");

        // Otherwise nothing could tell a column of such numbers as 1.234 from decimals.
        separator = (thousands, separator) switch
        {
            (".", _) => ";",
            (",", ";") => ",",
            _ => separator,
        };
        string dates = Pick(DateFormats);
        bool quotesAll = Pick(true, false, false);
        string Line(params string[] cells) =>
            string.Join(separator, cells.Select(cell => quotesAll || cell.Contains(separator) ? $"\"{cell}\"" : cell));
        string Stamp(double days) =>
            _hasDates
                ? DateTime.FromOADate(days).ToString(dates, CultureInfo.InvariantCulture)
                : $"{(days < 0 ? "-" : "")}{Math.Abs(24 * days)}:00:00";

        string[] lines =
        [
            .. Pick<string[]>([], [], [Line("Readings", "", ""), ""]),
            Line(Names),
            .. Pick<string[]>([], [], [Line("", "mm", "kg")]),
            .. Rows.Select(row =>
                Line(
                    Stamp(row[0]),
                    row[1].ToString($"N{Decimals[1]}", numbers),
                    row[2].ToString($"N{Decimals[2]}", numbers)
                )
            ),
        ];
        Text = string.Join(Pick("\n", "\r\n"), lines) + Pick("", "\n");
        Answers = TableOptions.Default.WithDecimalMark(point[0]).WithDates(Pick(dates, OrderOf(dates)));

        Encoding encoding = Pick(Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1);
        byte[] bytes = [.. Pick(encoding.GetPreamble(), []), .. encoding.GetBytes(Text)];
        return Pick(bytes, bytes, Packed(bytes));
    }

    public byte[] AsWorkbook(CompressionLevel level = CompressionLevel.Fastest)
    {
        bool countsFrom1904 = Pick(true, false);
        int stamps = _hasDates ? Pick(14, 22, 50) : Pick(21, 46, 52);
        int numbers = Pick(0, 2, 4, 9, 11, 51);
        double epoch = countsFrom1904 && _hasDates ? 1462 : 0;
        object[] margin = Pick<object[]>([], [""]);
        object[][] rows =
        [
            .. Pick<object[][]>(
                [],
                [
                    ["Readings"],
                    [],
                ]
            ),
            [.. margin, .. Names],
            .. Rows.Select(row => (object[])[.. margin, (row[0] - epoch, stamps), (row[1], numbers), row[2]]),
        ];
        return WrittenWorkbook.Of(
            [
                (
                    "Notes",
                    [
                        ["gain", 2.0],
                    ]
                ),
                ("Run", rows),
            ],
            countsFrom1904,
            Pick(true, false),
            level
        );
    }

    public static byte[] Packed(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }

    private static string OrderOf(string format) =>
        format[0] switch
        {
            'd' => "day-first",
            'M' => "month-first",
            _ => "year-first",
        };
}
