using System.Numerics;
using static Mvga.Testing.Pdes.Parameters;

namespace Mvga.Testing.Pdes;

/// <summary>Problems with corners, jumps and changes of condition.</summary>
internal static class CornerProblems
{
    /// <summary>Saint-Venant's series for a rectangular bar in torsion.</summary>
    public static KnownPde Bar(Random random, Placement at)
    {
        const int Terms = 20_000;
        double half = random.LogUniform(1, 6);
        double Exact(double[] p)
        {
            double sum = (1 - (p[1] * p[1])) / 2;
            for (int n = 0; n < Terms; n++)
            {
                double k = (n + 0.5) * Math.PI;
                double ratio =
                    (Math.Exp(k * (p[0] - half)) + Math.Exp(-k * (p[0] + half))) / (1 + Math.Exp(-2 * k * half));
                sum -= (n % 2 == 0 ? 2 : -2) * Math.Cos(k * p[1]) * ratio / (k * k * k);
                if (ratio < 1e-15)
                {
                    break;
                }
            }

            return sum;
        }

        Pde pde = at.Poisson(Domain.Box([-half, -1], [half, 1]), 1).Dirichlet(_ => 0);
        return new KnownPde($"a bar of sides {half:G3} to 1", pde, Exact, [half, 1]);
    }

    /// <summary>A sector, held at 0 on one side, and held or insulated on the other.</summary>
    public static KnownPde Sector(Random random, Placement at)
    {
        double angle = random.Uniform(0.2, 1.9) * Math.PI;
        bool isInsulated = random.Next(2) == 0;
        double exponent = (isInsulated ? 0.5 : 1) * Math.PI / angle;
        double[][] fan =
        [
            [0, 0],
            .. Enumerable.Range(0, 5).Select(i => Point(Complex.FromPolarCoordinates(2, angle * i / 4))),
        ];
        double Phase(double[] p) => (Z(p) * Complex.FromPolarCoordinates(1, -angle / 2)).Phase + (angle / 2);
        double Exact(double[] p) => Math.Pow(Radius(p), exponent) * Math.Sin(exponent * Phase(p));
        bool IsFree(double[] p) => isInsulated && Phase(p) > angle / 2 && Radius(p) < 1 - 1e-9;

        Pde held = at.Poisson(Domain.Disk(1) * Domain.Polygon(Nodes.FromRows(fan)), 0)
            .Dirichlet(at.Of(p => Radius(p) > 1 - 1e-9 ? Exact(p) : 0), at.Of(p => !IsFree(p)));
        Pde pde = isInsulated ? held.Neumann(_ => 0, at.Of(IsFree)) : held;
        return new KnownPde(
            $"a sector of angle {angle:G3}, exponent {exponent:G3}",
            pde,
            Exact,
            Point(Complex.FromPolarCoordinates(1e-4, angle / 2))
        );
    }

    /// <summary>A disk with one arc of its rim heated: the harmonic measure of that arc.</summary>
    public static KnownPde HeatedArc(Random random, Placement at)
    {
        double half = random.LogUniform(0.01, 2);
        var end = Complex.FromPolarCoordinates(1, half);
        double Exact(double[] p)
        {
            // The arc is seen under an angle from half to π + half.
            Complex seen = (end - Z(p)) / (Complex.Conjugate(end) - Z(p));
            return 0.5 + ((seen * Complex.FromPolarCoordinates(1, -half - (Math.PI / 2))).Phase / Math.PI);
        }

        Pde pde = at.Poisson(Domain.Disk(1), 0).Dirichlet(at.Of(p => Math.Abs(Z(p).Phase) < half ? 1.0 : 0));
        return new KnownPde($"a disk heated on an arc of {2 * half:G3}", pde, Exact, [1, 0]);
    }

    /// <summary>
    /// A star-shaped polygon with up to two holes, which hold sources; one corner has a power of its own.
    /// </summary>
    public static KnownPde PerforatedPolygon(Random random, Placement at)
    {
        Complex[] vertices = Star(random);
        Complex[] holes =
        [
            .. Enumerable.Range(0, random.Next(3)).Select(i => new Complex((0.4 * i) - 0.2, random.Uniform(-0.1, 0.1))),
        ];
        double radius = random.LogUniform(0.005, 0.12);
        Domain domain = holes.Aggregate(Polygon(vertices), (shape, hole) =>
            shape - Domain.Disk(radius).Moved(Point(hole))
        );

        // The ray from the centre through a vertex leaves a star for good, so it can be the cut.
        Complex corner = vertices[0];
        Complex side = vertices[1] - corner;
        double start = (side / -corner).Phase;
        double angle = ((vertices[^1] - corner) / -corner).Phase - start;
        double Exact(double[] p)
        {
            Complex local = (Z(p) - corner) / -corner;
            double power =
                Math.Pow(local.Magnitude, Math.PI / angle) * Math.Sin(Math.PI * (local.Phase - start) / angle);
            return (power / Math.Pow(2, Math.PI / angle))
                + holes.Sum(hole => Math.Log((Z(p) - hole - (radius / 3)).Magnitude) / 10);
        }

        return new KnownPde(
            $"a {vertices.Length}-gon with {holes.Length} holes of radius {radius:G3}",
            at.Poisson(domain, 0).Dirichlet(at.Of(Exact)),
            Exact,
            [.. vertices.Concat(holes.Select(hole => hole + radius)).Select(Point)]
        );
    }

    /// <summary>Vertices in order around the origin, whose polygon holds the disk of radius 0.4.</summary>
    public static Complex[] Star(Random random)
    {
        int count = random.Next(5, 9);
        Complex Vertex(int i) =>
            Complex.FromPolarCoordinates(
                random.Uniform(0.6, 1.4),
                Math.Tau * (i + random.Uniform(-0.15, 0.15)) / count
            );
        return [.. Enumerable.Range(0, count).Select(Vertex)];
    }

    public static Domain Polygon(Complex[] vertices) =>
        Domain.Polygon(Nodes.FromRows(Array.ConvertAll(vertices, Point)));
}
