namespace Mvga.Stages.Recurse;

/// <summary>The recurse stage: reads off a list of terms how each follows from earlier ones.</summary>
internal static class Recursion
{
    /// <summary>The paper's uᵢ: the last variable that the term contains.</summary>
    public static int AxisOf(MultiIndex term) => term.Exponents.LastIndexOfAnyExcept(0);

    /// <summary>The paper's sᵢ: the position of the term with one power less of that variable, or −1.</summary>
    public static int ParentOf(MultiIndex term, MonomialBasis terms) => terms.IndexOf(term.Shift(AxisOf(term), -1));

    /// <summary>Whether the terms are all those up to some total degree.</summary>
    public static bool IsTotalDegree(MonomialBasis terms)
    {
        MultiIndex last = terms[terms.Count - 1];
        return terms.IsGraded && terms.Count == PolynomialSpace.SizeOf(last.Dimension, last.Order);
    }

    /// <summary>Cuts the terms into levels.</summary>
    public static Level[] LevelsOf(MonomialBasis terms)
    {
        List<Level> levels = [];
        int first = 0;
        while (first < terms.Count)
        {
            int end = first + 1;
            while (end < terms.Count && AreOfOneLevel(terms[first], terms[end], terms.IsGraded))
            {
                end++;
            }

            levels.Add(
                first == 0 ? new Level(0, end, 0, 0, 0, HasThreeTerms: false) : LevelOf(terms, first, end, levels)
            );
            first = end;
        }

        return [.. levels];
    }

    private static bool AreOfOneLevel(MultiIndex first, MultiIndex other, bool isGraded)
    {
        if (isGraded)
        {
            return first.Order == other.Order;
        }

        int axis = AxisOf(other);
        return AxisOf(first) == axis && first[axis] == other[axis];
    }

    private static Level LevelOf(MonomialBasis terms, int first, int end, List<Level> earlier)
    {
        MultiIndex leading = terms[first];
        int firstParent = ParentOf(leading, terms);
        int firstAxis = AxisOf(leading);
        bool isInLastVariable = firstAxis == leading.Dimension - 1 && leading[firstAxis] > 1;
        return new Level(
            first,
            end - first,
            FirstParentLevel: earlier.FindLastIndex(level => level.FirstTerm <= firstParent),
            firstAxis,
            LastAxis: AxisOf(terms[end - 1]),
            HasThreeTerms: terms.IsGraded || isInLastVariable
        );
    }
}
