using System.Numerics;
using MathNet.Numerics;
using static Mvga.Properties.Pdes.Posed;

namespace Mvga.Properties.Pdes;

/// <summary>Several unknowns, interfaces, periods, integrals and measurements, against closed forms and published values.</summary>
public class SystemTests
{
    private static readonly Operator Laplacian = Operator.Laplacian;
    private static readonly Field Nx = Field.Normal(0);
    private static readonly Field Ny = Field.Normal(1);

    [Fact]
    public void Kovasznays_flow_is_found_from_rest_in_any_unit_of_pressure()
    {
        const double Unit = 1e6;
        Domain box = Domain.Box([-0.5, -0.5], [1, 1.5]);
        (Field u, Field v, Field p) = (Field.Unknown(box), Field.Unknown(box), Field.Unknown(box));
        double rate = 20 - Math.Sqrt(400 + (Math.Tau * Math.Tau));
        double Along(double[] q) => 1 - (Math.Exp(rate * q[0]) * Math.Cos(Math.Tau * q[1]));
        SolvedEquations flow = Equations
            .For(u, v, p)
            .Inside(box, (u * u[Dx]) + (v * u[Dy]) + (p[Dx] / Unit) - (u[Laplacian] / 40))
            .Inside(box, (u * v[Dx]) + (v * v[Dy]) + (p[Dy] / Unit) - (v[Laplacian] / 40))
            .Inside(box, u[Dx] + v[Dy])
            .OnBoundary(box, u - Field.Of(Along))
            .OnBoundary(box, v - (rate / Math.Tau * Field.Exp(rate * X) * Field.Sin(Math.Tau * Y)))
            .At([0, 0], p)
            .SolveTo(1e-8);
        Nodes points = NodeSets.Grid(box, 31);
        AtMost(1e-8, ErrorOf(flow[u], Along, points));
        AtMost(1e-8 * Unit, ErrorOf(flow[p], q => Unit * (1 - Math.Exp(2 * rate * q[0])) / 2, points));
        Estimates(ErrorOf(flow[u], Along, points), flow[u]);
        Assert.Empty(flow.Warnings);
    }

    /// <summary>The value is Brubeck and Trefethen's.</summary>
    [Fact]
    public void The_corners_of_a_driven_cavity_get_poles_and_the_result_is_saved()
    {
        Approximant stream = Pde.On(Square)
            .Equation(Laplacian * Laplacian, _ => 0)
            .Dirichlet(_ => 0)
            .Neumann(p => p[1] > 1 - 1e-9 ? -1 : 0)
            .SolveTo(1e-8);
        Near(0.117902311184435, Reloaded(stream).EvaluateAt(0, 0), 1e-9);
        Trusted(stream);
    }

    [Fact]
    public void Cooks_membrane_has_its_published_deflection()
    {
        Domain plate = Polygon(0, 0, 48, 44, 48, 60, 0, 44);
        (Field u, Field v) = (Field.Unknown(plate), Field.Unknown(plate));
        (Field xx, Field yy, Field xy) = Stresses(u, v, 1.0 / 3);
        Func<double[], bool> left = plate.LowSide(0);
        Func<double[], bool> right = plate.HighSide(0);
        SolvedEquations solved = Equations
            .For(u, v)
            .Inside(plate, xx[Dx] + xy[Dy])
            .Inside(plate, xy[Dx] + yy[Dy])
            .OnBoundary(plate, u, left)
            .OnBoundary(plate, v, left)
            .OnBoundary(plate, (xx * Nx) + (xy * Ny), p => !left(p))
            .OnBoundary(plate, (xy * Nx) + (yy * Ny) - Field.Of(p => right(p) ? 1.0 / 16 : 0), p => !left(p))
            .SolveTo(1e-4);
        Near(23.968, solved[v].EvaluateAt(48, 52), 1e-3);
        Assert.Empty(solved.Warnings);
    }

