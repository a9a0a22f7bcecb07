using System.Collections.Immutable;
using Xunit.Abstractions;
using static Mvga.Properties.Pdes.Posed;

namespace Mvga.Properties.Pdes;

public class ModeTests(ITestOutputHelper output)
{
    private const double PiSquared = Math.PI * Math.PI;

    private static Dictionary<string, (Pde Pde, double[] Values)> Spectra =>
        new()
        {
            ["L"] = (Poisson(Ell).Dirichlet(_ => 0), [9.639723844022, 15.197251926454, 19.739208802179]),

            // The squares of the zeros of Bessel functions.
            ["disk"] = (
                Poisson(Disk).Dirichlet(_ => 0),
                [5.783185962947, 14.681970642124, 14.681970642124, 26.374616427163, 26.374616427163, 30.471262343662]
            ),

            // From the first zero in q of the modified Mathieu function Ce₀, in 25-digit arithmetic.
            ["ellipse"] = (Poisson(Domain.Ellipse(2, 1)).Dirichlet(_ => 0), [3.566726602928869]),
            ["insulated square"] = (
                Poisson(UnitSquare.Rotated(1).Moved(5, 5)).Neumann(_ => 0),
                [0, PiSquared, PiSquared, 2 * PiSquared, 4 * PiSquared, 4 * PiSquared]
            ),
            ["square, with both signs"] = (
                Pde.On(UnitSquare).Equation(Operator.Laplacian + (45 * Operator.Value), _ => 0).Dirichlet(_ => 0),
                [45 - (5 * PiSquared), 45 - (5 * PiSquared), 45 - (2 * PiSquared), 45 - (8 * PiSquared)]
            ),
            ["string with a drift and a stiff bed"] = (
                Pde.On(Domain.Interval(0, Math.PI))
                    .Equation((2 * Operator.Partial(0)) + (1000 * Operator.Value) - Operator.Laplacian, _ => 0)
                    .Dirichlet(_ => 0),
                [.. Enumerable.Range(1, 12).Select(k => 1001.0 + (k * k))]
            ),
        };

