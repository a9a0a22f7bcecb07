using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Products;

/// <summary>Finds the recurrence of the polynomials that are orthogonal on some points of a line.</summary>
/// <remarks>This is Stieltjes's procedure, which is Arnoldi's in one variable.</remarks>
internal static class Stieltjes
{
    /// <summary>
    /// A remainder this small beside the range of the variable shows that the distinct points are used up.
    /// </summary>
    private const double Exhausted = 1e-10;

    /// <summary>The recurrence up to a factor's index. Each polynomial has the same mean square as the first.</summary>
    public static ThreeTermRecurrence For(AxisFactor last, double[] x)
    {
        double low = x.Min();
        double high = x.Max();
        double center = last.Stride == 1 ? (low / 2) + (high / 2) : 0;
        double scale = Reciprocal(Math.Max(high - center, center - low));
        double offsetScale = Reciprocal(Math.Max(high, -low));
        double[] start = Array.ConvertAll(x, point => Math.Pow(point * offsetScale, last.Offset));
        double[] variable = Array.ConvertAll(x, point => Math.Pow((point - center) * scale, last.Stride));
        return new ThreeTermRecurrence(last.Axis, center, scale, StepsFor(start, variable, last.Index))
        {
            Stride = last.Stride,
            Offset = last.Offset,
            OffsetScale = offsetScale,
        };
    }

    private static double Reciprocal(double radius) => double.IsFinite(1 / radius) ? 1 / radius : 1;

    private static ThreeTermStep[] StepsFor(double[] start, double[] variable, int count)
    {
        using Scratch.Scope scope = Scratch.Open();
        double middle = (variable.Min() + variable.Max()) / 2;
        double radius = variable.Max() > middle ? variable.Max() - middle : 1;

        // Past the last polynomial that the points can tell from zero, any factor of size 1 continues the list.
        var steps = new ThreeTermStep[count];
        Array.Fill(steps, new ThreeTermStep(middle, 0, 1 / radius));

        Block q = Scratch.Take(start.Length, Math.Min(count, start.Length) + 1);
        double norm = Block.ColumnOf(start).SafeNorm();
        RowScaling.Apply(q.ColumnRange(0, 1), Block.ColumnOf(start), norm > 0 ? 1 / norm : 0, [], Into.Replace);
        for (int k = 0; k + 1 < q.Columns; k++)
        {
            using Scratch.Scope inner = Scratch.Open();
            Block next = q.ColumnRange(k + 1, 1);
            RowScaling.Apply(next, q.ColumnRange(k, 1), 1, variable, Into.Replace);

            // In theory only the last two components are not zero. Removing all, twice, keeps it so in practice.
            Block components = next.ProjectOut(q.ColumnRange(0, k + 1));

            double length = next.Norm();
            bool isExhausted = length <= Exhausted * radius;
            double gain = 1 / (isExhausted ? radius : length);
            steps[k] = new ThreeTermStep(components[k, 0], k > 0 ? components[k - 1, 0] : 0, gain);
            if (isExhausted)
            {
                break;
            }

            next.Scale(gain);
        }

        return steps;
    }
}
