using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mvga.Numerics.Kernels;

/// <summary>
/// The arithmetic of one vector width, so that each kernel is written once. A lane is always one row of the result and
/// is never summed with its neighbours, so every width gives the same bits.
/// </summary>
internal unsafe interface IWidth<TVector>
    where TVector : unmanaged
{
    static abstract int Lanes { get; }

    static abstract TVector Load(double* source);

    static abstract void Store(TVector value, double* target);

    static abstract TVector Broadcast(double value);

    static abstract TVector Add(TVector left, TVector right);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract TVector Multiply(TVector left, TVector right);

    /// <summary>left × right + addend, rounded as by <see cref="Arithmetic.MultiplyAdd"/>.</summary>
    static abstract TVector Fma(TVector left, TVector right, TVector addend);

    /// <summary>The value rounded to 26 bits. What is left has no more, so products of such halves are exact.</summary>
    static abstract TVector HighHalf(TVector value);
}

internal readonly unsafe struct Width512 : IWidth<Vector512<double>>
{
    public static int Lanes => 8;

    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    public static void Store(Vector512<double> value, double* target) => value.Store(target);

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> Add(Vector512<double> left, Vector512<double> right) => left + right;

    public static Vector512<double> Subtract(Vector512<double> left, Vector512<double> right) => left - right;

    public static Vector512<double> Multiply(Vector512<double> left, Vector512<double> right) => left * right;

    public static Vector512<double> Fma(Vector512<double> left, Vector512<double> right, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> HighHalf(Vector512<double> value)
    {
        Vector512<long> rounded = value.AsInt64() + Vector512.Create(Arithmetic.HighHalfRounding);
        return (rounded & Vector512.Create(Arithmetic.HighHalfMask)).AsDouble();
    }
}

internal readonly unsafe struct Width256 : IWidth<Vector256<double>>
{
    public static int Lanes => 4;

    public static Vector256<double> Load(double* source) => Vector256.Load(source);

    public static void Store(Vector256<double> value, double* target) => value.Store(target);

    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    public static Vector256<double> Add(Vector256<double> left, Vector256<double> right) => left + right;

    public static Vector256<double> Subtract(Vector256<double> left, Vector256<double> right) => left - right;

    public static Vector256<double> Multiply(Vector256<double> left, Vector256<double> right) => left * right;

    public static Vector256<double> Fma(Vector256<double> left, Vector256<double> right, Vector256<double> addend) =>
        Vector256.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> HighHalf(Vector256<double> value)
    {
        Vector256<long> rounded = value.AsInt64() + Vector256.Create(Arithmetic.HighHalfRounding);
        return (rounded & Vector256.Create(Arithmetic.HighHalfMask)).AsDouble();
    }
}

internal readonly unsafe struct Width128 : IWidth<Vector128<double>>
{
    public static int Lanes => 2;

    public static Vector128<double> Load(double* source) => Vector128.Load(source);

    public static void Store(Vector128<double> value, double* target) => value.Store(target);

    public static Vector128<double> Broadcast(double value) => Vector128.Create(value);

    public static Vector128<double> Add(Vector128<double> left, Vector128<double> right) => left + right;

    public static Vector128<double> Subtract(Vector128<double> left, Vector128<double> right) => left - right;

    public static Vector128<double> Multiply(Vector128<double> left, Vector128<double> right) => left * right;

    public static Vector128<double> Fma(Vector128<double> left, Vector128<double> right, Vector128<double> addend) =>
        Vector128.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> HighHalf(Vector128<double> value)
    {
        Vector128<long> rounded = value.AsInt64() + Vector128.Create(Arithmetic.HighHalfRounding);
        return (rounded & Vector128.Create(Arithmetic.HighHalfMask)).AsDouble();
    }
}

internal readonly unsafe struct Width64 : IWidth<double>
{
    public static int Lanes => 1;

    public static double Load(double* source) => *source;

    public static void Store(double value, double* target) => *target = value;

    public static double Broadcast(double value) => value;

    public static double Add(double left, double right) => left + right;

    public static double Subtract(double left, double right) => left - right;

    public static double Multiply(double left, double right) => left * right;

    public static double Fma(double left, double right, double addend) => Arithmetic.MultiplyAdd(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double HighHalf(double value)
    {
        long rounded = BitConverter.DoubleToInt64Bits(value) + Arithmetic.HighHalfRounding;
        return BitConverter.Int64BitsToDouble(rounded & Arithmetic.HighHalfMask);
    }
}
