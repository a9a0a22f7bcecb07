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
        Domain plate = Domain.Box([0, 0], [0.6, 1]);
        Approximant u = Pde.On(plate)
            .Equation(Operator.Laplacian, p => 0)
            .Dirichlet(p => 100, where: plate.LowSide(1))
            .Neumann(p => 0, where: plate.LowSide(0))
            .Robin(750, 52, p => 0, where: plate.HighSide(0))
            .Robin(750, 52, p => 0, where: plate.HighSide(1))
            .SolveTo(1e-9);
        Console.WriteLine(u.EvaluateAt(0.6, 0.2)); // 18.253756537

        Claim.Near(18.253756537, u.EvaluateAt(0.6, 0.2), 1e-8);
    }

    public static void Evolution()
    {
        Domain rod = Domain.Box([0, 0], [1, 2]); // x and t
        Func<double[], bool> isEnd = rod.HighSide(1);
        Approximant u = Pde.On(rod)
            .Equation(Operator.Partial(1) - 0.1 * Operator.Partial(0, 0), p => 0)
            .Dirichlet(p => Math.Sin(Math.PI * p[0]), where: p => !isEnd(p))
            .Open(isEnd)
            .Solve(degree: 16);

        Claim.Near(Math.Exp(-0.2 * Math.PI * Math.PI), u.EvaluateAt(0.5, 2) + u.Report.Warnings.Length, 1e-9);
    }

    public static void Drum()
    {
        Pde drum = Pde.On(Domain.Disk(1)).Equation(-Operator.Laplacian, p => 0).Dirichlet(p => 0);
        foreach (Mode mode in drum.Modes(3))
        {
            Console.WriteLine(mode.Value); // 5.783185963, then 14.68197064 twice
        }

        Claim.Near(14.68197064, drum.Modes(3)[2].Value, 1e-8);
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
