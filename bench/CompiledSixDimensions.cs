using BenchmarkDotNet.Attributes;

namespace Mvga.Benchmarks;

/// <summary>Degree 6 in six variables, compiled to 1e-10, against the fit itself. Noise keeps all 924 terms.</summary>
[WarmupCount(4), IterationCount(9), MemoryDiagnoser(displayGenColumns: false)]
public class CompiledSixDimensions
{
    private const int Points = 256;

    private readonly Approximant _fit;
    private readonly CompiledFit _quick;
    private readonly Nodes _nodes;
    private readonly double[][] _points;

    public CompiledSixDimensions()
    {
        Domain cube = Domain.Box([-1, -1, -1, -1, -1, -1], [1, 1, 1, 1, 1, 1]);
        (Problem problem, PolynomialSpace space) = Workloads.Of(Workload.SixDimensions);
        _fit = Pipeline.Fit(Workloads.WithNoise(problem), space, Workloads.Options);
        _quick = _fit.Compile(cube, 1e-10);
        _nodes = NodeSets.Random(cube, Points, seed: 1);
        _points = _nodes.ToRows();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Points)]
    public double FitAtPoint() => _points.Sum(point => _fit.EvaluateAt(point));

    [Benchmark(OperationsPerInvoke = Points)]
    public double CompiledAtPoint() => _points.Sum(point => _quick.EvaluateAt(point));

    [Benchmark(OperationsPerInvoke = Points)]
    public double[] CompiledInBulk() => _quick.Evaluate(_nodes);
}
