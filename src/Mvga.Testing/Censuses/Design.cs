using static Mvga.Testing.Censuses.Draws;

namespace Mvga.Testing.Censuses;

/// <summary>Where a user measures: distinct points that fill the cube [−1, 1]ᵈ as far as their layout does.</summary>
/// <param name="Name">The kind of layout.</param>
/// <param name="Points">The nodes.</param>
internal sealed record Design(string Name, double[][] Points)
{
    /// <summary>
    /// The part of the convex hull in which the fit is meant to hold. It is all of it unless there is a shape.
    /// </summary>
    public Func<double[], bool> Contains { get; init; } = _ => true;

    /// <summary>
    /// Whether a patch was left unmeasured. Only noise tells that from a hole in a shape, so there must be some.
    /// </summary>
    public bool HasMissingPatch { get; init; }

    /// <summary>The highest degree that the design is made for.</summary>
    public int HighestDegree { get; init; } = int.MaxValue;

    public int Dimension => Points[0].Length;

    public static Design Draw(Random random)
    {
        int dimension = random.ByShare((1, 45), (2, 36), (3, 12), (4, 3), (5, 2), (6, 2));
        int count = (int)random.LogUniform(6 * dimension * dimension, 150 * Math.Min(dimension, 3));
        List<Func<Design>> kinds =
        [
            () => Scattered("uniform", count, () => Each(dimension, () => random.Uniform(-1, 1))),
            () => Scattered("normal", count, () => Each(dimension, random.Normal)),
            () => LatinHypercube(random, dimension, count),
            () => HeavyTailed(random, dimension, count),
            () => WithGap(random, dimension, count),
            () => Clusters(random, dimension, count),
            () => WithFarPoint(random, dimension, count),
        ];
        if (dimension <= 3)
        {
            kinds.Add(() => Grid("even grid", random, dimension, count, fraction => fraction));
            kinds.Add(() => LogSpacedGrid(random, dimension, count));
            kinds.Add(() =>
                Grid("uneven levels", random, dimension, count, fraction => fraction + random.Uniform(0, 0.3))
            );
        }

        if (dimension >= 2)
        {
            kinds.Add(() => CentralComposite(dimension));
        }

        if (dimension == 2)
        {
            kinds.Add(() => SurveyLines(random));
            kinds.Add(() => Shape(random));
        }

        return random.OneOf([.. kinds])();
    }

    /// <summary>Points between the nodes, found without any knowledge of a fit.</summary>
    /// <remarks>
    /// In one variable they divide every gap evenly. In more they lie in random segments and triangles of nodes.
    /// </remarks>
    public double[][] PointsBetween(Random random)
    {
        const int Count = 2000;
        if (Dimension == 1)
        {
            double[] sorted = [.. Points.Select(point => point[0]).Order()];
            int perGap = Math.Max(8, Count / 4 / sorted.Length);
            double[] InGap(int gap, int i) => [double.Lerp(sorted[gap], sorted[gap + 1], (i + 0.5) / perGap)];
            return [.. Enumerable.Range(0, (sorted.Length - 1) * perGap).Select(i => InGap(i / perGap, i % perGap))];
        }

        // Fits are worst near the edge, so half of the ends are nodes that lie farthest in some direction.
        double[][] outermost =
        [
            .. Enumerable.Range(0, 16 * Dimension).Select(_ => Farthest(Each(Dimension, random.Normal))),
        ];
        double[] End() => random.OneOf(random.Chance(0.5) ? outermost : Points);
        double[] Between()
        {
            double[] onSegment = Mix(End(), End(), random.NextDouble());
            return random.Chance(0.3) ? onSegment : Mix(End(), onSegment, random.LogUniform(0.01, 1));
        }

        return [.. Enumerable.Range(0, Count).Select(_ => Between()).Where(Contains)];
    }

    /// <summary>Points on the chords between the corners of the convex hull, among which are its edges.</summary>
    public double[][] PointsBetweenCorners(Random random)
    {
        const int Directions = 200;
        const int Count = 2000;
        const int MostPerChord = 16;
        double[][] corners =
        [
            .. Enumerable.Range(0, Directions).Select(_ => Farthest(Each(Dimension, random.Normal))).Distinct(),
        ];
        (double[] From, double[] To)[] chords =
        [
            .. corners.SelectMany((from, i) => corners.Take(i).Select(to => (from, to))),
        ];
        int perChord = Math.Clamp(Count / chords.Length, 1, MostPerChord);
        List<double[]> points = [];
        foreach ((double[] from, double[] to) in chords)
        {
            points.AddRange(
                Enumerable.Range(0, perChord).Select(i => Mix(from, to, (i + random.NextDouble()) / perChord))
            );
        }

        return [.. points];
    }

    public static double[] Mix(double[] from, double[] to, double fraction) =>
        [.. from.Select((x, axis) => x + (fraction * (to[axis] - x)))];

    private static Design Scattered(string name, int count, Func<double[]> draw) =>
        InCube(name, [.. Enumerable.Range(0, count).Select(_ => draw())]);

    /// <summary>Scales each axis to [−1, 1].</summary>
    private static Design InCube(string name, double[][] points)
    {
        for (int axis = 0; axis < points[0].Length; axis++)
        {
            double low = points.Min(point => point[axis]);
            double high = points.Max(point => point[axis]);
            foreach (double[] point in points)
            {
                point[axis] = (2 * (point[axis] - low) / (high - low)) - 1;
            }
        }

        return new Design(name, points);
    }

