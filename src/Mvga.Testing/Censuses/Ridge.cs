namespace Mvga.Testing.Censuses;

/// <summary>A function of one variable along a direction, height × shape(slope · x + shift), in closed form.</summary>
internal sealed record Ridge(Ridge.Profile Shape, double Height, double[] Slope, double Shift)
{
    private static readonly Profile[] Profiles =
    [
        new("line", t => t, _ => 1, Steepest: 1),
        new("parabola", t => t * t, t => 2 * t, Steepest: 1),
        new("cubic", t => (t * t * t) - t, t => (3 * t * t) - 1, Steepest: 2),
        new("growth", Math.Exp, Math.Exp, Steepest: 3),
        new("wave", Math.Sin, Math.Cos, Steepest: 8),
        new("peak", t => 1 / (1 + (t * t)), t => -2 * t / Math.Pow(1 + (t * t), 2), Steepest: 6),
        new("bell", t => Math.Exp(-t * t), t => -2 * t * Math.Exp(-t * t), Steepest: 4),
        new("step", Math.Tanh, t => 1 - Math.Pow(Math.Tanh(t), 2), Steepest: 12),
        new("saturation", Math.Asinh, t => 1 / double.Hypot(1, t), Steepest: 30),
        new("kink", Math.Abs, t => Math.Sign(t), Steepest: 1),
    ];

    /// <summary>A ridge whose feature lies in the cube [−1, 1]ᵈ. One in three runs along an axis.</summary>
    public static Ridge Draw(Random random, int dimension, double height)
    {
        Profile shape = random.OneOf(Profiles);
        double[] direction = Draws.Each(dimension, random.Normal);
        if (random.Chance(1.0 / 3))
        {
            direction = new double[dimension];
            direction[random.Next(dimension)] = 1;
        }

        double steepness = random.Uniform(1, shape.Steepest);
        double length = Math.Sqrt(Dot(direction, direction));
        double[] slope = Array.ConvertAll(direction, entry => steepness * entry / length);
        return new Ridge(shape, height, slope, steepness * random.Uniform(-1, 1));
    }

    /// <summary>The factors of a round Gaussian bump, one along each axis.</summary>
    public static Ridge[] Bump(Random random, int dimension)
    {
        Profile bell = Array.Find(Profiles, profile => profile.Name == "bell")!;
        double steepness = random.Uniform(1, bell.Steepest) / Math.Sqrt(dimension);
        Ridge Along(int axis)
        {
            double[] slope = new double[dimension];
            slope[axis] = steepness;
            return new Ridge(bell, Height: 1, slope, steepness * random.Uniform(-0.7, 0.7));
        }

        return [.. Enumerable.Range(0, dimension).Select(Along)];
    }

    public static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int axis = 0; axis < left.Length; axis++)
        {
            sum += left[axis] * right[axis];
        }

        return sum;
    }

    public double ValueAt(double[] point) => Height * Shape.Value(Dot(Slope, point) + Shift);

    public double PartialAt(double[] point, int axis) =>
        Height * Slope[axis] * Shape.Derivative(Dot(Slope, point) + Shift);

    /// <summary>A function of one variable, with the greatest factor on its argument that users' data shows.</summary>
    public sealed record Profile(
        string Name,
        Func<double, double> Value,
        Func<double, double> Derivative,
        double Steepest
    );
}
