using Mvga.Bases.Products;

namespace Mvga.Stages.Recurse;

/// <summary>Writes each term of any list as the leading term of a product of polynomials in one variable.</summary>
/// <remarks>
/// A coordinate times an orthogonalized member would leave a general list of terms, so no Arnoldi recurrence spans it.
/// A product of one-variable polynomials holds a lattice of terms below its leading one. Here each term gets as large
/// a lattice as lies within the list, so the products span exactly the same space, and are far better conditioned.
/// </remarks>
internal static class Factorization
{
    public static AxisFactor[][] Of(MonomialBasis terms)
    {
        HashSet<MultiIndex> all = [.. terms];
        bool isClosedDownward = terms.All(term => AxesOf(term).All(axis => all.Contains(term.Shift(axis, -1))));
        return [.. terms.Select(term => isClosedDownward ? AxisFactor.Plain(term) : FactorsOf(term, all))];
    }

    private static IEnumerable<int> AxesOf(MultiIndex term) =>
        Enumerable.Range(0, term.Dimension).Where(axis => term[axis] > 0);

    /// <summary>Grows the lattice from the term alone, down one axis after another.</summary>
    private static AxisFactor[] FactorsOf(MultiIndex term, HashSet<MultiIndex> all)
    {
        List<AxisFactor> factors = [];
        List<MultiIndex> lattice = [term];
        foreach (int axis in AxesOf(term))
        {
            int stride = GapBelow(term, axis, all);
            MultiIndex[] layer = [.. lattice];
            int index = 0;
            while (layer[0][axis] >= stride)
            {
                layer = Array.ConvertAll(layer, member => member.Shift(axis, -stride));
                if (!Array.TrueForAll(layer, all.Contains))
                {
                    break;
                }

                lattice.AddRange(layer);
                index++;
            }

            factors.Add(new AxisFactor(axis, term[axis] - (index * stride), index == 0 ? 1 : stride, index));
        }

        return [.. factors];
    }

    /// <summary>The distance to the next term below along an axis, or 1 if there is none.</summary>
    private static int GapBelow(MultiIndex term, int axis, HashSet<MultiIndex> all)
    {
        for (int gap = 1; gap <= term[axis]; gap++)
        {
            if (all.Contains(term.Shift(axis, -gap)))
            {
                return gap;
            }
        }

        return 1;
    }
}