    [Fact]
    public void Kirschs_plate_is_held_by_integrals_and_without_them_is_told_to_be_loose()
    {
        Domain plate = Domain.Disk(4) - Disk;
        (Field u, Field v) = (Field.Unknown(plate), Field.Unknown(plate));
        (Field xx, Field yy, Field xy) = Stresses(u, v, 0.3);
        static Field Part(Func<Complex, double> part, double two, double four, double fourFar) =>
            Field.Of(p =>
            {
                var z = new Complex(p[0], p[1]);
                Complex turn = z / Complex.Conjugate(z);
                double near = Math.Pow(z.Magnitude, -2);
                return near * part((two * turn) + ((four + (fourFar * near)) * turn * turn));
            });

        Field shear = xy - Part(z => z.Imaginary, -0.5, -1, 1.5);
        Equations loaded = Equations
            .For(u, v)
            .Inside(plate, xx[Dx] + xy[Dy])
            .Inside(plate, xy[Dx] + yy[Dy])
            .OnBoundary(plate, ((xx - 1 - Part(z => z.Real, -1.5, -1, 1.5)) * Nx) + (shear * Ny))
            .OnBoundary(plate, (shear * Nx) + ((yy - Part(z => z.Real, -0.5, 1, -1.5)) * Ny));
        SolvedEquations held = loaded
            .Integral(plate, u, 0)
            .Integral(plate, v, 0)
            .Integral(plate, u[Dy] - v[Dx], 0)
            .SolveTo(1e-9);
        Near(3, held.EvaluateAt(xx, 0, 1), 1e-9);
        Assert.Empty(held.Warnings);
        Warns(loaded.Solve(6)[u], WarningKind.Undetermined);
    }

    [Fact]
    public void Two_materials_meet_on_a_circle_and_along_a_side()
    {
        Domain core = Domain.Disk(2);
        Domain wire = Domain.Disk(3);
        (Field inner, Field outer) = (Field.Unknown(core), Field.Unknown(wire - core));
        SolvedEquations heat = Equations
            .For(inner, outer)
            .Inside(core, (101 * inner[Laplacian]) + 5)
            .Inside(wire - core, outer[Laplacian])
            .OnBoundary(core, inner - outer)
            .OnBoundary(core, (101 * Outward(inner)) - (11 * Outward(outer)))
            .OnBoundary(wire, (11 * Outward(outer)) + (7 * outer))
            .SolveTo(1e-9);
        Near(0.894300070420221, heat[inner].EvaluateAt(0, 0), 1e-12);

        Domain next = UnitSquare.Moved(1, 0);
        (Field a, Field b) = (Field.Unknown(UnitSquare), Field.Unknown(next));
        Equations wall = Equations.For(a, b).Inside(UnitSquare, a[Laplacian]).Inside(next, b[Laplacian]);
        SolvedEquations solved = wall.OnBoundary(UnitSquare, a - b, UnitSquare.HighSide(0))
            .OnBoundary(UnitSquare, a[Dx] - (4 * b[Dx]), UnitSquare.HighSide(0))
            .OnBoundary(UnitSquare, a - ((X - 1) * Y), p => p[0] < 1)
            .OnBoundary(next, b - ((X - 1) * Y / 4), p => p[0] > 1)
            .SolveTo(1e-9);
        Near(1.0 / 16, solved[b].EvaluateAt(1.5, 0.5), 1e-10);
        Refused(() => wall.OnBoundary(UnitSquare, a - b).SolveTo(1e-3), "needs unknown 1", "outside its domain");
    }

