namespace Manual;

internal static class Derivatives
{
    public static void Mixed()
    {
        Nodes nodes = NodeSets.Interior(Domain.Disk(1), 200);
        Nodes inner = NodeSets.Halton(Domain.Disk(0.5), 50);
        Nodes edge = NodeSets.Boundary(Domain.Disk(1), 60).Nodes;
        Nodes points = Nodes.FromColumns([0.5], [0.2]);
        double[] z = nodes.Sample(p => p[0] * p[1]);
        double[] slopes = edge.Column(1);
        double[] perNode = inner.Sample(_ => 0.5);

        Operator op = Operator.Value - 0.1 * Operator.Laplacian + Operator.Partial(0, 1).Times(perNode);
        Problem problem = Problem.Of(
            Condition.Values(nodes, z),
            Condition.Of(Operator.Partial(0), edge, slopes).WithWeight(0.1),
            Condition.Sample(op, inner, p => p[0] * p[1] + 0.5)
        );
        Approximant fit = Pipeline.Fit(problem, 10);

        double[] laplacians = fit.Evaluate(Operator.Laplacian, points);
        DerivativeStack stack = fit.EvaluateDerivatives(points, order: 2); // value, gradient and Hessian in one pass
        double[] mixed = stack.Partial(0, 1);

        Span<double> jet = stackalloc double[3];
        fit.EvaluateAt([0.5, 0.2], order: 1, jet); // value, ∂x, ∂y; allocates nothing

        Claim.Near(0, laplacians[0], 1e-12);
        Claim.Near(1, mixed[0], 1e-12);
        Claim.Near(0.5, jet[2], 1e-13);
    }

    public static void Constraints()
    {
        Nodes nodes = NodeSets.Halton(Domain.Disk(1), 200);
        double[] slopesX = nodes.Column(1);
        double[] slopesY = nodes.Column(0);

        Nodes origin = Nodes.FromColumns([0], [0]);
        Problem surface = Problem.Of(
            Condition.Of(Operator.Partial(0), nodes, slopesX),
            Condition.Of(Operator.Partial(1), nodes, slopesY),
            Condition.Values(origin, [100]).AsExact()
        );

        Claim.Near(100.1, Pipeline.Fit(surface, 6).EvaluateAt(0.5, 0.2), 1e-12);
    }
}
