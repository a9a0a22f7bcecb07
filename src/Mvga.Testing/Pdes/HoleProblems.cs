using System.Numerics;
using MathNet.Numerics;
using static Mvga.Testing.Pdes.Parameters;

namespace Mvga.Testing.Pdes;

/// <summary>Problems with holes, cavities and local sources.</summary>
internal static class HoleProblems
{
    /// <summary>Thiem's well, with both heads in one condition.</summary>
    public static KnownPde Well(Random random, Placement at)
    {
        double radius = random.LogUniform(1e-4, 0.6);
        double drawdown = random.Uniform(1, 20);
        Pde pde = at.Poisson(Domain.Disk(1) - Domain.Disk(radius), 0)
            .Dirichlet(at.Of(p => Radius(p) < 0.8 ? 50 - drawdown : 50));
        double Exact(double[] p) => 50 - (drawdown * Math.Log(Radius(p)) / Math.Log(radius));
        return new KnownPde($"a well of radius {radius:G3}", pde, Exact, [radius, 0]);
    }

    /// <summary>A cooling fin around a tube, insulated at its rim.</summary>
    public static KnownPde Fin(Random random, Placement at)
    {
        double tube = random.Uniform(0.1, 0.6);
        double m = random.Uniform(0.5, 4);
        Pde pde = Pde.On(at.Place(Domain.Disk(1) - Domain.Disk(tube)))
            .Equation(at.Laplacian - (m * m * Operator.Value), _ => 0)
            .Dirichlet(_ => 1, at.Place(Domain.Disk(tube)).IsOnBoundary)
            .Neumann(_ => 0, at.Place(Domain.Disk(1)).IsOnBoundary);
        double Profile(double r) =>
            (SpecialFunctions.BesselI0(m * r) * SpecialFunctions.BesselK1(m))
            + (SpecialFunctions.BesselK0(m * r) * SpecialFunctions.BesselI1(m));
        return new KnownPde($"a fin on a tube of radius {tube:G3}, m = {m:G3}", pde, p =>
            Profile(Radius(p)) / Profile(tube)
        );
    }

    /// <summary>A cable whose core is off centre. A Möbius map makes the circles concentric.</summary>
    public static KnownPde Cable(Random random, Placement at)
    {
        double pole = random.Uniform(0.1, 0.7);
        double ratio = random.LogUniform(0.02, 0.6);
        double right = (pole + ratio) / (1 + (pole * ratio));
        double left = (pole - ratio) / (1 - (pole * ratio));
        Domain core = Domain.Disk((right - left) / 2).Moved((right + left) / 2, 0);
        Pde pde = at.Poisson(Domain.Disk(1) - core, 0)
            .Dirichlet(_ => 1, at.Place(core).IsOnBoundary)
            .Dirichlet(_ => 0, at.Place(Domain.Disk(1)).IsOnBoundary);
        double Exact(double[] p) => Math.Log(((Z(p) - pole) / (1 - (pole * Z(p)))).Magnitude) / Math.Log(ratio);
        return new KnownPde($"a cable with its core from {left:G3} to {right:G3}", pde, Exact, [left, 0], [right, 0]);
    }

    /// <summary>Weber's shaft with a keyway, in torsion.</summary>
    public static KnownPde Keyway(Random random, Placement at)
    {
        double b = random.Uniform(0.05, 0.6);
        Pde pde = at.Poisson(Domain.Disk(1).Moved(1, 0) - Domain.Disk(b), 2).Dirichlet(_ => 0);
        double Exact(double[] p) => (Math.Pow(Radius(p), 2) - (b * b)) * ((p[0] / Math.Pow(Radius(p), 2)) - 0.5);
        return new KnownPde($"a shaft with a keyway of radius {b:G3}", pde, Exact, [b, 0]);
    }

    /// <summary>A small heater in a disk. Outside itself it acts as a point source, whose image is known.</summary>
    public static KnownPde Heater(Random random, Placement at)
    {
        double radius = random.LogUniform(0.015, 0.3);
        var center = Complex.FromPolarCoordinates(random.Uniform(0, 0.6), random.Uniform(0, Math.Tau));
        double background = random.Next(2) * random.LogUniform(1e-3, 10);
        Pde pde = Pde.On(at.Place(Domain.Disk(1)))
            .Equation(-at.Laplacian, at.Of(p => background + ((Z(p) - center).Magnitude < radius ? 1 : 0)))
            .Dirichlet(_ => 0);
        double Exact(double[] p)
        {
            double distance = (Z(p) - center).Magnitude;
            double image = (1 - (Complex.Conjugate(center) * Z(p))).Magnitude;
            double inside = Math.Max((radius * radius) - (distance * distance), 0) / 4;
            double heater = inside + (radius * radius / 2 * Math.Log(image / Math.Max(distance, radius)));
            return heater + (background * (1 - Math.Pow(Radius(p), 2)) / 4);
        }

        return new KnownPde(
            $"a heater of radius {radius:G3} on a source of {background:G3}",
            pde,
            Exact,
            Point(center)
        );
    }

    /// <summary>A spherical capacitor.</summary>
    public static KnownPde Shell(Random random, Placement at)
    {
        double inner = random.LogUniform(0.01, 0.7);
        Pde pde = at.Poisson(Domain.Ball(1) - Domain.Ball(inner), 0).Dirichlet(at.Of(p => Radius(p) < 0.85 ? 1.0 : 0));
        return new KnownPde(
            $"a shell from {inner:G3}",
            pde,
            p => ((1 / Radius(p)) - 1) / ((1 / inner) - 1),
            [inner, 0, 0]
        );
    }
}
