namespace Mvga.Testing.Censuses;

/// <summary>The user's units: an affine map of the cube [−1, 1]ᵈ, and one of the values.</summary>
/// <param name="Centers">For each axis, where the middle of the cube goes.</param>
/// <param name="Lengths">For each axis, half the width of the cube.</param>
/// <param name="Shear">How much of the first coordinate is added to the last, which slants a grid.</param>
/// <param name="Level">The value that stands for 0.</param>
/// <param name="Height">The difference of values that stands for 1.</param>
internal sealed record Units(double[] Centers, double[] Lengths, double Shear, double Level, double Height)
{
    public static Units Draw(Random random, int dimension)
    {
        double shear = dimension > 1 && random.Chance(0.2) ? random.Uniform(-2, 2) : 0;
        if (random.Chance(0.5))
        {
            return new Units(new double[dimension], Draws.Each(dimension, () => 1), shear, Level: 0, Height: 1);
        }

        // Such as nanometres, pascals, kelvins and timestamps.
        double[] lengths = Draws.Each(dimension, () => random.LogUniform(1e-9, 1e9));
        double[] centers = Array.ConvertAll(lengths, length => length * random.OneOf(0, 1, 30, 1e4));
        double height = random.LogUniform(1e-12, 1e12);
        return new Units(centers, lengths, shear, height * random.OneOf(0, 0, 3, 1e3), height);
    }

    public double[] ToUser(double[] inCube)
    {
        double[] sheared = [.. inCube];
        sheared[^1] += Shear * inCube[0];
        return [.. sheared.Select((x, axis) => Centers[axis] + (Lengths[axis] * x))];
    }

    public double[] ToCube(double[] point)
    {
        double[] inCube = [.. point.Select((x, axis) => (x - Centers[axis]) / Lengths[axis])];
        inCube[^1] -= Shear * inCube[0];
        return inCube;
    }

    public double ValueOf(Response response, double[] point) => Level + (Height * response.ValueAt(ToCube(point)));

    /// <summary>The derivative along the last axis, which the shear leaves as it is.</summary>
    public double LastPartialOf(Response response, double[] point) =>
        Height * response.PartialAt(ToCube(point), point.Length - 1) / Lengths[^1];
}
