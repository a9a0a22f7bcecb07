using System.Diagnostics;
using Mvga;

namespace FitTable;

/// <summary>Prints progress through the rows when a pass begins, and then once a second.</summary>
internal sealed class ProgressLine(TextWriter status) : IProgress<FitProgress>
{
    private readonly Stopwatch _sinceLast = Stopwatch.StartNew();
    private string _stage = "";

    public void Report(FitProgress value)
    {
        if (
            value.Stage != "orthogonalize"
            && value.Done > 0
            && (value.Stage != _stage || _sinceLast.Elapsed.TotalSeconds >= 1)
        )
        {
            status.WriteLine($"{value.Stage}: {value.Done:N0} rows{(value.Total > 0 ? $" of {value.Total:N0}" : "")}");
            _stage = value.Stage;
            _sinceLast.Restart();
        }
    }
}
