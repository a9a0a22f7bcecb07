using System.CommandLine;
using FsCheck;
using FsCheck.Fluent;
using Mvga.Data;
using Mvga.Testing;

namespace Mvga.Tool;

/// <summary>mvga cases.</summary>
internal sealed class CasesCommand : ICommand
{
    private const int UsualCount = 10;
    private const int UsualDigits = 17;
    private const int MostDigits = 1000;

    /// <summary>In multiplications. A drawn case takes a second at most, and one that is named some minutes.</summary>
    private const double DrawnWork = 1e5;
    private const double MostWork = 1e8;

    private readonly CaseFlags _cases;
    private readonly Option<int?> _digits;
    private readonly Option<string> _file;

    public CasesCommand()
    {
        Syntax = new Command(
            "cases",
            "Write test vectors as lines of JSON: problems with their Q, R, coefficients and values."
        );
        _cases = new CaseFlags(Syntax, UsualCount);
        _digits = Syntax.Declare<int?>(
            "--digits number",
            $"Of every result, up to {MostDigits}. By default, {UsualDigits}."
        );
        _file = Syntax.Declare<string>("--out file", "Write there, and not to standard output.");
    }

    public Command Syntax { get; }

    public string Examples =>
        """
            mvga cases --count 20 --digits 50 --without chosen-terms,exact-rows --out cases.jsonl
            mvga cases --case 2/6/Simplex/Hermite/0/2
            """;

    public void Run(ParseResult given, Terminal terminal)
    {
        int digits = given.GetValue(_digits) ?? UsualDigits;
        if (digits is < 1 or > MostDigits)
        {
            throw new ArgumentException($"--digits is {digits}; it must be from 1 to {MostDigits}.");
        }

        FitCase[] cases = _cases.OnlyCase(given) is { } only ? [only] : Drawn(given);
        if (TestVector.WorkOf(cases[0]) > MostWork)
        {
            throw new ArgumentException(
                $"The case {cases[0].Id} needs more than {MostWork:0e0} long multiplications, which is the limit. Lower its degree."
            );
        }

        void WriteAll(TextWriter text) =>
            Array.ForEach(cases, test => text.Write($"{TestVector.Of(test, digits).ToJsonString()}\n"));
        if (given.GetValue(_file) is { } file)
        {
            Destination.Check(file, []);
            TableWriter.ToFile(file, [], WriteAll);
        }
        else
        {
            WriteAll(terminal.Output);
        }
    }

    private FitCase[] Drawn(ParseResult given) =>
        FitCases
            .Without(_cases.Lacking(given))
            .Generator.Where(test => test.Degree > 0 && TestVector.WorkOf(test) <= DrawnWork)
            .Sample(_cases.Count(given), new Rnd((ulong)_cases.Seed(given)), size: 100);
}
