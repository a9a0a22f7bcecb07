using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Mvga;
using Mvga.Data;

namespace FitTable;

/// <summary>Turns the command line into a <see cref="Job"/>, and any mistake into one line and an exit code.</summary>
internal static class Command
{
    private static readonly Argument<string?> File = new("file")
    {
        Description = "A CSV or other text table. Without it, a small built-in table is fitted.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<string> Inputs = new("--inputs")
    {
        Description = "The columns of the coordinates, with commas between them. Numbers from 1 serve as names.",
    };
    private static readonly Option<string> Value = new("--value") { Description = "The column to fit." };
    private static readonly Option<string> Slopes = new("--derivatives")
    {
        Description =
            "The columns of the value's first derivatives, one for each input in order; write _ for one that is absent.",
    };
    private static readonly Option<string> Sigma = new("--sigma")
    {
        Description = "A column with the standard deviation of each value.",
    };
    private static readonly Option<string> SlopeSigmas = new("--derivative-sigmas")
    {
        Description =
            "Columns with the standard deviations of the derivatives, in their order. With --sigma, they are needed.",
    };
    private static readonly Option<int?> Degree = new("--degree")
    {
        Description = "The total degree. By default it is chosen by leave-one-out error.",
    };
    private static readonly Option<int?> MaxDegree = new("--max-degree")
    {
        Description = "The highest degree to try when choosing.",
    };
    private static readonly Option<bool> Balance = new("--balance")
    {
        Description = "Weight derivatives against values so that the units of the inputs do not matter.",
    };
    private static readonly Option<bool> Skip = new("--skip-incomplete")
    {
        Description = "Skip and count rows that lack an input or the value.",
    };
    private static readonly Option<string> Separator = new("--separator")
    {
        Description = "comma, semicolon, tab, bar or space. By default it is found from the file.",
    };
    private static readonly Option<string> Decimal = new("--decimal")
    {
        Description = "point or comma. By default it is found from the file.",
    };
    private static readonly Option<int> SkipLines = new("--skip-lines")
    {
        Description = "Ignore this many lines at the top.",
    };
    private static readonly Option<string> Predict = new("--predict")
    {
        Description =
            "A table with the same input columns, and any --separator and --decimal; predictions there are written as CSV.",
    };
    private static readonly Option<string> Folder = new("--out")
    {
        Description = "The folder for the model, the picture and any predictions.",
        DefaultValueFactory = _ => "fits",
    };

    public static int Run(string[] arguments, TextWriter output, TextWriter errors)
    {
        RootCommand root = new(
            "Fits a polynomial to columns of a table, prints the report, and saves the model and a picture."
        )
        {
            File,
            Inputs,
            Value,
            Slopes,
            Sigma,
            SlopeSigmas,
            Degree,
            MaxDegree,
            Balance,
            Skip,
            Separator,
            Decimal,
            SkipLines,
            Predict,
            Folder,
        };
        ParseResult given = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            string? unknown = given
                .Tokens.Select(token => token.Value)
                .FirstOrDefault(word =>
                    word.StartsWith("--", StringComparison.Ordinal)
                    && word != "--"
                    && root.Options.All(option => option.Name != word)
                );
            if (given.Action is HelpAction || (given.Action is not null && given.Errors.Count == 0))
            {
                return given.Invoke(new InvocationConfiguration { Output = output, Error = errors });
            }

            if (unknown is not null || given.Errors.Count > 0)
            {
                throw new ArgumentException(
                    $"{(unknown is null ? InWords(given.Errors[0]) : $"There is no option {unknown}.")} See --help."
                );
            }

            JobOf(given).Run(output, errors);
            return 0;
        }
        catch (Exception mistake)
            when (mistake is ArgumentException or InvalidDataException or IOException or UnauthorizedAccessException)
        {
            errors.WriteLine($"error: {InOurWords(mistake.Message).ReplaceLineEndings(" ")}");
            return 1;
        }
    }

