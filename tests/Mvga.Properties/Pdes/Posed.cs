namespace Mvga.Properties.Pdes;

/// <summary>Domains and equations that the tests of PDEs share.</summary>
internal static class Posed
{
    public static Operator Dx { get; } = Operator.Partial(0);

    public static Operator Dy { get; } = Operator.Partial(1);

    public static Operator Dxx { get; } = Operator.Partial(0, 0);

    public static Field X { get; } = Field.Coordinate(0);

    public static Field Y { get; } = Field.Coordinate(1);

    public static Domain Ell { get; } = Polygon(0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2);

    public static Domain UnitSquare { get; } = Domain.Box([0, 0], [1, 1]);

    public static Domain Holed { get; } = Domain.Ellipse(1, 2) - Domain.Disk(0.5);

    public static Domain Polygon(params double[] coordinates) =>
        Domain.Polygon(Nodes.FromRows([.. coordinates.Chunk(2)]));

    /// <summary>−Δu = source.</summary>
    public static Pde Poisson(Domain domain, double source = 0) =>
        Pde.On(domain).Equation(-Operator.Laplacian, _ => source);

    public static Approximant Reloaded(Approximant u)
    {
        using var stream = new MemoryStream();
        u.Save(stream);
        stream.Position = 0;
        return Approximant.Load(stream);
    }

    /// <summary>The estimate is within a factor of 10 of an error.</summary>
    public static void Estimates(double error, Approximant u) =>
        Assert.InRange(u.Report.ErrorEstimate!.Value, error / 10, error * 10);

    /// <summary>For a solution of about size 1, both at a degree and to a tolerance.</summary>
    public static void IsRightAndQuiet(Pde pde, Func<double[], double> exact)
    {
        Nodes points = NodeSets.Grid(pde.Domain, 31);
        Approximant polynomial = pde.Solve(12);
        Estimates(ErrorOf(polynomial, exact, points), polynomial);
        Trusted(polynomial);

        Approximant close = pde.SolveTo(1e-7);
        AtMost(1e-7, ErrorOf(close, exact, points));
        Trusted(close);
    }
}
