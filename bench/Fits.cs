using BenchmarkDotNet.Attributes;

namespace Mvga.Benchmarks;

/// <summary>The whole fit, report included, against dgels alone on a matrix of the same shape.</summary>
[WarmupCount(6), IterationCount(9), InvocationCount(1, 1), MedianColumn]
public class Fits
{
    private const int Solves = 6;

    private Problem _problem;
    private PolynomialSpace _space;
    private DenseSystem? _system;
    private OrthonormalBasis? _basis;
    private Observations _newData;

    [ParamsAllValues]
    public Workload Workload { get; set; }

    [GlobalSetup(Targets = [nameof(Fit), nameof(Stages)])]
    public void Prepare() => (_problem, _space) = Workloads.Of(Workload);

    [GlobalSetup(Target = nameof(Dgels))]
    public void PrepareSystem()
    {
        Prepare();
        _system = new DenseSystem(_problem.RowCount, _space.Size);
    }

    [GlobalSetup(Target = nameof(NewData))]
    public void PrepareBasis()
    {
        Prepare();
        _basis = _space.Enumerate().Recurse().Orthogonalize(_problem.InnerProduct, Workloads.Options);
        _newData = Workloads.WithNoise(_problem).Data;
    }

    [IterationSetup(Target = nameof(Dgels))]
    public void Restore() => _system!.Restore();

    [GlobalCleanup]
    public void Forget() => (_system, _basis) = (null, null);

    [Benchmark(Baseline = true), BenchmarkCategory(nameof(OpenBlas))]
    public void Dgels() => _system!.Solve();

    [Benchmark]
    public Approximant Fit() => Pipeline.Fit(_problem, _space, Workloads.Options);

    /// <summary>The first fit of someone who keeps the basis, which is what <see cref="NewData"/> saves.</summary>
    [Benchmark]
    public Approximant Stages() =>
        _space.Enumerate().Recurse().Orthogonalize(_problem.InnerProduct, Workloads.Options).Solve(_problem.Data);

    /// <summary>One solve is too short to time by itself.</summary>
    [Benchmark(OperationsPerInvoke = Solves)]
    public void NewData()
    {
        for (int i = 0; i < Solves; i++)
        {
            _basis!.Solve(_newData);
        }
    }
}
