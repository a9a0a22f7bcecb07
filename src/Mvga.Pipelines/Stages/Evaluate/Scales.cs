namespace Mvga.Stages.Evaluate;

/// <summary>The change of coordinates between the user's units and a model's own.</summary>
internal sealed record Scales(Scale[] Inputs, Scale Value)
{
    public bool HasLogInputs { get; } = Array.Exists(Inputs, scale => scale.IsLog);

    public bool IsLinear => !HasLogInputs && !Value.IsLog;

    public static Scales Linear(int dimension) => new(new Scale[dimension], Scale.Linear);

    /// <summary>Whether a point has coordinates in the model at all.</summary>
    public bool Admits(double[] point) => point.Zip(Inputs).All(axis => axis.Second.Admits(axis.First));

    /// <summary>Refuses what is not admitted.</summary>
    public double Inward(int axis, double x)
    {
        Scale scale = Inputs[axis];
        Require.That(
            scale.Admits(x),
            $"Input {axis} is on a logarithmic scale, so it must be {(scale.Sign > 0 ? "above" : "below")} 0 "
                + $"like its data, but it is {x:G6}."
        );
        return scale.Inward(x);
    }

    public double[] Inward(double[] point) => [.. point.Select((x, axis) => Inward(axis, x))];

    /// <summary>The same with no allocation, in room for each axis.</summary>
    public Span<double> Inward(ReadOnlySpan<double> point, Span<double> room)
    {
        Require.SameDimension(point.Length, Inputs.Length);
        for (int axis = 0; axis < room.Length; axis++)
        {
            room[axis] = Inward(axis, point[axis]);
        }

        return room;
    }

    public Nodes Inward(Nodes points)
    {
        Require.SameDimension(points.Dimension, Inputs.Length);
        double[] Column(double[] column, int axis) =>
            Inputs[axis].IsLog ? Array.ConvertAll(column, x => Inward(axis, x)) : column;
        return new Nodes([.. points.Columns.Select(Column)]);
    }

    public double[] Outward(double[] point) => [.. point.Select((u, axis) => Inputs[axis].Outward(u))];

    /// <summary>See <see cref="Scale.Original"/>.</summary>
    public double[] Original(double[] point) => [.. point.Select((u, axis) => Inputs[axis].Original(u))];
}
