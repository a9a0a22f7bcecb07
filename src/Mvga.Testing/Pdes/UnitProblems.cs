namespace Mvga.Testing.Pdes;

/// <summary>
/// Problems whose axes have units of their own, such as a length and a time, or a radius and an angle.
/// </summary>
internal static class UnitProblems
{
    private static readonly Operator Dx = Operator.Partial(0);
    private static readonly Operator Dxx = Operator.Partial(0, 0);

    /// <summary>A damped wire, released from rest. One time in four, that it starts from rest is forgotten.</summary>
    public static KnownPde Wire(Random random)
    {
        double length = random.LogUniform(1e-3, 1e3);
        double time = random.LogUniform(1e-6, 1e4);
        double frequency = random.Uniform(1, 12) / time;
        double damping = frequency * random.Uniform(0, 0.9);
        bool isComplete = random.Next(4) > 0;
        Domain box = Domain.Box([0, 0], [length, time]);
        Operator tension = Math.Pow(frequency * length / Math.PI, 2) * Dxx;
        Pde pde = Pde.On(box)
            .Equation(Operator.Partial(1, 1) + (2 * damping * Operator.Partial(1)) - tension, _ => 0)
            .Dirichlet(p => double.SinPi(p[0] / length), p => !box.HighSide(1)(p))
            .Open(box.HighSide(1));

        double damped = Math.Sqrt((frequency * frequency) - (damping * damping));
        double Exact(double[] p) =>
            double.SinPi(p[0] / length)
            * Math.Exp(-damping * p[1])
            * (Math.Cos(damped * p[1]) + (damping / damped * Math.Sin(damped * p[1])));
        return Typed(
            $"a wire of {length:G3} for a time of {time:G3}{(isComplete ? "" : " that lacks a condition")}",
            isComplete ? pde.Neumann(_ => 0, box.LowSide(1)) : pde,
            Exact
        );
    }

    /// <summary>A sector in polar coordinates, with the origin left open.</summary>
    public static KnownPde Wedge(Random random)
    {
        double radius = random.LogUniform(1e-4, 1e3);
        double power = random.Uniform(1, 5);
        Domain box = Domain.Box([0, 0], [radius, Math.PI / power]);
        double Exact(double[] p) => Math.Pow(Math.Abs(p[0]) / radius, power) * Math.Sin(power * p[1]);
        Pde pde = Pde.On(box)
            .Equation(Dxx + Dx.Times(p => 1 / p[0]) + Operator.Partial(1, 1).Times(p => 1 / (p[0] * p[0])), _ => 0)
            .Dirichlet(Exact, p => !box.LowSide(0)(p))
            .Open(box.LowSide(0));

        // Polynomials converge slowly to a fractional power, and more digits take many seconds.
        return Typed($"a polar wedge of radius {radius:G3} and power {power:G3}", pde, Exact) with
        {
            MostDigits = 4,
        };
    }

    /// <summary>A fin whose profile is a concave parabola, with its tip left open.</summary>
    public static KnownPde Spine(Random random)
    {
        double length = random.LogUniform(1e-3, 10);
        double power = random.LogUniform(0.2, 5);
        Domain fin = Domain.Interval(0, length);
        Operator conduction = Dxx.Times(p => p[0] * p[0]) + Dx.Times(p => 2 * p[0]);
        Pde pde = Pde.On(fin)
            .Equation(conduction - (power * (power + 1) * Operator.Value), _ => 0)
            .Dirichlet(_ => 1, fin.HighSide(0))
            .Open(fin.LowSide(0));
        return Typed($"a spine of {length:G3} with power {power:G3}", pde, p =>
            Math.Pow(Math.Abs(p[0]) / length, power)
        );
    }

    private static KnownPde Typed(FormattableString description, Pde pde, Func<double[], double> exact) =>
        new(description, pde, exact) { IsPlaced = false };
}
