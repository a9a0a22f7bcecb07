namespace Mvga.Properties.Choosing;

/// <summary>The usual test functions of surrogate modelling, and seeded data from them.</summary>
internal static class Surrogates
{
    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];

    /// <summary>On the unit square.</summary>
    public static double Franke(double[] p)
    {
        double x = 9 * p[0];
        double y = 9 * p[1];
        return (0.75 * Math.Exp(-(Square(x - 2) + Square(y - 2)) / 4))
            + (0.75 * Math.Exp(-(Square(x + 1) / 49) - ((y + 1) / 10)))
            + (0.5 * Math.Exp(-(Square(x - 7) + Square(y - 3)) / 4))
            - (0.2 * Math.Exp(-Square(x - 4) - Square(y - 7)));
    }

    /// <summary>The flow of water through a borehole, with its eight inputs mapped to the unit cube.</summary>
    public static double Borehole(double[] p)
    {
        double radius = double.Lerp(0.05, 0.15, p[0]);
        double logRatio = Math.Log(double.Lerp(100, 50_000, p[1]) / radius);
        double upper = double.Lerp(63_070, 115_600, p[2]);
        double lower = double.Lerp(63.1, 116, p[4]);
        double head = double.Lerp(990, 1110, p[3]) - double.Lerp(700, 820, p[5]);
        double length = double.Lerp(1120, 1680, p[6]);
        double conductivity = double.Lerp(9855, 12_045, p[7]);
        double resistance = 1 + (2 * length * upper / (logRatio * radius * radius * conductivity)) + (upper / lower);
        return 2 * Math.PI * upper * head / (logRatio * resistance);
    }

    /// <summary>On [−π, π]³.</summary>
    public static double Ishigami(double[] p) =>
        (Math.Sin(p[0]) * (1 + (0.1 * Math.Pow(p[2], 4)))) + (7 * Square(Math.Sin(p[1])));

    /// <summary>On the unit cube. Inputs after the fifth do not matter.</summary>
    public static double Friedman(double[] p) =>
        (10 * double.SinPi(p[0] * p[1])) + (20 * Square(p[2] - 0.5)) + (10 * p[3]) + (5 * p[4]);

    public static double[] AboutOrigin(double[] unit) => Array.ConvertAll(unit, u => Math.PI * ((2 * u) - 1));

    /// <summary>The first unscrambled Halton points after the origin, in the unit cube.</summary>
    public static Nodes Halton(int count, int dimension)
    {
        static double RadicalInverse(int index, int prime) =>
            index == 0 ? 0 : ((index % prime) + RadicalInverse(index / prime, prime)) / prime;

        double[] Point(int index) => Array.ConvertAll(Primes[..dimension], prime => RadicalInverse(index, prime));
        return Nodes.FromRows([.. Enumerable.Range(1, count).Select(Point)]);
    }

    public static Nodes Scattered(int count, int dimension, int seed)
    {
        var random = new Random(seed);
        double[] Point(int index) => [.. Enumerable.Range(0, dimension).Select(_ => random.NextDouble())];
        return Nodes.FromRows([.. Enumerable.Range(0, count).Select(Point)]);
    }

    public static double[] Even(int count, double low = 0, double high = 1) =>
        [.. Enumerable.Range(0, count).Select(i => double.Lerp(low, high, i / (count - 1.0)))];

    public static Nodes Grid(int columns, int rows) =>
        Nodes.FromRows([.. Even(columns).SelectMany(x => Even(rows).Select(y => new[] { x, y }))]);

    /// <summary>Values with normal noise.</summary>
    public static Condition Measure(Func<double[], double> function, Nodes nodes, double noise = 0, int seed = 101)
    {
        var random = new Random(seed);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
        return Condition.Values(nodes, nodes.Sample(function).Select(value => value + (noise * Normal())));
    }

    public static double RmsError(Approximant fit, Nodes points, IEnumerable<double> truth) =>
        Math.Sqrt(fit.Evaluate(points).Zip(truth, (value, exact) => Square(value - exact)).Average());

    /// <summary>The RMS error over the standard deviation of the function.</summary>
    public static double RelativeError(Approximant fit, Func<double[], double> function, Nodes points)
    {
        double[] truth = points.Sample(function);
        double mean = truth.Average();
        return RmsError(fit, points, truth) / Math.Sqrt(truth.Average(value => Square(value - mean)));
    }

    /// <summary>The share of the points at which the 95% band holds the function.</summary>
    public static double Coverage(Approximant fit, Func<double[], double> function, Nodes points)
    {
        Prediction band = fit.Predict(points);
        bool IsHeld(double truth, int point) => band.Lower[point] <= truth && truth <= band.Upper[point];
        return points.Sample(function).Select(IsHeld).Average(isHeld => isHeld ? 1 : 0);
    }

    private static double Square(double x) => x * x;
}
