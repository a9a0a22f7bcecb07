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
        ICommand[] commands = [new FitCommand(), new PredictCommand(), new ShowCommand(), new ExportCommand()];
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

        return Run(root, commands, arguments.Length == 0 ? ["--help"] : arguments, terminal);
    }

    /// <summary>Runs one command as a program of its own.</summary>
    public static int Run(ICommand command, string[] arguments, Terminal terminal)
    {
        command.Syntax.Options.Add(new HelpOption());
        command.Syntax.Options.Add(new VersionOption());
        return Run(command.Syntax, [command], arguments, terminal);
    }

    private static int Run(Command root, ICommand[] commands, string[] arguments, Terminal terminal)
    {
        // A name that starts with @ is a column or a file, and not a list of further arguments.
        ParseResult given = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        ICommand? chosen = Array.Find(commands, command => command.Syntax == given.CommandResult.Command);
        if (given.Action is HelpAction || (given.Action is not null && given.Errors.Count == 0))
        {
            return Inform(given, chosen?.Examples ?? Examples, terminal);
        }

        try
        {
            if (chosen is null)
            {
                throw new ArgumentException(
                    $"There is no command '{arguments[0]}'. Start with fit, predict, show or export; see --help."
                );
            }

            RefuseSyntaxErrors(given);
            chosen.Run(given, terminal);
            return 0;
        }
        catch (Exception mistake) when (IsMistake(mistake))
        {
            terminal.Errors.WriteLine($"error: {Wording.Line(mistake.Message)}");
            return 1;
        }
        catch (OutOfMemoryException)
        {
            terminal.Errors.WriteLine(
                "error: There is not enough memory. Give a lower --degree or --max-degree, or use fewer rows."
            );
            return 1;
        }
    }

    /// <summary>
    /// Whether the exception is a refusal, by the library or the system, and no fault of the program.
    /// </summary>
    public static bool IsMistake(Exception exception) =>
        exception
            is ArgumentException
                or InvalidDataException
                or IOException
                or UnauthorizedAccessException
                or InvalidOperationException
                or NotSupportedException
                or InsufficientMemoryException;

    /// <summary>Prints the help or the version.</summary>
    private static int Inform(ParseResult given, string examples, Terminal terminal)
    {
        int exitCode = given.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Errors });
        if (given.Action is HelpAction)
        {
            terminal.Output.WriteLine("Examples:");
            foreach (string example in examples.Split('\n'))
            {
                terminal.Output.WriteLine($"  {example}");
            }
        }

        return exitCode;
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
            OptionResult { Option: Option<double> or Option<double?>, Tokens: [var token] } given =>
                $"{given.Option.Name} needs a number, not '{token.Value}'.",
            ArgumentResult { Parent: CommandResult, Tokens: [] } missing =>
                $"Name the {missing.Argument.Name} to read.",
            _ => error.Message,
        };
}
