namespace Mvga.Workflows.Pdes;

/// <summary>Gives a PDE nodes and weights for one degree.</summary>
internal sealed class Collocation
{
    private readonly PdeStatement _pde;
    private readonly int _degree;
    private readonly Lazy<GradedNodes> _graded;

    public Collocation(PdeStatement pde, int degree)
    {
        (_pde, _degree, _graded) = (
            pde,
            degree,
            new Lazy<GradedNodes>(() => new GradedNodes(pde.Domain, degree, pde.Seed))
        );
        Require.That(pde.Source is not null, $"The PDE has no equation. Give it one with Equation.");
        int size = PolynomialSpace.TotalDegree(pde.Domain.Dimension, degree).Size;
        Nodes interior = pde.Nodes?.Interior
            ?? _graded.Value.Interior(pde.Counts?.Interior ?? (((pde.Domain.Dimension <= 2 ? 4 : 3) * size) + 20));
        Condition[] conditions =
        [
            Sampled("equation", pde.Operator, interior, interior.Sample(pde.Source!)),
            .. pde.Boundary.Select(OnBoundary),
        ];
        Problem = (
            pde.Weights is var (inside, outside)
                ? Problem.Of([.. conditions.Select((condition, i) => condition.WithWeight(i == 0 ? inside : outside))])
                : Balanced(Problem.Of(conditions))
        ).And(pde.Further);
    }

    public Problem Problem { get; }

    private static Condition Sampled(string name, Operator op, Nodes nodes, double[] data)
    {
        int bad = Array.FindIndex(data, value => !double.IsFinite(value));
        Require.That(
            bad < 0,
            $"The data of the {name} is {data[bad]} at {Require.Point(nodes.Row(bad))}; it must be finite."
        );
        return Condition.Of(op, nodes, data).WithName(name);
    }

    /// <summary>
    /// Measures every row in the domain's own lengths. A second-order equation then outweighs its boundary conditions at high
    /// degree and holds almost exactly, so that the boundary residual is near the true error and the nodes matter little.
    /// Higher orders would outweigh them by too much for double precision, and are brought down by powers of the degree.
    /// </summary>
    private Problem Balanced(Problem problem) =>
        Problem.Of([
            .. from condition in problem
                .Balanced([.. _pde.Domain.Low.Zip(_pde.Domain.High, (low, high) => (high - low) / 2)])
                .Conditions
            let excess = Math.Pow(Math.Max(_degree, 1), Math.Max(condition.Operator.Order - 2, 0))
            select condition.WithWeights([.. condition.Weights.Select(weight => weight / excess)]),
        ]);

    private Condition OnBoundary(BoundaryRule rule, int index)
    {
        BoundaryNodes part = _pde.Nodes?.Boundary.Where(rule.Where ?? (_ => true))
            ?? BoundaryNodes.Of(
                _pde.Domain.Dimension,
                _graded.Value.Boundary(
                    _pde.Counts?.Boundary ?? _graded.Value.BoundaryCount(),
                    _pde.Counts is null ? 2 * (_degree + 1) : 1,
                    rule.Where
                )
            );
        Require.That(
            part.Nodes.Count > 0,
            $"Boundary condition {index} selects no point of the boundary. Allow for rounding in its test, as in p[0] < 1e-9."
        );
        string kind = rule.Name ?? "boundary";
        string name =
            _pde.Boundary.Count(other => other.Name == rule.Name) > 1
                ? FormattableString.Invariant($"{kind} condition {index}")
                : $"{kind} condition";
        return Sampled(
            name,
            rule.Operator(part),
            part.Nodes,
            [.. part.Nodes.ToRows().Zip(part.Normals.ToRows(), rule.Data)]
        );
    }
}
