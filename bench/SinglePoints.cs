using BenchmarkDotNet.Attributes;
using MathNet.Numerics;

namespace Mvga.Benchmarks;

/// <summary>EvaluateAt on small models, against MathNet's Horner's rule for a curve of degree 5.</summary>
[WarmupCount(3), IterationCount(5), IterationTime(100), MemoryDiagnoser(displayGenColumns: false)]
public class SinglePoints
{
    private readonly double[] _coefficients = [1, 2, 3, 4, 5, 6];
    private readonly double[] _point = [0.3, -0.2, 0.1];
    private readonly Approximant _curve = Fitted(Domain.Interval(-1, 1), degree: 5);
    private readonly Approximant _cubicSurface = Fitted(Domain.Disk(1), degree: 3);
    private readonly Approximant _surface = Fitted(Domain.Disk(1), degree: 6);
    private readonly Approximant _quadraticSolid = Fitted(Domain.Ball(1), degree: 2);
    private readonly Approximant _solid = Fitted(Domain.Ball(1), degree: 4);

    [Benchmark(Baseline = true)]
    public double MathNet() => Polynomial.Evaluate(_point[0], _coefficients);

    [Benchmark]
    public double CurveOfDegree5() => _curve.EvaluateAt(_point[0]);

    [Benchmark]
    public double DiskAtDegree3() => _cubicSurface.EvaluateAt(_point[0], _point[1]);

    [Benchmark]
    public double DiskAtDegree6() => _surface.EvaluateAt(_point[0], _point[1]);

    [Benchmark]
    public double BallAtDegree2() => _quadraticSolid.EvaluateAt(_point);

    [Benchmark]
    public double BallAtDegree4() => _solid.EvaluateAt(_point);

    private static Approximant Fitted(Domain domain, int degree)
    {
        var values = Condition.Sample(Operator.Value, NodeSets.Halton(domain, 200), p => Math.Exp(p.Sum()));
        return Pipeline.Fit(Problem.Of(values), degree);
    }
}
