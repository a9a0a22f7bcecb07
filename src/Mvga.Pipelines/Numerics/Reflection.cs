using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>A Householder reflection I − τ v vᵀ, which takes a column to a multiple of the first axis.</summary>
/// <param name="Weight">τ, from 1 to 2.</param>
/// <param name="Image">The multiple: the length of the column, with either sign.</param>
internal readonly record struct Reflection(double Weight, double Image)
{
    /// <summary>Between this length and its reciprocal, no square that matters overflows or underflows.</summary>
    private const double LeastSafeLength = 1e-140;

    /// <summary>The length of a column whose entries may have any size.</summary>
    public static double LengthOf(Block column)
    {
        using Scratch.Scope scope = Scratch.Open();
        double length = Math.Sqrt(Folding.Dots(column, [])[0, 0]);
        return IsSafe(length) ? length : column.SafeNorm();
    }

    /// <summary>Overwrites a column of this length, which is not 0, by v, whose first entry is 1.</summary>
    public static Reflection Onto(Block column, double length)
    {
        double unit = 1;
        if (!IsSafe(length))
        {
            unit = Dense.PowerOfTwoNear(length);
            length = LengthOf(column.Scale(1 / unit));
        }

        // With this sign nothing cancels in the first entry of v.
        double head = column[0, 0];
        double image = -Math.CopySign(length, head);
        column.Scale(1 / (head - image));
        column[0, 0] = 1;
        return new Reflection((image - head) / image, unit * image);
    }

    private static bool IsSafe(double length) => length is > LeastSafeLength and < 1 / LeastSafeLength;
}
