using System.Numerics;

namespace Mvga.Testing.Pdes;

/// <summary>Draws of a problem's parameters, and the coordinates in which solutions are written.</summary>
internal static class Parameters
{
    public static double Uniform(this Random random, double low, double high) =>
        double.Lerp(low, high, random.NextDouble());

    public static double LogUniform(this Random random, double low, double high) =>
        Math.Exp(random.Uniform(Math.Log(low), Math.Log(high)));

    public static double Radius(double[] point) => Math.Sqrt(point.Sum(x => x * x));

    public static Complex Z(double[] point) => new(point[0], point[1]);

    public static double[] Point(Complex z) => [z.Real, z.Imaginary];
}
