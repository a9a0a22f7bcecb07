namespace Mvga.Choosing;

/// <summary>Orders fits by how well they predict at nodes left out.</summary>
/// <remarks>
/// A score is n log(mean square error) for n nodes, so that chance alone moves a difference by a few units.
/// </remarks>
internal static class Ranking
{
    /// <summary>A difference in score that chance seldom makes.</summary>
    private const double ClearMargin = 4;

    /// <summary>About what the best of several degrees, or of several pools of terms, gains by chance.</summary>
    private const double FlatteryOfChoice = 2;

    /// <summary>Data often is a line, a parabola or a cubic, and seldom a polynomial of some higher degree.</summary>
    private const int LowDegree = 3;

    /// <summary>Up to so many nodes may be beyond every method: stray values, or far from all others.</summary>
    private const int MostHopelessNodes = 3;

    /// <summary>
    /// The fits from the best down. One of them must be the penalized fit, which predicts every node.
    /// </summary>
    public static Candidate[] BestFirst(PenalizedFit penalized, params Candidate[] others)
    {
        Candidate[] all = [penalized, .. others];
        double[][] squares = Array.ConvertAll(all, candidate => NodeSquares(candidate, penalized));
        double[] weights = NodeWeights(squares);
        double floor = weights.Length * Math.Pow(penalized.Training.Units.Rounding, 2);
        double Score(int index)
        {
            double sum = squares[index].Zip(weights, (square, weight) => square * weight).Sum();
            return (weights.Length * Math.Log(floor + sum)) + Handicap(all[index], penalized);
        }

        return [.. Enumerable.Range(0, all.Length).OrderBy(Score).Select(index => all[index])];
    }

    /// <summary>Near a tie, the penalized fit is the safest, unless a low degree is as simple.</summary>
    private static double Handicap(Candidate candidate, PenalizedFit penalized) =>
        candidate switch
        {
            PenalizedFit => 0,
            PlainFit { Choice.Degree: <= LowDegree } when candidate.EffectiveTerms <= penalized.EffectiveTerms + 1 =>
                -ClearMargin,
            _ => ClearMargin + FlatteryOfChoice,
        };

    /// <summary>
    /// The squared errors at each node. A node that decides a term alone counts as a tie, not as a veto.
    /// </summary>
    private static double[] NodeSquares(Candidate candidate, PenalizedFit penalized)
    {
        double Square(int row) =>
            Math.Pow(double.IsFinite(candidate.Errors[row]) ? candidate.Errors[row] : penalized.Errors[row], 2);

        return Array.ConvertAll(penalized.Training.RowsOfNodes, rows => rows.Sum(Square));
    }

    /// <summary>1 for each node, unless even the best fit errs more there than at all others together.</summary>
    /// <remarks>At such a node the best fit's error counts as an average one, so that it cannot decide alone.</remarks>
    private static double[] NodeWeights(double[][] squares)
    {
        const int NodesForEachHopeless = 8;
        int nodes = squares[0].Length;
        double Least(int node) => squares.Min(candidate => candidate[node]);
        int[] worstFirst = [.. Enumerable.Range(0, nodes).OrderByDescending(Least)];
        double[] weights = [.. Enumerable.Repeat(1.0, nodes)];
        for (int count = Math.Min(MostHopelessNodes, nodes / NodesForEachHopeless); count > 0; count--)
        {
            double others = worstFirst[count..].Sum(Least);
            if (Least(worstFirst[count - 1]) > others)
            {
                foreach (int node in worstFirst[..count])
                {
                    weights[node] = others / (nodes - count) / Least(node);
                }

                break;
            }
        }

        return weights;
    }
}
