using System.Runtime.CompilerServices;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;
using static System.FormattableString;

namespace Mvga.Assessment.Outliers;

/// <summary>
/// The few rows that cause most of the squared residuals of a least-squares fit, and cannot be right.
/// </summary>
/// <remarks>
/// One look at each residual finds the suspects, and for most fits there are none. <see cref="Deletion"/> tells which
/// of them dominate, and <see cref="OtherRows"/> tells a stray from noise and from an edge or a kink of the function.
/// </remarks>
/// <param name="Strays">The rows; usually none.</param>
/// <param name="Scatter">The residual standard deviation of the fit without them, in the data's scale.</param>
internal sealed record DominantRows(Stray[] Strays, double Scatter)
{
    /// <summary>The share of the squares that a few rows must cause together, and that one must cause alone.</summary>
    private const double JointShare = 0.9;
    private const double SingleShare = 0.5;

    /// <summary>
    /// Of rows that dominate together, at least one seems to have this share, even if they hide each other.
    /// </summary>
    private const double SuspectShare = 0.2;

    /// <summary>The others may seem to have as little as this.</summary>
    private const double HiddenShare = 1e-3;

    /// <summary>More rows are taken if they leave no more than this fraction of what fewer leave.</summary>
    private const double FarBetter = 0.01;

    /// <summary>Residuals below this fraction of the data are rounding error.</summary>
    private const double Rounding = 1e-13;

    private const int MostAtOnce = 4;
    private const int SuspectsOfEachKind = 6;

    /// <summary>A large stray hides a smaller one, which the next round finds.</summary>
    private const int MostRounds = 3;

    public static DominantRows None { get; } = new([], 0);

    public RowIndex[] Rows => Array.ConvertAll(Strays, stray => stray.Row);

    /// <param name="orthogonal">The basis.</param>
    /// <param name="data">The rows.</param>
    /// <param name="solution">Their least-squares fit.</param>
    /// <param name="workers">The threads to use.</param>
    public static DominantRows Of(Orthogonalization orthogonal, RightHandSide data, Solution solution, Workers workers)
    {
        double[][] ResidualsAt(Block coefficients) =>
            Residuals.OfEachRow(orthogonal.Values, data, coefficients, workers, members: 0).Rows!;

        double rounding = Rounding * solution.DataNorm;
        if (solution.ResidualNorm <= rounding || solution.DegreesOfFreedom < 2 || IsClose(solution, orthogonal))
        {
            return None;
        }

        solution = solution with { RowResiduals = solution.RowResiduals ?? ResidualsAt(solution.Model.Coefficients) };
        var others = new OtherRows(data, solution, [], solution.RowResiduals, solution.ResidualNorm);
        DominantRows found = None;
        RowIndex[] known = [];
        for (int round = 0; round < MostRounds && others.Norm > rounding; round++)
        {
            if (SuspectsAmong(others, orthogonal, SuspectShare).Length == 0)
            {
                break;
            }

            RowIndex[] suspects = WithNeighbours(SuspectsAmong(others, orthogonal, HiddenShare), others);
            var deletion = new Deletion([.. known.Union(suspects)], orthogonal.Values.Layout, solution);
            int most = (int)Math.Min(MostAtOnce, solution.DegreesOfFreedom - known.Length - 1);
            int[] added = Dominant(deletion.BestSets(known.Length, most), others.Norm * others.Norm);
            if (added.Length == 0)
            {
                break;
            }

            int[] positions = [.. Enumerable.Range(0, known.Length), .. added];
            Stray[] strays = deletion.StraysAt(positions);
            Block without = deletion.CoefficientsWithout(
                positions,
                solution.Model.Coefficients,
                orthogonal.Basis.Factor
            );
            rounding = Rounding * solution.DataNorm * strays.Max(stray => stray.Deviation);
            others = OtherRows.Without(strays, data, solution, ResidualsAt(without), rounding);
            known = Array.ConvertAll(strays, stray => stray.Row);
            Stray[] confirmed = others.Rejected();
            if (confirmed.Length > found.Strays.Length)
            {
                found = new DominantRows(confirmed, others.Scatter);
            }
        }

        return found;
    }

