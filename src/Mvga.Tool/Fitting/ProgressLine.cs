using System.Diagnostics;

namespace Mvga.Tool;

/// <summary>Says what is going on once work has lasted a while, and then every few seconds.</summary>
internal sealed class ProgressLine(TextWriter status) : IProgress<FitProgress>
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Stopwatch _sinceLast = Stopwatch.StartNew();
    private string _pass = "";

    public void Report(FitProgress value)
    {
        // A pass through a large table is announced at once.
        bool isOverRows = value.Stage == Rows.Stage || value.Stage.StartsWith("pass", StringComparison.Ordinal);
        bool startsPass = isOverRows && value.Done > 0 && value.Stage != _pass;
        if (!startsPass && _sinceLast.Elapsed < Patience)
        {
            return;
        }

        string done = isOverRows ? Wording.Count(value.Done, "row") : $"{value.Done:N0}";
        string total = value.Total > 0 ? $" of {value.Total:N0}" : "";
        status.WriteLine(value.Done > 0 ? $"{value.Stage}: {done}{total}" : value.Stage);
        _pass = startsPass ? value.Stage : _pass;
        _sinceLast.Restart();
    }
}
