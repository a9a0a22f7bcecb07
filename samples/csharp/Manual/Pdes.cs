using Mvga.Plots;

namespace Manual;

internal static class Pdes
{
    public static void Helmholtz()
    {
        Domain domain = Domain.Ellipse(1.5, 1);
        Approximant u = Pde.On(domain)
            .Equation(Operator.Laplacian + 60 * Operator.Value, p => 100 * Math.Exp(p[0] + p[1]))
            .Dirichlet(p => 0)
            .Solve(degree: 40);
        Figure.Field(u, domain).Save("helmholtz.png");

        Console.WriteLine(u.Report);
        Claim.Near(0, u.Report.FreshResiduals[1].Largest + u.Report.Warnings.Length, 1e-8);
    }

    public static void Parts()
    {
        Approximant u = Pde.On(Domain.Box([0, 0], [2, 1]))
            .Equation(Operator.Laplacian.Times(p => 1 + p[0]) + Operator.Partial(0), p => 0)
            .Dirichlet(p => 0, where: p => p[0] < 1e-9)
            .Robin(1, 3, p => 1 + Math.Log(3), where: p => p[0] > 2 - 1e-9)
            .Neumann(p => 0, where: p => p[1] < 1e-9 || p[1] > 1 - 1e-9)
            .Solve(24); // u = ln(1 + x)

        Claim.Near(Math.Log(2), u.EvaluateAt(1, 0.3), 1e-10);
    }

    public static void Functions()
    {
        static double Costly(double[] p) => Math.Sin(3 * p[0] * p[1]);

        Domain crescent = Domain.Disk(1) - Domain.Disk(0.8).Moved(0.5, 0);
        Approximant close = Pipeline.Approximate(crescent, Costly, tolerance: 1e-10);

        PolynomialSpace space = PolynomialSpace.TotalDegree(2, 14);
        Approximant frugal = Pipeline.Fit(Problem.Of(WeightedNodes.Christoffel(crescent, space).Sample(Costly)), space);

        Claim.Near(Costly([-0.6, 0.5]), close.EvaluateAt(-0.6, 0.5), 1e-10);
        Claim.Near(Costly([-0.6, 0.5]), frugal.EvaluateAt(-0.6, 0.5), 1e-6);
    }
}
