using System.Collections.Immutable;
using Mvga.Driver;
using Mvga.Pdes;
using Mvga.Pdes.Estimation;
using Mvga.Pdes.Features;
using Mvga.Pdes.Fields;
using Mvga.Pdes.Modes;
using Mvga.Pdes.Solving;

namespace Mvga;

/// <summary>A linear differential equation on a domain, with boundary conditions.</summary>
/// <remarks>
/// The case of <see cref="Equations"/> with one unknown. Immutable: every method returns a new one. A condition holds
/// on the part of the boundary that its <c>where</c> selects, or on all of it. Where parts overlap, all their
/// conditions hold, as a clamped plate needs.
/// </remarks>
public sealed class Pde
{
    /// <summary>
    /// An exact condition outweighs the rest by this, so it misses by their residual over its square.
    /// </summary>
    private const double ExactWeight = 1e4;

    private readonly Statement _statement;
    private readonly NodeChoices _choices;
    private readonly Condition[] _further;

    private Pde(Statement statement, NodeChoices choices, Condition[] further)
    {
        _statement = statement;
        _choices = choices;
        _further = further;
    }

    /// <summary>The region in which the equation holds.</summary>
    public Domain Domain => U.Domain;

    private Unknown U => _statement.Unknowns[0];

    private Rule? OwnEquation => Array.Find(_statement.Rules, rule => rule.IsEquation);

    private Statement Complete =>
        OwnEquation is null
            ? throw new ArgumentException("The PDE has no equation. Give it one with Equation.")
            : _statement;

    /// <summary>Starts a problem on a domain. It needs an <see cref="Equation"/> before it can be solved.</summary>
    public static Pde On(Domain domain)
    {
        return new Pde(new Statement([(Unknown)Field.Unknown(domain)]) { HasAbsoluteWeights = true }, new(), []);
    }

    /// <summary>
    /// Inside the domain, the operator applied to u equals the source. Give varying coefficients as functions, with
    /// <see cref="Operator.Times(Func{double[], double})"/>.
    /// </summary>
    public Pde Equation(Operator op, Func<double[], double> source)
    {
        Require.That(OwnEquation is null, $"The PDE already has an equation, and can have only one.");
        return With(_statement.With(new Rule("equation", U[op] - Field.Of(source), RuleKind.Inside, Domain)));
    }

    /// <summary>On the boundary, u equals a function of the point.</summary>
    public Pde Dirichlet(Func<double[], double> value, Func<double[], bool>? where = null) =>
        Add("Dirichlet", _ => Operator.Value, OfPoint(value), where);

    /// <summary>On the boundary, the outward normal derivative of u equals a function of the point.</summary>
    public Pde Neumann(Func<double[], double> slope, Func<double[], bool>? where = null) =>
        Neumann(OfPoint(slope), where);

    /// <summary>
    /// On the boundary, the outward normal derivative of u equals a function of the point and the outward unit normal.
    /// </summary>
    public Pde Neumann(Func<double[], double[], double> slope, Func<double[], bool>? where = null) =>
        Add("Neumann", NormalDerivative, slope, where);

    /// <summary>On the boundary, a u + b ∂u/∂n equals a function of the point.</summary>
    public Pde Robin(double a, double b, Func<double[], double> data, Func<double[], bool>? where = null) =>
        Robin(a, b, OfPoint(data), where);

    /// <summary>On the boundary, a u + b ∂u/∂n equals a function of the point and the outward unit normal.</summary>
    public Pde Robin(double a, double b, Func<double[], double[], double> data, Func<double[], bool>? where = null)
    {
        Require.That(
            double.IsFinite(a) && double.IsFinite(b) && (a != 0 || b != 0),
            $"The Robin coefficients are {a} and {b}; they must be finite and not both 0."
        );
        return Add("Robin", boundary => (a * Operator.Value) + (b * NormalDerivative(boundary)), data, where);
    }

