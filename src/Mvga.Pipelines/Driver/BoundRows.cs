using MathNet.Numerics.Statistics;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Driver;

/// <summary>The rows of bounds, beside those of the data.</summary>
internal static class BoundRows
{
    /// <summary>Whether equally good least-squares fits differ in the row of some bound.</summary>
    public static bool AreOpen(IEnumerable<Condition> bounds, Model model, Workers workers)
    {
        var determinacy = Determinacy.Of(model);
        if (determinacy.IsComplete)
        {
            return false;
        }

        var values = new MemberValues(
            RowLayout.Of([.. bounds.Select(bound => bound.Rows)], model.Family.Size),
            model.Family
        );
        bool IsOpen(int tile) => determinacy.OpenRows(values.Layout[tile], values[tile]).Contains(true);
        return workers.Map(values.Layout.TileCount, values.Work, IsOpen).Contains(true);
    }

    /// <summary>
    /// The rows of the data and of the bounds, with the latter weighted to the size of a typical datum's.
    /// </summary>
    public static InnerProduct WithData(IEnumerable<Condition> bounds, InnerProduct data)
    {
        RowBlock[] blocks = [.. data.Blocks, .. bounds.Select(bound => bound.Rows)];
        double[] lengths = new InnerProduct(blocks).HalfRanges();
        double typical = data
            .Blocks.SelectMany(rows => rows.MagnitudesIn(lengths).Select((size, i) => size * rows.Weight(i)))
            .Where(size => size > 0)
            .DefaultIfEmpty(1)
            .Median();
        RowBlock AsData(RowBlock bound)
        {
            double[] weights = Array.ConvertAll(bound.MagnitudesIn(lengths), size => size > 0 ? typical / size : 1);
            return bound with { Side = BoundSide.None, Weights = weights };
        }

        return new InnerProduct(Array.ConvertAll(blocks, rows => rows.Side == BoundSide.None ? rows : AsData(rows)));
    }
}
