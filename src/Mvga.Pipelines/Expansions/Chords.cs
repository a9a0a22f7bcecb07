using Mvga.Outlines;

namespace Mvga.Expansions;

/// <summary>
/// Where a straight line runs through a shape. Only a level set has to be searched; the rest is exact.
/// </summary>
internal static class Chords
{
    /// <summary>A level set promises no features thinner than a fiftieth of its box.</summary>
    private const int LevelSetSteps = 128;

    /// <summary>The stretches of start + t × step that lie in the shape, for t from 0 to 1.</summary>
    public static List<(double From, double To)> Of(Shape shape, double[] start, double[] step)
    {
        double[] cuts = [0, .. Crossings(shape, start, step).Where(t => t > 0 && t < 1).Distinct().Order(), 1];
        List<(double From, double To)> chords = [];
        for (int i = 1; i < cuts.Length; i++)
        {
            if (!shape.Contains(Vectors.Add(start, (cuts[i - 1] + cuts[i]) / 2, step)))
            {
                continue;
            }

            if (chords.Count > 0 && chords[^1].To == cuts[i - 1])
            {
                chords[^1] = (chords[^1].From, cuts[i]);
            }
            else
            {
                chords.Add((cuts[i - 1], cuts[i]));
            }
        }

        return chords;
    }

    /// <summary>Every t at which the line may cross the boundary, among others that need not even be finite.</summary>
    private static IEnumerable<double> Crossings(Shape shape, double[] start, double[] step) =>
        shape switch
        {
            MappedShape mapped => Crossings(mapped.Original, mapped.Map.Undo(start), mapped.Map.UndoLinear(step)),
            CombinedShape combined => combined.Steps.SelectMany(part => Crossings(part.Shape, start, step)),
            BoxShape box => ThroughFaces(box, start, step),
            BallShape => ThroughSphere(start, step),
            PolygonShape polygon => ThroughEdges(polygon.Vertices, start, step),
            _ => Bisection.Changes(LevelSetSteps, t => shape.Contains(Vectors.Add(start, t, step))),
        };

    private static IEnumerable<double> ThroughFaces(BoxShape box, double[] start, double[] step)
    {
        for (int axis = 0; axis < start.Length; axis++)
        {
            yield return (box.Bounds.Low[axis] - start[axis]) / step[axis];
            yield return (box.Bounds.High[axis] - start[axis]) / step[axis];
        }
    }

    /// <summary>Where a line enters the unit ball and where it leaves, or NaN if it misses.</summary>
    public static double[] ThroughSphere(double[] start, double[] step)
    {
        double squaredStep = Vectors.Dot(step, step);
        double nearest = -Vectors.Dot(start, step) / squaredStep;
        double[] foot = Vectors.Add(start, nearest, step);
        double half = Math.Sqrt((1 - Vectors.Dot(foot, foot)) / squaredStep);
        return [nearest - half, nearest + half];
    }

    private static IEnumerable<double> ThroughEdges(IReadOnlyList<double[]> vertices, double[] start, double[] step)
    {
        static double Cross(double[] left, double[] right) => (left[0] * right[1]) - (left[1] * right[0]);

        for (int i = 0; i < vertices.Count; i++)
        {
            double[] from = Vectors.Add(vertices[i], -1, start);
            double[] to = Vectors.Add(vertices[(i + 1) % vertices.Count], -1, start);
            if (Math.Sign(Cross(step, from)) != Math.Sign(Cross(step, to)))
            {
                yield return Cross(from, to) / Cross(step, Vectors.Add(to, -1, from));
            }
        }
    }
}
