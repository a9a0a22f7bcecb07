using Mvga.Pdes.Fields;

namespace Mvga.Pdes;

/// <summary>
/// What a user chose of the nodes and weights of a polynomial solution. A null leaves it to the builder.
/// </summary>
internal sealed record NodeChoices
{
    public (int Interior, int Boundary)? Counts { get; init; }

    public (Nodes Interior, BoundaryNodes Boundary)? Nodes { get; init; }

    public (double Interior, double Boundary)? Weights { get; init; }
}

/// <summary>
/// Gives one linear equation and its boundary conditions nodes and weights for polynomials of one degree.
/// </summary>
internal sealed class Collocation(Statement statement, NodeChoices choices, int degree, CancellationToken cancellation)
{
    /// <summary>
    /// Nodes inside beyond the multiple of the basis size, so that a low degree is overdetermined too.
    /// </summary>
    private const int SpareNodes = 20;

    private readonly Lazy<GradedNodes> _graded = new(() =>
        new GradedNodes(statement.Unknowns[0].Domain, degree, statement.Seed)
    );

    private int Dimension => statement.Dimension;

    private Domain Domain => statement.Unknowns[0].Domain;

    /// <summary>The equation, then each boundary condition.</summary>
    public Problem ToProblem()
    {
        Rule[] rules = statement.Named().Rules;
        Condition equation = ConditionOf(rules[0], new Sites(Interior(), cancellation));
        Condition[] onBoundary =
        [
            .. rules.Where(rule => rule.IsCondition).Select(rule => ConditionOf(rule, PartOf(rule))),
        ];
        return choices.Weights is var (inside, outside)
            ? Problem.Of([
                equation.WithWeight(inside),
                .. onBoundary.Select(condition => condition.WithWeight(outside)),
            ])
            : Balanced(Problem.Of([equation, .. onBoundary]));
    }

    /// <summary>A rule of a <see cref="Pde"/> is an operator on its unknown, less the data.</summary>
    private static Condition ConditionOf(Rule rule, Sites sites)
    {
        rule.RequireSelects(sites.Nodes.Count);
        Linearization data = rule.Finite(rule.Field.Tree.OfType<Sampled>().Single().At(sites), sites.Nodes);
        return Condition
            .Of(rule.Field.Tree.OfType<Applied>().Single().Operator(sites), sites.Nodes, data.Values)
            .WithName(rule.Name);
    }

    private Nodes Interior()
    {
        int size = PolynomialSpace.TotalDegree(Dimension, degree).Size;
        int perPolynomial = Dimension <= 2 ? 4 : 3;
        return choices.Nodes?.Interior
            ?? _graded.Value.Interior(choices.Counts?.Interior ?? ((perPolynomial * size) + SpareNodes));
    }

    private Sites PartOf(Rule rule)
    {
        if (choices.Nodes is { } given)
        {
            BoundaryNodes part = given.Boundary.Where(rule.Where ?? (_ => true));
            return new Sites(part.Nodes, cancellation) { Normals = part.Normals };
        }

        // However small its part, a condition gets enough nodes to hold a polynomial along a curve.
        int count = choices.Counts?.Boundary ?? _graded.Value.BoundaryCount();
        int fewest = choices.Counts is null ? 2 * (degree + 1) : 1;
        return Sites.On(Dimension, _graded.Value.Boundary(count, fewest, rule.Where), cancellation);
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

        double[] halfWidths = [.. Domain.Low.Zip(Domain.High, (low, high) => (high - low) / 2)];
        return Problem.Of([.. problem.Balanced(halfWidths).Conditions.Select(BroughtDown)]);
    }
}
