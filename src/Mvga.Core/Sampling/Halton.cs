namespace Mvga;

/// <summary>
/// The Halton sequence in the cube [−1, 1]ᵈ. Seed 0 gives the classical points; any other shifts them all, wrapping
/// around.
/// </summary>
internal sealed class Halton(int dimension, int seed)
{
    private readonly int[] _bases = [.. Enumerable.Range(2, int.MaxValue - 2).Where(IsPrime).Take(dimension)];

    public double[] this[long index]
    {
        get
        {
            double[] point = new double[dimension];
            for (int axis = 0; axis < dimension; axis++)
            {
                double mirrored = seed == 0 ? 0 : Mixing.Unit(seed, axis);
                double place = 1;
                for (long digits = index + 1; digits > 0; digits /= _bases[axis])
                {
                    place /= _bases[axis];
                    mirrored += digits % _bases[axis] * place;
                }

                point[axis] = (2 * (mirrored - Math.Floor(mirrored))) - 1;
            }

            return point;
        }
    }

    private static bool IsPrime(int n) => Enumerable.Range(2, n - 2).All(divisor => n % divisor != 0);
}
