namespace Mvga;

/// <summary>Arithmetic on single points. No argument is changed.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int axis = 0; axis < left.Length; axis++)
        {
            sum += left[axis] * right[axis];
        }

        return sum;
    }

    /// <summary>point + factor × step.</summary>
    public static double[] Add(double[] point, double factor, double[] step)
    {
        double[] sum = new double[point.Length];
        for (int axis = 0; axis < sum.Length; axis++)
        {
            sum[axis] = point[axis] + (factor * step[axis]);
        }

        return sum;
    }

    /// <summary>A point plus multiples of several steps. Most of the factors may be 0, and cost nothing.</summary>
    public static double[] Add(double[] point, double[] factors, double[][] steps)
    {
        for (int i = 0; i < factors.Length; i++)
        {
            point = factors[i] == 0 ? point : Add(point, factors[i], steps[i]);
        }

        return point;
    }

    public static double[] Times(double factor, double[] vector) => Add(new double[vector.Length], factor, vector);

    public static double Norm(double[] vector) => Math.Sqrt(Dot(vector, vector));

    public static double[] Unit(double[] vector) => Times(1 / Norm(vector), vector);

    public static double SquaredDistance(double[] left, double[] right)
    {
        double sum = 0;
        for (int axis = 0; axis < left.Length; axis++)
        {
            sum += (left[axis] - right[axis]) * (left[axis] - right[axis]);
        }

        return sum;
    }
}
