using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Mvga.Tool;

/// <summary>A child process that answers each line with a line, and whose time and output are bounded.</summary>
internal sealed class Dialogue : IDisposable
{
    /// <summary>In characters. The longest true answer has about a hundredth of that.</summary>
    private const int LongestLine = 1 << 24;

    /// <summary>So many of the last characters on standard error are kept, to tell why the program ended.</summary>
    private const int KeptErrors = 1500;

    /// <summary>How long a program has to end, once its input or its output is closed.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly Process _process;
    private readonly TimeSpan _timeout;
    private readonly Task _listening;
    private volatile string _errors = "";

    public Dialogue(string[] command, TimeSpan timeout)
    {
        _timeout = timeout;
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = utf8,
            StandardOutputEncoding = utf8,
            StandardErrorEncoding = utf8,
        };
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception fault)
        {
            throw new ArgumentException(
                $"Cannot start '{command[0]}': {new Win32Exception(fault.NativeErrorCode).Message}.",
                fault
            );
        }

        _listening = Apart(KeepLastErrors);
    }

    /// <exception cref="TimeoutException">No whole line came in time.</exception>
    /// <exception cref="EndOfStreamException">The program ended first.</exception>
    /// <exception cref="InvalidDataException">The line does not end.</exception>
    public string Ask(string request)
    {
        // Either pipe can fill up, so neither may wait for the other.
        Task writing = Apart(() => Write(request));
        Task<string?> reading = Apart(ReadLine);
        bool isInTime = Task.WaitAny([reading], _timeout) == 0;
        if (isInTime && reading.GetAwaiter().GetResult() is null)
        {
            string how = _process.WaitForExit(Grace)
                ? $"ended with exit code {_process.ExitCode}"
                : "closed its output";
            _listening.Wait(Grace);
            throw new EndOfStreamException($"The program {how} before it answered.{LastErrors()}");
        }

        if (!isInTime || !writing.Wait(_timeout))
        {
            throw new TimeoutException(
                $"No answer came in {_timeout.TotalSeconds} s. End each answer with a line feed and flush it, "
                    + $"or allow more time with --timeout.{LastErrors()}"
            );
        }

        return reading.Result!;
    }

    public void Abort() => _process.Kill(entireProcessTree: true);

    public void Dispose()
    {
        Apart(() => Quietly(_process.StandardInput.Close)).Wait(Grace);
        if (!_process.WaitForExit(Grace))
        {
            Abort();
        }

        _process.Dispose();
    }

    /// <summary>On a thread of its own, since it blocks.</summary>
    private static Task<T> Apart<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Whether the pipe was still open. What became of a program that closed it shows in its output.</summary>
    private static bool Quietly(Action use)
    {
        try
        {
            use();
            return true;
        }
        catch (Exception fault) when (fault is IOException or InvalidOperationException)
        {
            return false;
        }
    }

    private bool Write(string request) => Quietly(() => _process.StandardInput.Write($"{request}\n"));

    private string? ReadLine()
    {
        var line = new StringBuilder();
        StreamReader output = _process.StandardOutput;
        for (int letter = output.Read(); letter != '\n'; letter = output.Read())
        {
            if (letter < 0)
            {
                return line.Length > 0 ? line.ToString() : null;
            }

            if (line.Append((char)letter).Length > LongestLine)
            {
                throw new InvalidDataException($"The answer has not ended after {LongestLine:N0} characters.");
            }
        }

        return line.ToString();
    }

    private bool KeepLastErrors() =>
        Quietly(() =>
        {
            StreamReader errors = _process.StandardError;
            char[] buffer = new char[KeptErrors];
            for (int count = errors.Read(buffer); count > 0; count = errors.Read(buffer))
            {
                string all = _errors + new string(buffer, 0, count);
                _errors = all[Math.Max(0, all.Length - KeptErrors)..];
            }
        });

    private string LastErrors() =>
        _errors.Trim() is { Length: > 0 } errors ? $" Its standard error ends with:\n{errors}" : "";
}
