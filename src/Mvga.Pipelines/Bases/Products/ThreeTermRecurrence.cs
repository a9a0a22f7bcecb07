using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Products;

/// <summary>One step qₖ₊₁ = Gain × (v qₖ − Shift × qₖ − Lag × qₖ₋₁).</summary>
internal readonly record struct ThreeTermStep(double Shift, double Lag, double Gain);

/// <summary>Polynomials in one variable, from q₀ = 1 by steps in v = ((x − Center) × Scale)^Stride.</summary>
/// <param name="Axis">The variable x.</param>
/// <param name="Center">0 if there is a stride, since v would otherwise hold the powers between.</param>
/// <param name="Scale">It brings v to about 1.</param>
/// <param name="Steps">One for each polynomial after the first.</param>
internal sealed record ThreeTermRecurrence(int Axis, double Center, double Scale, ThreeTermStep[] Steps)
{
    public int Stride { get; init; } = 1;

    /// <summary>If above 0, the start is q₀ = (x × OffsetScale)^Offset.</summary>
    public int Offset { get; init; }

    public double OffsetScale { get; init; } = 1;

    /// <summary>The number of polynomials.</summary>
    public int Count => Steps.Length + 1;

    /// <summary>The stack of all polynomials, in scratch memory, with one plane for each order of derivative.</summary>
    public Block StackAt(Block x, int highestOrder, bool extended)
    {
        Block stack = Scratch.Take((highestOrder + 1) * x.Rows, Count, extended);
        using Scratch.Scope scope = Scratch.Open();
        Block first = stack.ColumnRange(0, 1);
        Stacks.WriteConstant(first, x.Rows, 1);
        if (Offset > 0)
        {
            MultiplyByPower(first, Linear(x, 0, OffsetScale, extended), OffsetScale, Offset);
        }

        Block linear = Linear(x, Center, Scale, extended);
        for (int k = 0; k < Steps.Length; k++)
        {
            Block current = stack.ColumnRange(k, 1);
            Block next = stack.ColumnRange(k + 1, 1);
            WriteProduct(next, current, linear, Scale);
            MultiplyByPower(next, linear, Scale, Stride - 1);
            RowScaling.Apply(next, current, Steps[k].Shift, [], Into.Subtract);
            if (k > 0)
            {
                RowScaling.Apply(next, stack.ColumnRange(k - 1, 1), Steps[k].Lag, [], Into.Subtract);
            }

            next.Scale(Steps[k].Gain);
        }

        return stack;
    }

    /// <summary>The values at one point, by the same operations in double precision.</summary>
    public void WriteValues(double x, Span<double> values)
    {
        values[0] = 1;
        for (int i = 0; i < Offset; i++)
        {
            values[0] *= x * OffsetScale;
        }

        double linear = (x - Center) * Scale;
        for (int k = 0; k < Steps.Length; k++)
        {
            double next = values[k];
            for (int i = 0; i < Stride; i++)
            {
                next *= linear;
            }

            next = Arithmetic.MultiplyAdd(values[k], -Steps[k].Shift, next);
            if (k > 0)
            {
                next = Arithmetic.MultiplyAdd(values[k - 1], -Steps[k].Lag, next);
            }

            values[k + 1] = next * Steps[k].Gain;
        }
    }

    private static Block Linear(Block x, double center, double scale, bool extended)
    {
        Block values = Scratch.Take(x.Rows, 1, extended);
        Stacks.WriteOffsets(values, x, center);
        return values.Scale(scale);
    }

    /// <summary>The product rule for a linear function, given by its values and its slope.</summary>
    private static void WriteProduct(Block target, Block source, Block linear, double slope)
    {
        int points = linear.Rows;
        for (int first = 0; first < source.Rows; first += points)
        {
            Stacks.MultiplyRows(target.RowRange(first, points), source.RowRange(first, points), linear);
        }

        int derivativeRows = source.Rows - points;
        RowScaling.Apply(
            target.RowRange(points, derivativeRows),
            source.RowRange(0, derivativeRows),
            slope,
            [],
            Into.Add
        );
    }

    private static void MultiplyByPower(Block column, Block linear, double slope, int power)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block product = Scratch.Take(column.Rows, 1, column.IsExtended);
        for (int i = 0; i < power; i++)
        {
            WriteProduct(product, column, linear, slope);
            RowScaling.Apply(column, product, 1, [], Into.Replace);
        }
    }
}
