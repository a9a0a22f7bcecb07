using MathNet.Numerics.Statistics;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;

namespace Mvga.Assessment;

/// <summary>About the largest error of a fit between its nodes.</summary>
/// <remarks>
/// At each probe it is max(overshoot, misfit) + 2 × standard error, and the estimate is the greatest of these.
/// The overshoot is the way beyond the range of the data, and the misfit is the part of the largest residual that is
/// shape and not noise. An interpolant, which has no residuals, takes its noise from its last coefficients. Where the
/// data has no noise, a hollow among the nodes is taken for a hole in the domain, and is not probed.
/// </remarks>
/// <param name="Size">The estimate, in the units of the values.</param>
/// <param name="Range">The range of the data, beside which it is large or small.</param>
/// <param name="Place">Where the error is thought to be largest.</param>
/// <param name="Value">The fit there.</param>
/// <param name="IsSwing">Whether it comes of a place that the nodes hold loosely, and not of the residuals.</param>
internal sealed record ErrorEstimate(double Size, double Range, double[] Place, double Value, bool IsSwing)
{
    /// <summary>Data that is met to this share of its range was computed, and a hollow in it belongs to a shape.</summary>
    private const double Noiseless = 1e-3;

    /// <summary>A fit with fewer degrees of freedom than this interpolates.</summary>
    private const double NoFreedom = 1e-3;

    /// <summary>A polynomial of this degree has little room to swing between the levels that determine it.</summary>
    internal const int LowDegree = 4;

    /// <summary>So if no row tests it, it is thought to miss this share of the data at most.</summary>
    internal const double UsualMiss = 0.1;

    /// <summary>See <see cref="Overshoot"/>.</summary>
    private const double TimesThePull = 10;

    /// <summary>Each edge and chord is probed at its quarters.</summary>
    private const int Parts = 4;

    /// <param name="rows">The fit on its rows.</param>
    /// <param name="knownNoise">The standard deviation of a weighted row, if the fit brings its own.</param>
    /// <param name="scales">From the model's coordinates to the user's, in which the estimate is.</param>
    public static ErrorEstimate Of(JudgedRows rows, double? knownNoise, Scales scales)
    {
        Model model = rows.Model;
        var skeleton = new Skeleton(rows.Nodes);
        NodeMean[] means = MeansAtNodes(rows);
        (double ownNoise, double freedom) = NoiseOf(rows, means);
        bool interpolates = knownNoise is null && (freedom <= NoFreedom || UsesUpLevels(rows));
        ownNoise = Math.Max(freedom > NoFreedom ? ownNoise : 0, interpolates ? TailOf(model) : 0);
        double noise = knownNoise ?? (model.Scale * ownNoise);

        // The nodes themselves come first among the probes.
        Probe[] atNodes = [.. Enumerable.Range(0, means.Length).Select(node => new Probe(node, node, 0))];
        Probe[] probes = [.. atNodes, .. skeleton.OnEdges(Parts), .. skeleton.OnChords(Parts)];
        Nodes points = skeleton.PointsOf(probes);
        (double[] values, double[] errors) = Predictions(model, points, noise);
        (double low, double high) = RangeOf(rows, values);
        bool isLow = interpolates && model.Space.Degree < LowDegree;
        errors = isLow ? Array.ConvertAll(errors, error => Math.Min(error, UsualMiss * (high - low))) : errors;

        int worstNode = Enumerable.Range(0, means.Length).MaxBy(node => Math.Abs(means[node].Error));
        double largestMiss = model.Scale * Math.Abs(means[worstNode].Error);
        double misfit = largestMiss * Math.Sqrt(Correlation(means, skeleton));
        Predicate<Probe> isSkipped = largestMiss <= Noiseless * (high - low) ? skeleton.InHollow() : _ => false;

        // The small residuals of an interpolant vouch for no overshoot.
        double ignored = interpolates ? double.PositiveInfinity : rows.LargestStray;
        (int Probe, double Size, bool IsMisfit) worst = default;
        for (int i = 0; i < probes.Length; i++)
        {
            double beyond = Math.Max(Math.Max(low - values[i], values[i] - high), 0);
            double size = Math.Max(Overshoot(beyond, errors[i], freedom, ignored), misfit) + (2 * errors[i]);

            // However loosely a fit is held, it is no farther from the truth than from the other end of the range.
            size = high > low ? Math.Min(size, beyond + high - low) : size;
            double outward = size * scales.Value.Stretch(scales.Value.Outward(values[i] + (size / 2)));
            if (!(outward <= worst.Size) && !isSkipped(probes[i]))
            {
                worst = (i, double.IsNaN(outward) ? double.PositiveInfinity : outward, misfit > size / 2);
            }
        }

        int place = worst.IsMisfit ? worstNode : worst.Probe;
        (low, high) = (scales.Value.Outward(low), scales.Value.Outward(high));
        return new ErrorEstimate(
            worst.Size + (RoundingLevel.Epsilon * Math.Max(Math.Abs(low), Math.Abs(high))),
            Math.Abs(high - low),
            scales.Outward(points.Row(place)),
            scales.Value.Outward(values[place]),
            !worst.IsMisfit && errors[place] > 2 * errors[..means.Length].Median()
        );
    }

