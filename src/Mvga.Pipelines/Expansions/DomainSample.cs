using Mvga.Stages.Evaluate;

namespace Mvga.Expansions;

/// <summary>Points that stand for a domain when a fit is examined on it.</summary>
internal static class DomainSample
{
    /// <summary>A shape that fills less of its chart than about one part in this many is taken to be thin.</summary>
    private const int TriesForEachPoint = 64;

    /// <summary>
    /// Refuses a domain whose dimension is not the fit's, or that leaves one of its logarithmic scales.
    /// </summary>
    public static Shape ShapeFor(Approximant fit, Domain domain)
    {
        ArgumentNullException.ThrowIfNull(fit);
        Require.That(
            domain.Dimension == fit.Space.Dimension,
            $"The domain {domain} has dimension {domain.Dimension}, but the fit has dimension {fit.Space.Dimension}."
        );
        Cell.Around(domain.Shape).Inward(fit.Scales);
        return domain.Shape;
    }

    /// <summary>
    /// About this many points spread through a shape, evenly on a fit's scales, or along the boundary of a thin one.
    /// </summary>
    public static double[][] Inside(Shape shape, Scales scales, int count)
    {
        var sequence = new Halton(shape.Dimension, seed: 1);
        Cell logarithms = Cell.Around(shape).Inward(scales);
        List<double[]> points = [];
        for (int i = 0; i < TriesForEachPoint * count && points.Count < count; i++)
        {
            double[] point = scales.HasLogInputs
                ? scales.Outward(logarithms.At(sequence[i]))
                : shape.Tight.Chart.Apply(sequence[i]);
            if (shape.Contains(point))
            {
                points.Add(point);
            }
        }

        if (points.Count < count)
        {
            points.AddRange(OnBoundary(shape, count - points.Count));
        }

        Require.That(points.Count > 0, $"The domain {shape} is empty, or too thin for any point of it to be found.");
        return [.. points];
    }

    /// <summary>About this many points on each part that the boundary is made of, and the ends of its arcs.</summary>
    public static double[][] OnBoundary(Shape shape, int count)
    {
        IEnumerable<double[]> corners = shape.Outline?.Arcs.Select(arc => new[] { arc.Start.Real, arc.Start.Imaginary })
            ?? [];
        return [.. Rim.Of(shape, count, seed: 1).Select(piece => piece.Point), .. corners];
    }

    /// <summary>The fit's values at points of a domain, which must be finite.</summary>
    public static double[] FiniteValues(Approximant fit, Nodes points) => Finite(fit.Evaluate(points), points.Row);

    /// <summary>Values of a fit, which must be finite, with a way to the point of each.</summary>
    public static double[] Finite(double[] values, Func<int, double[]> pointOf)
    {
        int overflow = Array.FindIndex(values, value => !double.IsFinite(value));
        Require.That(
            overflow < 0,
            $"The fit has no finite value at {Require.Point(pointOf(overflow))}. Keep to the region of its data."
        );
        return values;
    }
}
