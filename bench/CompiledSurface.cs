using System.Numerics;
using BenchmarkDotNet.Attributes;

namespace Mvga.Benchmarks;

/// <summary>
/// A fit of degree 30 in the disk, compiled to 1e-10, against a plain Chebyshev series of that total degree. The points
/// come in random order, which is the worst for finding patches.
/// </summary>
[WarmupCount(4), IterationCount(9), MemoryDiagnoser(displayGenColumns: false)]
public class CompiledSurface
{
    private const int Degree = 30;
    private const int Points = 20_000;

    private readonly Nodes _nodes = NodeSets.Random(Domain.Disk(1), Points, seed: 1);
    private readonly double[] _series = Workloads.RandomNumbers((Degree + 1) * (Degree + 2) / 2);
    private double[] _x = [];
    private double[] _y = [];
    private CompiledFit _quick = null!;

    /// <summary>Re z³⁰ needs every degree, and a smooth function only the first few.</summary>
    [Params("smooth", "Re z^30")]
    public string Function { get; set; } = "smooth";

    [GlobalSetup]
    public void Compile()
    {
        static double Hardest(double[] p) => Complex.Pow(new Complex(p[0], p[1]), Degree).Real;

        Nodes nodes = NodeSets.Random(Domain.Disk(1), 20_000);
        Condition values = Condition.Sample(Operator.Value, nodes, Function == "smooth" ? Workloads.Smooth : Hardest);
        _quick = Pipeline.Fit(Problem.Of(values), Degree, Workloads.Options).Compile(Domain.Disk(1), 1e-10);
        _x = _nodes.Column(0);
        _y = _nodes.Column(1);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Points)]
    public double ChebyshevSeries()
    {
        double total = 0;
        for (int i = 0; i < Points; i++)
        {
            total += SeriesAt(_x[i], _y[i]);
        }

        return total;
    }

    [Benchmark(OperationsPerInvoke = Points)]
    public double CompiledAtPoint()
    {
        double total = 0;
        for (int i = 0; i < Points; i++)
        {
            total += _quick.EvaluateAt(_x[i], _y[i]);
        }

        return total;
    }

    [Benchmark(OperationsPerInvoke = Points)]
    public double CompiledGradientAtPoint()
    {
        Span<double> gradient = stackalloc double[2];
        double total = 0;
        for (int i = 0; i < Points; i++)
        {
            total += _quick.EvaluateGradientAt([_x[i], _y[i]], gradient);
        }

        return total;
    }

    [Benchmark(OperationsPerInvoke = Points)]
    public double[] CompiledInBulk() => _quick.Evaluate(_nodes);

    private double SeriesAt(double x, double y)
    {
        Span<double> inX = stackalloc double[Degree + 1];
        Span<double> inY = stackalloc double[Degree + 1];
        inX[0] = 1;
        inY[0] = 1;
        inX[1] = x;
        inY[1] = y;
        for (int k = 2; k <= Degree; k++)
        {
            inX[k] = (2 * x * inX[k - 1]) - inX[k - 2];
            inY[k] = (2 * y * inY[k - 1]) - inY[k - 2];
        }

        double sum = 0;
        int first = 0;
        for (int j = 0; j <= Degree; j++)
        {
            ReadOnlySpan<double> coefficients = _series.AsSpan(first, Degree + 1 - j);
            double row = 0;
            for (int i = 0; i < coefficients.Length; i++)
            {
                row += coefficients[i] * inX[i];
            }

            sum += row * inY[j];
            first += coefficients.Length;
        }

        return sum;
    }
}
