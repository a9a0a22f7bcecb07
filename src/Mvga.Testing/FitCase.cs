namespace Mvga.Testing;

/// <summary>How the nodes of a case are laid out, from the mildest to the hardest. Those up to <see cref="Simplex"/> are well conditioned at low degree.</summary>
public enum NodeFamily
{
    /// <summary>A Chebyshev grid on [−1, 1] along each axis.</summary>
    Chebyshev,

    /// <summary>Uniformly random in that cube.</summary>
    Random,

    /// <summary>Uniformly random in the unit ball.</summary>
    Ball,

    /// <summary>Random in a triangle or its like in other dimensions, where the paper's recurrence drifts most.</summary>
    Simplex,

    /// <summary>An evenly spaced grid with just enough points.</summary>
    EvenGrid,

    /// <summary>Random in a thin box that lies askew.</summary>
    ThinBox,

    /// <summary>Far from the origin, with a scale that differs by many powers of ten between the axes.</summary>
    BadlyScaled,

    /// <summary>A few tight clusters.</summary>
    Clusters,

    /// <summary>Random in the cube, and one far away.</summary>
    Outlier,

    /// <summary>On the unit sphere, where some polynomials vanish.</summary>
    Sphere,

    /// <summary>On the unit sphere, rounded to seven digits.</summary>
    RoundedSphere,

    /// <summary>Too few distinct nodes, each many times.</summary>
    Repeated,
}

/// <summary>What is asked at the nodes of a case, from the simplest up.</summary>
public enum ConditionFamily
{
    /// <summary>Values alone.</summary>
    Values,

    /// <summary>Values, with weights that vary from node to node.</summary>
    WeightedValues,

    /// <summary>Values and all first derivatives at the same nodes.</summary>
    Hermite,

    /// <summary>Values at all nodes, and derivatives of the first, second and third order at different ones.</summary>
    Mixed,

    /// <summary>An operator of second order with varying coefficients at all nodes, and values at all nodes with a small weight.</summary>
    VariableOperator,

    /// <summary>First derivatives alone, which leave the constant undetermined.</summary>
    Gradient,
}

/// <summary>The description from which a test problem is built. Equal descriptions build equal problems, so a printed case replays a failure.</summary>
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
        return Problem.Of([
            .. Layouts
                .Conditions(this)
                .Conditions.Select(condition =>
                    condition.WithData(truth.Evaluate(condition.Operator, condition.Nodes))
                ),
        ]);
    }

    /// <summary>Points that are not nodes but lie among them: halfway between some nodes and their nearest neighbours.</summary>
    public Nodes PointsBetweenNodes() => Layouts.Between(Layouts.NodesOf(this));

    /// <summary>The C# expression that makes this case again.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"new FitCase({Dimension}, {Degree}, NodeFamily.{Nodes}, ConditionFamily.{Conditions}, {Seed})"
        );
}
