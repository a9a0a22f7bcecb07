using System.Collections.Immutable;
using Mvga.Pdes;
using Mvga.Pdes.Fields;
using Mvga.Pdes.Modes;
using Mvga.Pdes.Solving;

namespace Mvga;

/// <summary>Unknown functions, each on a domain of its own, and the fields of them that must be zero.</summary>
/// <remarks>Immutable: every method returns a new one. The fields may be nonlinear.</remarks>
public sealed class Equations
{
    private readonly Statement _statement;

    private Equations(Statement statement) => _statement = statement;

    /// <summary>Starts a problem for some results of <see cref="Field.Unknown"/>, all of one dimension.</summary>
    public static Equations For(params Field[] unknowns)
    {
        ArgumentNullException.ThrowIfNull(unknowns);
        Unknown[] own = [.. unknowns.OfType<Unknown>().Distinct()];
        Require.That(
            own.Length > 0 && own.Length == unknowns.Length,
            $"Equations.For takes one or more different results of Field.Unknown."
        );
        Array.ForEach(own, unknown => Require.SameDimension(unknown.Domain.Dimension, own[0].Domain.Dimension));
        return new Equations(new Statement(own) { OpenParts = [_ => true] });
    }

    /// <summary>The field is zero all over a domain.</summary>
    public Equations Inside(Domain domain, Field field) => With(new Rule("equation", field, RuleKind.Inside, domain));

    /// <summary>The field is zero on the boundary of any domain, which may be an interface between unknowns.</summary>
    /// <param name="domain">Gives the boundary, and <see cref="Field.Normal"/>.</param>
    /// <param name="field">What is zero there.</param>
    /// <param name="where">Selects a part of the boundary.</param>
    public Equations OnBoundary(Domain domain, Field field, Func<double[], bool>? where = null) =>
        With(new Rule("boundary condition", field, RuleKind.Boundary, domain) { Where = where });

    /// <summary>The field is zero at one point.</summary>
    public Equations At(double[] point, Field field) =>
        With(new Rule("point condition", field, RuleKind.Points, DomainOf(field)) { Nodes = Nodes.FromRows([point]) });

    /// <summary>The integral of the field over a domain has a value.</summary>
    public Equations Integral(Domain domain, Field field, double value) =>
        With(new Rule("integral", field, RuleKind.Inside, domain) { Integral = value });

    /// <summary>The integral of the field over a boundary, or over the part that a test selects, has a value.</summary>
    public Equations BoundaryIntegral(Domain domain, Field field, double value, Func<double[], bool>? where = null) =>
        With(new Rule("boundary integral", field, RuleKind.Boundary, domain) { Integral = value, Where = where });

    /// <summary>
    /// The field was measured at some nodes. It meets the values as well as the other conditions allow.
    /// </summary>
    /// <param name="field">What was measured.</param>
    /// <param name="nodes">Where.</param>
    /// <param name="values">One for each node.</param>
    /// <param name="weights">One for each node, such as 1/σ, to compare it with all other measurements.</param>
    public Equations Measured(Field field, Nodes nodes, IEnumerable<double> values, IEnumerable<double>? weights = null)
    {
        Condition data = Condition.Values(nodes, values);
        Require.That(nodes.Count > 0, $"A measurement needs at least one node.");
        return With(
            new Rule("measurements", field - Known.From(data.DataArray), RuleKind.Measured, DomainOf(field))
            {
                Nodes = nodes,
                Weights = [.. data.WithWeights(weights ?? data.Weights).Weights],
            }
        );
    }

    /// <summary>Where the steps for a nonlinear problem start, if not at zero. It chooses among solutions.</summary>
    public Equations StartingFrom(Field unknown, Field guess)
    {
        ArgumentNullException.ThrowIfNull(guess);
        Require.That(!guess.Unknowns.Any(), $"A guess cannot depend on an unknown.");
        Field[] guesses = [.. _statement.Guesses];
        guesses[_statement.IndexOf(unknown)] = guess;
        return new Equations(_statement with { Guesses = guesses });
    }

    /// <summary>
    /// Solves to a tolerance, with polynomials of rising degree, singular terms at holes and corners, and pieces on a
    /// line.
    /// </summary>
    /// <remarks>If the tolerance cannot be met, or no solution is found, the best is returned with a warning.</remarks>
    /// <param name="tolerance">The largest error wanted, relative to the size of each unknown.</param>
    /// <param name="options">For threads, progress and cancellation.</param>
    public SolvedEquations SolveTo(double tolerance, FitOptions? options = null) =>
        new(_statement, Search.To(_statement, tolerance, options));

    /// <summary>
    /// Solves with a polynomial of one total degree for each unknown, as noisy measurements call for.
    /// </summary>
    public SolvedEquations Solve(int degree, FitOptions? options = null) =>
        new(_statement, Search.At(_statement, degree, options));

    /// <summary>
    /// The values of <see cref="Field.Eigenvalue"/> at which the equations have a solution other than zero, from the
    /// least in size up and each as often as it occurs.
    /// </summary>
    /// <remarks>The fields must be linear in the unknowns and in the eigenvalue, with zero data.</remarks>
    /// <param name="count">How many, up to 100.</param>
    /// <param name="tolerance">The largest relative error wanted. A mode that misses it has a warning.</param>
    /// <param name="options">For threads, progress and cancellation.</param>
    public ImmutableArray<Mode> Modes(int count, double tolerance = 1e-9, FitOptions? options = null) =>
        ModesNear(0, count, tolerance, options);

    /// <summary>Like <see cref="Modes"/>, from the nearest to a value on.</summary>
    public ImmutableArray<Mode> ModesNear(
        double value,
        int count,
        double tolerance = 1e-9,
        FitOptions? options = null
    ) => ModeSearch.Run(_statement, value, count, tolerance, options);

    /// <summary>Like <see cref="Modes"/>, from the lowest up, be it negative.</summary>
    public ImmutableArray<Mode> LowestModes(int count, double tolerance = 1e-9, FitOptions? options = null) =>
        ModeSearch.Run(_statement, null, count, tolerance, options);

    /// <summary>The numbers of unknowns and of conditions.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{_statement.Rules.Length} conditions on {_statement.Unknowns.Length} unknowns");

    private Domain DomainOf(Field field)
    {
        ArgumentNullException.ThrowIfNull(field);
        Unknown[] unknowns = [.. field.Unknowns];
        Require.That(unknowns.Length > 0, $"A condition depends on no unknown.");
        Array.ForEach(unknowns, unknown => _statement.IndexOf(unknown));
        return unknowns[0].Domain;
    }

    private Equations With(Rule rule)
    {
        _ = DomainOf(rule.Field);
        Require.SameDimension(rule.Nodes?.Dimension ?? rule.Domain.Dimension, _statement.Dimension);
        Require.That(double.IsFinite(rule.Integral ?? 0), $"The integral is {rule.Integral}; it must be finite.");
        return new Equations(_statement.With(rule));
    }
}
