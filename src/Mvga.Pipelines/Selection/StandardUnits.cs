using MathNet.Numerics.Statistics;
using Mvga.Assessment;
using Mvga.Numerics;

namespace Mvga.Selection;

/// <summary>How standard units follow from a problem's: its function is level + scale × the standard one.</summary>
/// <param name="Level">The median value.</param>
/// <param name="Scale">A power of two.</param>
/// <param name="Weight">The size of a typical weighted row.</param>
/// <param name="Gain">The unit of <see cref="Row.Gain"/>.</param>
internal sealed record StandardUnits(double Level, double Scale, double Weight, double Gain)
{
    /// <summary>A row this much heavier than a typical one is as good as exact, and more weight would cost digits.</summary>
    private const double Heaviest = 1e5;

    /// <summary>What rounding leaves in computed data and in its fit, relative to the data.</summary>
    private const double Rounding = 1e-15;

    /// <summary>Data that is mostly zeros is taken to be rounded like data of this size.</summary>
    private const double LeastRounded = 1e-15;

    /// <summary>What an error of 1, times its row's gain, is in the user's weighted data.</summary>
    public double Error => Scale * Weight * Gain;

    /// <summary>The units that suit some merged rows, and those rows in them.</summary>
    public static (StandardUnits Units, Condition[] Kinds, Row[] Rows) Standardize(
        MergedRows[] merged,
        Axes axes,
        bool isRelative
    )
    {
        double[] lengths = [.. Enumerable.Range(0, axes.Dimension).Select(axes.Box.Length)];
        double[][] magnitudes = Array.ConvertAll(merged, kind => kind.Rows.Rows.MagnitudesIn(lengths));
        Condition leading = merged[0].Rows;
        IEnumerable<double> sizes = magnitudes[0].Select((size, row) => size * leading.Rows.Weight(row));
        double typical = sizes.Where(size => size > 0).DefaultIfEmpty(1).Median();
        double level = leading.IsValues() ? leading.DataArray.Median() / leading.Rows.Terms[0].Constant : 0;
        bool hasMeasured = !leading.IsExact;

        // An exact row is an ordinary one here, of typical size, since its weight means nothing.
        double WeightOf(int kind, int row)
        {
            double most = magnitudes[kind][row] > 0 ? 1 / magnitudes[kind][row] : 1;
            RowBlock rows = merged[kind].Rows.Rows;
            return rows.IsExact ? most : Math.Min(rows.Weight(row) / typical, Heaviest * most);
        }

        double[][] weights =
        [
            .. magnitudes.Select((all, kind) => all.Select((_, row) => WeightOf(kind, row)).ToArray()),
        ];
        double[][] centred = Array.ConvertAll(merged, kind =>
            kind.Rows.DataArray.Select((datum, row) => datum - (level * OnConstant(kind.Rows, row))).ToArray()
        );
        double scale = Dense.PowerOfTwoNear(
            centred
                .SelectMany(
                    (data, kind) =>
                        data.Select((datum, row) => Math.Abs(datum) / Math.Max(magnitudes[kind][row], 1e-300))
                )
                .Max()
        );
        double highest = isRelative ? leading.DataArray.Max() : 0;

        List<Row> rows = [];
        var kinds = new Condition[merged.Length];
        foreach ((int kind, MergedRows part) in merged.Index())
        {
            RowBlock block = part.Rows.Rows with { Weights = weights[kind], IsExact = false };
            kinds[kind] = new Condition(block, Array.ConvertAll(centred[kind], datum => datum / scale), part.Rows.Name);
            double usual = part.Rows.DataArray.Select(Math.Abs).Median();
            for (int row = 0; row < part.Nodes.Length; row++)
            {
                rows.Add(
                    new Row
                    {
                        Node = part.Nodes[row],
                        Kind = kind,
                        IsExact = part.Rows.IsExact && hasMeasured,
                        Size = weights[kind][row] * magnitudes[kind][row],
                        Constant = weights[kind][row] * OnConstant(part.Rows, row),
                        Gain = isRelative ? Math.Exp(part.Rows.DataArray[row] - highest) : 1,
                        Rounding =
                            Rounding
                            * weights[kind][row]
                            * Math.Max(Math.Max(Math.Abs(part.Rows.DataArray[row]), usual) / scale, LeastRounded),
                        Copies = part.Copies[row],
                        Scatter = part.Rows.IsExact ? 0 : part.Scatter[row] / typical / scale,
                    }
                );
            }
        }

        return (new StandardUnits(level, scale, typical, Math.Exp(highest)), kinds, [.. rows]);
    }

    /// <summary>What a row's operator makes of the constant 1.</summary>
    private static double OnConstant(Condition condition, int row) =>
        condition.Rows.Terms is [{ Derivative.Order: 0 } first, ..] ? first.At(row) : 0;
}
