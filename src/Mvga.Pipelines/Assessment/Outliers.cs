using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;
using static System.FormattableString;

namespace Mvga.Assessment;

/// <summary>A row that the others contradict.</summary>
/// <param name="Row">The row.</param>
/// <param name="Place">Its node.</param>
/// <param name="Expected">What the others give in place of its datum; NaN if they cannot say.</param>
internal sealed record Outlier(JudgedRow Row, double[] Place, double Expected);

/// <summary>Finds outliers by their studentized deletion residuals.</summary>
/// <remarks>
/// Outliers hide one another, so the worst rows are deleted in turn, and all up to the last significant one count
/// (Rosner's procedure). Significant is a residual that normal noise would hardly ever give, and that is large beside
/// the spread of the other data. The second condition spares the edges and kinks of data that has no noise.
/// If it finds none, a row that the fit has bent to meet may still be named: see <see cref="Towers"/>.
/// </remarks>
internal static class Outliers
{
    private const int MostDeleted = 5;

    /// <summary>The share of clean data sets in which some row is significant by chance.</summary>
    private const double FalseAlarms = 1e-4;

    /// <summary>The least standardized residual that counts, as a share of the range of the other data.</summary>
    private const double LeastMiss = 0.25;

    /// <summary>Where 1 − leverage is less, a residual is rounding error.</summary>
    private const double Interpolated = 1e-9;

    /// <summary>In sorted data: each end, its neighbour, and the other end.</summary>
    private static readonly (Index End, Index Next, Index Far)[] Ends = [(0, 1, ^1), (^1, ^2, 0)];

    /// <summary>The outliers of a least-squares fit, worst first.</summary>
    /// <param name="judged">The fit on its rows.</param>
    /// <param name="noise">The standard deviation of the weighted residuals of all rows.</param>
    /// <param name="freedom">Its degrees of freedom.</param>
    public static Outlier[] Of(JudgedRows judged, double noise, double freedom)
    {
        using Scratch.Scope scope = Scratch.Open();
        double squares = freedom * Math.Pow(noise / judged.Model.Scale, 2);
        Block root = judged.HatRoot.Copy();
        double[] residuals = Array.ConvertAll(judged.Rows, row => row.Residual);
        bool[] isKept = Array.ConvertAll(judged.Rows, row => row.IsMeasured);
        double rows = freedom + judged.Model.Rank;
        List<Outlier> deleted = [];
        int significant = 0;

        // A majority of the degrees of freedom must remain, to tell the noise.
        while (deleted.Count < MostDeleted && freedom > deleted.Count + 2)
        {
            Block leverages = root.RowSquares();
            (int Row, double Size) worst = (-1, 0);
            for (int i = 0; i < residuals.Length; i++)
            {
                double size = Math.Abs(residuals[i]) / Math.Sqrt(1 - leverages[i, 0]);
                worst = isKept[i] && 1 - leverages[i, 0] > Interpolated && size > worst.Size ? (i, size) : worst;
            }

            if (worst.Row < 0)
            {
                break;
            }

            isKept[worst.Row] = false;
            squares = Math.Max(squares - (worst.Size * worst.Size), RoundingLevel.Epsilon * squares);
            freedom--;
            double deviations = worst.Size / Math.Sqrt(squares / freedom);
            JudgedRow row = judged.Rows[worst.Row];
            double toData = judged.Model.Scale / row.Weight;
            double miss = toData * residuals[worst.Row] / (1 - leverages[worst.Row, 0]);
            deleted.Add(new Outlier(row, judged.Nodes.Row(row.Node), row.Datum - miss));
            if (
                rows * StudentT.Tail(deviations, freedom) < FalseAlarms
                && !Array.Exists(judged.Rows, other => Confirms(other, row, miss))
                && IsLarge(Math.Abs(toData) * worst.Size, row, [.. judged.Rows.Where((_, i) => isKept[i])])
            )
            {
                significant = deleted.Count;
            }

            Delete(worst.Row, leverages[worst.Row, 0], root, residuals);
        }

        return significant > 0 ? [.. deleted[..significant]] : [.. Towers(judged, noise, freedom + deleted.Count)];
    }

