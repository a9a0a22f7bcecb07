using Mvga.Bases;
using Mvga.Bases.Arnoldi;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>Tells the quantities on which all equally good fits agree from those that the data leaves open.</summary>
/// <remarks>
/// Equally good fits differ by silent members, and by the multiples within the space of the relations, which vanish at
/// all nodes. A quantity is determined if it is zero for all of those.
/// </remarks>
internal sealed class Determinacy
{
    /// <summary>Beside the members that the rows see, a polynomial this small counts as zero.</summary>
    private const double Vanishing = 1e-6;

    private readonly PolynomialSpace _space;
    private readonly Family _family;
    private readonly Box _box;
    private readonly bool[] _isSilent;
    private readonly Lazy<MonomialBasis> _terms;
    private readonly MultiIndex[] _leadingTerms;

    private Determinacy(PolynomialSpace space, Family family, bool[] isSilent, Box box)
    {
        _box = box;
        _space = space;
        _family = family;
        _isSilent = isSilent;
        _terms = new Lazy<MonomialBasis>(() => Enumerate.Enumeration.Of(space));
        _leadingTerms = family is ArnoldiFamily { Relations.Length: > 0 } arnoldi ? LeadingTermsOf(arnoldi) : [];
    }

    /// <summary>Whether the data determines everything.</summary>
    public bool IsComplete => _family.Size >= _space.Size && !_isSilent.Contains(true);

    public static Determinacy Of(Model model) =>
        new(model.Space, model.Family, model.Covariance.IsSilent, model.Support.Box);

    /// <summary>For each row of a tile, whether the data leaves it open.</summary>
    /// <param name="tile">An operator at some points.</param>
    /// <param name="members">The stack of the members there.</param>
    public bool[] OpenRows(Tile tile, Block members)
    {
        bool[] isOpen = new bool[tile.RowCount];
        if (IsComplete)
        {
            return isOpen;
        }

        using Scratch.Scope scope = Scratch.Open();
        double[] limits = LimitsAt(tile.Points(), tile.RowCount);
        MarkSilent(isOpen, tile.RowsOf(members.High), limits);
        Block relations = _family.RelationsAt(members, tile.Points(), tile.Jet).High;
        foreach (MultiIndex power in relations.IsEmpty ? [] : tile.Jet.Derivatives)
        {
            using Scratch.Scope inner = Scratch.Open();
            Block seen = SeenSquares(tile.RowsOf(TimesPower(members.High, tile, power)));
            Block multiples = tile.RowsOf(TimesPower(relations, tile, power));
            for (int relation = 0; relation < relations.Columns; relation++)
            {
                if (HasMultiple(relation, power))
                {
                    Mark(isOpen, multiples.ColumnRange(relation, 1), seen, limits);
                }
            }
        }

        return isOpen;
    }

    /// <summary>For each Taylor coefficient at one point, whether the data leaves it open.</summary>
    /// <param name="point">One row.</param>
    /// <param name="jet">The coefficients.</param>
    /// <param name="members">The stack of the members there.</param>
    public bool[] OpenPlanes(Block point, Jet jet, Block members)
    {
        bool[] isOpen = new bool[jet.Planes];
        if (IsComplete)
        {
            return isOpen;
        }

        using Scratch.Scope scope = Scratch.Open();
        double[] limits = LimitsAt(point, jet.Planes);
        MarkSilent(isOpen, members.High, limits);
        Block seen = SeenSquares(members.High);
        Block relations = _family.RelationsAt(members, point, jet).High;
        for (int relation = 0; relation < relations.Columns; relation++)
        {
            bool[] hasTerm = new bool[jet.Planes];
            Mark(hasTerm, relations.ColumnRange(relation, 1), seen, limits);
            MarkMultiples(isOpen, hasTerm, relation, jet);
        }

        return isOpen;
    }

    /// <summary>
    /// The highest term of each relation, found by following its last candidate back to the constant.
    /// </summary>
    private static MultiIndex[] LeadingTermsOf(ArnoldiFamily family)
    {
        List<MultiIndex> ofMembers = [MultiIndex.Zero(family.Dimension)];
        MultiIndex TermOf(RecurrenceStep step)
        {
            CandidateGroup last = step.Groups[^1];
            return ofMembers[last.FirstParent + last.Count - 1].Shift(last.Axis, 1);
        }

        foreach (RecurrenceStep step in family.Steps)
        {
            ofMembers.AddRange(Enumerable.Repeat(TermOf(step), step.Count));
        }

        return Array.ConvertAll(family.Relations, TermOf);
    }

