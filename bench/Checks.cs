using BenchmarkDotNet.Attributes;
using Mvga.Bases.Tiles;
using Mvga.Assessment;
using Mvga.Stages.Solve;
using Mvga.Driver;
using Mvga.Reviews;

namespace Mvga.Benchmarks;

/// <summary>What the warnings cost: all that a fit does after its solve, against the whole fit.</summary>
[WarmupCount(6), IterationCount(15), IterationTime(300), MedianColumn]
public class Checks
{
    /// <summary>The precision in which <c>Fit</c> ends on every workload.</summary>
    private readonly FitOptions _options = Workloads.Options.WithPrecision(Precision.Standard);

    private Problem _problem;
    private PolynomialSpace _space;
    private JudgedBasis? _basis;
    private Solution? _solution;

    [ParamsAllValues]
    public Workload Workload { get; set; }

    [GlobalSetup(Target = nameof(Fit))]
    public void Prepare() => (_problem, _space) = Workloads.Of(Workload);

    [GlobalSetup(Target = nameof(ChecksAndReport))]
    public void PrepareSolution()
    {
        Prepare();
        _basis = Fitting.BasisFor(_space, _problem.InnerProduct, _options);
        _solution = Solver.Solve(_basis.Orthogonal, RightHandSide.Of(_problem), _options);
    }

    [GlobalCleanup]
    public void Forget()
    {
        _basis?.Values.Release();
        _basis = null;
    }

    [Benchmark(Baseline = true)]
    public Approximant Fit() => Pipeline.Fit(_problem, _space, Workloads.Options);

    [Benchmark]
    public Approximant ChecksAndReport()
    {
        var quality = BasisQuality.Of(_basis!.Orthogonal, _basis.Quality.Drift, _options.Workers);
        Approximant fit = Solving.Finish(_basis with { Quality = quality }, _problem, _solution!, _options);
        return FinalReview.Of(fit, _problem, _options);
    }
}
