using System.Collections.Concurrent;

namespace Mvga.Expansions;

/// <summary>The Gauss–Legendre rule on [−1, 1]. MathNet has it to full precision only for tabulated orders.</summary>
internal sealed record GaussRule(double[] Points, double[] Weights)
{
    /// <summary>The first guess has two or three digits, and each step doubles them.</summary>
    private const int NewtonSteps = 5;

    private static readonly ConcurrentDictionary<int, GaussRule> Known = new();

    /// <summary>The rule with this many points, which is exact below twice that degree.</summary>
    public static GaussRule Of(int order) => Known.GetOrAdd(order, Compute);

    private static GaussRule Compute(int order)
    {
        double[] points = new double[order];
        double[] weights = new double[order];
        for (int i = 0; i < order; i++)
        {
            double x = double.SinPi(((2 * i) + 1.0 - order) / ((2 * order) + 1));
            for (int step = 0; step < NewtonSteps; step++)
            {
                (double value, double slope) = Legendre(order, x);
                x -= value / slope;
            }

            double finalSlope = Legendre(order, x).Slope;
            points[i] = x;
            weights[i] = 2 / ((1 - x) * (1 + x) * finalSlope * finalSlope);
        }

        return new GaussRule(points, weights);
    }

    private static (double Value, double Slope) Legendre(int degree, double x)
    {
        double previous = 0;
        double current = 1;
        for (int k = 0; k < degree; k++)
        {
            double next = ((((2 * k) + 1) * x * current) - (k * previous)) / (k + 1);
            previous = current;
            current = next;
        }

        return (current, degree * (previous - (x * current)) / ((1 - x) * (1 + x)));
    }
}
