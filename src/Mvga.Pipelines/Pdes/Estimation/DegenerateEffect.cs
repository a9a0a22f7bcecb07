using Mvga.Pdes.Features;

namespace Mvga.Pdes.Estimation;

/// <summary>Estimates the error in u that residuals cause at a <see cref="Degeneracy"/> of the equation.</summary>
/// <remarks>
/// The solution can have a root or a logarithm there. Nothing then smooths a residual, which lies in a layer too thin
/// for evenly spread nodes, and converges too slowly for the next degree to show it.
/// </remarks>
/// <param name="features">The statement.</param>
/// <param name="boundary">Points all over the boundary.</param>
internal sealed class DegenerateEffect(PdeFeatures features, BoundaryPoint[] boundary)
{
    /// <summary>The error at the very place is somewhat more than that just beside it.</summary>
    private const double Safety = 1.5;

    private readonly BoundaryPoint[] _edge = features.Degeneracy.Among(boundary);

    /// <param name="residualsOf">Gives the residuals of a solution in a condition.</param>
    /// <param name="degree">Its degree n, at which a layer is about 1/n² thick at an edge, and 1/n inside.</param>
    public double Of(Func<Condition, double[]> residualsOf, int degree)
    {
        double[] turning = features.Degeneracy.TurningPoints;
        if (_edge.Length + turning.Length == 0)
        {
            return 0;
        }

        var inside = Nodes.Of(features.Dimension, turning.Select(x => new[] { x }));
        Condition equation = features.Statement.EquationAt(features.Degeneracy.JustInside(_edge).Concat(inside));
        double thickness = 1.0 / (degree + 1);
        double effect = 0;
        foreach ((int node, double residual) in residualsOf(equation).Index())
        {
            double[] lengths =
                node < _edge.Length
                    ? LengthsOfLayer(_edge[node], thickness * thickness)
                    : Vectors.Times(thickness, features.Lengths);
            double size = OperatorSize.Of(equation.Rows.Terms, node, lengths);
            effect = size > 0 ? Math.Max(effect, Math.Abs(residual) / size) : effect;
        }

        return Safety * effect;
    }

    /// <summary>For each axis, the length over which a layer along the boundary changes.</summary>
    private double[] LengthsOfLayer(BoundaryPoint point, double thickness)
    {
        double[] across = Vectors.Unit([.. point.Surface.Normal.Zip(features.Lengths, (n, length) => n * length)]);
        return [.. features.Lengths.Zip(across, (length, n) => length / Math.Max(1, Math.Abs(n) / thickness))];
    }
}
