using MathNet.Numerics;
using static Mvga.Testing.Pdes.Parameters;

namespace Mvga.Testing.Pdes;

/// <summary>
/// Problems whose difficulty lies in the operator: resonance, layers, time, higher orders, varying coefficients.
/// </summary>
internal static class OperatorProblems
{
    /// <summary>A drum under a uniform load, driven near its first resonance half of the time.</summary>
    public static KnownPde Drum(Random random, Placement at)
    {
        const double FirstZero = 2.404825557695773;
        double k = random.Next(2) == 0 ? random.Uniform(0.5, 10) : FirstZero - random.LogUniform(1e-5, 0.1);
        Pde pde = Pde.On(at.Place(Domain.Disk(1)))
            .Equation(at.Laplacian + (k * k * Operator.Value), _ => -1)
            .Dirichlet(_ => 0);
        double Exact(double[] p) =>
            ((SpecialFunctions.BesselJ(0, k * Radius(p)) / SpecialFunctions.BesselJ(0, k)) - 1) / (k * k);
        return new KnownPde($"a drum at k = {k:G7}", pde, Exact, [0, 0]);
    }

    /// <summary>Convection and diffusion along a pipe, with a layer at the outlet.</summary>
    public static KnownPde Pipe(Random random, Placement at)
    {
        double peclet = random.LogUniform(1, 300);
        Pde pde = Pde.On(at.Place(Domain.Interval(0, 1)))
            .Equation((peclet * at.Partial(0, 1)) - at.Laplacian, _ => 0)
            .Dirichlet(at.Of(p => Math.Round(p[0])));
        double Exact(double[] p) => (Math.Exp(peclet * (p[0] - 1)) - Math.Exp(-peclet)) / (1 - Math.Exp(-peclet));
        return new KnownPde($"a pipe at Péclet number {peclet:G3}", pde, Exact);
    }

    /// <summary>A rod that cools from one of its modes, with the end of time left open.</summary>
    public static KnownPde Rod(Random random, Placement at)
    {
        double k = Math.PI * random.Next(1, 4);
        double diffusivity = random.LogUniform(0.01, 0.3);
        Func<double[], bool> isEnd = at.Of(p => p[1] > 1 - 1e-9);
        Pde pde = Pde.On(at.Place(Domain.Box([0, 0], [1, 1])))
            .Equation(at.Partial(1, 2) - (diffusivity * (at.Partial(0, 2) * at.Partial(0, 2))), _ => 0)
            .Dirichlet(at.Of(p => Math.Sin(k * p[0])), p => !isEnd(p))
            .Open(isEnd);
        double Exact(double[] p) => Math.Exp(-diffusivity * k * k * p[1]) * Math.Sin(k * p[0]);
        return new KnownPde($"a rod with k = {k:G3} and diffusivity {diffusivity:G3}", pde, Exact);
    }

    /// <summary>
    /// Lévy's series for a simply supported plate under a uniform load. One time in four, a moment is forgotten.
    /// </summary>
    public static KnownPde Plate(Random random, Placement at)
    {
        const int Terms = 400;
        double half = random.Uniform(0.5, 1.5);
        bool isComplete = random.Next(4) > 0;
        double Exact(double[] p)
        {
            double sum = 0;
            for (int n = 0; n < Terms; n++)
            {
                double k = ((2 * n) + 1) * Math.PI;
                double y = Math.Abs(p[1]);
                double near = Math.Exp(k * (y - half)) / (1 + Math.Exp(-2 * k * half));
                double far = near * Math.Exp(-2 * k * y);
                double edge = ((1 + (k * half * Math.Tanh(k * half) / 2)) * (near + far)) - (k * y * (near - far) / 2);
                sum += 4 * (1 - edge) * Math.Sin(k * p[0]) / Math.Pow(k, 5);
            }

            return sum;
        }

        Pde pde = Pde.On(at.Place(Domain.Box([0, -half], [1, half])))
            .Equation(at.Laplacian * at.Laplacian, _ => 1)
            .Dirichlet(_ => 0)
            .Boundary(_ => Operator.Laplacian, (_, _) => 0, at.Of(p => isComplete || p[0] < 1 - 1e-9));

        // The corners get no terms at this order, so seven digits take half a minute.
        return new KnownPde($"a plate of 1 by {2 * half:G3}{(isComplete ? "" : " that lacks a condition")}", pde, Exact)
        {
            MostDigits = 6,
        };
    }

    /// <summary>A wall of two layers, typed as k u″ = 0. The truth keeps the flux continuous.</summary>
    public static KnownPde Wall(Random random, Placement at)
    {
        double joint = random.Uniform(0.1, 0.9);
        double ratio = random.LogUniform(1.5, 100);
        Pde pde = Pde.On(at.Place(Domain.Interval(0, 1)))
            .Equation(at.Laplacian.Times(at.Of(p => p[0] < joint ? 1 : ratio)), _ => 0)
            .Dirichlet(at.Of(p => 100 * Math.Round(p[0])));
        double Resistance(double x) => Math.Min(x, joint) + (Math.Max(x - joint, 0) / ratio);
        return new KnownPde($"a wall whose k jumps {ratio:G3} times", pde, p => 100 * Resistance(p[0]) / Resistance(1));
    }

    /// <summary>A manufactured wave on a polygon, with a varying coefficient, a drift and a reaction.</summary>
    public static KnownPde Manufactured(Random random, Placement at)
    {
        double a = random.Uniform(-4, 4);
        double b = random.Uniform(0.5, 4);
        double drift = random.Uniform(-3, 3);
        double reaction = random.Uniform(0, 10);
        static double Diffusion(double[] p) => 2 + Math.Sin(p[0] * p[1]);
        double Phase(double[] p) => (a * p[0]) + (b * p[1]);
        double Source(double[] p) =>
            (((Diffusion(p) * ((a * a) + (b * b))) + reaction) * Math.Sin(Phase(p))) + (drift * a * Math.Cos(Phase(p)));

        Operator op =
            (drift * at.Partial(0, 2)) + (reaction * Operator.Value) - at.Laplacian.Times(at.Of<double>(Diffusion));
        Pde pde = Pde.On(at.Place(CornerProblems.Polygon(CornerProblems.Star(random))))
            .Equation(op, at.Of(Source))
            .Dirichlet(at.Of(p => Math.Sin(Phase(p))));
        return new KnownPde($"a wave ({a:G3}, {b:G3}) on a polygon", pde, p => Math.Sin(Phase(p)));
    }

    /// <summary>A ball that makes heat and is cooled through its surface.</summary>
    public static KnownPde Pellet(Random random, Placement at)
    {
        double biot = random.LogUniform(1e-4, 100);
        Pde pde = at.Poisson(Domain.Ball(1), 6).Robin(biot, at.Scale, _ => 0);
        return new KnownPde($"a pellet at Biot number {biot:G3}", pde, p => 1 + (2 / biot) - Math.Pow(Radius(p), 2));
    }
}
