using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;

namespace Mvga.Benchmarks;

/// <summary>20,000 nodes at degree 30, against what else runs without native code.</summary>
[WarmupCount(1), IterationCount(3), InvocationCount(1, 1)]
public class ManagedPeers
{
    private readonly Problem _problem = Workloads.Disk(20_000);
    private readonly Matrix<double> _matrix = Matrix<double>.Build.Dense(
        20_000,
        496,
        Workloads.RandomNumbers(20_000 * 496)
    );

    [Benchmark(Baseline = true)]
    public Approximant Blocked() => Pipeline.Fit(_problem, 30, Workloads.Options);

    [Benchmark]
    public Approximant Reference() =>
        Pipeline.Fit(_problem, 30, Workloads.Options.WithOrthogonalizer(Orthogonalizer.Reference));

    [Benchmark]
    public Vector<double> MathNetQR()
    {
        MathNet.Numerics.Control.MaxDegreeOfParallelism = Workloads.Threads;
        return _matrix.QR().Solve(_problem.Data.ToArray().ToVector());
    }
}
