using System.Runtime.CompilerServices;

namespace Mvga.Bases.Singular;

/// <summary>
/// Products and powers of functions that are given as columns of a stack: Taylor coefficients at some points.
/// </summary>
internal readonly struct JetAlgebra(Jet jet, int points)
{
    private static readonly ConditionalWeakTable<Jet, Split[]> SplitsByJet = [];

    private readonly Split[] _splits = SplitsByJet.GetValue(jet, SplitsOf);

    /// <summary>Adds factor × left × right to the target.</summary>
    public void AddProduct(Span<double> target, double factor, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        foreach (Split split in _splits)
        {
            Accumulate(target, factor, left, right, split);
        }
    }

    /// <summary>
    /// Writes fᵝ, by Euler's identity f · D(fᵝ) = β fᵝ · Df, where D multiplies a coefficient by its order.
    /// Where f is 0 it writes zeros.
    /// </summary>
    public void Power(Span<double> target, ReadOnlySpan<double> function, double exponent)
    {
        target.Clear();
        for (int point = 0; point < points; point++)
        {
            if (function[point] <= 0)
            {
                continue;
            }

            target[point] = Math.Pow(function[point], exponent);
            foreach (Split split in _splits)
            {
                if (split.Left != 0)
                {
                    int ofLeft = jet.Derivatives[split.Left].Order;
                    int ofRight = jet.Derivatives[split.Right].Order;
                    double weight = ((exponent * ofLeft) - ofRight) / ((ofLeft + ofRight) * function[point]);
                    double product = function[(split.Left * points) + point] * target[(split.Right * points) + point];
                    target[(split.Plane * points) + point] += weight * product;
                }
            }
        }
    }

    /// <summary>Every way to write each derivative as the sum of two, in the order of the planes.</summary>
    private static Split[] SplitsOf(Jet jet)
    {
        List<Split> splits = [];
        foreach ((int plane, MultiIndex whole) in jet.Derivatives.Index())
        {
            foreach ((int left, MultiIndex part) in jet.Derivatives.Index())
            {
                int[] rest = [.. whole.ToArray().Zip(part.ToArray(), (all, some) => all - some)];
                if (rest.Min() >= 0)
                {
                    splits.Add(new Split(plane, left, jet.PlaneOf(MultiIndex.Of(rest))));
                }
            }
        }

        return [.. splits];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(
        Span<double> target,
        double factor,
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> right,
        Split split
    )
    {
        Span<double> sums = target.Slice(split.Plane * points, points);
        ReadOnlySpan<double> first = left.Slice(split.Left * points, points);
        ReadOnlySpan<double> second = right.Slice(split.Right * points, points);
        for (int point = 0; point < sums.Length; point++)
        {
            sums[point] += factor * first[point] * second[point];
        }
    }

    private readonly record struct Split(int Plane, int Left, int Right);
}
