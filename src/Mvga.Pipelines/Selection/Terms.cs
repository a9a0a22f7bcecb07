namespace Mvga.Selection;

/// <summary>Lists of terms, each given by its exponents.</summary>
internal static class Terms
{
    /// <summary>Costs that differ by less are equal.</summary>
    public const double Tie = 1e-7;

    /// <summary>The cheapest terms in rising order of cost, found without listing any others.</summary>
    /// <remarks>Terms of equal cost come all or none, so that no axis is favoured.</remarks>
    /// <param name="highest">The highest exponent along each axis.</param>
    /// <param name="cost">It must rise with every exponent, so that the list is closed downward.</param>
    /// <param name="wantsMore">Given the number of terms so far, and the cost of the next.</param>
    public static MultiIndex[] Cheapest(int[] highest, Func<int[], double> cost, Func<int, double, bool> wantsMore)
    {
        List<(MultiIndex Term, double Cost)> terms = [(MultiIndex.Zero(highest.Length), double.NegativeInfinity)];
        var frontier = new PriorityQueue<(MultiIndex Parent, int Axis), double>();
        while (true)
        {
            // Raising no axis beyond the first that the term uses reaches every term from just one parent.
            int[] exponents = terms[^1].Term.ToArray();
            for (int axis = 0; axis < exponents.Length && (axis == 0 || exponents[axis - 1] == 0); axis++)
            {
                if (exponents[axis] < highest[axis])
                {
                    exponents[axis]++;
                    frontier.Enqueue((terms[^1].Term, axis), cost(exponents));
                    exponents[axis]--;
                }
            }

            bool hasNext = frontier.TryDequeue(out (MultiIndex Parent, int Axis) next, out double nextCost);
            if (!hasNext || !wantsMore(terms.Count, nextCost))
            {
                return [.. terms.Where(each => !hasNext || each.Cost < nextCost - Tie).Select(each => each.Term)];
            }

            terms.Add((next.Parent.Shift(next.Axis, 1), nextCost));
        }
    }

    /// <summary>The terms with all that divide them: the monomials that their products of polynomials contain.</summary>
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
}
