using MathNet.Numerics.Statistics;
using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Bases.Products;

namespace Mvga.Selection;

/// <summary>What the nodes allow along each axis, and the products of polynomials that suit them.</summary>
/// <param name="Box">The range of the nodes.</param>
/// <param name="Determinable">The highest power that the levels, with their derivatives, can tell from lower ones.</param>
/// <param name="IsGridded">Whether an axis has several nodes on each level.</param>
/// <param name="Roomy">The box with a margin at each end, within which a penalized fit does not swing.</param>
internal sealed record Axes(Box Box, int[] Determinable, bool[] IsGridded, Box Roomy)
{
    /// <summary>No term has a higher degree in one variable.</summary>
    public const int HighestDegree = 300;

    /// <summary>With this share of half the range as a margin, a prior is nearly alike all over the nodes.</summary>
    private const double WidestMargin = 0.3;

    /// <summary>Coordinates that agree to this share of their size differ only by rounding.</summary>
    private const double SameLevel = 1e-15;

    public int Dimension => Box.Dimension;

    /// <summary>The highest power that left-out nodes can test: that with two levels to spare.</summary>
    /// <remarks>
    /// A node that is left out is predicted from its level or its mirror image, however the fit swings between levels.
    /// Only a spare level tests that, and a symmetric function needs two.
    /// </remarks>
    public int[] Testable { get; } =
        Array.ConvertAll(Determinable, most => Math.Min(most, Math.Max(most - 2, ErrorEstimate.LowDegree)));

    public double[] Middles => [.. Enumerable.Range(0, Dimension).Select(Box.Middle)];

    public static Axes Of(Nodes nodes, Condition[] kinds)
    {
        var box = new Box(new double[nodes.Dimension], new double[nodes.Dimension]);
        var roomy = new Box(new double[nodes.Dimension], new double[nodes.Dimension]);
        int[] determinable = new int[nodes.Dimension];
        bool[] isGridded = new bool[nodes.Dimension];
        for (int axis = 0; axis < nodes.Dimension; axis++)
        {
            double[] sorted = [.. nodes.Columns[axis].Order()];
            (box.Low[axis], box.High[axis]) = (sorted[0], sorted[^1]);
            double least = SameLevel * box.Magnitude(axis);
            double[] levels = [.. sorted.Where((x, i) => i == 0 || x - sorted[i - 1] > least)];
            int order = kinds
                .SelectMany(kind => kind.Rows.Derivatives)
                .Select(each => each[axis])
                .DefaultIfEmpty()
                .Max();
            determinable[axis] = (int)Math.Min((levels.Length * (order + 1L)) - 1, HighestDegree);
            isGridded[axis] = 2 * levels.Length <= nodes.Count;

            // Polynomials resolve fine detail only at the ends of their box, so an end stays near nodes that crowd there.
            double widest = WidestMargin * box.Length(axis);
            double Margin(double toQuartile) => levels.Length > 1 ? Math.Min(toQuartile, widest) : widest;
            roomy.Low[axis] =
                levels[0]
                - Margin(SortedArrayStatistics.QuantileCustom(levels, 0.25, QuantileDefinition.R7) - levels[0]);
            roomy.High[axis] =
                levels[^1]
                + Margin(levels[^1] - SortedArrayStatistics.QuantileCustom(levels, 0.75, QuantileDefinition.R7));
        }

        return new Axes(box, determinable, isGridded, roomy);
    }

    /// <summary>Whether a total degree brings in a power that is not testable.</summary>
    public bool UsesUpLevels(int degree) =>
        Testable.Zip(Determinable).Any(most => degree > most.First && degree <= most.Second);

    /// <summary>The space of a total degree, less the powers that are not determinable.</summary>
    public PolynomialSpace SpaceOf(int degree)
    {
        bool IsKept(MultiIndex term) =>
            term.Order <= degree && Enumerable.Range(0, Dimension).All(axis => term[axis] <= Determinable[axis]);

        return degree <= Determinable.Min()
            ? PolynomialSpace.TotalDegree(Dimension, degree)
            : PolynomialSpace.DownwardClosed(Dimension, IsKept);
    }

    /// <summary>The size of that space.</summary>
    public double SizeOf(int degree)
    {
        // The number of terms of each total degree, over the axes so far.
        double[] counts = [1, .. new double[degree]];
        foreach (int highest in Determinable)
        {
            counts = [.. counts.Select((_, total) => counts[Math.Max(total - highest, 0)..(total + 1)].Sum())];
        }

        return counts.Sum();
    }

    /// <summary>Products of Chebyshev polynomials on the roomy box, each with mean square 1.</summary>
    public ProductFamily Chebyshev(MultiIndex[] terms) =>
        Products(terms, Roomy, degree => degree == 1 ? Math.Sqrt(0.5) : 0.5);

    /// <summary>Products of Legendre polynomials, each with mean square 1, on the least box about some centres.</summary>
    public ProductFamily Legendre(MultiIndex[] terms, double[] centres)
    {
        double Radius(int axis) => Box.Length(axis) + Math.Abs(Box.Middle(axis) - centres[axis]);
        var box = new Box(
            [.. centres.Select((x, axis) => x - Radius(axis))],
            [.. centres.Select((x, axis) => x + Radius(axis))]
        );
        return Products(terms, box, degree => degree / Math.Sqrt((4.0 * degree * degree) - 1));
    }

    /// <summary>Orthonormal polynomials of an even weight obey v qₖ = bₖ₊₁ qₖ₊₁ + bₖ qₖ₋₁, for a coupling b.</summary>
    private ProductFamily Products(MultiIndex[] terms, Box box, Func<int, double> coupling)
    {
        var recurrences = new ThreeTermRecurrence[Dimension];
        for (int axis = 0; axis < Dimension; axis++)
        {
            var steps = new ThreeTermStep[terms.Max(term => term[axis])];
            for (int k = 0; k < steps.Length; k++)
            {
                steps[k] = new ThreeTermStep(Shift: 0, Lag: k > 0 ? coupling(k) : 0, Gain: 1 / coupling(k + 1));
            }

            recurrences[axis] = new ThreeTermRecurrence(axis, box.Middle(axis), 1 / box.Length(axis), steps);
        }

        return ProductFamily.Of(recurrences, terms);
    }
}
