using Mvga.Bases;
using Mvga.Bases.Products;

namespace Mvga.Workflows.Choosing;

/// <summary>What the nodes allow along each axis, and the polynomials in one variable that suit them.</summary>
/// <param name="Box">The range of the nodes.</param>
/// <param name="Levels">The number of distinct coordinates, as far as that matters.</param>
/// <param name="Determinable">The highest degree that so many levels, with their derivatives, can determine.</param>
/// <param name="Room">The room beyond the nodes at each end, for a penalized fit.</param>
internal sealed record Axes(Box Box, int[] Levels, int[] Determinable, Axes.Margins[] Room)
{
    /// <summary>No term has a higher degree in one variable.</summary>
    private const int HighestDegree = 300;

    /// <summary>Scattered nodes stop a little short of their region, and polynomials grow fast outside a box.</summary>
    private const double LegendreWidening = 1.03;

    /// <summary>With this share of the half range added at each end, a prior is alike all over the nodes.</summary>
    private const double WidestMargin = 0.3;

    public int Dimension => Box.Dimension;

    public static Axes Of(Problem problem)
    {
        RowBlock[] blocks = [.. problem.InnerProduct.Blocks.Where(block => block.Count > 0)];
        MultiIndex[] derivatives = [.. blocks.SelectMany(block => block.Derivatives)];
        int dimension = problem.Dimension;
        var box = Box.Around(problem.InnerProduct);
        var axes = new Axes(box, new int[dimension], new int[dimension], new Margins[dimension]);
        for (int axis = 0; axis < dimension; axis++)
        {
            double[][] columns = Array.ConvertAll(blocks, block => block.Nodes.Columns[axis]);
            int levels = columns.SelectMany(column => column).Distinct().Take(HighestDegree).Count();
            int order = derivatives.Select(derivative => derivative[axis]).DefaultIfEmpty().Max();
            axes.Levels[axis] = levels;
            axes.Determinable[axis] = Math.Min((levels * (order + 1)) - 1, HighestDegree);
            axes.Room[axis] = MarginsOf(columns, box, axis);
        }

        return axes;
    }

    /// <summary>The highest degrees of a penalized fit.</summary>
    /// <remarks>
    /// Terms beyond the determinable ones let the fit run smoothly between the levels, and carry its doubt there.
    /// An input with two levels is a switch, for which a straight line is all that can be said.
    /// </remarks>
    public int[] Generous()
    {
        const int Factor = 3;
        int[] highest = [.. Determinable];
        for (int axis = 0; axis < Dimension; axis++)
        {
            if (Levels[axis] > 2)
            {
                int raised = Math.Min(Factor * (highest[axis] + 1), HighestDegree);
                highest[axis] = Room[axis].IsCrowded ? HighestDegree : raised;
            }
        }

        return highest;
    }

    /// <summary>The space of a total degree, less the powers that too few levels cannot tell from lower ones.</summary>
    public PolynomialSpace DeterminableSpace(int degree)
    {
        bool IsDeterminable(MultiIndex term) =>
            Enumerable.Range(0, Dimension).All(axis => term[axis] <= Determinable[axis]);

        var space = PolynomialSpace.TotalDegree(Dimension, degree);
        return degree <= Determinable.Min() ? space : space.Where(IsDeterminable);
    }

    /// <summary>The middle of the nodes along each axis.</summary>
    public double[] Middles() => [.. Box.Low.Zip(Box.High, (low, high) => (low / 2) + (high / 2))];

    /// <summary>The same, but 0 wherever the nodes may have been drawn from an interval centred there.</summary>
    public double[] MiddlesNearOrigin()
    {
        // Random nodes stop short of each end by about one spacing, and seldom by more than four.
        const double Spacings = 4;
        const double LargestShift = 0.1;
        double Snapped(double middle, int axis) =>
            Math.Abs(middle) <= Box.Length(axis) * Math.Min(Spacings / Levels[axis], LargestShift) ? 0 : middle;

        return [.. Middles().Select(Snapped)];
    }

