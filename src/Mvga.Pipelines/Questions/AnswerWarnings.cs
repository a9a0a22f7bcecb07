using static System.FormattableString;

namespace Mvga.Questions;

/// <summary>The warnings that all questions share.</summary>
internal static class AnswerWarnings
{
    /// <summary>Enough points of a region to measure a few per cent of it.</summary>
    public const int SampleCount = 512;

    /// <summary>
    /// Scattered data seldom reaches the last corners of its own region, so this share of it is let pass.
    /// </summary>
    private const double Fringe = 0.05;

    /// <summary>
    /// Even in a fringe, a fit that passes this multiple of its largest value at a node is running away.
    /// </summary>
    private const double Runaway = 3;

    private const string Remedy = "Keep to the region of the data, or add data there.";

    /// <summary>A warning if the data does not support a region, for which the points stand.</summary>
    public static IEnumerable<FitWarning> AboutRegion(Approximant fit, double[][] points)
    {
        Nodes unsupported = Unsupported(fit, points);
        if (unsupported.Count == 0)
        {
            return [];
        }

        double[] sizes = Array.ConvertAll(fit.Evaluate(unsupported), Math.Abs);
        int worst = Array.IndexOf(sizes, sizes.Max());
        double share = (double)unsupported.Count / points.Length;
        if (share <= Fringe && sizes[worst] <= Runaway * PeakOf(fit, points))
        {
            return [];
        }

        string message =
            Invariant($"The data does not support about {Math.Ceiling(100 * share)}% of the region asked about, ")
            + $"such as the point {Require.Point(unsupported.Row(worst))}, so the answer is an extrapolation. {Remedy}";
        return [new FitWarning(WarningKind.Unsupported, message)];
    }

    /// <summary>A warning if the data does not support the points of an answer, or else the region searched.</summary>
    public static IEnumerable<FitWarning> AboutAnswer(
        Approximant fit,
        string what,
        double[][] answer,
        double[][] region
    )
    {
        Nodes unsupported = Unsupported(fit, answer);
        if (unsupported.Count == 0)
        {
            return AboutRegion(fit, region);
        }

        string message =
            $"The {what} at {Require.Point(unsupported.Row(0))} lies where the data does not support the fit.";
        return [new FitWarning(WarningKind.Unsupported, $"{message} {Remedy}")];
    }

    /// <summary>An answer, with a line for each warning.</summary>
    public static string Describe(FormattableString answer, IEnumerable<FitWarning> warnings) =>
        Invariant(answer) + string.Concat(warnings.Select(warning => $"\nWarning: {warning}"));

    /// <summary>
    /// The peak of a logarithm does not tell that of the value, for which the supported points stand in.
    /// </summary>
    private static double PeakOf(Approximant fit, double[][] points)
    {
        Nodes nodes = Nodes.Of(fit.Space.Dimension, points);
        return fit.Scales.Value.IsLog
            ? fit.Evaluate(nodes).Zip(fit.IsSupported(nodes), (value, counts) => counts ? Math.Abs(value) : 0).Max()
            : fit.Model.Peak;
    }

    private static Nodes Unsupported(Approximant fit, double[][] points)
    {
        Nodes nodes = Nodes.Of(fit.Space.Dimension, points);
        bool[] isSupported = fit.IsSupported(nodes);
        return nodes.Subset([.. Enumerable.Range(0, points.Length).Where(i => !isSupported[i])]);
    }
}
