using static Mvga.Properties.Pdes.Posed;

namespace Mvga.Properties.Pdes;

public class NonlinearTests
{
    [Fact]
    public void Bratus_equation_has_two_solutions_then_none()
    {
        Domain rod = Domain.Interval(0, 1);
        Field u = Field.Unknown(rod);
        Equations Bratu(double heat) => Equations.For(u).Inside(rod, u[Dxx] + (heat * Field.Exp(u))).OnBoundary(rod, u);

        // The middle value is 2 log cosh(θ/4), where θ = √2 cosh(θ/4).
        Near(0.140539214400472, Bratu(1).SolveTo(1e-12)[u].EvaluateAt(0.5), 1e-13);
        Near(4.09146724618926, Bratu(1).StartingFrom(u, 16 * X * (1 - X)).SolveTo(1e-12)[u].EvaluateAt(0.5), 1e-11);
        Assert.Contains("did not converge", Assert.Single(Bratu(3.6).SolveTo(1e-9).Warnings).Message);
        Assert.Contains("did not converge", Assert.Single(Bratu(3.6).Solve(20).Warnings).Message);
    }

    [Fact]
    public void Bratus_equation_on_a_square_reports_progress_and_can_be_cancelled()
    {
        Field u = Field.Unknown(UnitSquare);
        Equations bratu = Equations
            .For(u)
            .Inside(UnitSquare, u[Operator.Laplacian] + (6 * Field.Exp(u)))
            .OnBoundary(UnitSquare, u);
        Near(0.79710906275, bratu.SolveTo(1e-8)[u].EvaluateAt(0.5, 0.5), 1e-8);

        using var source = new CancellationTokenSource();
        FitOptions options = FitOptions
            .Default.WithCancellation(source.Token)
            .WithProgress(new CancelsAt("Newton", source));
        Assert.ThrowsAny<OperationCanceledException>(() => bratu.SolveTo(1e-8, options));
    }

    [Fact]
    public void Carriers_and_Blasiuss_equations_have_their_known_values()
    {
        Field u = Field.Unknown(Cube(1));
        SolvedEquations carrier = Equations
            .For(u)
            .Inside(Cube(1), (0.01 * u[Dxx]) + (2 * (1 - (X * X)) * u) + (u * u) - 1)
            .OnBoundary(Cube(1), u)
            .StartingFrom(u, 2 * ((X * X) - 1))
            .SolveTo(1e-10);
        Near(-2.40210471808566, carrier[u].EvaluateAt(0), 1e-10);

        Domain layer = Domain.Interval(0, 15);
        Field f = Field.Unknown(layer);
        SolvedEquations blasius = Equations
            .For(f)
            .Inside(layer, (2 * f[Dxx][Dx]) + (f * f[Dxx]))
            .At([0], f)
            .At([0], f[Dx])
            .At([15], f[Dx] - 1)
            .SolveTo(1e-10);
        Near(0.33205733621519630, blasius.EvaluateAt(f[Dxx], 0), 1e-11);
        Assert.Empty(carrier.Warnings.Concat(blasius.Warnings));
    }

    /// <summary>Scherk's surface is minimal.</summary>
    [Fact]
    public void An_equation_may_be_nonlinear_in_its_highest_derivatives()
    {
        Field u = Field.Unknown(Disk);
        Field area = Field.Sqrt(1 + (u[Dx] * u[Dx]) + (u[Dy] * u[Dy]));
        static double Scherk(double[] p) => Math.Log(Math.Cos(p[1]) / Math.Cos(p[0]));
        SolvedEquations film = Equations
            .For(u)
            .Inside(Disk, (u[Dx] / area)[Dx] + (u[Dy] / area)[Dy])
            .OnBoundary(Disk, u - Field.Of(Scherk))
            .SolveTo(1e-8);
        AtMost(1e-8, ErrorOf(film[u], Scherk, NodeSets.Halton(Disk, 200)));
    }

    private sealed class CancelsAt(string stage, CancellationTokenSource source) : IProgress<FitProgress>
    {
        public void Report(FitProgress value)
        {
            if (value.Stage == stage)
            {
                source.Cancel();
            }
        }
    }
}
