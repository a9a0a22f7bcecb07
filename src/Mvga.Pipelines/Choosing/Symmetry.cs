using Mvga.Bases.Products;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>
/// Finds the point about which a fit is even or odd along each axis. About it, half of the terms vanish.
/// </summary>
/// <remarks>
/// The middle of scattered nodes misses the middle of their region by some δ. That adds to a function M of one parity
/// the part m = −δ ∂M of the other, so δ is minus the regression of ∂m on ∂²M.
/// </remarks>
internal static class Symmetry
{
    /// <summary>Below this degree, a better centre saves no terms worth having.</summary>
    private const int LeastDegree = 4;

    /// <summary>The regression must explain this share of the squares of ∂m.</summary>
    private const double LeastExplained = 0.5;

    /// <summary>The formula holds only for a shift that is a small share of the half range.</summary>
    private const double LargestShift = 0.1;

    /// <summary>The centres of a selection, moved wherever its fit is nearly symmetric about another point.</summary>
    public static double[] BetterCentres(TermSelection selection, Workers workers)
    {
        double[] coefficients = LeastSquares.Of(selection.ChosenDesign, [], workers).Coefficients;
        double[] centres = [.. selection.Centres];
        for (int axis = 0; axis < centres.Length; axis++)
        {
            if (selection.ChosenTerms.Max(term => term[axis]) >= LeastDegree)
            {
                centres[axis] += Shift(selection, coefficients, axis, workers);
            }
        }

        return centres;
    }

    private static double Shift(TermSelection selection, double[] coefficients, int axis, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        MultiIndex[] terms = selection.ChosenTerms;
        ProductFamily family = selection.ChosenFamily;
        Nodes nodes = selection.Training.Sample.Conditions.MaxBy(condition => condition.Nodes.Count).Nodes;
        double length = selection.Training.Axes.Box.Length(axis);
        Operator along = length * Operator.Partial(axis);
        Block slopes = MemberValues.At(family, along, nodes).ToMatrix([0], workers);
        Block curvatures = MemberValues.At(family, along * along, nodes).ToMatrix([0], workers);
        Block Part(Block members, int parity)
        {
            double[] part = [.. coefficients.Select((value, term) => terms[term][axis] % 2 == parity ? value : 0)];
            return members.Times(Block.ColumnOf(part), workers);
        }

        int major = Part(slopes, parity: 0).Norm() > Part(slopes, parity: 1).Norm() ? 0 : 1;
        Block minorSlope = Part(slopes, 1 - major);
        Block majorCurvature = Part(curvatures, major);
        double product = minorSlope.AsRow().Times(majorCurvature, workers)[0, 0];
        double shift = -product / Math.Pow(majorCurvature.Norm(), 2);
        double explained = -shift * product / Math.Pow(minorSlope.Norm(), 2);
        return explained >= LeastExplained && Math.Abs(shift) <= LargestShift ? length * shift : 0;
    }
}
