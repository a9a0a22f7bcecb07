using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>One column of a patch of a <see cref="Product"/>, summed in one to three vector registers.</summary>
internal unsafe struct ColumnSum<TWidth, TVector, THigh>
    where TWidth : IWidth<TVector>
    where TVector : unmanaged
    where THigh : ICount
{
    private TVector _top;
    private TVector _middle;
    private TVector _bottom;

    /// <summary>Adds a multiple of a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TVector top, TVector middle, TVector bottom, double factor)
    {
        TVector factors = TWidth.Broadcast(factor);
        _top = TWidth.Fma(top, factors, _top);
        if (THigh.Value > 1)
        {
            _middle = TWidth.Fma(middle, factors, _middle);
        }

        if (THigh.Value > 2)
        {
            _bottom = TWidth.Fma(bottom, factors, _bottom);
        }
    }

    /// <summary>Replaces the target by the sum, or adds the sum to it with a sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Write(double* target, bool replaces, TVector sign)
    {
        TVector top = _top;
        TVector middle = _middle;
        TVector bottom = _bottom;
        if (!replaces)
        {
            top = TWidth.Fma(sign, top, TWidth.Load(target));
            middle = THigh.Value > 1 ? TWidth.Fma(sign, middle, TWidth.Load(target + TWidth.Lanes)) : default;
            bottom = THigh.Value > 2 ? TWidth.Fma(sign, bottom, TWidth.Load(target + (2 * TWidth.Lanes))) : default;
        }

        TWidth.Store(top, target);
        if (THigh.Value > 1)
        {
            TWidth.Store(middle, target + TWidth.Lanes);
        }

        if (THigh.Value > 2)
        {
            TWidth.Store(bottom, target + (2 * TWidth.Lanes));
        }
    }
}
