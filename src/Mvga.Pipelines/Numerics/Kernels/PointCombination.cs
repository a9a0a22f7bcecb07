using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>
/// The twin of <see cref="Combination"/> for a single row, where that would spend its time in setting up.
/// </summary>
internal static unsafe class PointCombination
{
    /// <summary>The dot product, summed in the order of <see cref="Combination"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(ReadOnlySpan<double> entries, ReadOnlySpan<double> factors)
    {
        Dispatch.RequireShapes(entries.Length == factors.Length);
        fixed (double* a = entries)
        fixed (double* b = factors)
        {
            return Of(a, b, entries.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Of(double* entries, double* factors, int length)
    {
        int head = Combination.HeadOf(length);
        int apart = (length - head) / Tuning.Streams;
        double sum = 0;
        for (int first = head; first < head + apart; first++)
        {
            for (int j = first + ((Tuning.Streams - 1) * apart); j >= first; j -= apart)
            {
                sum = Arithmetic.MultiplyAdd(entries[j], factors[j], sum);
            }
        }

        for (int j = head + (Tuning.Streams * apart); j < length; j++)
        {
            sum = Arithmetic.MultiplyAdd(entries[j], factors[j], sum);
        }

        for (int j = head - 1; j >= 0; j--)
        {
            sum = Arithmetic.MultiplyAdd(entries[j], factors[j], sum);
        }

        return sum;
    }
}
