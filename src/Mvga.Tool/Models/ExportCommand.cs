using System.CommandLine;
using System.Text.RegularExpressions;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>mvga export.</summary>
internal sealed partial class ExportCommand(Command command) : ICommand
{
    /// <summary>Of the size of the values: far below the error of any data, and above the fit's rounding.</summary>
    private const double UsualTolerance = 1e-10;

    /// <summary>The size of the values is judged at this many points.</summary>
    private const int Probes = 1000;

    private const int LongestName = 40;

    private readonly SavedModel _model = new(command);
    private readonly RangeFlag _range = new(command);
    private readonly Option<string> _name = command.Declare<string>("--name name", "By default, that of the value.");
    private readonly Option<string> _tolerance = command.Declare<string>(
        "--tolerance error",
        "How far it may differ from the model. By default, 1e-10 of the model's size."
    );
    private readonly Option<string> _file = command.Declare<string>("--out file", "In place of standard output.");

    public ExportCommand()
        : this(new Command("export", "Print a saved model as a C function, which gives NAN outside its range.")) { }

    public Command Syntax => command;

    public string Examples =>
        """
            mvga export fits/run-v.mvga > v.c
            mvga export fits/probe-kelvin.mvga --name to_kelvin --range volts=0:5 --tolerance 1e-4 --out probe.c
            """;

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotInIdentifier { get; }

    public void Run(ParseResult given, Terminal terminal)
    {
        Approximant fit = _model.Load(given);
        string? file = given.GetValue(_file);
        if (file is not null)
        {
            Destination.Check(file, [_model.PathIn(given)]);
        }

        (double[] low, double[] high, _) = _range.Read(given, fit);
        Domain box = RangeFlag.BoxOf(low, high);
        Nodes probes = NodeSets.Halton(box, Probes);
        double size = fit.Evaluate(probes.Concat(Nodes.FromRows([low, high]))).Max(Math.Abs);
        CompiledFit compiled = fit.Compile(box, given.Number(_tolerance) ?? (UsualTolerance * (size > 0 ? size : 1)));

        string source = ToC(compiled, fit, given.GetValue(_name));
        if (file is null)
        {
            terminal.Output.Write(source);
        }
        else
        {
            TableWriter.ToFile(file, [], text => text.Write(source));
        }

        SavedModel.RepeatWarnings(fit, terminal.Errors);
        double unsupported = fit.IsSupported(probes).Average(isSupported => isSupported ? 0.0 : 100);
        if (unsupported > 0)
        {
            terminal.Errors.WriteLine(
                $"warning: The data does not support about {Math.Ceiling(unsupported)}% of the range, "
                    + "and the function cannot tell where. Narrow it with --range."
            );
        }
    }

    /// <summary>The names of the columns serve where C allows them, and otherwise get a prefix.</summary>
    private static string ToC(CompiledFit compiled, Approximant fit, string? name)
    {
        string value = Identifier(InputNames.ValueOf(fit));
        string[] inputs = Array.ConvertAll(InputNames.Of(fit), Identifier);
        string[] safeInputs =
        [
            .. inputs.Select((input, axis) => $"in{ColumnName.OfPosition(axis)}_{input}".TrimEnd('_')),
        ];
        string safeName = name ?? $"fit_{value}".TrimEnd('_');

        string? Attempt(string function, string[] parameters)
        {
            try
            {
                return compiled.ToC(function, parameters);
            }
            catch (ArgumentException)
            {
                return null;
            }
        }

        return Attempt(name ?? value, inputs)
            ?? Attempt(safeName, inputs)
            ?? Attempt(name ?? value, safeInputs)
            ?? compiled.ToC(safeName, safeInputs);
    }

    private static string Identifier(string name) =>
        string.Concat(NotInIdentifier.Replace(name, "_").Take(LongestName)).Trim('_');
}
