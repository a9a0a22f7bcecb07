using MathNet.Numerics.Statistics;
using Mvga.Assessment.Outliers;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Driver;

namespace Mvga.Reviews;

/// <summary>Finds a lone derivative that dwarfs all others of its condition, whatever the fit has made of it.</summary>
/// <remarks>
/// A flexible fit can meet such a row, above all near an end, so that no residual shows it. A value would then spoil
/// the fit only nearby, but a slope shifts it at every node behind.
/// </remarks>
internal static class SlopeSpike
{
    /// <summary>A row is looked at if it is this many times as large as every other.</summary>
    private const double Dwarfing = 3;

    /// <summary>Fewer rows say too little of what is usual.</summary>
    private const int LeastRows = 8;

    /// <summary>The fit, with a warning that names the first such row if there is one.</summary>
    public static Approximant WithWarning(Approximant fit, Problem problem)
    {
        foreach ((int index, Condition condition) in problem.Conditions.Index())
        {
            bool areSlopes = !condition.IsExact && condition.Rows.Terms is [{ Derivative.Order: > 0, PerNode: null }];
            if (!areSlopes || DwarfingRow(condition.DataArray) is not { } row)
            {
                continue;
            }

            Box box = fit.Model.Support.Box;
            var data = new RightHandSide(problem.Conditions, fit.Model.Scale);
            int[] neighbours = Neighbourhood.Around(condition.Nodes, row, [row], box);
            double step = condition.DataArray[row] - neighbours.Select(other => condition.DataArray[other]).Median();
            var stray = new Stray(
                new RowIndex(index, row),
                condition.Rows.Weight(row) * step / data.Scale,
                Deviation: 1
            );
            if (new Neighbourhood(data, stray, [row], box).IsSpike)
            {
                return Solving.WithOutlierWarning(fit, new DominantRows([stray], Scatter: 0), data);
            }
        }

        return fit;
    }

    private static int? DwarfingRow(double[] data)
    {
        if (data.Length < LeastRows)
        {
            return null;
        }

        int largest = 0;
        double second = 0;
        for (int row = 1; row < data.Length; row++)
        {
            double size = Math.Abs(data[row]);
            if (size > second)
            {
                second = Math.Min(size, Math.Abs(data[largest]));
                largest = size > second ? row : largest;
            }
        }

        return Math.Abs(data[largest]) > Dwarfing * second ? largest : null;
    }
}