    public static TheoryData<string> Names => [.. Spectra.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Eigenvalues_come_in_order_of_size_with_their_multiplicity(string name)
    {
        (Pde pde, double[] values) = Spectra[name];
        ImmutableArray<Mode> modes = pde.Modes(values.Length);
        output.AtMost(1e-8, LargestError(values, modes.Select(mode => mode.Value)));
        foreach ((Mode mode, double value) in modes.Zip(values))
        {
            // The references have twelve decimals.
            AtMost((10 * mode.ErrorEstimate) + 1e-12, Math.Abs(mode.Value - value));
            Trusted(mode.Function);
        }
    }

    [Fact]
    public void A_double_eigenvalue_has_two_independent_eigenfunctions()
    {
        ImmutableArray<Mode> modes = Poisson(UnitSquare).Dirichlet(_ => 0).Modes(3);
        static double Wave(int m, int n, double[] p) => Math.Sin(m * Math.PI * p[0]) * Math.Sin(n * Math.PI * p[1]);
        double[] Parts(Mode mode) => [mode.Function.EvaluateAt(0.25, 0.5), mode.Function.EvaluateAt(0.5, 0.25)];
        foreach (Mode mode in modes[1..])
        {
            double[] parts = Parts(mode);
            AtMost(
                1e-8,
                ErrorOf(
                    mode.Function,
                    p => (parts[0] * Wave(2, 1, p)) + (parts[1] * Wave(1, 2, p)),
                    NodeSets.Grid(UnitSquare, 9)
                )
            );
        }

        Near(0, Vectors.Dot(Parts(modes[1]), Parts(modes[2])), 0.02);
        Near(1, modes[0].Function.EvaluateAt(0.5, 0.5), 0.02);
    }

    [Fact]
    public void Narrow_and_square_wells_keep_their_states()
    {
        const double K = 500;
        static Pde Well(double stiffness, Func<double, double> potential) =>
            Pde.On(Cube(1))
                .Equation(Operator.Value.Times(p => potential(p[0])) - (stiffness * Dxx), _ => 0)
                .Dirichlet(_ => 0);

        Near(
            1,
            Well(1, x => (K * K) + 1 - (2 * Math.Pow(K / Math.Cosh(K * (x - 0.123)), 2))).Modes(1, 1e-3)[0].Value,
            1e-3
        );
        Near(0.0914809982285168, Well(0.007, x => Math.Abs(x - 0.05) < 0.25 ? 1.5 : 0).Modes(1)[0].Value, 1e-10);

        // The well of Pöschl and Teller has the states −(nk)², for n from 3 down.
        Pde deep = Well(1, x => -12 * Math.Pow(20 / Math.Cosh(20 * x), 2));
        Near([-3600, -1600, -400], deep.LowestModes(3).Select(mode => mode.Value), 1e-6);
        Near([-1600, -400], deep.ModesNear(-1100, 2).Select(mode => mode.Value), 1e-6);
    }

    [Fact]
    public void The_lowest_may_be_bound_to_an_end_and_the_nearest_may_be_high()
    {
        Domain rod = Domain.Interval(0, 1);
        Pde leaky = Poisson(rod).Robin(-40, 1, _ => 0, rod.LowSide(0)).Dirichlet(_ => 0, rod.HighSide(0));
        Near(-1600, leaky.LowestModes(2)[0].Value, 1e-6);
        Near(
            [2500 * PiSquared, 2401 * PiSquared],
            Poisson(rod).Dirichlet(_ => 0).ModesNear(2490 * PiSquared, 2).Select(mode => mode.Value),
            1e-5
        );
        Refused(() => Pde.On(rod).Equation(Dxx, _ => 0).Dirichlet(_ => 0).LowestModes(1), "none is lowest");
    }

    [Fact]
    public void Many_modes_of_a_string_are_right_and_quiet()
    {
        ImmutableArray<Mode> modes = Poisson(Domain.Interval(0, Math.PI)).Dirichlet(_ => 0).Modes(30);
        Near(Enumerable.Range(1, 30).Select(k => (double)k * k), modes.Select(mode => mode.Value), 1e-7);
        Trusted(modes[^1].Function);
    }

    [Fact]
    public void The_eigenvalue_may_have_a_weight_a_period_or_a_place_on_the_boundary()
    {
        Domain span = Domain.Interval(1, Math.E);
        Field u = Field.Unknown(span);
        Equations euler = Equations
            .For(u)
            .Inside(span, (X * u[Dx])[Dx] + (Field.Eigenvalue * u / X))
            .OnBoundary(span, u);
        Near([PiSquared, 4 * PiSquared], euler.Modes(2).Select(mode => mode.Value), 1e-8);

        Domain period = Domain.Interval(0, Math.Tau);
        Field v = Field.Unknown(period);
        Equations mathieu = Equations
            .For(v)
            .Inside(period, v[Dxx] + ((Field.Eigenvalue - (4 * Field.Cos(2 * X))) * v))
            .At([0], v - v.Shifted(Math.Tau))
            .At([0], v[Dx] - v[Dx].Shifted(Math.Tau));
        Near(
            [-1.513956885056520, -1.390676501225323, 2.379199880488686],
            mathieu.LowestModes(3).Select(mode => mode.Value),
            1e-9
        );

        Field w = Field.Unknown(Disk);
        Equations steklov = Equations
            .For(w)
            .Inside(Disk, w[Operator.Laplacian])
            .OnBoundary(Disk, (X * w[Dx]) + (Y * w[Dy]) - (Field.Eigenvalue * w));
        Near([0, 1, 1, 2], steklov.Modes(4).Select(mode => mode.Value), 1e-9);
    }

    [Fact]
    public void The_corners_of_a_clamped_plate_do_not_hold_its_eigenvalue_back()
    {
        Pde plate = Pde.On(UnitSquare)
            .Equation(Operator.Laplacian * Operator.Laplacian, _ => 0)
            .Dirichlet(_ => 0)
            .Neumann(_ => 0);
        Mode first = plate.Modes(1, 1e-7)[0];
        Near(1294.93397959, first.Value, 1.3e-4);
        Trusted(first.Function);
    }

    [Fact]
    public void What_is_no_real_eigenproblem_is_refused()
    {
        Operator swirl = Operator.Partial(0).Times(p => p[1]) - Operator.Partial(1).Times(p => p[0]);
        Refused(
            () => Pde.On(Disk).Equation(swirl - Operator.Laplacian, _ => 0).Dirichlet(_ => 0).Modes(3),
            "not real",
            "14.682 ± 1i"
        );
        Refused(() => Poisson(Disk, 1).Dirichlet(_ => 0).Modes(1), "zero data", "source");
        Refused(() => Poisson(Disk).Dirichlet(_ => 2).Modes(1), "zero data", "Dirichlet condition gives 2");
        Refused(() => Poisson(Disk).Dirichlet(_ => 0, p => p[0] > 0).Modes(1), "50% of the boundary has no condition");
        Refused(() => Pde.On(Disk).Equation(Operator.Partial(0, 1), _ => 0).Dirichlet(_ => 0).Modes(1), "elliptic");
        Refused(() => Poisson(Disk).Dirichlet(_ => 0).Modes(0), "count of modes is 0");
    }
}
