namespace Mvga.Pdes.Fields;

/// <summary>A linear operator on one unknown, as plain derivatives in the paper's order.</summary>
internal sealed record Term(Unknown Unknown, Nodes Nodes, BoundTerm[] Terms)
{
    public int Order => Terms[^1].Derivative.Order;
}

/// <summary>The values of a field at some sites, and their slopes in each derivative of each unknown.</summary>
/// <remarks>Which slopes there are follows from the expression alone, and not from the values.</remarks>
internal sealed record Linearization(double[] Values, Dictionary<Slot, double[]> Slopes)
{
    public Linearization(double[] values)
        : this(values, []) { }

    /// <summary>The highest order of a derivative in which the field is not linear, or −1.</summary>
    public int NonlinearOrder { get; init; } = -1;

    /// <summary>The highest order of any derivative of an unknown, or −1.</summary>
    public int Order => Slopes.Keys.Select(slot => slot.Derivative.Order).DefaultIfEmpty(-1).Max();

    /// <summary>The values, and then each slope.</summary>
    public double[][] Profiles => [Values, .. Slopes.Values];

    public static Linearization? Sum(Linearization? left, Linearization? right)
    {
        if (left is null || right is null)
        {
            return left ?? right;
        }

        Dictionary<Slot, double[]> slopes = new(left.Slopes);
        foreach ((Slot slot, double[] slope) in right.Slopes)
        {
            slopes[slot] = slopes.TryGetValue(slot, out double[]? earlier) ? Vectors.Add(earlier, 1, slope) : slope;
        }

        return new Linearization(Vectors.Add(left.Values, 1, right.Values), slopes)
        {
            NonlinearOrder = Math.Max(left.NonlinearOrder, right.NonlinearOrder),
        };
    }

    public Linearization Times(Linearization other)
    {
        Linearization mine = Scaled(node => other.Values[node]);
        Linearization both = Sum(mine, other.Scaled(node => Values[node]))!;
        bool isBilinear = Slopes.Count > 0 && other.Slopes.Count > 0;
        return both with { Values = mine.Values, NonlinearOrder = isBilinear ? both.Order : both.NonlinearOrder };
    }

    /// <summary>The field times a known factor for each node.</summary>
    public Linearization Scaled(Func<int, double> factor)
    {
        double[] Scale(double[] values)
        {
            double[] scaled = new double[values.Length];
            for (int node = 0; node < scaled.Length; node++)
            {
                scaled[node] = factor(node) * values[node];
            }

            return scaled;
        }

        return this with
        {
            Values = Scale(Values),
            Slopes = Slopes.ToDictionary(slope => slope.Key, slope => Scale(slope.Value)),
        };
    }

    /// <summary>The slopes, gathered into an operator for each unknown and each set of nodes.</summary>
    public Term[] Terms()
    {
        static BoundTerm Bound(KeyValuePair<Slot, double[]> slope) =>
            slope.Value is [double first, ..] && !slope.Value.AsSpan().ContainsAnyExcept(first)
                ? new BoundTerm(slope.Key.Derivative, first, null)
                : new BoundTerm(slope.Key.Derivative, 1, slope.Value);

        return
        [
            .. Slopes
                .OrderBy(slope => slope.Key.Derivative, MultiIndex.GradedOrder)
                .GroupBy(slope => (slope.Key.Unknown, slope.Key.Nodes))
                .Select(group => new Term(group.Key.Unknown, group.Key.Nodes, [.. group.Select(Bound)])),
        ];
    }

    /// <summary>The linear part, applied to a state.</summary>
    public double[] Apply(State state)
    {
        double[] sums = new double[Values.Length];
        foreach ((Slot slot, double[] slope) in Slopes)
        {
            double[] values = state(slot);
            for (int node = 0; node < sums.Length; node++)
            {
                sums[node] += slope[node] * values[node];
            }
        }

        return sums;
    }

    /// <summary>The first node at which a value or a slope is not finite, or −1.</summary>
    public int FirstFault() =>
        Profiles
            .Select(profile => Array.FindIndex(profile, value => !double.IsFinite(value)))
            .FirstOrDefault(node => node >= 0, -1);
}
