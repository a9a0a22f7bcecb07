using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>Sums that keep their rounding errors, by two-sums and the exact remainders of products.</summary>
internal static unsafe class Compensated<TWidth, TVector>
    where TWidth : IWidth<TVector>
    where TVector : unmanaged
{
    /// <summary>(sum + error) += (high + low) × factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyAdd(TVector high, TVector low, TVector factor, ref TVector sum, ref TVector error)
    {
        TVector product = TWidth.Multiply(high, factor);
        TVector remainder = TWidth.Fma(low, factor, ProductError(high, factor, product));
        TVector total = TWidth.Add(sum, product);
        error = TWidth.Add(error, TWidth.Add(Lost(sum, product, total), remainder));
        sum = total;
    }

    /// <summary>Exactly what rounding took from the product of left and right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector ProductError(TVector left, TVector right, TVector product) =>
        Arithmetic.IsFused
            ? TWidth.Fma(left, right, TWidth.Subtract(default, product))
            : DekkerError(left, right, product);

    /// <summary>The same by Dekker's four products of halves, in which no step rounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector DekkerError(TVector left, TVector right, TVector product)
    {
        TVector leftHigh = TWidth.HighHalf(left);
        TVector leftLow = TWidth.Subtract(left, leftHigh);
        TVector rightHigh = TWidth.HighHalf(right);
        TVector rightLow = TWidth.Subtract(right, rightHigh);

        TVector error = TWidth.Subtract(TWidth.Multiply(leftHigh, rightHigh), product);
        error = TWidth.Add(error, TWidth.Multiply(leftHigh, rightLow));
        error = TWidth.Add(error, TWidth.Multiply(leftLow, rightHigh));
        return TWidth.Add(error, TWidth.Multiply(leftLow, rightLow));
    }

    /// <summary>Stores sum + error as the nearest double and what that leaves over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(TVector sum, TVector error, double* high, nint lowShift)
    {
        TVector total = TWidth.Add(sum, error);
        TWidth.Store(total, high);
        TWidth.Store(Lost(sum, error, total), high + lowShift);
    }

    /// <summary>Exactly what rounding took from the total of left and right, by Knuth's two-sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Lost(TVector left, TVector right, TVector total)
    {
        TVector rightPart = TWidth.Subtract(total, left);
        TVector leftPart = TWidth.Subtract(total, rightPart);
        return TWidth.Add(TWidth.Subtract(left, leftPart), TWidth.Subtract(right, rightPart));
    }
}
