namespace Mvga.Questions.Extremes;

/// <summary>
/// A smooth function that is at most 0 on the domain's side of a surface, and about 1 a shape's size away.
/// </summary>
internal sealed record Wall(Func<double[], double> Height, Func<double[], double[]> Gradient)
{
    /// <summary>Walls that hold a point of a shape, and enclose nothing but points of that shape.</summary>
    /// <remarks>
    /// Where a union or the outside of a box leaves a choice, the part that holds the point best is taken.
    /// </remarks>
    public static Wall[] Around(Shape shape, double[] point) => Around(shape, point, isInside: true);

    private static Wall[] Around(Shape shape, double[] point, bool isInside) =>
        shape switch
        {
            MappedShape mapped =>
            [
                .. Around(mapped.Original, mapped.Map.Undo(point), isInside).Select(wall => wall.Mapped(mapped.Map)),
            ],
            CombinedShape combined => OfCombination(combined, point, isInside),
            BoxShape box => Sided(Faces(box), point, isInside),
            LevelSetShape set => Sided([.. Faces(set.Box), OfLevel(set)], point, isInside),
            BallShape => Sided([new Wall(x => (Vectors.Dot(x, x) - 1) / 2, x => x)], point, isInside),

            // A polygon's edges are searched exactly, so a descent need only stop at them.
            _ => [],
        };

    private static Wall[] OfCombination(CombinedShape shape, double[] point, bool isInside)
    {
        double Violation(IEnumerable<Wall> some) => some.Select(wall => wall.Height(point)).DefaultIfEmpty().Max();

        List<Wall> walls = [.. Around(shape.Steps[0].Shape, point, isInside)];
        foreach (CombinedShape.Step step in shape.Steps.Skip(1))
        {
            Wall[] own = Around(step.Shape, point, step.Operation == '-' ? !isInside : isInside);
            bool needsBoth = isInside == (step.Operation != '+');
            if (needsBoth)
            {
                walls.AddRange(own);
            }
            else if (Violation(own) < Violation(walls))
            {
                walls = [.. own];
            }
        }

        return [.. walls];
    }

    /// <summary>To be inside needs all the walls; to be outside, only the far side of one.</summary>
    private static Wall[] Sided(Wall[] walls, double[] point, bool isInside) =>
        isInside ? walls : [walls.MaxBy(wall => wall.Height(point))!.Reversed()];

    private static Wall[] Faces(BoxShape box)
    {
        Wall Face(int axis, double at, int outward)
        {
            double[] normal = new double[box.Dimension];
            normal[axis] = outward / box.Chart.Matrix[axis][axis];
            return new Wall(x => (x[axis] - at) * normal[axis], _ => normal);
        }

        IEnumerable<Wall> lower = box.Bounds.Low.Select((at, axis) => Face(axis, at, -1));
        IEnumerable<Wall> upper = box.Bounds.High.Select((at, axis) => Face(axis, at, 1));
        return [.. lower, .. upper];
    }

    private static Wall OfLevel(LevelSetShape set)
    {
        // Central differences err by about 1e-10 at this share of the box.
        const double Step = 1e-5;

        double[][] edges = set.Chart.Matrix;
        double Level(double[] x) => set.Function([.. x]);
        double Slope(double[] x, int axis) =>
            (Level(Vectors.Add(x, Step, edges[axis])) - Level(Vectors.Add(x, -Step, edges[axis])))
            / (2 * Step * edges[axis][axis]);

        double[] center = set.Chart.Shift;
        double[] changes = [.. edges.Select(edge => Math.Abs(Level(Vectors.Add(center, 0.5, edge)) - Level(center)))];
        double size = changes.Where(change => change > 0 && double.IsFinite(change)).DefaultIfEmpty(1).Max();
        return new Wall(x => Level(x) / size, x => [.. x.Select((_, axis) => Slope(x, axis) / size)]);
    }

    private Wall Reversed() => new(x => -Height(x), x => Array.ConvertAll(Gradient(x), slope => -slope));

    private Wall Mapped(AffineMap map) =>
        new(x => Height(map.Undo(x)), x => Vectors.Add(new double[x.Length], Gradient(map.Undo(x)), map.Inverse));
}
