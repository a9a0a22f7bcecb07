using BenchmarkDotNet.Attributes;

namespace Mvga.Benchmarks;

/// <summary>
/// Laplace's equation on an L: to 1e-8 with singular terms, beside the polynomial of degree 40, which errs by 2%.
/// </summary>
[WarmupCount(2), IterationCount(7)]
public class Pdes
{
    private readonly FitOptions _options = FitOptions.Default.WithMaxThreads(Workloads.Threads);

    private readonly Pde _pde = Pde.On(Domain.Box([0, 0], [2, 2]) - Domain.Box([1, 1], [2, 2]))
        .Equation(Operator.Laplacian, _ => 0)
        .Dirichlet(p => p[0] * p[0]);

    [Benchmark(Baseline = true)]
    public Approximant Solve40() => _pde.Solve(40, _options);

    /// <summary>The same polynomial without the estimate of its error.</summary>
    [Benchmark]
    public Approximant Fit40() => Pipeline.Fit(_pde.ToProblem(40), 40, _options);

    [Benchmark]
    public Approximant SolveTo() => _pde.SolveTo(1e-8, _options);
}
