namespace Mvga;

/// <summary>Checks and generates the terms of a space that no degree describes.</summary>
internal static class ChosenTerms
{
    /// <summary>A checked copy, in graded order.</summary>
    public static MultiIndex[] Sorted(MultiIndex[] terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        MultiIndex[] copy = [.. terms];
        Require.That(copy.Length > 0, $"The space would be empty: it has 0 terms, and needs at least 1.");
        Require.That(
            copy.Length <= Limits.BasisSize,
            $"There are {copy.Length:N0} terms; the limit is {Limits.BasisSize:N0}."
        );
        for (int i = 0; i < copy.Length; i++)
        {
            Require.That(
                copy[i].Dimension > 0,
                $"Term {i} is a default value and holds nothing. Make one with MultiIndex.Of."
            );
            Require.That(
                copy[i].Dimension == copy[0].Dimension,
                $"Term {i} has dimension {copy[i].Dimension}, but term 0 has dimension {copy[0].Dimension}."
            );
            Require.That(
                copy[i].Order < Limits.BasisSize,
                $"Term {i} has degree {copy[i].Order:N0}; the limit is {Limits.BasisSize - 1:N0}."
            );
        }

        Array.Sort(copy, MultiIndex.GradedOrder);
        for (int i = 1; i < copy.Length; i++)
        {
            Require.That(copy[i] != copy[i - 1], $"The term {copy[i]} is repeated; give each term once.");
        }

        return copy;
    }

    /// <summary>The largest set, closed under division, whose terms all pass a test.</summary>
    public static MultiIndex[] Grown(int dimension, Func<MultiIndex, bool> keeps)
    {
        var constant = MultiIndex.Zero(dimension);
        Require.That(keeps(constant), $"The space would be empty: the test rejects the constant, from which it grows.");
        List<MultiIndex> found = [constant];
        HashSet<MultiIndex> known = [constant];

        // The list is in order of degree, so all divisors of a term are settled before it is tried.
        for (int parent = 0; parent < found.Count; parent++)
        {
            // Each term is tried once, from the parent that lacks a power of its last variable.
            int lastAxis = Math.Max(found[parent].Exponents.LastIndexOfAnyExcept(0), 0);
            for (int axis = lastAxis; axis < dimension; axis++)
            {
                MultiIndex term = found[parent].Shift(axis, 1);
                if (!HasAllDivisorsIn(known, term) || !keeps(term))
                {
                    continue;
                }

                found.Add(term);
                known.Add(term);
                Require.That(
                    found.Count <= Limits.BasisSize,
                    $"The space has more terms than the limit of {Limits.BasisSize:N0}. Lower its degree."
                );
            }
        }

        return [.. found];
    }

    /// <summary>The number of monomials that divide a term, itself included.</summary>
    public static double Divisors(MultiIndex term)
    {
        double count = 1;
        foreach (int exponent in term.Exponents)
        {
            count *= exponent + 1.0;
        }

        return count;
    }

    private static bool HasAllDivisorsIn(HashSet<MultiIndex> known, MultiIndex term) =>
        Enumerable.Range(0, term.Dimension).All(axis => term[axis] == 0 || known.Contains(term.Shift(axis, -1)));
}