    /// <summary>How much of its way beyond the range of the data is held against a fit.</summary>
    /// <remarks>
    /// Residuals that all pulled one way could move it by √freedom standard errors. If it goes many times farther, and
    /// farther than any row that it ignores, then the function itself does, as an exact parabola does in a gap.
    /// </remarks>
    public static double Overshoot(double beyond, double standardError, double freedom, double ignored = 0) =>
        Math.Min(beyond, Math.Max(TimesThePull * standardError * Math.Sqrt(Math.Max(freedom, 1)), ignored));

    /// <summary>Whether the fit could swing through every level of some input. Symmetric data leaves one to spare.</summary>
    private static bool UsesUpLevels(JudgedRows rows)
    {
        bool IsUsedUp(double[] column, int degree) =>
            degree > LowDegree && column.Distinct().Count() is > LowDegree + 1 and int levels && levels <= degree + 2;

        return rows.Nodes.Columns.Where((column, axis) => IsUsedUp(column, rows.Model.Space.DegreeOf(axis))).Any();
    }

    /// <summary>The fit at some points, and its standard errors if a weighted row has this noise.</summary>
    private static (double[] Values, double[] Errors) Predictions(Model model, Nodes points, double noise)
    {
        double[] values = new double[points.Count];
        double[] errors = new double[points.Count];

        // In this unit the squares neither overflow nor vanish.
        double unit = Dense.PowerOfTwoNear(model.Support.LargestDeviation);
        var members = MemberValues.At(model.Family, Operator.Value, points);
        for (int index = 0; index < members.Layout.TileCount; index++)
        {
            using Scratch.Scope scope = Scratch.Open();
            Block stack = members[index];
            Block sums = Bases.Stacks.Combine(stack, model.Coefficients);
            Block squares = model.Covariance.Spread(stack).Scale(1 / unit).RowSquares();
            for (int i = 0, first = members.Layout[index].First; i < stack.Rows; i++)
            {
                values[first + i] = model.Scale * sums[i, 0];
                errors[first + i] = noise * unit * Math.Sqrt(squares[i, 0]);
            }
        }

        return (values, errors);
    }

    /// <summary>The measured values of each node, merged into one row.</summary>
    private static NodeMean[] MeansAtNodes(JudgedRows rows)
    {
        var means = new NodeMean[rows.Nodes.Count];
        foreach (JudgedRow row in rows.Rows)
        {
            if (row.IsValue && row.IsMeasured)
            {
                NodeMean mean = means[row.Node];
                double weight = mean.Weight == 0 ? Math.Abs(row.Weight) : double.Hypot(mean.Weight, row.Weight);
                double residual = (mean.Weight / weight * mean.Residual) + (row.Weight / weight * row.Residual);
                means[row.Node] = new NodeMean(weight, residual);
            }
        }

        return means;
    }

