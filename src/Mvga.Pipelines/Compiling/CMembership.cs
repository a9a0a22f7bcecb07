using Mvga.Expansions;
using Mvga.Stages.Evaluate;
using static Mvga.Compiling.CText;

namespace Mvga.Compiling;

/// <summary>Writes the C statements that tell whether the point lies in a shape or within rounding of it.</summary>
/// <param name="body">Where the statements go.</param>
/// <param name="holdsOnWholeCells">Whether the patches are right even where their cells leave the domain.</param>
internal sealed class CMembership(CText body, bool holdsOnWholeCells)
{
    /// <summary>Each part grows by this share of its size, and each part that is taken away shrinks by it.</summary>
    private const double Slack = 1e-13;

    private int _variables;

    /// <summary>A C expression that is true for the points of the shape.</summary>
    public string Of(Shape shape, Scales scales)
    {
        // The box grows on the fit's scales, so that it never reaches the 0 of a logarithmic one.
        Cell bounds = Cell.Around(shape);
        Cell grown = bounds.Inward(scales).Enlarged(Slack).Outward(scales);
        Cell both = new([.. grown.Low.Zip(bounds.Low, Math.Min)], [.. grown.High.Zip(bounds.High, Math.Max)]);
        string isInBounds = InBox(both, "@x", slack: 0);
        return shape is BoxShape ? isInBounds : $"{isInBounds} && {InShape(shape, "@x", Slack)}";
    }

    private string InShape(Shape shape, string point, double slack) =>
        shape switch
        {
            MappedShape mapped => InShape(mapped.Original, Undone(mapped.Map, point), slack),
            CombinedShape combined => InCombination(combined, point, slack),
            BoxShape => InBox(Cell.Around(shape), point, slack),
            BallShape => InBall(shape.Dimension, point, slack),
            PolygonShape polygon => InPolygon(polygon, point, slack),
            _ => InLevelSet(shape, point, slack),
        };

    private string InCombination(CombinedShape shape, string point, double slack)
    {
        string Next(string earlier, CombinedShape.Step step) =>
            step.Operation switch
            {
                '+' => Flag($"{earlier} || {InShape(step.Shape, point, slack)}"),
                '-' => Flag($"{earlier} && !{InShape(step.Shape, point, -slack)}"),
                _ => Flag($"{earlier} && {InShape(step.Shape, point, slack)}"),
            };
        return shape.Steps.Skip(1).Aggregate(InShape(shape.Steps[0].Shape, point, slack), Next);
    }

    private string InBox(Cell box, string point, double slack)
    {
        Cell grown = box.Enlarged(slack);
        string Between(int axis)
        {
            string x = $"{point}[{Number(axis)}]";
            return $"{x} >= {Number(grown.Low[axis])} && {x} <= {Number(grown.High[axis])}";
        }

        return Flag(string.Join("\n    && ", Enumerable.Range(0, box.Dimension).Select(Between)));
    }

    private string InBall(int dimension, string point, double slack)
    {
        string Square(int axis) => $"{point}[{Number(axis)}] * {point}[{Number(axis)}]";
        return Flag($"{string.Join(" + ", Enumerable.Range(0, dimension).Select(Square))} <= {Number(1 + slack)}");
    }

    /// <summary>Counts the edges that a ray to the right crosses. On an edge, the sign of the slack decides.</summary>
    private string InPolygon(PolygonShape polygon, string point, double slack)
    {
        string inside = NewVariable();
        double[][] closed = [.. polygon.Vertices, polygon.Vertices[0]];
        body.AddTable($"{inside}_corner", closed.SelectMany(vertex => vertex));
        body.Add(
            $$"""
            int {{inside}} = 0;
            for (long @i = 0; @i < {{Number(polygon.Vertices.Count)}}; @i++) {
                const double *@edge = {{inside}}_corner + 2 * @i;
                const double @ex = @edge[2] - @edge[0], @ey = @edge[3] - @edge[1];
                const double @px = {{point}}[0] - @edge[0], @py = {{point}}[1] - @edge[1];
                const double @turn = @ex * @py - @ey * @px, @along = @ex * @px + @ey * @py;
                const double @end = @ex * @ex + @ey * @ey, @near = {{Number(Slack)}} * @end;
                if (@turn >= -@near && @turn <= @near && @along >= -@near && @along <= @end + @near) {
                    {{inside}} = {{(slack > 0 ? "1" : "0")}};
                    break;
                }
                if ((@edge[1] > {{point}}[1]) != (@edge[3] > {{point}}[1]) && (@turn > 0) == (@ey > 0))
                    {{inside}} = !{{inside}};
            }
            """
        );
        return inside;
    }

    /// <summary>The user's function cannot be written out, so any point of its box may be in the domain.</summary>
    private string InLevelSet(Shape shape, string point, double slack)
    {
        Require.That(
            holdsOnWholeCells,
            $"A solution with singular terms cannot be written in C for a level set, whose function C cannot call. "
                + $"Compile it for a domain of boxes, disks and polygons."
        );
        string isInBox = InBox(new Cell(shape.Bounds.Low, shape.Bounds.High), point, slack);
        return slack > 0 ? isInBox : Flag($"0 && {isInBox}");
    }

    /// <summary>Declares the point that a map takes to this one.</summary>
    private string Undone(AffineMap map, string point)
    {
        string Term(double entry, int axis) =>
            $"{Number(entry)} * ({point}[{Number(axis)}] - {Number(map.Shift[axis])})";
        string Coordinate(double[] row) =>
            string.Join(
                " + ",
                row.Index().Where(entry => entry.Item != 0).Select(entry => Term(entry.Item, entry.Index))
            );

        string original = NewVariable();
        body.Add($"const double {original}[] = {{\n    {string.Join(",\n    ", map.Inverse.Select(Coordinate))}\n}};");
        return original;
    }

    private string Flag(string condition)
    {
        string flag = NewVariable();
        body.Add($"const int {flag} = {condition};");
        return flag;
    }

    private string NewVariable()
    {
        _variables++;
        return $"@part{Number(_variables)}";
    }
}
