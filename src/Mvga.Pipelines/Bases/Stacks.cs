using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases;

/// <summary>Arithmetic on stacks, in whichever precision they have. Results live in scratch memory.</summary>
internal static class Stacks
{
    /// <summary>The stack of one combination of the members.</summary>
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
            Block smallTerms = Combination.Of(members.High, coefficients.Low.Column(0));
            RowScaling.Apply(sum, smallTerms, 1, [], Into.Add);
        }

        Product.Apply(sum, members, coefficients, Into.Add);
        return sum;
    }

    /// <summary>Writes stack × mix into the target. An extended target gets the low parts of the mix too.</summary>
    public static void Multiply(Block target, Block stack, Block mix, Into into)
    {
        Product.Apply(target, stack, mix, into);
        if (target.IsExtended && mix.IsExtended)
        {
            using Scratch.Scope scope = Scratch.Open();
            Block smallTerms = stack.High.Times(mix.Low, Workers.Serial);
            RowScaling.Apply(target, smallTerms, 1, [], into == Into.Subtract ? Into.Subtract : Into.Add);
        }
    }

    /// <summary>Writes each row of the source, times that row's factor, into another block.</summary>
    public static void MultiplyRows(Block target, Block source, Block factors)
    {
        RowScaling.Apply(target, source, 1, factors.Column(0), Into.Replace);
        if (factors.IsExtended)
        {
            RowScaling.Apply(target, source, 1, factors.Low.Column(0), Into.Add);
        }
    }

    /// <summary>Writes the constant: its value in the first plane, and zero in every derivative.</summary>
    public static void WriteConstant(Block column, int points, double value) =>
        column.Clear().Column(0)[..points].Fill(value);

    /// <summary>Writes coordinates less a centre. In extended precision the difference is exact.</summary>
    public static void WriteOffsets(Block target, Block coordinates, double center)
    {
        WriteConstant(target, target.Rows, -center);
        RowScaling.Apply(target, coordinates, 1, [], Into.Add);
    }

    /// <summary>For each row, the sum of the squares of some columns, in units of a magnitude.</summary>
    /// <param name="rows">Values of members, or rows of B.</param>
    /// <param name="leftOut">For each column, whether to leave it out.</param>
    /// <param name="magnitude">The unit of the entries.</param>
    public static Block SumOfSquares(Block rows, ReadOnlySpan<bool> leftOut, double magnitude)
    {
        // Beyond this binary exponent, which takes extreme weights, the plain squares could overflow.
        const int SafeExponent = 200;
        if (Math.Abs(Math.Log2(magnitude)) > SafeExponent)
        {
            rows = rows.Copy().Scale(1 / magnitude);
            magnitude = 1;
        }

        Block sums = Scratch.Take(rows.Rows, 1).Clear();
        int first = 0;
        while (first < rows.Columns)
        {
            int untilLeftOut = leftOut[first..].IndexOf(true);
            int count = untilLeftOut >= 0 ? untilLeftOut : rows.Columns - first;
            Block squares = rows.ColumnRange(first, count).RowSquares();
            RowScaling.Apply(sums, squares, 1 / (magnitude * magnitude), [], Into.Add);
            first += count + 1;
        }

        return sums;
    }
}
