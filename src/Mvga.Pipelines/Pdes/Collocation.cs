namespace Mvga.Pdes;

/// <summary>Gives a PDE nodes and weights for polynomials of one degree.</summary>
internal sealed class Collocation(PdeStatement pde, int degree)
{
    /// <summary>
    /// Nodes inside beyond the multiple of the basis size, so that a low degree is overdetermined too.
    /// </summary>
    private const int SpareNodes = 20;

    private readonly Lazy<GradedNodes> _graded = new(() => new GradedNodes(pde.Domain, degree, pde.Seed));

    private int Dimension => pde.Domain.Dimension;

    /// <summary>The equation, then each boundary condition, then any others.</summary>
    public Problem ToProblem()
    {
        pde.RequireEquation();
        Condition equation = pde.EquationAt(Interior());
        IEnumerable<Condition> onBoundary = pde.Boundary.Select((rule, index) => pde.RuleAt(index, PartOf(rule)));
        Problem weighted = pde.Weights is var (inside, outside)
            ? Problem.Of([
                equation.WithWeight(inside),
                .. onBoundary.Select(condition => condition.WithWeight(outside)),
            ])
            : Balanced(Problem.Of([equation, .. onBoundary]));
        return weighted.And(pde.Further);
    }

    private Nodes Interior()
    {
        int size = PolynomialSpace.TotalDegree(Dimension, degree).Size;
        int perPolynomial = Dimension <= 2 ? 4 : 3;
        return pde.Nodes?.Interior
            ?? _graded.Value.Interior(pde.Counts?.Interior ?? ((perPolynomial * size) + SpareNodes));
    }

    private BoundaryNodes PartOf(BoundaryRule rule)
    {
        if (pde.Nodes is { } given)
        {
            return given.Boundary.Where(rule.Where ?? (_ => true));
        }

        // However small its part, a condition gets enough nodes to hold a polynomial along a curve.
        int count = pde.Counts?.Boundary ?? _graded.Value.BoundaryCount();
        int fewest = pde.Counts is null ? 2 * (degree + 1) : 1;
        return BoundaryNodes.Of(Dimension, _graded.Value.Boundary(count, fewest, rule.Where));
    }

    /// <summary>
    /// Measures every row in the domain's own lengths. A second-order equation then outweighs its boundary conditions
    /// at high degree and holds almost exactly, so that the boundary residual is near the true error and the nodes
    /// matter little. Higher orders would outweigh them by too much for double precision, and are brought down by
    /// powers of the degree.
    /// </summary>
    private Problem Balanced(Problem problem)
    {
        Condition BroughtDown(Condition condition)
        {
            double excess = Math.Pow(Math.Max(degree, 1), Math.Max(condition.Operator.Order - 2, 0));
            return condition.WithWeights(condition.Weights.Select(weight => weight / excess));
        }

        double[] halfWidths = [.. pde.Domain.Low.Zip(pde.Domain.High, (low, high) => (high - low) / 2)];
        return Problem.Of([.. problem.Balanced(halfWidths).Conditions.Select(BroughtDown)]);
    }
}
