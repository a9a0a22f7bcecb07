using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Arnoldi;

/// <summary>The polynomials of an Arnoldi recurrence. Computing them is the paper's Algorithm 2.</summary>
/// <param name="frame">The coordinates by which members are multiplied.</param>
/// <param name="start">The value of the first member, which is a constant.</param>
/// <param name="steps">The later members, a few at a time.</param>
/// <param name="relations">
/// Polynomials that were dropped because they vanish at the nodes: a random one for each level that has any.
/// </param>
/// <param name="isExtended">Whether the steps are carried out to 32 digits.</param>
internal sealed class ArnoldiFamily(
    Frame frame,
    double start,
    RecurrenceStep[] steps,
    RecurrenceStep[] relations,
    bool isExtended
) : Family
{
    public Frame Frame { get; } = frame;

    public RecurrenceStep[] Steps { get; } = steps;

    public RecurrenceStep[] Relations { get; } = relations;

    public override int Dimension => Frame.Dimension;

    public override int Size { get; } = 1 + steps.Sum(step => step.Count);

    public override double Work { get; } = 1 + steps.Sum(step => step.Work);

    public override bool IsExtended => isExtended;

    public override double Magnitude => start;

    public override void Write(Block stack, Block points, Jet jet)
    {
        using Scratch.Scope scope = Scratch.Open();
        Replay(stack, new MappedPoints(Frame, jet, points, stack.IsExtended), start);
    }

    public override IPointWriter? NewPointWriter() => ArnoldiAtPoint.Of(this);

    public override Block RelationsAt(Block members, Block points, Jet jet)
    {
        var mapped = new MappedPoints(Frame, jet, points, members.IsExtended);
        Block stack = mapped.NewStack(Relations.Length);
        for (int i = 0; i < Relations.Length; i++)
        {
            Relations[i].Apply(stack.ColumnRange(i, 1), members, mapped);
        }

        return stack;
    }

    /// <remarks>
    /// The recurrence is linear. So a start that is ¾ as large gives the same members, ¾ as large, with other rounding
    /// errors, and the difference shows how large those are.
    /// </remarks>
    public override Block RoundingErrorsAt(Block points, Jet jet)
    {
        const double Ratio = 0.75;
        double powerOfTwo = Math.ScaleB(1, Math.ILogB(start));
        var mapped = new MappedPoints(Frame, jet, points, isExtended);
        Block difference = Replay(mapped.NewStack(Size), mapped, Ratio * powerOfTwo);
        Block other = Replay(mapped.NewStack(Size), mapped, powerOfTwo);
        RowScaling.Apply(difference, other, Ratio, [], Into.Subtract);
        return difference.High.Scale(start / (Ratio * powerOfTwo));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Block Replay(Block stack, in MappedPoints points, double constant)
    {
        Stacks.WriteConstant(stack.ColumnRange(0, 1), points.Count, constant);
        int known = 1;
        foreach (RecurrenceStep step in Steps)
        {
            step.Apply(stack.ColumnRange(known, step.Count), stack, points);
            known += step.Count;
        }

        return stack;
    }
}
