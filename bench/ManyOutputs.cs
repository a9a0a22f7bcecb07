using System.Collections.Immutable;
using BenchmarkDotNet.Attributes;

namespace Mvga.Benchmarks;

/// <summary>A thousand outputs on 20,000 nodes at degree 30, against the dgemm of Aᵀ times their data.</summary>
[WarmupCount(2), IterationCount(5), InvocationCount(1, 1), MedianColumn]
public class ManyOutputs
{
    private const int Rows = 20_000;
    private const int Degree = 30;
    private const int Size = 496;
    private const int Outputs = 1000;

    private Problem[] _problems = [];
    private double[] _members = [];
    private double[] _data = [];
    private double[] _product = [];

    [GlobalSetup(Targets = [nameof(One), nameof(All)])]
    public void Prepare() => _problems = Workloads.Outputs(Rows, Outputs);

    [GlobalSetup(Target = nameof(Dgemm))]
    public void PrepareMatrices()
    {
        _members = Workloads.RandomNumbers(Size * Rows);
        _data = Workloads.RandomNumbers(Rows * Outputs);
        _product = new double[Size * Outputs];
    }

    [Benchmark(Baseline = true), BenchmarkCategory(nameof(OpenBlas))]
    public void Dgemm() => OpenBlas.Multiply(Size, Outputs, Rows, _members, _data, _product);

    [Benchmark]
    public Approximant One() => Pipeline.Fit(_problems[0], Degree, Workloads.Options);

    [Benchmark]
    public ImmutableArray<Approximant> All() => Pipeline.FitEach(_problems, Degree, Workloads.Options);
}
