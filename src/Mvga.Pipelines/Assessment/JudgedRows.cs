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
    /// <summary>Whether its datum is a value of the function, as far as the fit believes.</summary>
    public bool IsValue { get; init; }

    /// <summary>Whether it is fitted: neither exact, nor set aside by a robust loss.</summary>
    public bool IsMeasured { get; init; }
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
                    IsMeasured = !condition.IsExact,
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

    /// <summary>The hat matrix is this times its transpose, so the squares of a row add up to its leverage.</summary>
    public Block HatRoot { get; }

    /// <summary>Whether a loss is meant to ignore wild rows.</summary>
    public static bool IsRobust(Loss loss) => loss is Loss.Huber or Loss.Bisquare or Loss.Absolute;

    /// <summary>Rows that the bisquare would give no weight tell neither the noise nor the range of the values.</summary>
    private void SetStraysAside()
    {
        // The absolute loss meets one row for each coefficient exactly, and those say nothing of the scale.
        double[] sizes = [.. Rows.Where(row => row.IsMeasured).Select(row => Math.Abs(row.Residual)).Order()];
        double scale = sizes.Skip(Math.Min(Model.Rank, sizes.Length / 2)).Median() / NormalMedian;
        for (int i = 0; i < Rows.Length; i++)
        {
            if (Rows[i].IsMeasured && Reweighting.WeightOf(Loss.Bisquare, Rows[i].Residual / scale) == 0)
            {
                Rows[i] = Rows[i] with { IsValue = false, IsMeasured = false };
            }
        }
    }
}