    private static Job JobOf(ParseResult given)
    {
        bool isBuiltIn = given.GetValue(File) is null;
        string path = given.GetValue(File) ?? Path.Combine(AppContext.BaseDirectory, "hill.csv");
        TableOptions options = TableOptionsOf(given);
        var table = Table.Open(path, options);
        (string? inputs, string? value, string? slopes) = (
            given.GetValue(Inputs),
            given.GetValue(Value),
            given.GetValue(Slopes)
        );
        (inputs, value, slopes) =
            isBuiltIn && (inputs ?? value ?? slopes) is null
                ? ("x,y", "height", "slope_x,slope_y")
                : (inputs, value, slopes);
        if (inputs is null || value is null)
        {
            throw new ArgumentException($"Name the columns with --inputs and --value. Those of {table}.");
        }

        // A single column may have a comma in its name.
        string[] NamesIn(string list) =>
            table.ColumnNames.Contains(list.Trim(), StringComparer.OrdinalIgnoreCase)
                ? [list.Trim()]
                : list.Split(',', StringSplitOptions.TrimEntries);
        string[] axes = NamesIn(inputs),
            derivatives = slopes is null ? [] : NamesIn(slopes);
        if (slopes is not null && derivatives.Length != axes.Length)
        {
            throw new ArgumentException(
                $"--derivatives names {derivatives.Length} for {axes.Length} inputs. Give one column for each input, or _ where there is none."
            );
        }

        // Rows over their sigmas have no units, and cannot be mixed with rows that have.
        string[] sigmas = given.GetValue(SlopeSigmas) is { } list ? NamesIn(list) : [];
        if (
            sigmas.Length != (given.GetValue(Sigma) is null ? 0 : derivatives.Length)
            || (sigmas.Length > 0 && given.GetValue(Balance))
        )
        {
            throw new ArgumentException(
                "With derivatives, give both --sigma and --derivative-sigmas, with one column for each derivative and without --balance; or neither."
            );
        }

        if (given.GetValue(Degree) is not null && given.GetValue(MaxDegree) is not null)
        {
            throw new ArgumentException("Give --degree or --max-degree, but not both.");
        }

        ColumnRoles roles = derivatives
            .Index()
            .Where(column => column.Item is not ("_" or ""))
            .Aggregate(ColumnRoles.Of(axes, value, given.GetValue(Sigma)), (so, column) =>
                so.WithDerivative(column.Item, Operator.Partial(column.Index), sigmas.ElementAtOrDefault(column.Index))
            );
        return new Job(path, table, given.GetValue(Skip) ? roles.WithIncompleteRowsSkipped() : roles, axes)
        {
            Degree = given.GetValue(Degree),
            MaxDegree = given.GetValue(MaxDegree),
            Balances = given.GetValue(Balance),
            Points = given.GetValue(Predict) is { } points
                ? (points, Table.Open(points, options.WithSkippedLines(0)).ReadNodes(axes))
                : null,
            Folder = given.GetValue(Folder)!,
        };
    }

    private static TableOptions TableOptionsOf(ParseResult given)
    {
        char Mark(string word) =>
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
        TableOptions options = TableOptions.Default.WithSkippedLines(given.GetValue(SkipLines));
        options = given.GetValue(Separator) is { } separator ? options.WithSeparator(Mark(separator)) : options;
        return given.GetValue(Decimal) is { } mark ? options.WithDecimalMark(Mark(mark)) : options;
    }

    private static string InWords(ParseError error) =>
        error.SymbolResult is OptionResult { Option: Option<int> or Option<int?>, Tokens: [var token] } option
            ? $"{option.Option.Name} needs a whole number, not '{token.Value}'."
            : error.Message;

    /// <summary>The library names its options in words; here they are flags.</summary>
    private static string InOurWords(string message) =>
        message
            .Replace("the separator option", Separator.Name)
            .Replace("the skip-lines option", SkipLines.Name)
            .Replace("the decimal option", Decimal.Name)
            .Replace("the option to skip incomplete rows", Skip.Name);
}
