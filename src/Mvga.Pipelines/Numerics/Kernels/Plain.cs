namespace Mvga.Numerics.Kernels;

/// <summary>The scalar twins. They define each kernel's result, bit for bit, and tests hold every vector width to them.</summary>
internal static class Plain
{
    public static void Product(Block target, Block left, Block right, Into into)
    {
        double sign = into == Into.Subtract ? -1 : 1;
        _ = into == Into.Replace ? target.Clear() : target;
        foreach ((int i, int j) in Entries(target))
        {
            if (target.IsExtended && left.Columns > 0)
            {
                AddExactly(
                    target,
                    i,
                    j,
                    Enumerable.Range(0, left.Columns).Select(k => (left[i, k], left.Low[i, k], sign * right[k, j], 0.0))
                );
                continue;
            }

            foreach (int[] terms in Enumerable.Range(0, left.Columns).Chunk(Tuning.Depth))
            {
                target[i, j] +=
                    sign * terms.Aggregate(0.0, (sum, k) => Arithmetic.MultiplyAdd(left[i, k], right[k, j], sum));
            }
        }
    }

    public static void RowScaling(Block target, Block source, double constant, double[] factors, Into into)
    {
        _ = into == Into.Replace ? target.Clear() : target;
        foreach ((int i, int j) in Entries(target))
        {
            double factor = (into == Into.Subtract ? -constant : constant) * (factors.Length == 0 ? 1 : factors[i]);
            if (target.IsExtended)
            {
                AddExactly(target, i, j, [(source[i, j], source.IsExtended ? source.Low[i, j] : 0, factor, 0)]);
            }
            else
            {
                target[i, j] = Arithmetic.MultiplyAdd(source[i, j], factor, target[i, j]);
            }
        }
    }

    public static void Folding(Block target, Block source, double[] factors)
    {
        foreach ((int i, int j) in Entries(source))
        {
            ref double sum = ref target[i % Kernels.Folding.Lanes, j];
            sum = Arithmetic.MultiplyAdd(source[i, j], factors.Length == 0 ? source[i, j] : factors[i], sum);
        }
    }

    public static void ExtendedFolding(Block target, Block source, Block factors)
    {
        foreach ((int lane, int j) in Entries(target.RowRange(0, Math.Min(target.Rows, source.Rows))))
        {
            IEnumerable<int> rows = Enumerable.Range(0, source.Rows).Where(i => i % target.Rows == lane);
            AddExactly(
                target,
                lane,
                j,
                rows.Select(i => (source[i, j], source.Low[i, j], factors[i, 0], factors.Low[i, 0]))
            );
        }
    }

    public static void Combination(Block target, Block source, double[] factors)
    {
        int head = Kernels.Combination.HeadOf(source.Columns),
            apart = (source.Columns - head) / Tuning.Streams;
        int[] order =
        [
            .. Enumerable
                .Range(0, source.Columns)
                .OrderBy(j =>
                    j < head ? (2, 0, -j)
                    : j < head + (Tuning.Streams * apart) ? (0, (j - head) % apart, -j)
                    : (1, j, 0)
                ),
        ];
        foreach ((int i, _) in Entries(target))
        {
            target[i, 0] = order.Aggregate(0.0, (sum, j) =>
                Arithmetic.MultiplyAdd(source[i, j], factors.Length == 0 ? source[i, j] : factors[j], sum)
            );
        }
    }

    public static void Transposition(Block target, Block source)
    {
        foreach ((int i, int j) in Entries(target))
        {
            target[i, j] = source[j, i];
        }
    }

    private static IEnumerable<(int Row, int Column)> Entries(Block block) =>
        Enumerable
            .Range(0, block.Columns)
            .SelectMany(_ => Enumerable.Range(0, block.Rows), (column, row) => (row, column));

    private static void AddExactly(
        Block target,
        int i,
        int j,
        IEnumerable<(double High, double Low, double Factor, double FactorLow)> terms
    )
    {
        (double sum, double error) = (target[i, j], target.Low[i, j]);
        foreach ((double high, double low, double factor, double factorLow) in terms)
        {
            double product = high * factor;
            (sum, double lost) = TwoSum(sum, product);
            error += lost + Arithmetic.MultiplyAdd(low, factor, Arithmetic.ProductError(high, factor, product));
            error = Arithmetic.MultiplyAdd(high, factorLow, error);
        }

        (target[i, j], target.Low[i, j]) = TwoSum(sum, error);
    }

    private static (double Sum, double Lost) TwoSum(double left, double right)
    {
        double sum = left + right,
            rightPart = sum - left;
        return (sum, left - (sum - rightPart) + (right - rightPart));
    }
}
