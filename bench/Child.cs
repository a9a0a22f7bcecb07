using System.Diagnostics;

namespace Mvga.Benchmarks;

/// <summary>Runs this program again in another environment.</summary>
internal static class Child
{
    /// <param name="arguments">For the child.</param>
    /// <param name="environment">Variables to set. A null is one to remove.</param>
    /// <param name="captures">Whether to return the child's output rather than let it through.</param>
    public static (int ExitCode, string Output) Run(
        string[] arguments,
        Dictionary<string, string?> environment,
        bool captures = false
    )
    {
        string host = Environment.ProcessPath!;
        if (Path.GetFileNameWithoutExtension(host) == "dotnet")
        {
            arguments = [typeof(Child).Assembly.Location, .. arguments];
        }

        var start = new ProcessStartInfo(host, arguments) { RedirectStandardOutput = captures };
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