    /// <summary>The residual standard deviation with copies merged, so that their agreement hides no lack of fit.</summary>
    private static (double Noise, double Freedom) NoiseOf(JudgedRows rows, NodeMean[] means)
    {
        double squares = means.Sum(mean => mean.Residual * mean.Residual);
        double freedom = means.Count(mean => mean.Weight > 0);
        Block leverages = rows.HatRoot.RowSquares();
        for (int i = 0; i < rows.Rows.Length; i++)
        {
            JudgedRow row = rows.Rows[i];
            freedom -= row.IsMeasured ? leverages[i, 0] : 0;
            if (row.IsMeasured && !row.IsValue)
            {
                squares += row.Residual * row.Residual;
                freedom++;
            }
        }

        return (Math.Sqrt(squares / freedom), freedom);
    }

    /// <summary>
    /// An interpolant has no residuals. It takes the share of each row in its last two degrees, as the size of the
    /// next one, halved as for coefficients that decay. Two, since an even or odd function lacks every other degree.
    /// </summary>
    private static double TailOf(Model model)
    {
        if (model.Covariance is not LeastSquaresCovariance { Factor: var factor })
        {
            return 0;
        }

        Block orthonormal = Triangular.Solve(factor, model.Coefficients.Copy(), Workers.Serial);
        int highest = model.Space.Terms().Count(term => term.Order >= model.Space.Degree - 1);
        IEnumerable<int> seen = Enumerable.Range(0, factor.Rows).Where(member => factor[member, member] != 0);
        double[] tail = [.. seen.TakeLast(Math.Min(highest, model.Rank / 2)).Select(member => orthonormal[member, 0])];
        return Block.ColumnOf(tail).Norm() / Math.Sqrt(model.Rank + 1) / 2;
    }

    /// <summary>The range of the values that were given, and of the fit at nodes that have only derivatives, widened by any slopes.</summary>
    private static (double Low, double High) RangeOf(JudgedRows rows, double[] fitAtNodes)
    {
        bool[] hasValue = new bool[rows.Nodes.Count];
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);

        // Values come before derivatives. The fit stands in for a value only as far as slopes could carry one.
        (double Low, double High) reach = (double.NegativeInfinity, double.PositiveInfinity);
        foreach (JudgedRow row in rows.Rows.OrderBy(row => !row.IsValue))
        {
            hasValue[row.Node] |= row.IsValue;
            if (!row.IsStray && (row.IsValue || !hasValue[row.Node]))
            {
                double value = row.IsValue ? row.Datum : Math.Clamp(fitAtNodes[row.Node], reach.Low, reach.High);
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
                reach = row.IsValue ? (low - rows.Climb, high + rows.Climb) : reach;
            }
        }

        return (low - rows.Rise, high + rows.Rise);
    }

    /// <summary>
    /// The correlation of the residuals of neighbours, less what chance gives: the share of them that is not noise.
    /// </summary>
    private static double Correlation(NodeMean[] means, Skeleton skeleton)
    {
        double products = 0;
        double squares = 0;
        int pairs = 0;
        foreach ((int from, int to, _) in skeleton.Edges)
        {
            if (means[from].Weight > 0 && means[to].Weight > 0)
            {
                products += means[from].Residual * means[to].Residual;
                squares +=
                    ((means[from].Residual * means[from].Residual) + (means[to].Residual * means[to].Residual)) / 2;
                pairs++;
            }
        }

        return squares > 0 ? Math.Max((products / squares) - (1 / Math.Sqrt(pairs)), 0) : 0;
    }

    /// <summary>A weight, and a weighted residual in units of the model's scale. Both are 0 with no value.</summary>
    private readonly record struct NodeMean(double Weight, double Residual)
    {
        public double Error => Weight > 0 ? Residual / Weight : 0;
    }
}
