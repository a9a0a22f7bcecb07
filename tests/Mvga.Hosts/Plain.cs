using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Hosts;

/// <summary>
/// The scalar twins. They define each kernel's result bit for bit, and tests hold every width to them.
/// </summary>
internal static class Plain
{
    public static void Product(Block target, Block left, Block right, Into into)
    {
        double sign = Prepare(target, into);
        foreach ((int i, int j) in Entries(target))
        {
            if (target.IsExtended && left.Columns > 0)
            {
                var sum = new ExtendedSum(target, i, j);
                for (int k = 0; k < left.Columns; k++)
                {
                    sum.Add(left[i, k], left.Low[i, k], sign * right[k, j]);
                }

                sum.Store();
                continue;
            }

            for (int first = 0; first < left.Columns; first += Tuning.Depth)
            {
                double partial = 0;
                for (int k = first; k < Math.Min(first + Tuning.Depth, left.Columns); k++)
                {
                    partial = Arithmetic.MultiplyAdd(left[i, k], right[k, j], partial);
                }

                target[i, j] += sign * partial;
            }
        }
    }

    public static void RowScaling(Block target, Block source, double constant, double[] factors, Into into)
    {
        double sign = Prepare(target, into);
        foreach ((int i, int j) in Entries(target))
        {
            double factor = sign * constant * (factors.Length == 0 ? 1 : factors[i]);
            if (target.IsExtended)
            {
                var sum = new ExtendedSum(target, i, j);
                sum.Add(source[i, j], source.IsExtended ? source.Low[i, j] : 0, factor);
                sum.Store();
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
            int lane = i % Tuning.Line;
            double factor = factors.Length == 0 ? source[i, j] : factors[i];
            target[lane, j] = Arithmetic.MultiplyAdd(source[i, j], factor, target[lane, j]);
        }
    }

    public static void ExtendedFolding(Block target, Block source, Block factors)
    {
        Block usedLanes = target.RowRange(0, Math.Min(target.Rows, source.Rows));
        foreach ((int lane, int j) in Entries(usedLanes))
        {
            var sum = new ExtendedSum(target, lane, j);
            for (int i = lane; i < source.Rows; i += Tuning.Line)
            {
                sum.Add(source[i, j], source.Low[i, j], factors[i, 0], factors.Low[i, 0]);
            }

            sum.Store();
        }
    }

    public static void Combination(Block target, Block source, double[] factors)
    {
        target.Clear();
        foreach (int j in CombinationOrder(source.Columns))
        {
            for (int i = 0; i < target.Rows; i++)
            {
                double factor = factors.Length == 0 ? source[i, j] : factors[j];
                target[i, 0] = Arithmetic.MultiplyAdd(source[i, j], factor, target[i, 0]);
            }
        }
    }

    public static void Transposition(Block target, Block source)
    {
        foreach ((int i, int j) in Entries(target))
        {
            target[i, j] = source[j, i];
        }
    }

    /// <summary>Clears a target that is to be replaced, and returns the sign with which to add to it.</summary>
    private static double Prepare(Block target, Into into)
    {
        if (into == Into.Replace)
        {
            target.Clear();
        }

        return into == Into.Subtract ? -1 : 1;
    }

    /// <summary>The streams side by side, then the columns that they leave over, then the head backward.</summary>
    private static IEnumerable<int> CombinationOrder(int columns)
    {
        int head = Numerics.Kernels.Combination.HeadOf(columns);
        int apart = (columns - head) / Tuning.Streams;
        for (int first = head; first < head + apart; first++)
        {
            for (int stream = Tuning.Streams - 1; stream >= 0; stream--)
            {
                yield return first + (stream * apart);
            }
        }

        for (int column = head + (Tuning.Streams * apart); column < columns; column++)
        {
            yield return column;
        }

        for (int column = head - 1; column >= 0; column--)
        {
            yield return column;
        }
    }

    private static IEnumerable<(int Row, int Column)> Entries(Block block)
    {
        for (int column = 0; column < block.Columns; column++)
        {
            for (int row = 0; row < block.Rows; row++)
            {
                yield return (row, column);
            }
        }
    }

    /// <summary>A running sum that starts from one entry of an extended block, and keeps its rounding errors.</summary>
    private sealed class ExtendedSum(Block target, int row, int column)
    {
        private double _sum = target[row, column];
        private double _error = target.Low[row, column];

        /// <summary>Adds (high + low) × (factor + factorLow).</summary>
        public void Add(double high, double low, double factor, double factorLow = 0)
        {
            double product = high * factor;
            double remainder = Arithmetic.MultiplyAdd(low, factor, Arithmetic.ProductError(high, factor, product));
            _error += Lost(_sum, product) + remainder;
            _error = Arithmetic.MultiplyAdd(high, factorLow, _error);
            _sum += product;
        }

        public void Store()
        {
            target[row, column] = _sum + _error;
            target.Low[row, column] = Lost(_sum, _error);
        }

        /// <summary>What rounding takes from left + right, by Knuth's two-sum.</summary>
        private static double Lost(double left, double right)
        {
            double sum = left + right;
            double rightPart = sum - left;
            double leftPart = sum - rightPart;
            return (left - leftPart) + (right - rightPart);
        }
    }
}
