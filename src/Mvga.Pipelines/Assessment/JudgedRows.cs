using MathNet.Numerics.Statistics;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Solve;
using Mvga.Stages.Solve.Robust;

namespace Mvga.Assessment;

/// <summary>One row of an excerpt, as a fit meets it.</summary>
/// <param name="Origin">Where it stood in its problem.</param>
/// <param name="Kind">The number of its excerpt.</param>
/// <param name="Node">Its place among the distinct nodes.</param>
/// <param name="Datum">What it asks for.</param>
/// <param name="Weight">What multiplies that.</param>
/// <param name="Residual">Weighted, in units of the model's scale.</param>
internal readonly record struct JudgedRow(
    RowIndex Origin,
    int Kind,
    int Node,
    double Datum,
    double Weight,
    double Residual
)
{
    /// <summary>Whether its datum is a value of the function.</summary>
    public bool IsValue { get; init; }

    public bool IsExact { get; init; }

    /// <summary>Whether a robust loss sets it aside.</summary>
    public bool IsStray { get; init; }

    public bool IsMeasured => !IsExact && !IsStray;
}

/// <summary>The rows of some excerpts with their residuals and their hat matrix. It lives in scratch memory.</summary>
internal sealed class JudgedRows
{
    /// <summary>The median size of a normal error of standard deviation 1.</summary>
    public const double NormalMedian = 0.6745;

    public JudgedRows(Model model, Excerpt[] excerpts, Loss loss)
    {
        Model = model;
        Condition[] conditions = Array.ConvertAll(excerpts, excerpt => excerpt.Rows);
        (Nodes, int[] nodeOfRow) = ConditionRows.NodesOf(conditions);
        Rise = ConditionRows.Rise(conditions, model.Support.Box, Nodes.Count);
        Climb = Array.TrueForAll(conditions, rows => rows.IsValues() || rows.IsSlopes())
            ? 2 * Nodes.Dimension * ConditionRows.Rise(conditions, model.Support.Box, nodes: 1)
            : double.PositiveInfinity;
        Rows = new JudgedRow[nodeOfRow.Length];
        int row = 0;
        for (int kind = 0; kind < excerpts.Length; kind++)
        {
            (Condition condition, double[] residuals, RowIndex[] origins) = excerpts[kind];
            bool isValues = condition.IsValues();
            double factor = isValues ? condition.Rows.Terms[0].Constant : 1;
            for (int i = 0; i < residuals.Length; i++, row++)
            {
                double datum = condition.DataArray[i] / factor;
                double weight = factor * condition.Rows.Weight(i);
                Rows[row] = new JudgedRow(origins[i], kind, nodeOfRow[row], datum, weight, residuals[i])
                {
                    IsValue = isValues,
                    IsExact = condition.IsExact,
                };
            }
        }

        InnerProduct rows = Problem.Of(conditions).InnerProduct;
        HatRoot = model.Covariance.Spread(
            MemberValues.On(rows, model.Family).ToMatrix(rows.FirstRows(), Workers.Serial)
        );
        if (IsRobust(loss))
        {
            SetStraysAside();
        }
    }

    public Model Model { get; }

    /// <summary>The distinct nodes.</summary>
    public Nodes Nodes { get; }

    public JudgedRow[] Rows { get; }

    /// <summary>See <see cref="ConditionRows.Rise"/>.</summary>
    public double Rise { get; }

    /// <summary>How far the steepest slope would climb across the nodes. Infinite if there are other derivatives.</summary>
    public double Climb { get; }

    /// <summary>The hat matrix is this times its transpose, so the squares of a row add up to its leverage.</summary>
    public Block HatRoot { get; }

    /// <summary>The largest miss of a value that the loss sets aside; 0 if there is none.</summary>
    public double LargestStray =>
        Model.Scale * Rows.Select(row => row.IsStray && row.IsValue ? Math.Abs(row.Residual / row.Weight) : 0).Max();

    /// <summary>Whether a loss is meant to ignore wild rows.</summary>
    public static bool IsRobust(Loss loss) => loss is Loss.Huber or Loss.Bisquare or Loss.Absolute;

    /// <summary>Rows that the bisquare would give no weight tell neither the noise nor the range of the values.</summary>
    private void SetStraysAside()
    {
        // The absolute loss meets one row for each coefficient exactly, and those say nothing of the scale.
        double[] sizes = [.. Rows.Where(row => row.IsMeasured).Select(row => Math.Abs(row.Residual)).Order()];
        double scale = sizes.Skip(Math.Min(Model.Rank, sizes.Length / 2)).Median() / NormalMedian;
        double typical = Rows.Select(row => Math.Abs(row.Weight * row.Datum)).Median() / Model.Scale;
        scale = Math.Max(scale, RoundingLevel.OfComputedData * typical);
        for (int i = 0; i < Rows.Length; i++)
        {
            if (Rows[i].IsMeasured && Reweighting.WeightOf(Loss.Bisquare, Rows[i].Residual / scale) == 0)
            {
                Rows[i] = Rows[i] with { IsStray = true };
            }
        }
    }
}
