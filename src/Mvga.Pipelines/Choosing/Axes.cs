using Mvga.Bases;
using Mvga.Bases.Products;

namespace Mvga.Choosing;

/// <summary>What the nodes allow along all axes, and the products of polynomials that suit them.</summary>
/// <param name="Box">The range of the nodes.</param>
/// <param name="Each">The axes in order.</param>
internal sealed record Axes(Box Box, Axis[] Each)
{
    /// <summary>Scattered nodes stop a little short of their region, and polynomials grow fast outside a box.</summary>
    private const double LegendreWidening = 1.03;

    public int Dimension => Box.Dimension;

    public int[] Determinable => Array.ConvertAll(Each, axis => axis.DeterminableDegree);

    public int[] Testable => Array.ConvertAll(Each, axis => axis.TestableDegree);

    public int[] Penalized => Array.ConvertAll(Each, axis => axis.PenalizedDegree);

    public static Axes Of(Problem problem)
    {
        RowBlock[] blocks = [.. problem.InnerProduct.Blocks.Where(block => block.Count > 0)];
        var box = Box.Around(problem.InnerProduct);
        return new Axes(box, [.. Enumerable.Range(0, box.Dimension).Select(axis => Axis.Of(blocks, box, axis))]);
    }

    /// <summary>The space of a total degree, less the powers that too few levels cannot tell from lower ones.</summary>
    public PolynomialSpace DeterminableSpace(int degree)
    {
        bool IsDeterminable(MultiIndex term) =>
            Enumerable.Range(0, Dimension).All(axis => term[axis] <= Each[axis].DeterminableDegree);

        var space = PolynomialSpace.TotalDegree(Dimension, degree);
        return degree <= Determinable.Min() ? space : space.Where(IsDeterminable);
    }

    /// <summary>The middle of the nodes along each axis.</summary>
    public double[] Middles() => [.. Enumerable.Range(0, Dimension).Select(Box.Middle)];

    /// <summary>The same, but 0 wherever the nodes may have been drawn from an interval centred there.</summary>
    public double[] MiddlesNearOrigin()
    {
        // Random nodes stop short of each end by about one spacing, and seldom by more than four.
        const double Spacings = 4;
        const double LargestShift = 0.1;
        double Snapped(double middle, int axis) =>
            Math.Abs(middle) <= Box.Length(axis) * Math.Min(Spacings / Each[axis].Levels, LargestShift) ? 0 : middle;

        return [.. Middles().Select(Snapped)];
    }

    /// <summary>The nodes, each moved inward by half the mean spacing of the levels along every axis.</summary>
    public Nodes BetweenLevels(Nodes nodes)
    {
        double[] middles = Middles();
        double[] Moved(double[] column, int axis)
        {
            double step = Each[axis].Clusters > 1 ? Box.Length(axis) / (Each[axis].Clusters - 1) : 0;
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
            double below = Each[axis].MarginBelow;
            double above = Each[axis].MarginAbove;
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
}
