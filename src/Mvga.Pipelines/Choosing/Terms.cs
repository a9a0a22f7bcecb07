namespace Mvga.Choosing;

/// <summary>Lists of terms, each given by its exponents.</summary>
internal static class Terms
{
    /// <summary>The cheapest terms in rising order of cost, found without listing any others.</summary>
    /// <param name="count">The most terms wanted.</param>
    /// <param name="highest">The highest exponent along each axis.</param>
    /// <param name="cost">It must rise with every exponent, so that the list is closed downward.</param>
    public static MultiIndex[] Cheapest(int count, int[] highest, Func<int[], double> cost)
    {
        List<MultiIndex> terms = [];
        var frontier = new PriorityQueue<(MultiIndex Parent, int Axis), double>();
        var term = MultiIndex.Zero(highest.Length);
        while (true)
        {
            terms.Add(term);

            // Raising no axis beyond the first that the term uses reaches every term from just one parent.
            int[] exponents = term.ToArray();
            for (int axis = 0; axis < exponents.Length; axis++)
            {
                if (exponents[axis] < highest[axis])
                {
                    exponents[axis]++;
                    frontier.Enqueue((term, axis), cost(exponents));
                    exponents[axis]--;
                }

                if (exponents[axis] > 0)
                {
                    break;
                }
            }

            if (terms.Count >= count || !frontier.TryDequeue(out (MultiIndex Parent, int Axis) next, out _))
            {
                return [.. terms];
            }

            term = next.Parent.Shift(next.Axis, 1);
        }
    }

    /// <summary>
    /// The terms with all that divide them: the monomials that their products of polynomials contain.
    /// </summary>
    public static MultiIndex[] ClosedDownward(IEnumerable<MultiIndex> terms)
    {
        List<MultiIndex> closure = [.. terms];
        HashSet<MultiIndex> seen = [.. closure];
        for (int i = 0; i < closure.Count; i++)
        {
            for (int axis = 0; axis < closure[i].Dimension; axis++)
            {
                if (closure[i][axis] > 0 && closure[i].Shift(axis, -1) is var divisor && seen.Add(divisor))
                {
                    closure.Add(divisor);
                }
            }
        }

        return [.. closure];
    }

    /// <summary>The terms that exceed one by at most some steps along a single axis.</summary>
    public static IEnumerable<MultiIndex> Above(MultiIndex term, int steps, int[] highest)
    {
        for (int axis = 0; axis < highest.Length; axis++)
        {
            for (int step = 1; step <= Math.Min(steps, highest[axis] - term[axis]); step++)
            {
                yield return term.Shift(axis, step);
            }
        }
    }
}
