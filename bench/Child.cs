using System.Diagnostics;

namespace Mvga.Benchmarks;

/// <summary>Runs this program again in another environment.</summary>
internal static class Child
{
    public static (int ExitCode, string Output) Run(
        string[] arguments,
        Dictionary<string, string?> environment,
        bool captures = false
    )
    {
        string host = Environment.ProcessPath!;
        var start = new ProcessStartInfo(
            host,
            Path.GetFileNameWithoutExtension(host) == "dotnet"
                ? [typeof(Child).Assembly.Location, .. arguments]
                : arguments
        )
        {
            RedirectStandardOutput = captures,
        };
        foreach ((string name, string? value) in environment)
        {
            // A null left in the dictionary would reach the child as an empty text, not as a variable that is unset.
            start.Environment.Remove(name);
            if (value is not null)
            {
                start.Environment[name] = value;
            }
        }

        using Process child = Process.Start(start)!;
        string output = captures ? child.StandardOutput.ReadToEnd() : "";
        child.WaitForExit();
        return (child.ExitCode, output);
    }
}
