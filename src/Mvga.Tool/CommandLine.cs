using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;

namespace Mvga.Tool;

/// <summary>Hands the arguments to a command, and turns any mistake into one line and exit code 1.</summary>
internal static class CommandLine
{
    private const string Examples = """
        mvga fit run.csv --inputs t --value v --out fits
        mvga show fits/run-v.mvga
        mvga predict fits/run-v.mvga points.csv > predicted.csv
        mvga export fits/run-v.mvga > v.c
        mvga fit --help
        """;

    /// <summary>Runs mvga.</summary>
    public static int Run(string[] arguments, Terminal terminal)
    {
        ICommand[] commands =
        [
            new FitCommand(),
            new PredictCommand(),
            new ShowCommand(),
            new ExportCommand(),
            new CheckCommand(),
            new CasesCommand(),
        ];
        Command root = new(
            "mvga",
            "Fits polynomials to the columns of a table, says when they are doubtful, and reuses them."
        )
        {
            new HelpOption(),
            new VersionOption(),
        };
        foreach (ICommand command in commands)
        {
            root.Subcommands.Add(command.Syntax);
        }

        try
        {
            Run(root, commands, arguments.Length == 0 ? ["--help"] : arguments, terminal);
            return 0;
        }
        catch (Exception mistake) when (IsMistake(mistake))
        {
            return Fail(Wording.Line(mistake.Message), terminal);
        }
        catch (OutOfMemoryException)
        {
            return Fail("There is not enough memory. Give a lower --degree or --max-degree, or fewer rows.", terminal);
        }
    }

    private static void Run(Command root, ICommand[] commands, string[] arguments, Terminal terminal)
    {
        // A name that starts with @ is a column or a file, and not a list of further arguments.
        ParseResult given = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        ICommand? chosen = Array.Find(commands, command => command.Syntax == given.CommandResult.Command);
        if (given.Action is HelpAction || (given.Action is not null && given.Errors.Count == 0))
        {
            Inform(given, chosen?.Examples ?? Examples, terminal);
            return;
        }

        if (chosen is null)
        {
            string names = string.Join(", ", commands.Select(command => command.Syntax.Name));
            throw new ArgumentException(
                $"There is no command '{arguments[0]}'. Start with one of {names}; see --help."
            );
        }

        RefuseSyntaxErrors(given);
        chosen.Run(given, terminal);
    }

    private static int Fail(string message, Terminal terminal)
    {
        try
        {
            terminal.Errors.WriteLine($"error: {message}");
        }
        catch (Exception fault) when (IsMistake(fault))
        {
            // Standard error is full or closed, and only the exit code is left to tell.
        }

        return 1;
    }

    /// <summary>Whether it is a refusal, by the library or the system, and no fault of the program.</summary>
    private static bool IsMistake(Exception exception) =>
        exception
            is ArgumentException
                or InvalidDataException
                or IOException
                or UnauthorizedAccessException
                or InvalidOperationException
                or NotSupportedException
                or InsufficientMemoryException;

    /// <summary>Prints the help or the version.</summary>
    private static void Inform(ParseResult given, string examples, Terminal terminal)
    {
        given.Invoke(new InvocationConfiguration { Output = terminal.Output, EnableDefaultExceptionHandler = false });
        if (given.Action is HelpAction)
        {
            terminal.Output.WriteLine($"Examples:\n{examples}".ReplaceLineEndings(Environment.NewLine + "  "));
        }
    }

    private static void RefuseSyntaxErrors(ParseResult given)
    {
        // The parser would take a misspelt option for the name of a file.
        IEnumerable<Token> tokens = given.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash);
        foreach (Token token in tokens.Where(token => token.Type != TokenType.Option))
        {
            if (token.Value is ['-', '-', var initial, ..] && char.IsLetter(initial))
            {
                throw new ArgumentException($"There is no option {token.Value}. See --help.");
            }
        }

        if (given.Errors.Count > 0)
        {
            throw new ArgumentException($"{InWords(given.Errors[0])} See --help.");
        }
    }

    private static string InWords(ParseError error) =>
        error.SymbolResult switch
        {
            OptionResult { Option: Option<int> or Option<int?>, Tokens: [var token] } given =>
                $"{given.Option.Name} needs a whole number, not '{token.Value}'.",
            ArgumentResult { Parent: CommandResult, Tokens: [] } missing =>
                $"Name the {missing.Argument.Name} to read.",
            _ => error.Message,
        };
}
