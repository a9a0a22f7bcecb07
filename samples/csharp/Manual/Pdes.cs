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

    public static void Nonlinear()
    {
        Domain square = Domain.Box([0, 0], [1, 1]);
        Field u = Field.Unknown(square);
        SolvedEquations solved = Equations
            .For(u)
            .Inside(square, u[Operator.Laplacian] + 6 * Field.Exp(u))
            .OnBoundary(square, u)
            .SolveTo(1e-9);
        Console.WriteLine(solved[u].EvaluateAt(0.5, 0.5)); // 0.79710906

        Claim.Near(0.79710906275, solved[u].EvaluateAt(0.5, 0.5), 1e-8);
    }

    public static void Materials()
    {
        Operator dx = Operator.Partial(0);
        Operator dy = Operator.Partial(1);
        Field Outward(Field f) => Field.Normal(0) * f[dx] + Field.Normal(1) * f[dy];

        Domain core = Domain.Disk(2);
        Domain wire = Domain.Disk(3);
        Field inner = Field.Unknown(core);
        Field outer = Field.Unknown(wire - core);
        SolvedEquations heat = Equations
            .For(inner, outer)
            .Inside(core, 101 * inner[Operator.Laplacian] + 5)
            .Inside(wire - core, outer[Operator.Laplacian])
            .OnBoundary(core, inner - outer)
            .OnBoundary(core, 101 * Outward(inner) - 11 * Outward(outer))
            .OnBoundary(wire, 11 * Outward(outer) + 7 * outer)
            .SolveTo(1e-9);
        Console.WriteLine(heat[inner].EvaluateAt(0, 0)); // 0.894300070

        Claim.Near(0.894300070420221, heat[inner].EvaluateAt(0, 0), 1e-9);
    }

    public static void Velocities()
    {
        Domain tank = Domain.Disk(1);
        Nodes probes = NodeSets.Halton(tank, 200);
        double[] east = probes.Sample(p => Math.Sin(p[1]) + 0.01 * Math.Sin(999 * p[0]));
        double[] north = probes.Sample(p => p[0] * p[0] + 0.01 * Math.Sin(999 * p[1]));

        Field u = Field.Unknown(tank);
        Field v = Field.Unknown(tank);
        SolvedEquations flow = Equations
            .For(u, v)
            .Inside(tank, u[Operator.Partial(0)] + v[Operator.Partial(1)])
            .Measured(u, probes, east)
            .Measured(v, probes, north)
            .Solve(degree: 5);

        Claim.Near(Math.Sin(0.5), flow[u].EvaluateAt(0, 0.5) + flow.Warnings.Length, 0.01);
    }

    public static void Mathieu()
    {
        Operator dx = Operator.Partial(0);
        Domain period = Domain.Interval(0, 2 * Math.PI);
        Field u = Field.Unknown(period);
        Mode lowest = Equations
            .For(u)
            .Inside(period, u[dx][dx] + (Field.Eigenvalue - 4 * Field.Cos(2 * Field.Coordinate(0))) * u)
            .At([0], u - u.Shifted(2 * Math.PI))
            .At([0], u[dx] - u[dx].Shifted(2 * Math.PI))
            .LowestModes(3)[0];
        Console.WriteLine(lowest.Value); // -1.513956885

        Claim.Near(-1.513956885056520, lowest.Value, 1e-9);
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