    /// <summary>The warning that names some outliers.</summary>
    /// <param name="outliers">At least one.</param>
    /// <param name="scales">From the model's coordinates to the user's.</param>
    /// <param name="hasRowNumbers">Whether rows can be named by their positions, which those of a stream cannot.</param>
    public static FitWarning WarningOf(Outlier[] outliers, Scales scales, bool hasRowNumbers)
    {
        const int DigitsShown = 3;
        string Describe(Outlier outlier)
        {
            double given = scales.Value.Original(outlier.Row.Datum);
            double expected = scales.Value.Outward(outlier.Expected);

            // Beside a vast outlier, what the others give is lost in rounding.
            bool isResolved = Math.Abs(expected) > Interpolated * Math.Abs(given);
            string instead = isResolved ? $"about {Digits.Text(expected, DigitsShown, expected, given)}" : "far less";
            string name = hasRowNumbers ? outlier.Row.Origin.ToString() : "the row";
            string place = Require.Point(scales.Original(outlier.Place));
            return Invariant($"{name} at {place} has {given} where the others give {instead}");
        }

        // A far node on a curve that the degree cannot follow looks just like an outlier.
        string subject = outliers.Length == 1 ? "One row dominates" : Invariant($"{outliers.Length} rows dominate");
        string message =
            $"{subject} the fit: {string.Join("; ", outliers.Select(Describe))}. "
            + "Correct or remove such rows, or fit with Loss.Bisquare. If they are right, raise the degree.";
        return new FitWarning(WarningKind.Outliers, message)
        {
            Place = [.. scales.Original(outliers[0].Place)],
            Value = scales.Value.Original(outliers[0].Row.Datum),
        };
    }

    /// <summary>Rows far beyond all others of their kind, which cannot predict even half of that.</summary>
    /// <remarks>At the edge of the nodes a flexible fit bends to meet a wild row, and leaves it no residual to test.</remarks>
    private static IEnumerable<Outlier> Towers(JudgedRows judged, double noise, double freedom)
    {
        const double TimesTheRange = 3;
        const double Resolved = 1e-14;
        foreach (var kind in judged.Rows.Index().Where(row => row.Item.IsMeasured).GroupBy(row => row.Item.Kind))
        {
            (int Index, JudgedRow Item)[] sorted = [.. kind.OrderBy(row => row.Item.Datum)];
            foreach ((Index end, Index next, Index far) in sorted.Length > MostDeleted && freedom > 2 ? Ends : [])
            {
                (int index, JudgedRow row) = sorted[end];
                double beyond = row.Datum - sorted[next].Item.Datum;
                double range = Math.Abs(sorted[next].Item.Datum - sorted[far].Item.Datum);
                double slack = Math.Max(1 - judged.HatRoot.RowRange(index, 1).RowSquares()[0, 0], Resolved);
                double miss = judged.Model.Scale / row.Weight * row.Residual / slack;
                double doubt = noise / Math.Abs(row.Weight) / Math.Sqrt(slack);
                if (
                    range > 0
                    && Math.Abs(beyond) > TimesTheRange * range
                    && double.Hypot(miss, doubt) > Math.Abs(beyond) / 2
                )
                {
                    yield return new Outlier(
                        row,
                        judged.Nodes.Row(row.Node),
                        Math.Abs(miss) > doubt ? row.Datum - miss : double.NaN
                    );
                }
            }
        }
    }

    /// <summary>A row that a second reading at its node bears out is no outlier, however poorly the fit follows it.</summary>
    private static bool Confirms(JudgedRow other, JudgedRow row, double miss) =>
        (other.Node, other.Kind) == (row.Node, row.Kind)
        && other.Datum != row.Datum
        && Math.Abs(other.Datum - row.Datum) < LeastMiss * Math.Abs(miss);

    /// <summary>Whether a miss is large beside the other data of its kind, and under its weight beside the values.</summary>
    /// <remarks>Rows that all ask for the same, as those of a homogeneous equation do, hold no wrong reading.</remarks>
    private static bool IsLarge(double miss, JudgedRow row, JudgedRow[] kept)
    {
        static double Range(JudgedRow[] rows) =>
            rows.Length > 0 ? rows.Max(each => each.Datum) - rows.Min(each => each.Datum) : 0;

        JudgedRow[] alike = Array.FindAll(kept, other => other.Kind == row.Kind);
        JudgedRow[] values = row.IsValue ? [] : Array.FindAll(kept, other => other.IsValue);
        double ofValues =
            values.Length > 0 ? Range(values) * values.Min(value => Math.Abs(value.Weight / row.Weight)) : 0;
        return alike.Length > 1
            && Range([row, .. alike]) > Interpolated * Math.Abs(row.Datum)
            && miss > LeastMiss * Math.Max(Range(alike), ofValues);
    }

    /// <summary>Updates the residuals and the root of the hat matrix to those of the fit without one row.</summary>
    private static void Delete(int row, double leverage, Block root, double[] residuals)
    {
        Block own = root.RowRange(row, 1).Copy();
        Block hat = root.Times(own.Transposed(), Workers.Serial);
        RowScaling.Apply(Block.ColumnOf(residuals), hat, residuals[row] / (1 - leverage), [], Into.Add);

        // (I + γ a aᵀ)² = I + a aᵀ / (1 − h), which is the Sherman–Morrison update.
        double slack = Math.Sqrt(1 - leverage);
        Product.Apply(root, hat, own.Scale(1 / (slack * (1 + slack))), Into.Add);
    }
}
