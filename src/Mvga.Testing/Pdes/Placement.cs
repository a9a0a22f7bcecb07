namespace Mvga.Testing.Pdes;

/// <summary>Takes a problem from unit coordinates to a user's: scaled, turned if it is plane, and moved.</summary>
internal sealed record Placement(double Scale, double Angle, double Shift)
{
    public static Placement None { get; } = new(Scale: 1, Angle: 0, Shift: 0);

    /// <summary>The Laplacian of the unit coordinates.</summary>
    public Operator Laplacian => Scale * Scale * Operator.Laplacian;

    /// <summary>A third of all problems are typed in unit coordinates.</summary>
    public static Placement Draw(Random random)
    {
        if (random.Next(3) == 0)
        {
            return None;
        }

        double scale = random.LogUniform(1e-6, 1e4);
        return new Placement(scale, random.Uniform(0, Math.Tau), scale * random.Uniform(-10, 10));
    }

    public Domain Place(Domain unit)
    {
        Domain turned = unit.Dimension == 2 ? unit.Rotated(Angle) : unit;
        return turned.Scaled(Scale).Moved([.. Enumerable.Repeat(Shift, unit.Dimension)]);
    }

    public double[] Place(double[] unit) => Array.ConvertAll(Turned(unit, Angle), x => (x * Scale) + Shift);

    public double[] ToUnit(double[] point) => Turned(Array.ConvertAll(point, x => (x - Shift) / Scale), -Angle);

    /// <summary>A function of the unit coordinates, as one of the user's.</summary>
    public Func<double[], T> Of<T>(Func<double[], T> function) => point => function(ToUnit(point));

    /// <summary>The derivative along a unit coordinate.</summary>
    public Operator Partial(int axis, int dimension)
    {
        double[] direction = new double[dimension];
        direction[axis] = Scale;
        return Turned(direction, Angle)
            .Select((part, along) => part * Operator.Partial(along))
            .Aggregate((sum, term) => sum + term);
    }

    /// <summary>The start of the equation −Δu = source, in the unit coordinates.</summary>
    public Pde Poisson(Domain unit, double source) => Pde.On(Place(unit)).Equation(-Laplacian, _ => source);

    private static double[] Turned(double[] point, double angle)
    {
        (double sine, double cosine) = Math.SinCos(angle);
        return point is [double x, double y] ? [(cosine * x) - (sine * y), (sine * x) + (cosine * y)] : point;
    }
}
