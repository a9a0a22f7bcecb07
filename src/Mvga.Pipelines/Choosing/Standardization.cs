using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>The change of units after which a typical row and its data are about 1, and the data is centred.</summary>
/// <param name="Box">The range of the nodes.</param>
/// <param name="Weight">The size of a typical weighted row.</param>
/// <param name="Level">The constant that is taken off the function.</param>
/// <param name="Scale">The power of two that then divides it.</param>
/// <param name="Rounding">The rounding error of typical data, in the new units.</param>
internal sealed record Standardization(Box Box, double Weight, double Level, double Scale, double Rounding)
{
    /// <summary>Data that was computed is seldom right to the last bit.</summary>
    private const double RelativeRounding = 1e-15;

    /// <summary>How much a sound fit may amplify that.</summary>
    private const double RoundingGrowth = 30;

    /// <summary>What 1 in a design's data is in the user's weighted data.</summary>
    public double DataUnit => Weight * Scale;

    public static Standardization Of(Problem problem, RowKinds kinds, Box box)
    {
        var weighed = new Standardization(box, kinds.SizeOf(0, problem, box), Level: 0, Scale: 1, Rounding: 0);
        Standardization centred = weighed with { Level = LevelOf(problem) };

        // A few heavy rows must not set the scale, so it comes from the data with every weight at most the typical one.
        Problem capped = Problem.Of([.. problem.Conditions.Select(Capped)]);
        double scale = Dense.PowerOfTwoNear(Statistics.RootMeanSquare(centred.DataOf(capped)));
        double rounding = RelativeRounding * Statistics.RootMeanSquare(weighed.DataOf(problem)) / scale;
        return centred with { Scale = scale, Rounding = Math.Max(rounding, RelativeRounding) };
    }

    /// <summary>Whether an error of this size, in the new units, may come of rounding alone.</summary>
    public bool IsRounding(double error) => error <= RoundingGrowth * Rounding;

    /// <summary>A family on the rows of a problem whose exact conditions come first.</summary>
    public Design DesignOf(Problem problem, Family family, Workers workers)
    {
        InnerProduct rows = problem.InnerProduct;
        Block matrix = MemberValues.On(rows, family).ToMatrix(rows.FirstRows(), workers);
        RowScaling.Apply(matrix, matrix, 1, [.. problem.Conditions.SelectMany(FactorsOf)], Into.Replace);
        int exactRows = problem.ExactRowCount;
        return new Design(matrix, DataOf(problem), exactRows, Scatter: default);
    }

    /// <summary>The coefficients of a model with this scale, for a family whose first member is 1.</summary>
    public Block WithLevel(double[] coefficients) =>
        Block.ColumnOf([coefficients[0] + (Level / Scale), .. coefficients[1..]]);

    private static Condition Capped(Condition condition)
    {
        if (condition.Rows.Weights is not { Length: > 0 } weights)
        {
            return condition;
        }

        double median = Statistics.Quantile(weights, 0.5);
        return condition.WithWeights(weights.Select(weight => Math.Min(weight, median)));
    }

    /// <summary>The weighted mean of the values, or that of the exact ones if there are no others, or else 0.</summary>
    private static double LevelOf(Problem problem)
    {
        double norm = 0;
        double mean = 0;
        foreach (Condition condition in problem.Conditions.Where(condition => condition.Rows.Order == 0))
        {
            for (int row = 0; row < condition.Nodes.Count; row++)
            {
                double coefficient = OnConstant(condition, row);
                if (coefficient != 0)
                {
                    double weight = coefficient * (condition.IsExact ? double.Epsilon : condition.Rows.Weight(row));
                    norm = double.Hypot(norm, weight);
                    double share = norm > 0 ? weight / norm : 0;
                    mean += share * share * ((condition.Data[row] / coefficient) - mean);
                }
            }
        }

        return mean;
    }

    /// <summary>What a row's operator makes of the constant 1.</summary>
    private static double OnConstant(Condition condition, int row) =>
        condition.Rows.Terms is [{ Derivative.Order: 0 } first, ..] ? first.At(row) : 0;

    private double[] DataOf(Problem problem)
    {
        List<double> data = [];
        foreach (Condition condition in problem.Conditions)
        {
            foreach ((int row, double factor) in FactorsOf(condition).Index())
            {
                double centred = condition.Data[row] - (Level * OnConstant(condition, row));
                data.Add(factor * condition.Rows.Weight(row) * (centred / Scale));
            }
        }

        return [.. data];
    }

    /// <summary>
    /// What multiplies each weighted row. The weight of an exact row means nothing, so it gets size 1.
    /// </summary>
    private IEnumerable<double> FactorsOf(Condition condition)
    {
        if (!condition.IsExact)
        {
            return Enumerable.Repeat(1 / Weight, condition.Nodes.Count);
        }

        Func<int, double> magnitude = condition.Rows.MagnitudeIn([
            .. Enumerable.Range(0, Box.Dimension).Select(Box.Length),
        ]);
        IEnumerable<double> sizes = condition.Weights.Select((weight, row) => weight * magnitude(row));
        return sizes.Select(size => size > 0 ? 1 / size : 1);
    }
}
