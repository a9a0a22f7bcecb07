using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Mvga.Numerics.Kernels;

/// <summary>
/// Multiplication with and without a fused multiply-add, whose emulation is hundreds of times slower.
/// </summary>
internal static class Arithmetic
{
    /// <summary>
    /// Half of the last place of a high half, in the bits of a double. Adding it makes the mask round.
    /// </summary>
    public const long HighHalfRounding = 1L << 26;

    /// <summary>Keeps the sign, the exponent and the 26 leading bits of a double.</summary>
    public const long HighHalfMask = -1L << 27;

    /// <summary>False on older processors, on some virtual machines, and under Native AOT's default for x64.</summary>
    public static bool IsFused
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Fma.IsSupported || AdvSimd.Arm64.IsSupported;
    }

    /// <summary>left × right + addend, rounded once if <see cref="IsFused"/> and twice if not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyAdd(double left, double right, double addend) =>
        double.MultiplyAddEstimate(left, right, addend);

    /// <summary>Exactly what rounding took from the product of left and right, on any processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ProductError(double left, double right, double product) =>
        Compensated<Width64, double>.ProductError(left, right, product);
}