    /// <summary>The nodes, each moved inward by half the mean spacing of the levels along every axis.</summary>
    public Nodes BetweenLevels(Nodes nodes)
    {
        double[] middles = Middles();
        double[] Moved(double[] column, int axis)
        {
            double step = Levels[axis] > 1 ? Box.Length(axis) / (Levels[axis] - 1) : 0;
            return Array.ConvertAll(column, x => x < middles[axis] ? x + step : x - step);
        }

        return new Nodes([.. nodes.Columns.Select(Moved)]);
    }

    /// <summary>Products of Chebyshev polynomials, with mean square 1, on the box with its margins.</summary>
    public ProductFamily Chebyshev(MultiIndex[] terms)
    {
        double[] centres = Middles();
        double[] radii = new double[Dimension];
        for (int axis = 0; axis < Dimension; axis++)
        {
            (double below, double above) = Room[axis];
            centres[axis] += Box.Length(axis) * (above - below) / 2;
            radii[axis] = Box.Length(axis) * (1 + ((above + below) / 2));
        }

        return Products(terms, centres, radii, degree => degree == 1 ? Math.Sqrt(0.5) : 0.5);
    }

    /// <summary>Products of Legendre polynomials, with mean square 1, on a box about these centres.</summary>
    public ProductFamily Legendre(MultiIndex[] terms, double[] centres)
    {
        double Radius(double middle, int axis) =>
            LegendreWidening * (Box.Length(axis) + Math.Abs(middle - centres[axis]));

        double[] radii = [.. Middles().Select(Radius)];
        return Products(terms, centres, radii, degree => degree / Math.Sqrt((4.0 * degree * degree) - 1));
    }

    /// <summary>Each margin is at most the distance from that end to the nearer quartile of the levels.</summary>
    /// <remarks>Polynomials resolve fine detail only at the ends of their box, and log-spaced nodes need that.</remarks>
    private static Margins MarginsOf(double[][] columns, Box box, int axis)
    {
        const int EnoughCoordinates = 2000;
        const int LeastLevels = 8;
        IEnumerable<double> Thinned(double[] column) =>
            column.Where((_, row) => Mixing.Unit((ulong)row) * column.Length < EnoughCoordinates);

        double[] levels = [.. columns.SelectMany(Thinned).Distinct()];
        if (levels.Length < LeastLevels)
        {
            return new Margins(WidestMargin, WidestMargin);
        }

        double below = (Statistics.Quantile(levels, 0.25) - box.Low[axis]) / box.Length(axis);
        double above = (box.High[axis] - Statistics.Quantile(levels, 0.75)) / box.Length(axis);
        return new Margins(Math.Min(below, WidestMargin), Math.Min(above, WidestMargin));
    }

    /// <summary>Orthonormal polynomials of an even weight obey v qₖ = bₖ₊₁ qₖ₊₁ + bₖ qₖ₋₁, for a coupling b.</summary>
    private ProductFamily Products(MultiIndex[] terms, double[] centres, double[] radii, Func<int, double> coupling)
    {
        var recurrences = new ThreeTermRecurrence[Dimension];
        for (int axis = 0; axis < Dimension; axis++)
        {
            var steps = new ThreeTermStep[terms.Max(term => term[axis])];
            for (int k = 0; k < steps.Length; k++)
            {
                steps[k] = new ThreeTermStep(Shift: 0, Lag: k > 0 ? coupling(k) : 0, Gain: 1 / coupling(k + 1));
            }

            recurrences[axis] = new ThreeTermRecurrence(axis, centres[axis], 1 / radii[axis], steps);
        }

        return ProductFamily.Of(recurrences, terms);
    }

    /// <summary>The room below the least node and above the greatest, as shares of half their range.</summary>
    internal readonly record struct Margins(double Below, double Above)
    {
        /// <summary>Whether a quarter of the levels lie within a twentieth of the range from one end.</summary>
        public bool IsCrowded => Math.Min(Below, Above) < 0.1;
    }
}
