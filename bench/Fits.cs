using BenchmarkDotNet.Attributes;

namespace Mvga.Benchmarks;

/// <summary>The whole fit, report included, against three dense solvers alone on a matrix of the same shape.</summary>
[WarmupCount(6), IterationCount(9), InvocationCount(1, 1), MedianColumn]
public class Fits
{
    /// <summary>One solve is too short to time by itself.</summary>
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

    [GlobalSetup(Targets = [nameof(NormalEquations), nameof(Dgeqrt), nameof(Dgels)])]
    public void PrepareSystem()
    {
        Prepare();
        _system = new DenseSystem(_problem.RowCount, _space.Size);
    }

    [GlobalSetup(Target = nameof(NewData))]
    public void PrepareBasis()
    {
        Prepare();
        _basis = Orthogonalize();
        _newData = Workloads.WithNoise(_problem).Data;
    }

    [IterationSetup(Targets = [nameof(Dgeqrt), nameof(Dgels)])]
    public void Restore() => _system!.Restore();

    [GlobalCleanup]
    public void Forget()
    {
        _system = null;
        _basis = null;
    }

    [Benchmark(Baseline = true), BenchmarkCategory(nameof(OpenBlas))]
    public void NormalEquations() => _system!.NormalEquations();

    [Benchmark, BenchmarkCategory(nameof(OpenBlas))]
    public void Dgeqrt() => _system!.Dgeqrt();

    [Benchmark, BenchmarkCategory(nameof(OpenBlas))]
    public void Dgels() => _system!.Dgels();

    [Benchmark]
    public Approximant Fit() => Pipeline.Fit(_problem, _space, Workloads.Options);

    /// <summary>The first fit of someone who keeps the basis, which is what <see cref="NewData"/> saves.</summary>
    [Benchmark]
    public Approximant Stages() => Orthogonalize().Solve(_problem.Data);

    [Benchmark(OperationsPerInvoke = Solves)]
    public void NewData()
    {
        for (int i = 0; i < Solves; i++)
        {
            _basis!.Solve(_newData);
        }
    }

    private OrthonormalBasis Orthogonalize() =>
        _space.Enumerate().Recurse().Orthogonalize(_problem.InnerProduct, Workloads.Options);
}