    /// <summary>The warning that names the rows.</summary>
    public FitWarning Warning(RightHandSide data, string remedy)
    {
        const int DigitsShown = 3;
        string Describe(Stray stray)
        {
            (int index, int node) = stray.Row;
            Condition condition = data.Conditions[index];
            double given = condition.DataArray[node];
            double expected = given - (data.Scale * stray.Residual / condition.Rows.Weight(node));
            string point = Require.Point(condition.Nodes.Row(node));

            // Beside a vast stray, what the others give is lost in rounding.
            bool isResolved = Math.Abs(expected) > Math.Sqrt(Rounding) * Math.Abs(given);
            string instead = isResolved ? $"about {Digits.Text(expected, DigitsShown, expected, given)}" : "far less";
            return Invariant(
                $"{stray.Row} ({condition.Name}), at {point}, has {given} where the others give {instead}"
            );
        }

        string subject = Strays.Length == 1 ? "One row dominates" : Invariant($"{Strays.Length} rows dominate");
        return new FitWarning(
            WarningKind.Outliers,
            $"{subject} the fit: {string.Join("; ", Strays.Select(Describe))}. {remedy}"
        );
    }

    /// <summary>
    /// Whether plain values are fitted so closely that no row can miss by a notable part of their range.
    /// </summary>
    private static bool IsClose(Solution solution, Orthogonalization orthogonal)
    {
        // The range is at least two standard deviations, and a stray leaves a residual norm of a twelfth of it.
        const double LeastStray = 1.0 / 8;
        bool IsBelowSpread(ResidualSums sums) =>
            solution.ResidualNorm < LeastStray * Math.Sqrt(sums.Baseline.Squares / sums.Count);

        return orthogonal.Values.Layout.Groups.All(group => group.IsPlainValues)
            && solution.Conditions.All(condition => condition.Sums.Count == 0 || IsBelowSpread(condition.Sums));
    }

    /// <summary>The fewest rows that dominate, unless more explain the residuals far better; or none.</summary>
    private static int[] Dominant((int[] Positions, double Gain)[] sets, double squares)
    {
        int[] chosen = sets.Length > 0 && sets[0].Gain >= SingleShare * squares ? sets[0].Positions : [];
        double allowed = (1 - JointShare) * squares;
        foreach ((int[] positions, double gain) in sets)
        {
            double left = squares - gain;
            if (left <= allowed && allowed > Rounding * squares)
            {
                chosen = positions;
                allowed = FarBetter * left;
            }
        }

        return chosen;
    }

    /// <summary>
    /// The rows with the greatest r² / (1 − h) and the greatest r², of those that seem to have a share of the squares.
    /// </summary>
    private static RowIndex[] SuspectsAmong(OtherRows others, Orthogonalization orthogonal, double share)
    {
        List<Suspect> suspects = [];
        double least = share * others.Norm * others.Norm;
        foreach ((int index, NodeGroup group) in orthogonal.Values.Layout.Groups.Index())
        {
            double[] leverages = orthogonal.Leverages.OfRows[index];
            foreach (RowSet set in group.Sets.Where(set => !others.Data.Conditions[set.Condition].IsExact))
            {
                double[] residuals = others.Residuals[set.Condition];
                foreach (int node in NodesAbove(residuals, leverages, least))
                {
                    double square = residuals[node] * residuals[node];
                    double slack = Math.Max(Math.Abs(1 - leverages[node]), Rounding);
                    suspects.Add(new Suspect(new RowIndex(set.Condition, node), square, square / slack));
                }
            }
        }

        if (suspects.Count == 0)
        {
            return [];
        }

        IEnumerable<Suspect> byGain = suspects.OrderByDescending(suspect => suspect.Gain).Take(SuspectsOfEachKind);
        IEnumerable<Suspect> bySquare = suspects.OrderByDescending(suspect => suspect.Square).Take(SuspectsOfEachKind);
        return [.. byGain.Union(bySquare).Select(suspect => suspect.Row)];
    }

    /// <summary>Two strays side by side at an edge can leave the outer one with no residual at all.</summary>
    private static RowIndex[] WithNeighbours(RowIndex[] suspects, OtherRows others)
    {
        const int Leading = 2;
        List<RowIndex> all = [.. suspects];
        foreach ((int index, int node) in suspects.Take(Leading))
        {
            Nodes nodes = others.Data.Conditions[index].Nodes;
            int[] nearest = Neighbourhood.Nearest(nodes, node, [], others.Solution.Model.Support.Box, Leading);
            all.AddRange(nearest.Select(other => new RowIndex(index, other)));
        }

        return [.. all];
    }

    /// <summary>The nodes whose r² / (1 − h) is above a limit. The leverages are rough, and may exceed 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int> NodesAbove(double[] residuals, double[] leverages, double limit)
    {
        List<int> nodes = [];
        for (int node = 0; node < residuals.Length; node++)
        {
            if (residuals[node] * residuals[node] > limit * Math.Abs(1 - leverages[node]))
            {
                nodes.Add(node);
            }
        }

        return nodes;
    }

    /// <summary>A row with its r², and the r² / (1 − h) by which the squares would fall without it.</summary>
    private sealed record Suspect(RowIndex Row, double Square, double Gain);
}
