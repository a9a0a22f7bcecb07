using System.Globalization;
using Mvga.Numerics.Kernels;

namespace Mvga.Hosts;

/// <summary>Records results on one processor, and holds those of another to them.</summary>
internal static class Portability
{
    /// <summary>Models may call the system's logarithm and the like, which differ in their last bits.</summary>
    private const double ModelTolerance = 1e-10;

    private const string Fusing = "with fused multiply-add";

    private static string Processor => Arithmetic.IsFused ? Fusing : "without fused multiply-add";

    public static void Record(string fixtures, string file)
    {
        IEnumerable<string> lines = Results(fixtures).Select(result => string.Join(' ', result.Numbers));
        File.WriteAllLines(file, [Processor, .. lines]);
    }

    public static void Compare(string fixtures, string file)
    {
        string[] lines = File.ReadAllLines(file);
        Result[] results = [.. Results(fixtures)];
        Check.That(results.Length == lines.Length - 1, "The record is of other results.");
        bool roundsAlike = lines[0] == Processor;
        Console.WriteLine($"This processor is {Processor}.");
        foreach ((Result result, string line) in results.Zip(lines.Skip(1)))
        {
            double[] expected = Array.ConvertAll(line.Split(' '), text =>
                double.Parse(text, CultureInfo.InvariantCulture)
            );
            double difference = Difference(expected, result.Numbers);
            double bound = result.IsArithmeticOnly && roundsAlike ? 0 : ModelTolerance;
            Console.WriteLine($"{result.Name} differs by {difference:0.0e0}");
            Check.That(difference <= bound, $"{result.Name} may differ by {bound} at most.");
        }
    }

    /// <summary>The largest difference, over the largest number.</summary>
    private static double Difference(double[] expected, double[] found)
    {
        Check.That(expected.Length == found.Length, "The record is of other results.");
        double largest = expected.Zip(found, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max);
        return largest == 0 ? 0 : largest / expected.Max(Math.Abs);
    }

    private static IEnumerable<Result> Results(string fixtures)
    {
        yield return new Result("the kernels", KernelTwins.Agree(), IsArithmeticOnly: true);

        foreach (Precision precision in new[] { Precision.Standard, Precision.Extended })
        {
            Approximant fit = Pipeline.Fit(Check.SmoothProblem(1000), 18, FitOptions.Default.WithPrecision(precision));
            Check.IsSmooth(fit, bound: 1e-14);
            yield return new Result($"a fit in {precision} precision", Values(fit), IsArithmeticOnly: false);
        }

        string[] models = [.. Directory.GetDirectories(fixtures, "Format*").SelectMany(ModelsIn)];
        Check.That(models.Length > 0, $"There are no models in {fixtures}.");
        foreach (string path in models.Order(StringComparer.Ordinal))
        {
            double[] values = Values(Approximant.Load(path));
            yield return new Result(Path.GetRelativePath(fixtures, path), values, IsArithmeticOnly: false);
        }
    }

    private static string[] ModelsIn(string folder) =>
        Directory.GetFiles(folder, "*.mvga", SearchOption.AllDirectories);

    /// <summary>
    /// Values and slopes. The fixtures' domains are about the unit box, and a hole's centre is not a point.
    /// </summary>
    private static double[] Values(Approximant fit)
    {
        int dimension = fit.Space.Dimension;
        var box = Domain.Box([.. Enumerable.Repeat(0.4, dimension)], [.. Enumerable.Repeat(0.7, dimension)]);

        // A logarithmic input is taken within its data, whose sign it must have.
        double Placed(double x, int axis) =>
            fit.InputScales[axis] == AxisScale.Logarithmic ? double.Lerp(fit.Low[axis], fit.High[axis], x) : x;

        Nodes points = NodeSets.Halton(box, 31).Map(p => [.. p.Select(Placed)]);
        return [.. fit.Evaluate(points), .. fit.Evaluate(Operator.Partial(0), points)];
    }

    private sealed record Result(string Name, double[] Numbers, bool IsArithmeticOnly);
}
