using System.CommandLine;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>The options that settle what a table leaves open.</summary>
internal sealed class TableFlags(Command command)
{
    /// <summary>In place of a path, it stands for standard input.</summary>
    public const string StandardInput = "-";

    private static readonly Dictionary<string, char> Separators = new()
    {
        ["comma"] = ',',
        ["semicolon"] = ';',
        ["tab"] = '\t',
        ["bar"] = '|',
        ["space"] = ' ',
    };

    private readonly Option<bool> _skipIncomplete = command.Declare<bool>(
        "--skip-incomplete",
        "Skip and count rows that lack a number."
    );
    private readonly Option<string[]> _missing = command.Declare<string[]>(
        "--missing markers",
        "Words or numbers that mean no number, such as -9999. Their rows are skipped and counted."
    );
    private readonly Option<int?> _headerLine = command.Declare<int?>(
        "--header-line n",
        "The line that names the columns, or 0 if none does."
    );
    private readonly Option<int> _skipLines = command.Declare<int>("--skip-lines n", "Ignore this many top lines.");
    private readonly Option<string> _separator = command.Declare<string>(
        "--separator name",
        "comma, semicolon, tab, bar or space. By default it is found from the file."
    );
    private readonly Option<string> _decimal = command.Declare<string>(
        "--decimal name",
        "point or comma. By default it is found from the file."
    );
    private readonly Option<string> _dates = command.Declare<string>(
        "--dates order",
        "day-first, month-first or year-first, for 01/02/03; or a .NET format such as yyyyMMdd_HHmm."
    );
    private readonly Option<string> _encoding = command.Declare<string>(
        "--encoding name",
        "Such as windows-1250 or shift_jis. UTF-8, UTF-16 and windows-1252 need not be named."
    );
    private readonly Option<string> _sheet = command.Declare<string>(
        "--sheet name",
        "The sheet of a workbook. By default, the first that has the columns."
    );

    public static Table Open(string path, TableOptions options, Terminal terminal) =>
        path == StandardInput
            ? Table.FromStream(terminal.OpenInput(), "standard input", options)
            : Table.Open(path, options);

    public bool SkipsIncomplete(ParseResult given) => given.GetValue(_skipIncomplete);

    /// <summary>All of the options.</summary>
    public TableOptions Options(ParseResult given)
    {
        TableOptions options = Spelling(given).WithSkippedLines(given.GetValue(_skipLines));
        options = given.GetValue(_headerLine) is { } line ? options.WithHeaderLine(line) : options;
        return given.GetValue(_sheet) is { } sheet ? options.WithSheet(sheet) : options;
    }

    /// <summary>Those that say how cells are written, which hold for a second table too.</summary>
    public TableOptions Spelling(ParseResult given)
    {
        // What is not a number with a decimal comma may be a list.
        IEnumerable<string> markers = (given.GetValue(_missing) ?? []).SelectMany(list =>
            Cell.Plain(list, ',') is null ? list.Split(',') : [$"{Flags.Number(list, _missing)}"]
        );
        TableOptions options = TableOptions.Default.WithMissingMarkers([.. markers]);
        char? decimalMark = given.Choice<char>(_decimal, new() { ["point"] = '.', ["comma"] = ',' });
        options = decimalMark is { } mark ? options.WithDecimalMark(mark) : options;
        options = given.Choice(_separator, Separators) is { } separator ? options.WithSeparator(separator) : options;
        options = given.GetValue(_encoding) is { } encoding ? options.WithEncoding(encoding) : options;
        return given.GetValue(_dates) is { } dates ? options.WithDates(dates) : options;
    }
}
