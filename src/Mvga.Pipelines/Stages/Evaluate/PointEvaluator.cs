using System.Runtime.CompilerServices;
using Mvga.Bases;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Stages.Evaluate;

/// <summary>
/// The value of one model at one point after another, by the quickest way that gives the usual result.
/// </summary>
internal sealed class PointEvaluator(Model model)
{
    /// <summary>Up to this many numbers go on the thread's stack.</summary>
    private const int StackRoom = 256;

    private readonly int _dimension = model.Family.Dimension;
    private readonly ExtendedHorner? _horner = ExtendedHorner.Of(model);
    private readonly IPointWriter? _members = model.Family.NewPointWriter();
    private readonly double[] _coefficients = [.. model.Coefficients.Column(0)];
    private readonly Jet _valueAlone = Jet.OfValue(model.Family.Dimension);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(ReadOnlySpan<double> point)
    {
        if (_horner is not null && point.Length == 1 && _horner.TryEvaluate(point[0], out double value))
        {
            return value;
        }

        return _members is not null && point.Length == _dimension ? FromMembers(_members, point) : FromStack(point);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    private double FromMembers(IPointWriter members, ReadOnlySpan<double> point)
    {
        int length = members.Room;
        double value =
            length <= StackRoom ? Combined(members, point, stackalloc double[StackRoom]) : InScratch(members, point);

        // A coordinate that is not finite is an error, which the general way reports.
        bool isUsual = true;
        foreach (double coordinate in point)
        {
            isUsual &= double.IsFinite(coordinate);
        }

        return isUsual ? value : FromStack(point);
    }

    private double InScratch(IPointWriter members, ReadOnlySpan<double> point)
    {
        using Scratch.Scope scope = Scratch.Open();
        return Combined(members, point, Scratch.Take(members.Room, 1).Column(0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Combined(IPointWriter members, ReadOnlySpan<double> point, Span<double> room)
    {
        ReadOnlySpan<double> coefficients = _coefficients;
        members.Write(point, room);
        return model.Scale * PointCombination.Of(room[..coefficients.Length], coefficients);
    }

    private double FromStack(ReadOnlySpan<double> point)
    {
        double value = 0;
        Evaluation.AtPoint(model, _valueAlone, point, new Span<double>(ref value));
        return value;
    }
}
