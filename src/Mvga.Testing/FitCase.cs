namespace Mvga.Testing;

/// <summary>
/// The description from which a test problem is built. Equal descriptions build equal problems, so a printed case
/// replays a failure.
/// </summary>
/// <param name="Dimension">The number of variables.</param>
/// <param name="Degree">The total degree.</param>
/// <param name="Nodes">The layout of the nodes.</param>
/// <param name="Conditions">What is asked at them.</param>
/// <param name="Seed">For everything that is random.</param>
public sealed record FitCase(int Dimension, int Degree, NodeFamily Nodes, ConditionFamily Conditions, int Seed)
{
    /// <summary>The polynomials of the case's total degree.</summary>
    public PolynomialSpace Space => PolynomialSpace.TotalDegree(Dimension, Degree);

    /// <summary>The case's problem with random data between −1 and 1, which no polynomial fits.</summary>
    public Problem ToProblem() => Layouts.WithNoise(Layouts.Conditions(this), Seed);

    /// <summary>The case's problem with the data that a polynomial gives.</summary>
    public Problem ToProblem(KnownPolynomial truth)
    {
        ArgumentNullException.ThrowIfNull(truth);
        Condition WithTruth(Condition condition) =>
            condition.WithData(truth.Evaluate(condition.Operator, condition.Nodes));
        return Problem.Of([.. Layouts.Conditions(this).Conditions.Select(WithTruth)]);
    }

    /// <summary>
    /// Points that are not nodes but lie among them: halfway between some nodes and their nearest neighbours.
    /// </summary>
    public Nodes PointsBetweenNodes() => Layouts.Between(Layouts.NodesOf(this));

    /// <summary>The C# expression that makes this case again.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"new FitCase({Dimension}, {Degree}, NodeFamily.{Nodes}, ConditionFamily.{Conditions}, {Seed})"
        );
}
