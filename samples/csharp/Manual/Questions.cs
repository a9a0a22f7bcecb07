namespace Manual;

internal static class Questions
{
    public static void Integrals()
    {
        Domain domain = Domain.Disk(1);
        Approximant fit = FitOf(p => (p[0] * p[0]) + (p[1] * p[1]), domain, 4);

        double total = fit.Integrate(domain);
        Integral moment = fit.Integrate(Operator.Value.Times(p => p[0] * p[0]), domain);
        Integral flux = fit.IntegrateBoundary(b => Operator.Directional(b.Normals), domain, where: p => p[1] > 0);
        Console.WriteLine($"{flux.Value} ± {flux.ErrorEstimate}, {flux.Warnings.Length} warnings");

        Claim.Near(Math.PI / 2, total, 1e-13);
        Claim.Near(Math.PI / 6, moment, 1e-13);
        Claim.Near(2 * Math.PI, flux, 1e-12);
    }

    public static void Extremes()
    {
        Domain domain = Domain.Disk(1);
        Approximant fit = FitOf(p => p[0] * p[1], domain, 4);

        Extremum least = fit.Minimum(domain);
        double[] point = least.Point;
        bool isProved = least.Value - least.Bound < 1e-9;

        Claim.Near(-0.5, least.Value, 1e-13);
        Claim.Near(0, point[0] + point[1], 1e-7);
        Claim.Near(1, isProved ? 1 : 0, 0);
    }

    public static void Roots()
    {
        Approximant fit = FitOf(p => Math.Sin(p[0]), Domain.Interval(0, 10), 30);

        double[] zeros = [.. fit.Roots(0, 10)];
        double temperature = fit.Roots(0, 1.5, level: 0.5).Single();

        Claim.Near(4, zeros.Length, 0);
        Claim.Near(Math.PI / 6, temperature, 1e-13);
    }

    public static void Sensitivities()
    {
        Approximant fit = FitOf(p => p[0] * p[1], Domain.Box([0, 0], [1, 2]), 2);

        Sensitivity shares = fit.Sensitivity(Domain.Box([0, 0], [1, 2]));
        double alone = shares.FirstOrder[0];
        double together = shares.Pairwise(0, 1);
        double inAll = shares.Total[0];

        Sensitivity asInData = fit.Sensitivity();
        Sensitivity inService = fit.Sensitivity(Distribution.Normal(0.5, 0.1), Distribution.OfData.Within(1, 2));

        Claim.Near(0.5, asInData.Mean, 1e-2);
        Claim.Near(0.75, inService.Mean, 2e-2);
        Claim.Near(3.0 / 7, alone, 1e-13);
        Claim.Near(1.0 / 7, together, 1e-13);
        Claim.Near(4.0 / 7, inAll, 1e-13);
    }

    public static void Deploying()
    {
        Domain domain = Domain.Disk(1);
        Approximant fit = FitOf(p => Math.Sin(p[0] * p[1]), domain, 20);
        Nodes points = NodeSets.Halton(domain, 100);

        CompiledFit quick = fit.Compile(domain, 1e-10);
        double z = quick.EvaluateAt(0.5, 0.2);
        double[] values = quick.Evaluate(points);

        Span<double> gradient = stackalloc double[2];
        double same = quick.EvaluateGradientAt([0.5, 0.2], gradient);
        double[] slopes = quick.EvaluateGradients(points).Partial(0);

        string source = quick.ToC("height", "x", "y"); // double height(double x, double y)

        Claim.Near(Math.Sin(0.1), z, 1e-10);
        Claim.Near(z, same, 0);
        Claim.Near(0.2 * Math.Cos(0.1), gradient[0], 1e-7);
        Claim.Near(fit.Evaluate(points)[9], values[9], 1e-10);
        Claim.Near(fit.Evaluate(Operator.Partial(0), points)[9], slopes[9], 1e-7);
        Claim.Near(1, source.Contains("double height(double x, double y)", StringComparison.Ordinal) ? 1 : 0, 0);
    }

    private static Approximant FitOf(Func<double[], double> function, Domain domain, int degree)
    {
        Nodes nodes = NodeSets.Halton(domain, 1000).Concat(NodeSets.Boundary(domain, 100).Nodes);
        return Pipeline.Fit(Problem.Of(Condition.Sample(Operator.Value, nodes, function)), degree);
    }
}
