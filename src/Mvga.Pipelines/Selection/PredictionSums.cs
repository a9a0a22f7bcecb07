namespace Mvga.Selection;

/// <summary>Sums over the left-out nodes at one degree, in units of the data's scale.</summary>
internal readonly record struct PredictionSums
{
    /// <summary>Errors below this are rounding alone, and are not told apart.</summary>
    public const double Rounding = 1e-14;

    /// <summary>A degree cannot be judged if more than one node in this many is saturated.</summary>
    private const int NodesPerSaturated = 4;

    public int Nodes { get; init; }

    /// <summary>The nodes that decide a part of the fit alone, so that the others cannot predict them.</summary>
    public int SaturatedNodes { get; init; }

    /// <summary>The distinct rows that do so.</summary>
    public int SaturatedRows { get; init; }

    /// <summary>The rows at the other nodes, copies included.</summary>
    public long PredictedRows { get; init; }

    /// <summary>The squared weighted errors of those rows.</summary>
    public double Squares { get; init; }

    /// <summary>The distinct rows that are not saturated.</summary>
    public int StandardizedRows { get; init; }

    /// <summary>Their squared errors, each divided by the variance that its prediction should have.</summary>
    public double StandardizedSquares { get; init; }

    /// <summary>The logarithms of those variances, in units of that of the noise.</summary>
    public double LogVariance { get; init; }

    /// <summary>The root mean square of the errors; infinite if too few nodes can be predicted.</summary>
    public double Error =>
        PredictedRows > 0 && NodesPerSaturated * SaturatedNodes <= Nodes
            ? Math.Sqrt(Squares / PredictedRows)
            : double.PositiveInfinity;

    /// <summary>The standard deviation of a weighted row about the fit, whether from noise or from misfit.</summary>
    public double Noise => Math.Sqrt(StandardizedSquares / StandardizedRows);

    public static PredictionSums operator +(PredictionSums left, PredictionSums right) =>
        new()
        {
            Nodes = left.Nodes + right.Nodes,
            SaturatedNodes = left.SaturatedNodes + right.SaturatedNodes,
            SaturatedRows = left.SaturatedRows + right.SaturatedRows,
            PredictedRows = left.PredictedRows + right.PredictedRows,
            Squares = left.Squares + right.Squares,
            StandardizedRows = left.StandardizedRows + right.StandardizedRows,
            StandardizedSquares = left.StandardizedSquares + right.StandardizedSquares,
            LogVariance = left.LogVariance + right.LogVariance,
        };

    /// <summary>What it adds to the deviance if all errors grow by a factor.</summary>
    public double DevianceOfFactor(double factor) => 2 * (StandardizedRows + SaturatedRows) * Math.Log(factor);

    /// <summary>−2 times the log-likelihood of the left-out data under its predictions, less a constant.</summary>
    /// <remarks>
    /// Where no node has much leverage it ranks the degrees as <see cref="Error"/> does. But a far or heavy node, whose
    /// error would swamp all others, adds only the logarithm of its variance.
    /// </remarks>
    public double Deviance()
    {
        if (double.IsPositiveInfinity(Error))
        {
            return double.PositiveInfinity;
        }

        double variance = Math.Max(StandardizedSquares / StandardizedRows, Rounding * Rounding);
        return ((StandardizedRows + SaturatedRows) * Math.Log(variance)) + LogVariance;
    }
}
