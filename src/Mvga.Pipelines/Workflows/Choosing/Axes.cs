using Mvga.Bases;
using Mvga.Bases.Products;

namespace Mvga.Workflows.Choosing;

/// <summary>What the nodes allow along each axis, and the polynomials in one variable that suit them.</summary>
/// <param name="Box">The range of the nodes.</param>
/// <param name="Levels">The number of distinct coordinates, as far as that matters.</param>
/// <param name="Determinable">The highest degree that so many levels, with their derivatives, can determine.</param>
internal sealed record Axes(Box Box, int[] Levels, int[] Determinable)
{
    /// <summary>No term has a higher degree in one variable.</summary>
    private const int HighestDegree = 300;

    /// <summary>Scattered nodes stop a little short of their region, and polynomials grow fast outside their box.</summary>
    private const double Margin = 1.03;

    public int Dimension => Box.Dimension;

    public static Axes Of(Problem problem)
    {
        RowBlock[] blocks = [.. problem.InnerProduct.Blocks.Where(block => block.Count > 0)];
        MultiIndex[] derivatives = [.. blocks.SelectMany(block => block.Derivatives)];
        int[] levels = new int[problem.Dimension];
        int[] determinable = new int[problem.Dimension];
        for (int axis = 0; axis < levels.Length; axis++)
        {
            levels[axis] = blocks.SelectMany(block => block.Nodes.Columns[axis]).Distinct().Take(HighestDegree).Count();
            int order = derivatives.Select(derivative => derivative[axis]).DefaultIfEmpty().Max();
            determinable[axis] = Math.Min((levels[axis] * (order + 1)) - 1, HighestDegree);
        }

        return new Axes(Box.Around(problem.InnerProduct), levels, determinable);
    }

    /// <summary>The highest degrees of a penalized fit.</summary>
    /// <remarks>
    /// Terms beyond the determinable ones let the fit run smoothly between the levels, and carry its doubt there.
    /// An input with two levels is a switch, for which a straight line is all that can be said.
    /// </remarks>
    public int[] Generous()
    {
        const int Factor = 3;
        int Raised(int degree, int axis) => Levels[axis] <= 2 ? degree : Math.Min(Factor * (degree + 1), HighestDegree);
        return [.. Determinable.Select(Raised)];
    }

    /// <summary>The space of a total degree, without the powers that too few levels cannot tell from lower ones.</summary>
    public PolynomialSpace DeterminableSpace(int degree)
    {
        var space = PolynomialSpace.TotalDegree(Dimension, degree);
        bool IsDeterminable(MultiIndex term) =>
            Enumerable.Range(0, Dimension).All(axis => term[axis] <= Determinable[axis]);
        return degree <= Determinable.Min() ? space : space.Where(IsDeterminable);
    }

    /// <summary>The middle of the nodes along each axis.</summary>
    public double[] Middles() => [.. Box.Low.Zip(Box.High, (low, high) => (low / 2) + (high / 2))];

    /// <summary>The same, but 0 wherever the nodes may have been drawn from an interval centred there.</summary>
    /// <remarks>A function that is even or odd about 0 then needs only half of the terms.</remarks>
    public double[] MiddlesNearOrigin()
    {
        // Random nodes stop short of each end by about one spacing, and seldom by more than four.
        const double Spacings = 4;
        const double LargestShift = 0.1;
        double Snapped(double middle, int axis) =>
            Math.Abs(middle) <= Box.Length(axis) * Math.Min(Spacings / Levels[axis], LargestShift) ? 0 : middle;
        return [.. Middles().Select(Snapped)];
    }

    /// <summary>Products of Chebyshev polynomials, with mean square 1, on a box that is wider by a factor.</summary>
    public ProductFamily Chebyshev(MultiIndex[] terms, double widening) =>
        Products(terms, Middles(), widening, degree => degree == 1 ? Math.Sqrt(0.5) : 0.5);

    /// <summary>Products of Legendre polynomials, with mean square 1, on a box about these centres.</summary>
    public ProductFamily Legendre(MultiIndex[] terms, double[] centres) =>
        Products(terms, centres, Margin, degree => degree / Math.Sqrt((4.0 * degree * degree) - 1));

    /// <summary>Orthonormal polynomials of an even weight obey v qₖ = bₖ₊₁ qₖ₊₁ + bₖ qₖ₋₁, for a coupling b.</summary>
    private ProductFamily Products(MultiIndex[] terms, double[] centres, double widening, Func<int, double> coupling)
    {
        double[] middles = Middles();
        var recurrences = new ThreeTermRecurrence[Dimension];
        for (int axis = 0; axis < Dimension; axis++)
        {
            var steps = new ThreeTermStep[terms.Max(term => term[axis])];
            for (int k = 0; k < steps.Length; k++)
            {
                steps[k] = new ThreeTermStep(Shift: 0, Lag: k > 0 ? coupling(k) : 0, Gain: 1 / coupling(k + 1));
            }

            double radius = Box.Length(axis) + Math.Abs(middles[axis] - centres[axis]);
            recurrences[axis] = new ThreeTermRecurrence(axis, centres[axis], 1 / radius / widening, steps);
        }

        return ProductFamily.Of(recurrences, terms);
    }
}