    /// <summary>Any linear condition on the boundary.</summary>
    /// <param name="op">Makes the operator for some boundary nodes, whose normals it may use.</param>
    /// <param name="data">What the operator should give, from the point and the outward unit normal.</param>
    /// <param name="where">Selects a part of the boundary.</param>
    public Pde Boundary(
        Func<BoundaryNodes, Operator> op,
        Func<double[], double[], double> data,
        Func<double[], bool>? where = null
    ) => Add("boundary", op, data, where);

    /// <summary>
    /// Declares that a part of the boundary needs no condition, as at the end of a time interval or at an outflow.
    /// </summary>
    public Pde Open(Func<double[], bool> where)
    {
        ArgumentNullException.ThrowIfNull(where);
        return With(_statement with { OpenParts = [.. _statement.OpenParts, where] });
    }

    /// <summary>
    /// Adds a condition at nodes of its own, with its own weights: a measurement, or an exact value that pins a pure
    /// Neumann problem.
    /// </summary>
    public Pde And(Condition condition)
    {
        Require.SameDimension(condition.Nodes.Dimension, Domain.Dimension);
        Require.That(
            !condition.IsBound,
            $"A PDE does not support bounds, and the condition {condition.Name} is one. "
                + $"Add it to ToProblem's result, and fit that with Pipeline.Fit."
        );
        Field field = U[condition.Operator] - Known.From(condition.DataArray);
        var rule = new Rule(condition.Name, field, condition.IsExact ? RuleKind.Points : RuleKind.Measured, Domain)
        {
            Nodes = condition.Nodes,
            Weights = [.. condition.Weights.Select(weight => condition.IsExact ? ExactWeight : weight)],
        };
        return new Pde(
            condition.Nodes.Count > 0 ? _statement.With(rule) : _statement,
            _choices,
            [.. _further, condition]
        );
    }

    /// <summary>
    /// Sets how many nodes the builder places. By default it takes a few times what the degree needs.
    /// </summary>
    public Pde WithNodeCounts(int interior, int boundary)
    {
        const int Most = 5_000_000;
        Require.That(
            Math.Min(interior, boundary) >= 1 && Math.Max(interior, boundary) <= Most,
            $"The node counts are {interior} and {boundary}; each must be from 1 to the limit of {Most:N0}."
        );
        return With(_choices with { Counts = (interior, boundary), Nodes = null });
    }

    /// <summary>Uses these nodes in place of the builder's own, which crowd toward edges and corners.</summary>
    public Pde WithNodes(Nodes interior, BoundaryNodes boundary)
    {
        Require.SameDimension(interior.Dimension, Domain.Dimension);
        Require.SameDimension(boundary.Nodes.Dimension, Domain.Dimension);
        return With(_choices with { Nodes = (interior, boundary) });
    }

    /// <summary>
    /// Gives every interior row one weight and every boundary row another. By default each row is divided by the size
    /// that its operator has on the scale of the domain.
    /// </summary>
    public Pde WithWeights(double interior, double boundary)
    {
        Require.Positive(interior, "interior weight");
        Require.Positive(boundary, "boundary weight");
        return With(_choices with { Weights = (interior, boundary) });
    }

    /// <summary>
    /// Places other nodes in the same way. Solving twice with two seeds shows how much the nodes matter.
    /// </summary>
    public Pde WithSeed(int seed) => With(_statement with { Seed = seed });

    /// <summary>
    /// The least-squares problem for a total degree: the equation, then each boundary condition, then any others.
    /// </summary>
    public Problem ToProblem(int degree) => Collocated(degree, default);

    /// <summary>The polynomial that fits <see cref="ToProblem"/> at that degree.</summary>
    /// <remarks>
    /// A second solve gives the report an estimate of the error. There is a warning if that passes 0.7% of the
    /// solution's range, or if the conditions do not determine it.
    /// </remarks>
    public Approximant Solve(int degree, FitOptions? options = null)
    {
        options ??= FitOptions.Default;
        options.RequireSquares("A PDE");
        return Search.Estimated(
            [FitAt(degree, options)],
            () => new Analysis(Complete, options),
            _choices != new NodeChoices()
        )[0];
    }

