using System.Text;

namespace Mvga.Tool;

/// <summary>Where a command reads and writes.</summary>
/// <param name="Output">Results.</param>
/// <param name="Errors">Progress, remarks and mistakes.</param>
/// <param name="OpenInput">Standard input.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Errors, Func<Stream> OpenInput)
{
    /// <summary>Runs a command on the standard streams of the process, in UTF-8.</summary>
    public static int OfProcess(Func<Terminal, int> run)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return run(new Terminal(Console.Out, Console.Error, Console.OpenStandardInput));
    }
}