    private static Design LatinHypercube(Random random, int dimension, int count)
    {
        int[][] orders = [.. Enumerable.Range(0, dimension).Select(_ => Enumerable.Range(0, count).ToArray())];
        Array.ForEach(orders, random.Shuffle);
        double[] Point(int node) => Array.ConvertAll(orders, order => order[node] + 0.5);
        return InCube("Latin hypercube", [.. Enumerable.Range(0, count).Select(Point)]);
    }

    private static Design HeavyTailed(Random random, int dimension, int count)
    {
        double width = random.Uniform(0.4, 1.3);
        return Scattered("log-normal", count, () => Each(dimension, () => Math.Exp(width * random.Normal())));
    }

    private static Design WithGap(Random random, int dimension, int count)
    {
        double width = random.LogUniform(0.2, 4);
        double start = random.Uniform(0.2, 0.8);
        double[] Draw()
        {
            double[] point = Each(dimension, random.NextDouble);
            point[0] += point[0] > start ? width : 0;
            return point;
        }

        return Scattered("gap", count, Draw);
    }

    private static Design Clusters(Random random, int dimension, int count)
    {
        double radius = random.LogUniform(0.02, 0.3);
        int clusters = random.Next(2, 7);
        double[][] centers =
        [
            .. Enumerable.Range(0, clusters).Select(_ => Each(dimension, () => random.Uniform(-1, 1))),
        ];
        return Scattered("clusters", count, () =>
            Array.ConvertAll(random.OneOf(centers), x => x + (radius * random.Normal()))
        );
    }

    private static Design WithFarPoint(Random random, int dimension, int count)
    {
        double distance = random.LogUniform(1.5, 30);
        IEnumerable<double[]> bulk = Enumerable.Range(1, count).Select(_ => Each(dimension, random.NextDouble));
        return InCube("far point", [.. bulk, Each(dimension, () => distance * random.Uniform(0.5, 1))]);
    }

    private static Design LogSpacedGrid(Random random, int dimension, int count)
    {
        double decades = random.Uniform(1, 4);
        return Grid("log-spaced grid", random, dimension, count, fraction => Math.Pow(10, decades * fraction));
    }

    /// <summary>
    /// A full factorial design with about the given count, and another number of levels along each axis.
    /// </summary>
    private static Design Grid(string name, Random random, int dimension, int count, Func<double, double> levelAt)
    {
        List<double[]> points =
        [
            [],
        ];
        for (int axis = 0; axis < dimension; axis++)
        {
            int number = Math.Max(3, (int)(Math.Pow(count, 1.0 / dimension) * random.LogUniform(0.5, 1.5)));
            double[] levels = [.. Enumerable.Range(0, number).Select(level => levelAt(level / (number - 1.0)))];
            points = [.. points.SelectMany(point => levels.Select(level => (double[])[.. point, level]))];
        }

        return InCube(name, [.. points]);
    }

    /// <summary>The corners of a cube, a point beyond each face, and the centre.</summary>
    private static Design CentralComposite(int dimension)
    {
        double reach = Math.Pow(2, dimension / 4.0);
        IEnumerable<int> axes = Enumerable.Range(0, dimension);
        double[] Corner(int bits) => [.. axes.Select(axis => ((bits >> axis) & 1) == 1 ? 1.0 : -1.0)];
        double[] Star(int face) => [.. axes.Select(axis => axis == face / 2 ? reach * double.CosPi(face) : 0)];
        IEnumerable<double[]> corners = Enumerable.Range(0, 1 << dimension).Select(Corner);
        IEnumerable<double[]> stars = Enumerable.Range(0, 2 * dimension).Select(Star);
        return InCube("central composite", [.. corners, .. stars, new double[dimension]]) with { HighestDegree = 2 };
    }

    private static Design SurveyLines(Random random)
    {
        int lines = random.Next(4, 14);
        int stations = random.Next(15, 50);
        double wander = random.OneOf(0, 0.01, 0.05);
        double[] Station(int i) => [random.NextDouble(), (i / stations) + (wander * random.Normal())];
        return InCube("survey lines", [.. Enumerable.Range(0, lines * stations).Select(Station)]);
    }

    private static Design Shape(Random random)
    {
        double radius = random.Uniform(0.3, 0.6);
        bool IsInRing(double[] point) =>
            double.Hypot(point[0], point[1]) is var length && length >= radius && length <= 1;
        bool IsInEll(double[] point) => point[0] <= 0 || point[1] <= 0;
        bool IsOffPatch(double[] point) => double.Hypot(point[0] - 0.1, point[1]) >= radius;
        double[][] Filling(Func<double[], bool> contains)
        {
            Nodes square = NodeSets.Halton(Domain.Box([-1, -1], [1, 1]), random.Next(300, 800), random.Next(1000));
            return square.Where(contains).ToRows();
        }

        return random.Next(3) switch
        {
            0 => new Design("ring", Filling(IsInRing)) { Contains = IsInRing },
            1 => new Design("L", Filling(IsInEll)) { Contains = IsInEll },
            _ => new Design("missing patch", Filling(IsOffPatch)) { HasMissingPatch = true },
        };
    }

    private double[] Farthest(double[] direction) => Points.MaxBy(point => Ridge.Dot(point, direction))!;
}