    /// <summary>
    /// Solves to a tolerance, with polynomials of rising degree and the singular terms of each hole, corner and change
    /// of condition. On a line it splits the interval where one polynomial does not serve.
    /// </summary>
    /// <remarks>
    /// It places and weighs its own nodes. If the tolerance cannot be met, the best solution is returned with a
    /// warning.
    /// </remarks>
    /// <param name="tolerance">The largest error wanted, relative to the size of u.</param>
    /// <param name="options">For threads, progress and cancellation.</param>
    public Approximant SolveTo(double tolerance, FitOptions? options = null) =>
        Search.To(Complete, tolerance, options)[0];

    /// <summary>
    /// The eigenvalues of L u = λ u, from the least |λ| up and each as often as it occurs, with their eigenfunctions.
    /// </summary>
    /// <remarks>
    /// L is the operator of the equation, which must be elliptic and have a real spectrum. The source and all other
    /// data must be zero.
    /// </remarks>
    /// <param name="count">How many, up to 100.</param>
    /// <param name="tolerance">
    /// The largest relative error wanted in an eigenvalue. A mode that misses it has a warning.
    /// </param>
    /// <param name="options">For threads, progress and cancellation.</param>
    public ImmutableArray<Mode> Modes(int count, double tolerance = 1e-9, FitOptions? options = null) =>
        ModesNear(0, count, tolerance, options);

    /// <summary>Like <see cref="Modes"/>, from the nearest to a value on.</summary>
    public ImmutableArray<Mode> ModesNear(
        double value,
        int count,
        double tolerance = 1e-9,
        FitOptions? options = null
    ) => ModeSearch.Run(Eigenproblem(), value, count, tolerance, options);

    /// <summary>Like <see cref="Modes"/>, from the lowest up, be it negative.</summary>
    public ImmutableArray<Mode> LowestModes(int count, double tolerance = 1e-9, FitOptions? options = null) =>
        ModeSearch.Run(Eigenproblem(), null, count, tolerance, options);

    /// <summary>The domain and the number of boundary conditions.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"PDE on {Domain}, with {_statement.Rules.Count(rule => rule.IsCondition)} boundary conditions"
        );

    private static Operator NormalDerivative(BoundaryNodes boundary) => Operator.Directional(boundary.Normals);

    private static Func<double[], double[], double> OfPoint(Func<double[], double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return (point, _) => function(point);
    }

    /// <summary>
    /// Polynomials that too few conditions leave free can overflow. A lower degree then serves to carry the warning.
    /// </summary>
    private Approximant FitAt(int degree, FitOptions options)
    {
        Problem problem = Collocated(degree, options.Cancellation);
        var space = PolynomialSpace.TotalDegree(problem.Dimension, degree);
        if (Fitting.FitUnlessOverflowing(problem, space, options) is { } fit)
        {
            return fit;
        }

        bool lacksConditions = ConditionCount.Of(new Analysis(Complete, options))?.Fault() is not null;
        return lacksConditions && degree > 1 ? FitAt(degree / 2, options) : throw Fitting.Overflow();
    }

    private Pde Add(
        string name,
        Func<BoundaryNodes, Operator> op,
        Func<double[], double[], double> data,
        Func<double[], bool>? where
    )
    {
        ArgumentNullException.ThrowIfNull(op);
        ArgumentNullException.ThrowIfNull(data);
        Field field = new Applied(sites => op(sites.Boundary), U) - new Sampled(data);
        return With(_statement.With(new Rule($"{name} condition", field, RuleKind.Boundary, Domain) { Where = where }));
    }

    private Problem Collocated(int degree, CancellationToken cancellation) =>
        new Collocation(Complete, _choices, degree, cancellation).ToProblem().And(_further);

    private Statement Eigenproblem() =>
        Complete with
        {
            Rules = Array.ConvertAll(_statement.Rules, rule =>
                rule.IsEquation ? rule with { Field = rule.Field - (Field.Eigenvalue * U) } : rule
            ),
        };

    private Pde With(Statement statement) => new(statement, _choices, _further);

    private Pde With(NodeChoices choices) => new(_statement, choices, _further);
}
