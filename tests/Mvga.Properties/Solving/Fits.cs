using MathNet.Numerics.Distributions;

namespace Mvga.Properties.Solving;

/// <summary>What the tests of losses, bounds and statistics share.</summary>
internal static class Fits
{
    public static FitOptions With(Loss loss) => FitOptions.Default.WithLoss(loss);

    /// <summary>Evenly spaced nodes on a line, both ends included.</summary>
    public static Nodes Even(int count, double low = 0, double high = 1) =>
        Line([.. Enumerable.Range(0, count).Select(i => low + ((high - low) * i / (count - 1)))]);

    public static Func<double[], double> WithNormalNoise(Func<double[], double> function, double sigma, int seed)
    {
        var noise = new Normal(0, sigma, new Random(seed));
        return p => function(p) + noise.Sample();
    }

    /// <summary>The condition with the data of some nodes replaced.</summary>
    public static Condition Spoiled(Condition condition, params (int Node, double Value)[] strays)
    {
        double[] data = [.. condition.Data];
        foreach ((int node, double value) in strays)
        {
            data[node] = value;
        }

        return condition.WithData(data);
    }

    public static Approximant Reloaded(Approximant fit)
    {
        using var stream = new MemoryStream();
        fit.Save(stream);
        stream.Position = 0;
        return Approximant.Load(stream);
    }

    public static bool Has(Approximant fit, WarningKind kind) =>
        fit.Report.Warnings.Any(warning => warning.Kind == kind);
}
