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