    /// <summary>The field that a sound-soft disk scatters from a plane wave, as its real and imaginary parts.</summary>
    [Fact]
    public void A_complex_field_is_two_unknowns()
    {
        static Complex Hankel(int n, double z) => new(SpecialFunctions.BesselJ(n, z), SpecialFunctions.BesselY(n, z));
        const double Radius = 1.5;
        Complex Term(int n, double r) =>
            (n == 0 ? -1 : -2)
            * Complex.Pow(Complex.ImaginaryOne, n)
            * Hankel(n, 5).Real
            / Hankel(n, 5)
            * Hankel(n, 5 * r);
        Complex[] onRim = [.. Enumerable.Range(0, 25).Select(n => Term(n, Radius))];
        Complex Rim(double[] p) =>
            onRim.Select((term, n) => term * Math.Cos(n * Math.Atan2(p[1], p[0]))).Aggregate(Complex.Add);

        Domain all = Domain.Disk(Radius);
        (Field u, Field v) = (Field.Unknown(all - Disk), Field.Unknown(all - Disk));
        SolvedEquations wave = Equations
            .For(u, v)
            .Inside(all - Disk, u[Laplacian] + (25 * u))
            .Inside(all - Disk, v[Laplacian] + (25 * v))
            .OnBoundary(Disk, u + Field.Cos(5 * X))
            .OnBoundary(Disk, v + Field.Sin(5 * X))
            .OnBoundary(all, u - Field.Of(p => Rim(p).Real))
            .OnBoundary(all, v - Field.Of(p => Rim(p).Imaginary))
            .SolveTo(1e-5);
        Complex exact = Enumerable.Range(0, 25).Select(n => Term(n, 1.2)).Aggregate(Complex.Add);
        Near([exact.Real, exact.Imaginary], [wave[u].EvaluateAt(1.2, 0), wave[v].EvaluateAt(1.2, 0)], 1e-5);
    }

    [Fact]
    public void A_periodic_channel_has_no_cross_flow_and_carries_the_flux_that_is_asked()
    {
        (Field u, Field v, Field p) = (Field.Unknown(Square), Field.Unknown(Square), Field.Unknown(Square));
        Func<double[], bool> inlet = Square.LowSide(0);
        Equations channel = Equations
            .For(u, v, p)
            .Inside(Square, u[Laplacian] - p[Dx])
            .Inside(Square, v[Laplacian] - p[Dy])
            .Inside(Square, u[Dx] + v[Dy])
            .BoundaryIntegral(Square, u, 4, inlet)
            .Integral(Square, p, 0);
        foreach (Field velocity in new[] { u, v })
        {
            channel = channel
                .OnBoundary(Square, velocity, q => Math.Abs(q[1]) == 1)
                .OnBoundary(Square, velocity - velocity.Shifted(2, 0), inlet)
                .OnBoundary(Square, velocity[Dx] - velocity[Dx].Shifted(2, 0), inlet);
        }

        SolvedEquations flow = channel.SolveTo(1e-9);
        Near(
            [3, 0, -3],
            [flow[u].EvaluateAt(0.3, 0), flow[v].EvaluateAt(0.3, 0.4), flow[p].EvaluateAt(0.5, 0.2)],
            1e-9
        );
        Assert.Empty(flow.Warnings);
    }

    [Theory]
    [InlineData(0, 1e-6)]
    [InlineData(0.02, 0.02)]
    public void Measured_velocities_give_a_field_without_divergence(double noise, double error)
    {
        (Field u, Field v) = (Field.Unknown(Disk), Field.Unknown(Disk));
        Nodes probes = NodeSets.Halton(Disk, 300);
        var random = new Random(1);
        static double East(double[] p) => Math.Sin(p[0]) * Math.Cos(p[1]);
        double[] Noisy(Func<double[], double> truth) =>
            probes.Sample(p => truth(p) + (noise * ((2 * random.NextDouble()) - 1)));
        Equations equations = Equations
            .For(u, v)
            .Inside(Disk, u[Dx] + v[Dy])
            .Measured(u, probes, Noisy(East))
            .Measured(v, probes, Noisy(p => -Math.Cos(p[0]) * Math.Sin(p[1])));
        foreach (SolvedEquations flow in new[] { equations.Solve(noise > 0 ? 5 : 10), equations.SolveTo(1e-6) })
        {
            AtMost(error, ErrorOf(flow[u], East, probes));
            Estimates(ErrorOf(flow[u], East, NodeSets.Grid(Disk, 41)), flow[u]);
            AtMost(error / 100, flow.Evaluate(u[Dx] + v[Dy], probes).Max(Math.Abs));
        }
    }

