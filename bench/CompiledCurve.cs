using BenchmarkDotNet.Attributes;
using MathNet.Numerics;

namespace Mvga.Benchmarks;

/// <summary>A curve of degree 5, one point at a time, against Horner's rule on an array of its coefficients.</summary>
[WarmupCount(4), IterationCount(9), MemoryDiagnoser(displayGenColumns: false)]
public class CompiledCurve
{
    private const int Points = 1024;

    private readonly double[] _x;
    private readonly Nodes _nodes;
    private readonly double[] _coefficients;
    private readonly Approximant _fit;
    private readonly CompiledFit _quick;

    public CompiledCurve()
    {
        Domain interval = Domain.Interval(0, 2);
        Nodes nodes = NodeSets.Grid(interval, 50);
        double[] values = nodes.Sample(p => Math.Exp(p[0]));
        _fit = Pipeline.Fit(Problem.Of(Condition.Values(nodes, values)), 5);
        _quick = _fit.Compile(interval, 1e-12);
        _coefficients = Fit.Polynomial(nodes.Column(0), values, 5);
        _nodes = NodeSets.Random(interval, Points);
        _x = _nodes.Column(0);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Points)]
    public double Horner()
    {
        double total = 0;
        foreach (double x in _x)
        {
            double sum = _coefficients[^1];
            for (int k = _coefficients.Length - 2; k >= 0; k--)
            {
                sum = (sum * x) + _coefficients[k];
            }

            total += sum;
        }

        return total;
    }

    [Benchmark(OperationsPerInvoke = Points)]
    public double MathNetEvaluate()
    {
        double total = 0;
        foreach (double x in _x)
        {
            total += Polynomial.Evaluate(x, _coefficients);
        }

        return total;
    }

    [Benchmark(OperationsPerInvoke = Points)]
    public double FitAtPoint()
    {
        double total = 0;
        foreach (double x in _x)
        {
            total += _fit.EvaluateAt(x);
        }

        return total;
    }

    [Benchmark(OperationsPerInvoke = Points)]
    public double CompiledAtPoint()
    {
        double total = 0;
        foreach (double x in _x)
        {
            total += _quick.EvaluateAt(x);
        }

        return total;
    }

    [Benchmark(OperationsPerInvoke = Points)]
    public double[] CompiledInBulk() => _quick.Evaluate(_nodes);
}
