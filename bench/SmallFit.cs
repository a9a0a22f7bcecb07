using BenchmarkDotNet.Attributes;

namespace Mvga.Benchmarks;

/// <summary>200 nodes at degree 6. The time of dgels includes a copy of its 45 kB matrix.</summary>
[WarmupCount(4), IterationCount(9)]
[MemoryDiagnoser(displayGenColumns: false), ThreadingDiagnoser(displayLockContentionWhenZero: false)]
public class SmallFit
{
    private const int Rows = 200;
    private const int Degree = 6;
    private const int Size = 28;

    private readonly Problem _problem = Workloads.Disk(Rows);
    private readonly DenseSystem? _system = OpenBlas.IsInstalled ? new(Rows, Size) : null;

    [Benchmark(Baseline = true), BenchmarkCategory(nameof(OpenBlas))]
    public void Dgels()
    {
        _system!.Restore();
        _system.Dgels();
    }

    [Benchmark]
    public Approximant Fit() => Pipeline.Fit(_problem, Degree);
}
