using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Arnoldi;

/// <summary>The recurrence at one point, as one chain of products.</summary>
/// <remarks>
/// The workspace holds the members, then the coordinates in the frame, then the offsets from its centre.
/// </remarks>
internal sealed class ArnoldiAtPoint : IPointWriter
{
    /// <summary>
    /// The chain is a second copy of the steps. A recurrence larger than this is slow for its size alone.
    /// </summary>
    private const double MostNumbers = 1 << 22;

    private readonly double[] _center;
    private readonly double _constant;
    private readonly int _offsetsAt;
    private readonly PointProducts _chain;

    private ArnoldiAtPoint(ArnoldiFamily family)
    {
        int coordinatesAt = family.Size + Tuning.Line;
        _offsetsAt = coordinatesAt + Tuning.Padded(family.Dimension);
        _center = family.Frame.Center;
        _constant = family.Magnitude;

        ScaledRange Candidates(CandidateGroup group) => new(group.FirstParent, group.Count, coordinatesAt + group.Axis);

        List<PointProducts.Step> steps = [new(coordinatesAt, family.Frame.Matrix, _offsetsAt, [])];
        int known = 1;
        foreach (RecurrenceStep step in family.Steps)
        {
            steps.Add(
                new PointProducts.Step(known, step.Mix, step.WindowStart, Array.ConvertAll(step.Groups, Candidates))
            );
            known += step.Count;
        }

        _chain = new PointProducts(steps);
    }

    public int Room => _chain.Room;

    /// <summary>The writer of a family, or null if it is in extended precision or too large.</summary>
    public static ArnoldiAtPoint? Of(ArnoldiFamily family)
    {
        bool suits =
            !family.IsExtended
            && family.Steps.Sum(step => (double)Tuning.Padded(step.Count) * step.Mix.Rows) <= MostNumbers
            && family.Steps.All(step => step.CandidateCount <= Tuning.Depth);
        return suits ? new ArnoldiAtPoint(family) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<double> point, Span<double> room)
    {
        for (int axis = 0; axis < _center.Length; axis++)
        {
            room[_offsetsAt + axis] = point[axis] - _center[axis];
        }

        room[0] = _constant;
        _chain.Run(room);
    }
}
