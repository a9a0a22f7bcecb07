using BenchmarkDotNet.Attributes;

namespace Mvga.Benchmarks;

/// <summary>200 nodes at degree 6, and evaluation at one point. The time of dgels includes a copy of its 45 kB matrix.</summary>
[
    WarmupCount(4),
    IterationCount(9),
    MemoryDiagnoser(displayGenColumns: false),
    ThreadingDiagnoser(displayLockContentionWhenZero: false)
]
public class SmallFit
{
    private readonly Problem _problem = Workloads.Disk(200);
    private readonly Approximant _fit = Pipeline.Fit(Workloads.Disk(200), 6);
    private readonly DenseSystem? _system = OpenBlas.IsInstalled ? new(200, 28) : null;

    [Benchmark(Baseline = true), BenchmarkCategory(nameof(OpenBlas))]
    public void Dgels()
    {
        _system!.Restore();
        _system.Solve();
    }

    [Benchmark]
    public Approximant Fit() => Pipeline.Fit(_problem, 6);

    [Benchmark]
    public double OnePoint() => _fit.EvaluateAt(0.3, -0.2);
}
