using System.Text;

namespace Mvga.Tool;

/// <summary>Where a command reads and writes.</summary>
/// <param name="Output">Results.</param>
/// <param name="Errors">Progress, remarks and mistakes.</param>
/// <param name="OpenInput">Standard input.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Errors, Func<Stream> OpenInput)
{
    /// <summary>The standard streams of the process, in UTF-8.</summary>
    public static Terminal OfProcess()
    {
        // A console of Windows takes UTF-16 whatever its code page is, and choosing that leaves the page alone.
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Encoding.Unicode;
        }

        static TextWriter InUtf8(Stream stream) =>
            TextWriter.Synchronized(new StreamWriter(stream) { AutoFlush = true });
        return new Terminal(
            OperatingSystem.IsWindows() && !Console.IsOutputRedirected
                ? Console.Out
                : InUtf8(Console.OpenStandardOutput()),
            OperatingSystem.IsWindows() && !Console.IsErrorRedirected
                ? Console.Error
                : InUtf8(Console.OpenStandardError()),
            Console.OpenStandardInput
        );
    }
}
