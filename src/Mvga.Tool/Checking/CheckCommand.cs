using System.CommandLine;
using Mvga.Testing;

namespace Mvga.Tool;

/// <summary>mvga check.</summary>
internal sealed class CheckCommand : ICommand
{
    private const int UsualCount = 100;
    private const int UsualSeconds = 30;
    private const int MostSeconds = 86_400;

    private readonly CaseFlags _cases;
    private readonly Option<int?> _timeout;
    private readonly Argument<string[]> _program = new("command")
    {
        Description =
            "After --, the program and its arguments. It answers lines of JSON, as docs/protocol.md describes.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public CheckCommand()
    {
        Syntax = new Command("check", "Hold a program in any language to the laws of least-squares polynomials.")
        {
            _program,
        };
        _cases = new CaseFlags(Syntax, UsualCount);
        _timeout = Syntax.Declare<int?>(
            "--timeout seconds",
            $"How long one answer may take. By default, {UsualSeconds}."
        );
    }

    public Command Syntax { get; }

    public string Examples =>
        """
            mvga check --without chosen-terms -- python3 arnoldi.py
            mvga check --case 1/1/Chebyshev/Hermite/0/3 -- ./fitter
            """;

    public void Run(ParseResult given, Terminal terminal)
    {
        if (given.GetValue(_program) is not [{ Length: > 0 }, ..] command)
        {
            throw new ArgumentException("Name the program to check after --, as in: mvga check -- python3 arnoldi.py");
        }

        int seconds = given.GetValue(_timeout) ?? UsualSeconds;
        if (seconds is < 1 or > MostSeconds)
        {
            throw new ArgumentException($"--timeout is {seconds}; it must be from 1 to {MostSeconds} seconds.");
        }

        (int count, int seed) = (_cases.Count(given), _cases.Seed(given));
        FitFeatures lacking = _cases.Lacking(given);
        FitCase? only = _cases.OnlyCase(given);
        only?.ToProblem();

        using var program = new OtherProgram(command, TimeSpan.FromSeconds(seconds));
        Law[] laws = [.. Laws.All(program.Fit, lacking)];
        int failures = 0;
        foreach (Law law in laws)
        {
            LawFailure? failure = only is null ? law.FindFailure(count, seed) : law.FailureIn(only);
            terminal.Output.WriteLine($"{(failure is null ? "holds" : "FAILS")}  {law.Name}");
            if (failure is null)
            {
                continue;
            }

            failures++;
            Describe(failure, terminal.Output);
            if (OtherProgram.VerdictOn(failure.Cause) is { } verdict)
            {
                throw new InvalidOperationException($"The program {verdict}, so no further law was tried.");
            }
        }

        if (failures > 0)
        {
            throw new InvalidOperationException($"The program breaks {failures} of the {laws.Length} laws.");
        }

        terminal.Output.WriteLine(
            $"All {laws.Length} laws hold, in {Wording.Count(only is null ? count : 1, "case")} each."
        );
    }

    private static void Describe(LawFailure failure, TextWriter output)
    {
        string[] lines =
        [
            .. failure.Evidence.Split('\n'),
            $"The space has {failure.Case.Space}, and the case these features: {CaseFlags.NameOf(failure.Case.Features)}.",
            $"Replay it with --case {failure.Case.Id}; mvga cases takes that too, and writes it out.",
        ];
        foreach (string line in lines)
        {
            output.WriteLine($"       {Wording.Printable(line)}");
        }
    }
}
