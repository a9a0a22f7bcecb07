namespace Mvga.Expansions;

/// <summary>
/// Exponents that are closed downward: with each term, all that divide it. The polynomials of such a set stay in it
/// when an axis is moved, scaled or given another basis, so each of those is a triangular map along one axis.
/// </summary>
internal sealed class LowerSet
{
    /// <summary>The exponents and fibers of this many terms take some hundreds of megabytes in 20 variables.</summary>
    public const int Largest = 1 << 20;

    private readonly int[][][] _fibers;

    private LowerSet(int dimension, IEnumerable<MultiIndex> terms)
    {
        Terms = [.. terms];
        Array.Sort(Terms, CompareFromLastAxis);
        Degrees = [.. Enumerable.Range(0, dimension).Select(axis => Terms.Max(term => term[axis]))];
        Dictionary<MultiIndex, int> places = Terms.Index().ToDictionary(term => term.Item, term => term.Index);
        _fibers = [.. Enumerable.Range(0, dimension).Select(axis => FibersAlong(axis, places))];
    }

    /// <summary>In the order of an odometer whose fastest wheel is axis 0, so the constant is first.</summary>
    public MultiIndex[] Terms { get; }

    /// <summary>The highest exponent along each axis.</summary>
    public int[] Degrees { get; }

    public int Count => Terms.Length;

    public int Dimension => Degrees.Length;

    /// <summary>The terms in which to expand a polynomial of a space.</summary>
    public static LowerSet For(PolynomialSpace space)
    {
        // A full grid interpolates with the least rounding, so it is worth a few times the points.
        const int AffordableExcess = 8;
        const int AffordableGrid = 4096;

        LowerSet closure = Below(space.Dimension, space.Terms());
        double grid = closure.Degrees.Aggregate(1.0, (product, degree) => product * (degree + 1));
        double affordable = Math.Clamp((double)AffordableExcess * closure.Count, AffordableGrid, Largest);
        return grid <= affordable ? Tensor(closure.Degrees) : closure;
    }

    public static LowerSet Tensor(params int[] degrees) => Below(degrees.Length, [new MultiIndex(degrees)]);

    public static LowerSet TotalDegree(int dimension, int degree) =>
        new(dimension, MonomialBasis.Graded(dimension, degree));

    /// <summary>The least lower set that holds these terms.</summary>
    public static LowerSet Below(int dimension, IEnumerable<MultiIndex> terms)
    {
        HashSet<MultiIndex> found = [.. terms];
        Stack<MultiIndex> open = new(found);
        while (open.TryPop(out MultiIndex term))
        {
            Require.That(
                found.Count <= Largest,
                $"The terms of the fit have more than {Largest:N0} divisors, which is the limit for an expansion. "
                    + $"Use terms with fewer variables in each."
            );
            for (int axis = 0; axis < dimension; axis++)
            {
                if (term[axis] > 0 && found.Add(term.Shift(axis, -1)))
                {
                    open.Push(term.Shift(axis, -1));
                }
            }
        }

        return new LowerSet(dimension, found);
    }

    /// <summary>The terms that remain when one coordinate is held fixed.</summary>
    public LowerSet Without(int axis)
    {
        IEnumerable<int[]> free = Terms.Where(term => term[axis] == 0).Select(term => term.ToArray());
        return new LowerSet(
            Dimension - 1,
            free.Select(term => new MultiIndex([.. term[..axis], .. term[(axis + 1)..]]))
        );
    }

    /// <summary>These terms and their products with each coordinate, or null if those pass a limit.</summary>
    public LowerSet? Grown(int limit)
    {
        HashSet<MultiIndex> grown = [.. Terms];
        for (int axis = 0; axis < Dimension && grown.Count <= limit; axis++)
        {
            grown.UnionWith(Terms.Select(term => term.Shift(axis, 1)));
        }

        return grown.Count <= limit ? new LowerSet(Dimension, grown) : null;
    }

    /// <summary>
    /// Changes, in place, each run of numbers whose terms differ only along an axis. A run starts at exponent 0.
    /// Runs of one number are left as they are.
    /// </summary>
    public void Along(int axis, double[] numbers, Action<Span<double>> change)
    {
        double[] run = new double[Degrees[axis] + 1];
        foreach (int[] fiber in _fibers[axis])
        {
            for (int k = 0; k < fiber.Length; k++)
            {
                run[k] = numbers[fiber[k]];
            }

            change(run.AsSpan(0, fiber.Length));
            for (int k = 0; k < fiber.Length; k++)
            {
                numbers[fiber[k]] = run[k];
            }
        }
    }

    private static int CompareFromLastAxis(MultiIndex left, MultiIndex right)
    {
        int axis = left.Dimension - 1;
        while (axis > 0 && left[axis] == right[axis])
        {
            axis--;
        }

        return left[axis].CompareTo(right[axis]);
    }

    private int[][] FibersAlong(int axis, Dictionary<MultiIndex, int> places)
    {
        List<int[]> fibers = [];
        foreach (MultiIndex second in Terms.Where(term => term[axis] == 1))
        {
            List<int> fiber = [];
            while (places.TryGetValue(second.Shift(axis, fiber.Count - 1), out int place))
            {
                fiber.Add(place);
            }

            fibers.Add([.. fiber]);
        }

        return [.. fibers];
    }
}
