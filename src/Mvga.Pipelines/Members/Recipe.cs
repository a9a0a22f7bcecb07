using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>The recurrence with its coefficients: all that is needed to compute the members of a basis at any node.</summary>
/// <param name="Frame">The coordinates by which members are multiplied.</param>
/// <param name="Start">The value of the first member, which is a constant.</param>
/// <param name="Steps">The later members, a few at a time.</param>
/// <param name="Relations">Polynomials that were dropped because they vanish at the nodes: a random one for each degree that has any.</param>
/// <param name="IsExtended">Whether the steps are carried out to 32 digits.</param>
internal sealed record Recipe(Frame Frame, double Start, Step[] Steps, Step[] Relations, bool IsExtended)
{
    public int Size { get; } = 1 + Steps.Sum(step => step.Count);

    /// <summary>The multiplications that one row of a stack takes.</summary>
    public double Work { get; } = 1 + Steps.Sum(step => (double)step.Mix.Rows * step.Count);

    public Site At(Tile tile) => tile.In(Frame, IsExtended);

    public Site At(ReadOnlySpan<double> point, Jet jet) => new(Frame, jet, Frame.Map(point, IsExtended));

    /// <summary>The stack of all members, in scratch memory.</summary>
    public Block Replay(in Site site) => Replay(site, site.NewStack(Size));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Block Replay(in Site site, Block stack)
    {
        site.WriteConstant(stack.ColumnRange(0, 1), Start);
        int known = 1;
        foreach (Step step in Steps)
        {
            step.Apply(stack.ColumnRange(known, step.Count), stack, site);
            known += step.Count;
        }

        return stack;
    }

    /// <summary>The stack of the relations, given that of the members, in scratch memory.</summary>
    public Block ReplayRelations(in Site site, Block members)
    {
        Block stack = site.NewStack(Relations.Length);
        for (int i = 0; i < Relations.Length; i++)
        {
            Relations[i].Apply(stack.ColumnRange(i, 1), members, site);
        }

        return stack;
    }

    /// <summary>The stack of one combination of the members, in scratch memory.</summary>
    public static Block Combine(Block members, Block coefficients)
    {
        if (!members.IsExtended)
        {
            return Combination.Of(members, coefficients.Column(0));
        }

        Block sum = Scratch.Take(members.Rows, 1, extended: true).Clear();
        if (coefficients.IsExtended)
        {
            // These terms are so small that double precision gives them every digit that counts.
            RowScaling.Apply(sum, Combination.Of(members.High, coefficients.Low.Column(0)), 1, [], Into.Add);
        }

        Product.Apply(sum, members, coefficients, Into.Add);
        return sum;
    }
}
