using Mvga.Hosts;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Properties.Stages;

/// <summary>
/// Each kernel against its scalar twin, bit for bit, at every width and tail length. The whole array is compared, so a
/// stray write shows too.
/// </summary>
public class KernelTests
{
    private static readonly int[] RowCounts = [.. Enumerable.Range(0, 50), 71, 72, 97];

    public static TheoryData<int, bool> Widths =>
        new()
        {
            { 512, false },
            { 256, false },
            { 128, false },
            { 64, false },
            { 512, true },
            { 256, true },
            { 128, true },
            { 64, true },
        };

    [Theory]
    [MemberData(nameof(Widths))]
    public void Products_match(int bits, bool extended)
    {
        var random = new Random(bits);
        var shapes =
            from rows in RowCounts
            from columns in Enumerable.Range(0, 18).Append(Tuning.Panel + (rows % 7))
            select (rows, columns, depth: random.Next(16) == 0 ? random.Next(190, 400) : random.Next(7));
        foreach ((int rows, int columns, int depth) in shapes)
        {
            (Block left, Block right, var into) = (
                Filled(random, rows, depth, extended),
                Filled(random, depth, columns),
                (Into)random.Next(3)
            );
            Same(
                Filled(random, rows, columns, extended),
                target => Plain.Product(target, left, right, into),
                target => Product.Apply(target, left, right, into, bits)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Row_scalings_match(int bits, bool extended)
    {
        var random = new Random(bits);
        foreach (
            (int rows, Into into, bool hasFactors) in from rows in RowCounts
            from kind in Enum.GetValues<Into>()
            from hasFactors in new[] { false, true }
            select (rows, kind, hasFactors)
        )
        {
            (Block source, double[] factors) = (
                Filled(random, rows, 3, extended && random.Next(2) == 0),
                hasFactors ? Numbers(random, rows) : []
            );
            Same(
                Filled(random, rows, 3, extended),
                target => Plain.RowScaling(target, source, 0.3, factors, into),
                target => RowScaling.Apply(target, source, 0.3, factors, into, bits)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Foldings_match(int bits, bool hasFactors)
    {
        var random = new Random(bits);
        foreach (
            (int rows, int columns) in from rows in RowCounts
            from columns in Enumerable.Range(0, 14)
            select (rows, columns)
        )
        {
            (Block source, double[] factors) = (Filled(random, rows, columns), hasFactors ? Numbers(random, rows) : []);
            Same(
                Filled(random, Folding.Lanes, columns),
                target => Plain.Folding(target, source, factors),
                target => Folding.Apply(target, source, factors, bits)
            );
        }
    }

    [Theory]
    [InlineData(512)]
    [InlineData(256)]
    [InlineData(128)]
    [InlineData(64)]
    public void Extended_foldings_match(int bits)
    {
        var random = new Random(bits);
        foreach (
            (int rows, int columns) in from rows in RowCounts
            from columns in Enumerable.Range(0, 4)
            select (rows, columns)
        )
        {
            (Block source, Block factors) = (
                Filled(random, rows, columns, extended: true),
                Filled(random, rows, 1, extended: true)
            );
            Same(
                Filled(random, Folding.Lanes, columns, extended: true),
                target => Plain.ExtendedFolding(target, source, factors),
                target => ExtendedFolding.Apply(target, source, factors, bits)
            );
        }
    }

    [Fact]
    public void An_extended_dot_product_keeps_both_low_parts_when_its_lanes_cancel()
    {
        using Scratch.Scope scope = Scratch.Open();
        (Block partial, Block source, Block factors) = (
            Block.Zeros(Folding.Lanes, 1, extended: true),
            Block.Zeros(2, 1, extended: true),
            Block.Zeros(2, 1, extended: true)
        );
        (source[0, 0], source.Low[0, 0], source[1, 0]) = (1, Math.ScaleB(1, -70), -3);
        (factors[0, 0], factors.Low[0, 0], factors[1, 0]) = (3, Math.ScaleB(1, -80), 1);
        ExtendedFolding.Apply(partial, source, factors);
        Assert.Equal(Math.ScaleB(3, -70) + Math.ScaleB(1, -80), Folding.Totals(partial)[0, 0]);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Combinations_match(int bits, bool hasFactors)
    {
        var random = new Random(bits);
        foreach (
            (int rows, int columns) in from rows in RowCounts
            from columns in Enumerable.Range(0, 30)
            select (rows, columns)
        )
        {
            (Block source, double[] factors) = (
                Filled(random, rows, columns),
                hasFactors ? Numbers(random, columns) : []
            );
            Same(
                Filled(random, rows, 1),
                target => Plain.Combination(target, source, factors),
                target => Combination.Of(source, factors, bits).Column(0).CopyTo(target.Column(0))
            );
        }
    }

    [Fact]
    public void Transpositions_match()
    {
        var random = new Random(1);
        foreach (
            (int rows, int columns) in from rows in Enumerable.Range(0, 20)
            from columns in RowCounts
            select (rows, columns)
        )
        {
            Block source = Filled(random, columns, rows);
            Same(
                Filled(random, rows, columns),
                target => Plain.Transposition(target, source),
                target => Transposition.Apply(target, source)
            );
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Skipping_the_zeros_of_a_triangle_changes_no_bit(bool extended)
    {
        var random = new Random(2);
        foreach (int size in new[] { 1, 7, 48, 49, 130, 210 })
        {
            (Block left, Block upper) = (Filled(random, 27, size, extended), Filled(random, size, size));
            Assert.Equal(size == 1, upper.IsUpper());
            Enumerable.Range(0, size).ToList().ForEach(column => upper.Column(column)[(column + 1)..].Clear());
            Assert.Equal((true, false), (upper.IsUpper(), upper.ColumnRange(0, size - 1).IsUpper()));
            Same(
                Filled(random, 27, size, extended),
                target => Plain.Product(target, left, upper, Into.Replace),
                target => Dense.TimesUpper(target, left, upper, Workers.Serial)
            );
        }
    }

    [Theory]
    [InlineData(-7.0, 7.0)]
    [InlineData(double.NegativeInfinity, double.PositiveInfinity)]
    [InlineData(double.NaN, double.NaN)]
    public void The_largest_entry_is_found_in_any_place(double entry, double largest)
    {
        var random = new Random(3);
        foreach (
            (int row, int column) in from row in Enumerable.Range(0, 19)
            from column in Enumerable.Range(0, 2)
            select (row, column)
        )
        {
            Block block = Filled(random, 19, 2);
            block[row, column] = entry;
            Assert.Equal(largest, block.Largest());
        }
    }

    [Fact]
    public void Parts_are_added_in_the_order_of_their_turns_whichever_finishes_first()
    {
        using Scratch.Scope scope = Scratch.Open();
        var total = Block.Zeros(1, 1);
        var sum = new OrderedSum(total, turns: 3, threads: 3);
        double[] parts = [1e17, -1e17, 1];
        Array.ForEach([2, 1, 0], turn => sum.Add(turn, part => part[0, 0] += parts[turn]));
        Assert.Equal(1, total[0, 0]);
    }

    [Fact]
    public void The_extended_twin_keeps_what_double_precision_rounds_away()
    {
        (Block target, Block left) = (Block.Zeros(1, 1, extended: true), Block.Zeros(1, 2, extended: true));
        (left[0, 0], left[0, 1]) = (1 + Math.ScaleB(1, -30), Math.ScaleB(1, -70));
        Plain.Product(target, left, Block.ColumnOf([1 - Math.ScaleB(1, -30), 1]), Into.Replace);
        Assert.Equal((1, Math.ScaleB(1, -70) - Math.ScaleB(1, -60)), (target[0, 0], target.Low[0, 0]));
    }

    [Fact]
    public void Scratch_memory_is_poisoned_in_tests()
    {
        using Scratch.Scope scope = Scratch.Open();
        Assert.Equal(double.NaN, Scratch.Take(3, 3)[1, 1]);
    }

    private static double[] Numbers(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];

    private static Block Filled(Random random, int rows, int columns, bool extended = false)
    {
        int stride = rows + random.Next(3),
            length = (stride * columns) + 11;
        return new Block(
            [.. Numbers(random, length), .. Numbers(random, extended ? length : 0).Select(low => 1e-17 * low)],
            random.Next(3),
            rows,
            columns,
            stride,
            extended ? length : 0
        );
    }

    private static void Same(Block target, Action<Block> twin, Action<Block> kernel)
    {
        using Scratch.Scope scope = Scratch.Open();
        var copy = new Block(
            [.. target.Array],
            target.Offset,
            target.Rows,
            target.Columns,
            target.Stride,
            target.LowShift
        );
        twin(copy);
        kernel(target);
        Assert.True(
            copy.Array.AsSpan().SequenceEqual(target.Array),
            $"A target of {target.Rows} by {target.Columns} differs."
        );
    }
}
