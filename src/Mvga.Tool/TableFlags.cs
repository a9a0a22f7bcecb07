using System.CommandLine;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>The options that settle what a table leaves open.</summary>
internal sealed class TableFlags(Command command)
{
    /// <summary>In place of a path, it stands for standard input.</summary>
    public const string StandardInput = "-";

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
    private readonly Option<int> _skipLines = command.Declare<int>(
        "--skip-lines n",
        "Ignore this many lines at the top."
    );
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
        "day-first or month-first, for dates such as 01/02/2024."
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
        if (given.GetValue(_headerLine) is { } line)
        {
            options = options.WithHeaderLine(line);
        }

        return given.GetValue(_sheet) is { } sheet ? options.WithSheet(sheet) : options;
    }

    /// <summary>Those that say how cells are written, which hold for a second table too.</summary>
    public TableOptions Spelling(ParseResult given)
    {
        // A marker may be a number with a decimal comma.
        IEnumerable<string> markers = (given.GetValue(_missing) ?? []).SelectMany(list =>
            Cell.IsNumber(list) ? [list] : list.Split(',')
        );
        TableOptions options = TableOptions.Default.WithMissingMarkers([.. markers]);
        if (given.GetValue(_separator) is { } separator)
        {
            options = options.WithSeparator(MarkOf(separator));
        }

        if (given.GetValue(_decimal) is { } mark)
        {
            options = options.WithDecimalMark(MarkOf(mark));
        }

        bool? isDayFirst = given.Choice<bool>(_dates, new() { ["day-first"] = true, ["month-first"] = false });
        return isDayFirst is null ? options : options.WithDayFirst(isDayFirst.Value);
    }

    private static char MarkOf(string word) =>
        word switch
        {
            "comma" => ',',
            "semicolon" => ';',
            "tab" or "\\t" => '\t',
            "bar" => '|',
            "space" => ' ',
            "point" => '.',
            [var single] => single,
            _ => throw new ArgumentException($"'{word}' is neither a separator nor a decimal mark. See --help."),
        };
}
