using Mvga.Workflows.Pdes.Enrichment;
using Mvga.Workflows.Pdes.Features;

namespace Mvga.Workflows.Pdes.Estimation;

/// <summary>The equation just inside the boundary where its principal part vanishes, as at the tip of a fin.</summary>
/// <remarks>
/// The solution can have a root or a logarithm there. Nothing then smooths a residual, which lies in a layer too thin
/// for evenly spread nodes, and converges too slowly for the next degree to show it.
/// </remarks>
internal sealed class DegenerateEdge
{
    /// <summary>The principal part vanishes where it is below this share of its size inside.</summary>
    private const double Vanishing = 1e-3;

    /// <summary>The error at the edge itself is somewhat more than that just inside.</summary>
    private const double Safety = 1.5;

    private readonly PdeFeatures _features;
    private readonly BoundaryPoint[] _points;

    /// <summary>Takes those of some boundary points at which the equation degenerates.</summary>
    public DegenerateEdge(PdeFeatures features, BoundaryPoint[] boundary)
    {
        _features = features;
        _points = Among(features, boundary);
    }

    /// <summary>The points at which the equation degenerates, so that it may need no condition.</summary>
    public static BoundaryPoint[] Among(PdeFeatures features, BoundaryPoint[] boundary)
    {
        if (features.Equation.HasConstantCoefficients || boundary.Length == 0)
        {
            return [];
        }

        BoundTerm[] terms = features.Statement.Operator.Bind(JustInside(features, boundary));
        BoundTerm[] principal = Array.FindAll(terms, term => term.Derivative.Order == features.Equation.Order);
        bool IsDegenerate(int node)
        {
            BoundTerm weakest = principal.MinBy(term => Math.Abs(term.At(node)));
            bool vanishes = Math.Abs(weakest.At(node)) < Vanishing * features.Equation.Principal.Size;

            // The equation may also have been divided by the coefficient that vanishes, so that a lower one grows.
            double whole = OperatorSize.Of(terms, node, features.Lengths);
            return vanishes || OperatorSize.Of([weakest], node, features.Lengths) < Vanishing * Vanishing * whole;
        }

        return [.. boundary.Where((_, node) => IsDegenerate(node))];
    }

    /// <summary>About how large an error in u the residuals there cause.</summary>
    /// <param name="residualsOf">Gives the residuals of a solution in a condition.</param>
    /// <param name="degree">Its degree n, at which a layer is about 1/n² thick.</param>
    public double Effect(Func<Condition, double[]> residualsOf, int degree)
    {
        if (_points.Length == 0)
        {
            return 0;
        }

        Condition equation = _features.Statement.EquationAt(JustInside(_features, _points));
        double thickness = 1 / Math.Pow(degree + 1, 2);
        double effect = 0;
        foreach ((int node, double residual) in residualsOf(equation).Index())
        {
            double size = OperatorSize.Of(equation.Rows.Terms, node, LengthsOfLayer(_points[node], thickness));
            effect = size > 0 ? Math.Max(effect, Math.Abs(residual) / size) : effect;
        }

        return Safety * effect;
    }

    private static Nodes JustInside(PdeFeatures features, BoundaryPoint[] points) =>
        Nodes.Of(features.Dimension, points.Select(point => Rim.JustInside(features.Shape, point.Surface)));

    /// <summary>For each axis, the length over which a layer along the boundary changes.</summary>
    private double[] LengthsOfLayer(BoundaryPoint point, double thickness)
    {
        double[] across = Vectors.Unit([.. point.Surface.Normal.Zip(_features.Lengths, (n, length) => n * length)]);
        return [.. _features.Lengths.Zip(across, (length, n) => length / Math.Max(1, Math.Abs(n) / thickness))];
    }
}
