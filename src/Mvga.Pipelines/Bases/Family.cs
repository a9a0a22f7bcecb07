using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases;

// How the parts of this folder work together:
//
// A Family is a list of functions, its members, that can be computed anywhere. Computed at some points, with the
// derivatives that a Jet names, they make a stack: a column for each member, and a row for each derivative at each
// point. Tiles/ cuts the rows of a problem into tiles, whose stacks fit the cache, and applies the paper's L to a stack
// to get B, the members as the weighted conditions see them. A Basis adds the triangular T that makes A = B T
// orthonormal.

/// <summary>Functions that can be computed with their derivatives at any points. Every basis is made of one.</summary>
/// <remarks>Immutable. The same point always gives the same bits, whichever other points come with it.</remarks>
internal abstract class Family
{
    /// <summary>The number of variables.</summary>
    public abstract int Dimension { get; }

    /// <summary>The number of members.</summary>
    public abstract int Size { get; }

    /// <summary>About how many multiplications one row of a stack takes.</summary>
    public abstract double Work { get; }

    /// <summary>Whether the members need about 32 digits, so that their stacks are extended.</summary>
    public virtual bool IsExtended => false;

    /// <summary>Whether all members are polynomials. Such a family can write a stack of either precision.</summary>
    public virtual bool IsPolynomial => true;

    /// <summary>The size of the first member, which is its value if it is a constant.</summary>
    /// <remarks>Members are normalized under the weights, so this may be too large or too small to square.</remarks>
    public virtual double Magnitude => 1;

    /// <summary>Writes every entry of a stack.</summary>
    /// <param name="stack">
    /// A column for each member. Its rows are all points of the jet's first plane, then all of the next, and so on.
    /// They hold Taylor coefficients, ∂ᵅf / α!.
    /// </param>
    /// <param name="points">A row for each point, in the user's coordinates.</param>
    /// <param name="jet">The derivatives wanted.</param>
    public abstract void Write(Block stack, Block points, Jet jet);

    /// <summary>A quicker way to the values at a single point, or null if the family has none.</summary>
    public virtual IPointWriter? NewPointWriter() => null;

    /// <summary>The stack of all members, in scratch memory.</summary>
    public Block StackAt(Block points, Jet jet) => StackAt(points, jet, IsExtended);

    /// <summary>The stack of all members in a given precision, in scratch memory.</summary>
    public Block StackAt(Block points, Jet jet, bool extended)
    {
        Block stack = Scratch.Take(jet.Planes * points.Rows, Size, extended);
        Write(stack, points, jet);
        return stack;
    }

    /// <summary>The stack of one combination of the members, in scratch memory.</summary>
    public virtual Block CombinationAt(Block points, Jet jet, Block coefficients) =>
        Stacks.Combine(StackAt(points, jet), coefficients);

    /// <summary>
    /// The stack of polynomials that were left out because they vanish at the nodes, in scratch memory.
    /// </summary>
    /// <param name="members">The stack of the members at the same points.</param>
    /// <param name="points">A row for each point.</param>
    /// <param name="jet">The planes of both stacks.</param>
    public virtual Block RelationsAt(Block members, Block points, Jet jet) => members.ColumnRange(0, 0);

    /// <summary>A stack of errors as large as those that rounding leaves in the members, in scratch memory.</summary>
    /// <remarks>
    /// It is the difference between the two precisions. Errors grow alike in both, so those of an extended family are
    /// smaller by the ratio of the precisions.
    /// </remarks>
    public virtual Block RoundingErrorsAt(Block points, Jet jet)
    {
        const double PrecisionRatio = 1.0 / (1L << 50);
        Block errors = StackAt(points, jet, extended: true);
        RowScaling.Apply(errors, StackAt(points, jet, extended: false), 1, [], Into.Subtract);
        return IsExtended ? errors.High.Scale(PrecisionRatio) : errors.High;
    }
}
