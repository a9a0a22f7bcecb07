namespace Mvga.Choosing;

/// <summary>Points in the widest gaps between the nodes, where errors at nodes left out prove nothing.</summary>
/// <param name="Points">They lie on the longest of the chords that it takes to connect the nodes.</param>
/// <param name="Spread">The range of the measured values.</param>
internal sealed record Gaps(Nodes Points, double Spread)
{
    private const int MostChords = 12;

    /// <summary>Fits that differ by this share of the spread cannot both be of use.</summary>
    private const double Disagreement = 0.5;

    private static readonly double[] Fractions = [0.2, 0.4, 0.6, 0.8];

    /// <summary>The gaps of a training set, or null if it has no values to measure a fit by.</summary>
    public static Gaps? Of(TrainingSet training)
    {
        Condition[] values = [.. training.Sample.Conditions.Where(condition => condition.Operator == Operator.Value)];
        double[] data = [.. values.SelectMany(condition => condition.Data)];
        if (!training.Kinds.LeadsWithValues || data.Length < 2 || data.Max() == data.Min())
        {
            return null;
        }

        double[][] nodes = [.. ProductModel.NodesOf(training.Sample).SelectMany(set => set.ToRows())];
        List<double[]> points = [];
        foreach (
            Chord chord in SpanningTree(nodes, training.Axes).OrderByDescending(chord => chord.Length).Take(MostChords)
        )
        {
            points.AddRange(Fractions.Select(chord.At));
        }

        return new Gaps(Nodes.Of(training.Axes.Dimension, points), data.Max() - data.Min());
    }

    public bool SetApart(Approximant first, Approximant second) =>
        first
            .Evaluate(Points)
            .Zip(second.Evaluate(Points))
            .Any(pair => Math.Abs(pair.First - pair.Second) > Disagreement * Spread);

    /// <summary>Whether a fit's band in some gap is wider than the spread of the data.</summary>
    public bool AreVagueIn(Approximant fit)
    {
        Prediction prediction = fit.Predict(Points);
        return prediction.Upper.Zip(prediction.Lower, (upper, lower) => upper - lower).Max() > Spread;
    }

    /// <summary>
    /// The warning if a fit's band in some gap reaches farther than the spread of the data; otherwise null.
    /// </summary>
    public FitWarning? DoubtOf(Approximant fit)
    {
        Prediction prediction = fit.Predict(Points);
        double Reach(int point) => prediction.Upper[point] - prediction.Values[point];
        int worst = Enumerable.Range(0, Points.Count).MaxBy(Reach);
        return Reach(worst) > Spread
            ? ChoiceWarnings.Unbridged(Points.Row(worst), prediction.Values[worst], Reach(worst), Spread)
            : null;
    }

    /// <summary>
    /// The shortest chords that connect all nodes, by Prim's algorithm. The longest of them cross the gaps.
    /// </summary>
    private static List<Chord> SpanningTree(double[][] nodes, Axes axes)
    {
        double[] lengths = [.. Enumerable.Range(0, axes.Dimension).Select(axes.Box.Length)];
        List<Chord> tree = [];
        List<Chord> outside = [.. nodes.Skip(1).Select(node => Chord.Between(nodes[0], node, lengths))];
        while (outside.Count > 0)
        {
            Chord shortest = outside.MinBy(chord => chord.Length);
            tree.Add(shortest);
            outside.Remove(shortest);
            for (int i = 0; i < outside.Count; i++)
            {
                var nearer = Chord.Between(shortest.To, outside[i].To, lengths);
                outside[i] = nearer.Length < outside[i].Length ? nearer : outside[i];
            }
        }

        return tree;
    }

    private readonly record struct Chord(double[] From, double[] To, double Length)
    {
        public static Chord Between(double[] from, double[] to, double[] units)
        {
            double squares = 0;
            for (int axis = 0; axis < from.Length; axis++)
            {
                double step = (to[axis] - from[axis]) / units[axis];
                squares += step * step;
            }

            return new Chord(from, to, Math.Sqrt(squares));
        }

        public double[] At(double fraction) => [.. From.Zip(To, (from, to) => from + (fraction * (to - from)))];
    }
}
