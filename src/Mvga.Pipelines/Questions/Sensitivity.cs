using System.Collections.Immutable;
using Mvga.Questions;
using Mvga.Questions.Variances;
using static System.FormattableString;

namespace Mvga;

/// <summary>How the variance of a fit divides among independent inputs: Sobol's indices.</summary>
/// <remarks>Each index is a share of the variance. For a fit that is constant to rounding they are all 0.</remarks>
public sealed class Sensitivity
{
    private readonly double[,] _pairwise;

    internal Sensitivity(VarianceParts parts, string[] inputNames, Distribution[] inputs, FitWarning[] warnings)
    {
        Mean = parts.Mean;
        Variance = parts.Deviation * parts.Deviation;
        FirstOrder = [.. parts.FirstOrder];
        Total = [.. parts.Total];
        InputNames = [.. inputNames];
        Inputs = [.. inputs];
        Warnings = [.. warnings];
        _pairwise = parts.Pairwise;
    }

    /// <summary>The mean of the fit over the inputs.</summary>
    public double Mean { get; }

    /// <summary>Its variance over the inputs.</summary>
    public double Variance { get; }

    /// <summary>For each axis, the share that the input causes alone.</summary>
    public ImmutableArray<double> FirstOrder { get; }

    /// <summary>
    /// For each axis, the share in which the input has any part. One near 0 can be fixed at any value.
    /// </summary>
    public ImmutableArray<double> Total { get; }

    /// <summary>The fit's names for its inputs, or else x0, x1 and so on.</summary>
    public ImmutableArray<string> InputNames { get; }

    /// <summary>The distribution that each input was given.</summary>
    public ImmutableArray<Distribution> Inputs { get; }

    /// <summary>
    /// Those of the fit; then inputs that the data does not support or that are correlated in it, or an accuracy that
    /// was not reached.
    /// </summary>
    public ImmutableArray<FitWarning> Warnings { get; }

    /// <summary>The share that two inputs cause together, beyond what each causes alone.</summary>
    public double Pairwise(int first, int second)
    {
        Require.Axis(first, Total.Length);
        Require.Axis(second, Total.Length);
        Require.That(first != second, $"A pair needs two different axes, but both are {first}. FirstOrder is for one.");
        return _pairwise[Math.Min(first, second), Math.Max(first, second)];
    }

    /// <summary>A table of the indices, and the warnings.</summary>
    public override string ToString()
    {
        const string Heading = "input";
        int width = Math.Max(Heading.Length, InputNames.Max(name => name.Length));
        string Row(string name, int axis) =>
            Invariant($"{name.PadRight(width)}  {FirstOrder[axis], 11:F4}  {Total[axis], 6:F4}");
        string[] lines =
        [
            Invariant($"mean {Mean:G6}, variance {Variance:G6}"),
            $"{Heading.PadRight(width)}  first order   total",
            .. InputNames.Select(Row),
        ];
        return AnswerWarnings.Describe($"{string.Join('\n', lines)}", Warnings);
    }
}
