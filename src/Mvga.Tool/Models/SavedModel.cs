using System.CommandLine;

namespace Mvga.Tool;

/// <summary>The argument that names a saved model.</summary>
internal sealed class SavedModel(Command command)
{
    private readonly Argument<string> _path = command.Require("model", "A .mvga file, as fit saves it.");

    public string PathIn(ParseResult given) => given.GetRequiredValue(_path);

    public Approximant Load(ParseResult given)
    {
        string path = PathIn(given);
        if (!File.Exists(path))
        {
            throw new FileNotFoundException(
                Directory.Exists(path) ? $"'{path}' is a folder, not a model." : $"The model '{path}' does not exist."
            );
        }

        try
        {
            return Approximant.Load(path);
        }
        catch (InvalidDataException fault)
        {
            throw new InvalidDataException($"Cannot read the model '{path}'. {fault.Message}", fault);
        }
    }

    /// <summary>Whoever uses a model may never have seen its report.</summary>
    public static void RepeatWarnings(Approximant fit, TextWriter errors)
    {
        foreach (FitWarning warning in fit.Report.Warnings)
        {
            errors.WriteLine($"warning: {Wording.Line(warning.Message)}");
        }
    }
}
