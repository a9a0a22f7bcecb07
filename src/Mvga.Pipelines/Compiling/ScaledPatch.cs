using Mvga.Stages.Evaluate;

namespace Mvga.Compiling;

/// <summary>A patch in a model's own coordinates, which takes points and gives values in the user's.</summary>
internal sealed class ScaledPatch(Patch inner, Scales scales) : PointwisePatch(inner.Series)
{
    public override double Value(ReadOnlySpan<double> point) =>
        scales.Value.Outward(inner.Value(scales.Inward(point, stackalloc double[point.Length])));

    public override double Gradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double value = scales.Value.Outward(
            inner.Gradient(scales.Inward(point, stackalloc double[point.Length]), gradient)
        );
        for (int axis = 0; axis < gradient.Length; axis++)
        {
            gradient[axis] *= scales.Value.Rate(value) / scales.Inputs[axis].Rate(point[axis]);
        }

        return value;
    }
}