    private static MultiIndex Sum(MultiIndex left, MultiIndex right) =>
        MultiIndex.Of([.. Enumerable.Range(0, left.Dimension).Select(axis => left[axis] + right[axis])]);

    /// <summary>The stack times a power of the offset from each point, which moves Taylor coefficients up.</summary>
    private static Block TimesPower(Block stack, Tile tile, MultiIndex power)
    {
        Block product = Scratch.Take(stack.Rows, stack.Columns).Clear();
        for (int plane = 0; plane < tile.Jet.Planes; plane++)
        {
            int target = Array.IndexOf(tile.Jet.Derivatives, Sum(tile.Jet.Derivatives[plane], power));
            if (target >= 0)
            {
                RowScaling.Apply(tile.Part(product, target), tile.Part(stack, plane), 1, [], Into.Replace);
            }
        }

        return product;
    }

    /// <summary>Whether a relation times a power lies in the space. If its degree is not known, it may.</summary>
    private bool HasMultiple(int relation, MultiIndex power) =>
        power.Order == 0 || _leadingTerms.Length == 0 || _terms.Value.IndexOf(Sum(_leadingTerms[relation], power)) >= 0;

    /// <summary>Marks the terms of a relation, and those of its multiples within the space.</summary>
    private void MarkMultiples(bool[] isOpen, bool[] hasTerm, int relation, Jet jet)
    {
        // For each plane, the least power by which the relation must be multiplied to have that term.
        MultiIndex one = MultiIndex.Zero(_family.Dimension);
        MultiIndex?[] powers = Array.ConvertAll(hasTerm, has => has ? one : (MultiIndex?)null);
        foreach (Jet.Link link in jet.Links)
        {
            if (powers[link.Lower]?.Shift(link.Axis, 1) is not { } power || powers[link.Plane]?.Order <= power.Order)
            {
                continue;
            }

            if (HasMultiple(relation, power))
            {
                powers[link.Plane] = power;
            }
        }

        for (int plane = 0; plane < isOpen.Length; plane++)
        {
            isOpen[plane] |= powers[plane] is not null;
        }
    }

    /// <summary>
    /// For rows that repeat some points, the fraction of the members below which a polynomial counts as zero.
    /// </summary>
    /// <remarks>
    /// An axis along which the nodes do not vary has no length to compare with, so any offset there counts.
    /// </remarks>
    private double[] LimitsAt(Block points, int rows)
    {
        double[] limits = new double[rows];
        for (int row = 0; row < rows; row++)
        {
            double largest = 0;
            for (int axis = 0; axis < _box.Dimension; axis++)
            {
                double offset = Math.Abs(points[row % points.Rows, axis] - _box.Low[axis]);
                bool isOff = _box.Low[axis] == _box.High[axis] && offset > RoundingLevel.OfFit * _box.Magnitude(axis);
                largest = isOff ? Math.Max(largest, offset) : largest;
            }

            limits[row] = largest > 0 ? Vanishing * Math.Min(largest, 1) : Vanishing;
        }

        return limits;
    }

    private Block SeenSquares(Block rows) => Stacks.SumOfSquares(rows, _isSilent, _family.Magnitude);

    private void MarkSilent(bool[] isOpen, Block rows, double[] limits)
    {
        Block seen = SeenSquares(rows);
        for (int member = 0; member < _isSilent.Length; member++)
        {
            if (_isSilent[member])
            {
                // The constant is exactly 0 where a row misses it, and no smaller far away, where the others are vast.
                bool isConstant = member == 0 && _space.HasConstant;
                Mark(isOpen, rows.ColumnRange(member, 1), seen, isConstant ? new double[limits.Length] : limits);
            }
        }
    }

    /// <summary>Marks the rows in which a polynomial does not vanish beside the members.</summary>
    private void Mark(bool[] isMarked, Block polynomial, Block seenSquares, double[] limits)
    {
        for (int row = 0; row < isMarked.Length; row++)
        {
            double seen = _family.Magnitude * Math.Sqrt(seenSquares[row, 0]);
            isMarked[row] |= Math.Abs(polynomial[row, 0]) > limits[row] * seen;
        }
    }
}