    [Fact]
    public void Operators_apply_to_products_functions_and_sampled_coefficients()
    {
        // For u = sin x + y², the field is ∇ · (k ∇u) + (tanh u)ₓ with k = exp(xy).
        Field u = Field.Unknown(UnitSquare);
        static double Exact(double[] p) => Math.Sin(p[0]) + (p[1] * p[1]);
        static double Source(double[] p) =>
            (Math.Exp(p[0] * p[1]) * (2 - Math.Sin(p[0]) + (p[1] * Math.Cos(p[0])) + (2 * p[0] * p[1])))
            + (Math.Cos(p[0]) / Math.Pow(Math.Cosh(Exact(p)), 2));
        Field k = Field.Of(p => Math.Exp(p[0] * p[1]));
        Field field =
            (k * u[Dx])[Dx] + u[Dy.Times(p => Math.Exp(p[0] * p[1]))][Dy] + Field.Tanh(u)[Dx] - Field.Of(Source);
        SolvedEquations solved = Equations
            .For(u)
            .Inside(UnitSquare, field)
            .OnBoundary(UnitSquare, u - Field.Of(Exact))
            .SolveTo(1e-10);
        AtMost(1e-10, ErrorOf(solved[u], Exact, NodeSets.Grid(UnitSquare, 11)));
        Assert.Empty(solved.Warnings);
    }

    [Fact]
    public void Every_function_has_the_slope_that_its_differences_give()
    {
        Field u = Field.Unknown(Disk);
        SolvedEquations none = Equations.For(u).Inside(Disk, u).Solve(1);
        Func<Field, Field>[] functions =
        [
            Field.Exp,
            Field.Log,
            Field.Sqrt,
            Field.Abs,
            Field.Sin,
            Field.Cos,
            Field.Tan,
            Field.Asin,
            Field.Acos,
            Field.Atan,
            Field.Sinh,
            Field.Cosh,
            Field.Tanh,
            f => Field.Pow(f, 2.5),
            f => 2 / f,
            f => f / (1 + X),
        ];
        foreach (Field field in functions.Select(function => function(X * Y)))
        {
            Field sampled = Field.Of(p => none.EvaluateAt(field, p));
            Near(none.EvaluateAt(sampled[Dx * Dy], 0.6, 0.7), none.EvaluateAt(field[Dx][Dy], 0.6, 0.7), 1e-8);
        }
    }

    [Fact]
    public void Mistakes_are_refused()
    {
        (Field u, Field other) = (Field.Unknown(Disk), Field.Unknown(Disk));
        Refused(() => Equations.For(u, u), "different");
        Refused(() => Equations.For(u[Dx]), "Field.Unknown");
        Refused(() => Equations.For(u).Inside(Disk, other), "not one of the unknowns");
        Refused(() => Equations.For(u).Inside(Disk, X), "no unknown");
        Refused(() => Equations.For(u, other).Inside(Disk, u).SolveTo(1e-3), "Unknown 1 is in no equation");
        Refused(() => Equations.For(u).Inside(Disk, Nx * u).SolveTo(1e-3), "Field.Normal");
        Refused(() => Equations.For(u).Inside(Disk, u.Shifted(1)).SolveTo(1e-3), "1 offsets for 2 axes");
        Refused(() => Equations.For(u).Inside(Disk, Field.Eigenvalue * u).SolveTo(1e-3), "Modes");
        Refused(() => Equations.For(u).Inside(Disk, Field.Log(u)).SolveTo(1e-3), "StartingFrom");
        Refused(() => u / 0, "finite");
    }

    private static Field Outward(Field field) => (Nx * field[Dx]) + (Ny * field[Dy]);

    private static (Field Xx, Field Yy, Field Xy) Stresses(Field u, Field v, double nu) =>
        (
            (u[Dx] + (nu * v[Dy])) / (1 - (nu * nu)),
            (v[Dy] + (nu * u[Dx])) / (1 - (nu * nu)),
            (u[Dy] + v[Dx]) / (2 + (2 * nu))
        );
}
