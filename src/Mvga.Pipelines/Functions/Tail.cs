namespace Mvga.Functions;

/// <summary>The last quarter of a polynomial's Chebyshev series, which is large where it has not settled.</summary>
/// <param name="Size">Its largest coefficient.</param>
/// <param name="IsAtLow">Whether much of its energy lies at the low end of the piece.</param>
/// <param name="IsAtHigh">The same at the high end.</param>
/// <param name="InLowHalf">The share of its energy in the lower half.</param>
internal sealed record Tail(double Size, bool IsAtLow, bool IsAtHigh, double InLowHalf)
{
    /// <summary>The share of a piece that counts as an end.</summary>
    public const double End = 0.125;

    /// <summary>An end has under a quarter of the energy of a tail that is spread evenly.</summary>
    private const double Concentrated = 0.35;

    /// <summary>The Chebyshev points of a piece, from its low end up.</summary>
    public static double[] PointsOf(Subinterval piece) =>
        [.. Enumerable.Range(0, piece.Degree + 1).Select(i => piece.At(Share(i, piece.Degree + 1)))];

    /// <param name="values">At <see cref="PointsOf"/>.</param>
    public static Tail Of(double[] values)
    {
        int count = values.Length;
        double[] tail = new double[count];
        double size = 0;
        for (int k = count - Math.Max(2, count / 4); k < count; k++)
        {
            double[] wave = [.. Enumerable.Range(0, count).Select(i => double.CosPi(k * (i + 0.5) / count))];
            double coefficient = 2 * Vectors.Dot(values, wave) / count;
            tail = Vectors.Add(tail, coefficient, wave);
            size = Math.Max(size, Math.Abs(coefficient));
        }

        double Energy(double from, double to) =>
            Enumerable
                .Range(0, count)
                .Where(i => Share(i, count) >= from && Share(i, count) < to)
                .Sum(i => Math.Pow(tail[i] / size, 2) * double.SinPi((i + 0.5) / count));

        double all = Energy(0, 1);
        return new Tail(
            size,
            Energy(0, End) > Concentrated * all,
            Energy(1 - End, 1) > Concentrated * all,
            Energy(0, 0.5) / all
        );
    }

    private static double Share(int point, int count) => (1 - double.CosPi((point + 0.5) / count)) / 2;
}
