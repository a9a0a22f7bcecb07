using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Mvga;

/// <summary>One demand on the polynomial: an operator applied to it equals the data, at each of some nodes.</summary>
/// <remarks>
/// Holds its own copy of everything. Equal when operator, nodes, data, weights, kind (fitted, exact or a bound) and
/// name are. The default is refused.
/// </remarks>
public readonly record struct Condition
{
    private readonly RowBlock? _rows;
    private readonly double[]? _data;
    private readonly string? _name;

    /// <summary>Takes ownership of data that is known to be finite and to fit the rows.</summary>
    internal Condition(RowBlock rows, double[] data, string? name)
    {
        _rows = rows;
        _data = data;
        _name = name;
    }

    /// <summary>
    /// What is applied to the polynomial. Coefficients that were given as functions have been sampled at the nodes.
    /// </summary>
    public Operator Operator => Rows.Operator;

    /// <summary>Where the condition applies; each node makes one row of the least-squares problem.</summary>
    public Nodes Nodes => Rows.Nodes;

    /// <summary>What the operator should give at each node.</summary>
    public ImmutableArray<double> Data => ImmutableCollectionsMarshal.AsImmutableArray(DataArray);

    /// <summary>The factor on the residual at each node; all are 1 unless set.</summary>
    public ImmutableArray<double> Weights =>
        ImmutableCollectionsMarshal.AsImmutableArray(Rows.Weights ?? [.. Enumerable.Repeat(1.0, Rows.Count)]);

    /// <summary>
    /// Whether the condition is a constraint that must hold to rounding, rather than a set of least-squares rows.
    /// </summary>
    public bool IsExact => Rows.IsExact;

    /// <summary>Whether the data is the least that the operator may give.</summary>
    public bool IsLowerBound => Rows.Side == BoundSide.Lower;

    /// <summary>Whether the data is the most that the operator may give.</summary>
    public bool IsUpperBound => Rows.Side == BoundSide.Upper;

    /// <summary>What reports, errors and plots call the condition: its operator, unless it was given a name.</summary>
    public string Name => _name ?? Operator.ToString();

    internal bool IsBound => Rows.Side != BoundSide.None;

    internal RowBlock Rows => _rows ?? throw Uninitialized;

    internal double[] DataArray => _data ?? throw Uninitialized;

    private static ArgumentException Uninitialized =>
        Require.Uninitialized(nameof(Condition), "Condition.Values, Of or Sample");

    /// <summary>The polynomial itself should take these values at the nodes.</summary>
    public static Condition Values(Nodes nodes, IEnumerable<double> values) => Of(Operator.Value, nodes, values);

    /// <summary>The operator applied to the polynomial should give the data at the nodes.</summary>
    public static Condition Of(Operator op, Nodes nodes, IEnumerable<double> data)
    {
        Operator frozen = op.Freeze(nodes);
        var rows = new RowBlock(frozen, nodes, frozen.Bind(nodes), null, IsExact: false);
        return new Condition(rows, CheckedData(data, rows), null);
    }

    /// <summary>
    /// Like <see cref="Of"/>, with the data taken from a function, which is called once for each node, now.
    /// </summary>
    public static Condition Sample(Operator op, Nodes nodes, Func<double[], double> function) =>
        Of(op, nodes, nodes.Sample(function));

    /// <summary>A bound on a whole domain: the operator gives at least this level at every point of it.</summary>
    /// <remarks>
    /// The condition has no nodes. A fit searches the domain for the points at which the bound is broken, and enforces
    /// it there until it finds no more. Any function among the operator's coefficients is called during that search.
    /// </remarks>
    public static Condition AtLeast(Operator op, Domain domain, double level)
    {
        Require.That(double.IsFinite(level), $"The level of the bound is {level}; it must be finite.");
        var none = Nodes.Of(domain.Dimension, []);
        var rows = new RowBlock(op, none, op.Bind(none), null, IsExact: false) { Throughout = (domain, level) };
        return new Condition(rows, [], null).AsLowerBound();
    }

    /// <summary>A bound on a whole domain: the operator gives at most this level at every point of it.</summary>
    /// <remarks>See <see cref="AtLeast"/>.</remarks>
    public static Condition AtMost(Operator op, Domain domain, double level) =>
        AtLeast(op, domain, level).AsUpperBound();

    /// <summary>
    /// The same condition with one positive weight on every residual, in place of any earlier weights. For
    /// measurements, use 1/σ.
    /// </summary>
    public Condition WithWeight(double weight)
    {
        Require.Positive(weight, "weight");
        return WithWeights(Enumerable.Repeat(weight, Rows.Count));
    }

    /// <summary>
    /// The same condition with a positive weight on the residual at each node, in place of any earlier weights. For
    /// measurements, use 1/σ.
    /// </summary>
    public Condition WithWeights(IEnumerable<double> weights)
    {
        double[] copy = Require.FiniteCopy(weights, "weight");
        Require.That(copy.Length == Rows.Count, $"The condition has {copy.Length} weights for {Rows.Count} nodes.");
        int bad = Array.FindIndex(copy, weight => weight <= 0);
        Require.That(
            bad < 0,
            $"The weight at index {bad} is {copy[bad]}; it must be above 0. To ignore a node, leave it out."
        );
        bool areAllOne = Array.TrueForAll(copy, weight => weight == 1);
        return new Condition(Rows with { Weights = areAllOne ? null : copy }, DataArray, _name);
    }

    /// <summary>The same operator, nodes and weights with other data, so that an existing basis can solve it.</summary>
    public Condition WithData(IEnumerable<double> data) => new(Rows, CheckedData(data, Rows), _name);

    /// <summary>
    /// The rows at these positions, in the order given, with their coefficients, data and weights: a training set, for
    /// instance.
    /// </summary>
    public Condition Subset(int[] indices)
    {
        double[] Pick(double[] values) => Array.ConvertAll(indices, row => values[row]);

        Nodes nodes = Nodes.Subset(indices);
        Operator op = Operator.WithFactors(Pick);
        double[]? weights = Rows.Weights is { } all ? Pick(all) : null;
        RowBlock rows = Rows with { Operator = op, Nodes = nodes, Terms = op.Bind(nodes), Weights = weights };
        return new Condition(rows, Pick(DataArray), _name);
    }

    /// <summary>The same condition under a name for reports, errors and plots.</summary>
    public Condition WithName(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new Condition(Rows, DataArray, name);
    }

    /// <summary>
    /// The same condition as a constraint: it holds to rounding, and the other conditions are fitted as well as that
    /// allows.
    /// </summary>
    public Condition AsExact()
    {
        Require.That(Rows.Throughout is null, $"A bound on a whole domain cannot be made exact. Give it nodes.");
        return new Condition(Rows with { IsExact = true, Side = BoundSide.None }, DataArray, _name);
    }

    /// <summary>The same condition as an inequality: at each node the operator gives at least the data.</summary>
    /// <remarks>
    /// On the value that makes a fit positive, on a slope rising, and on a second derivative convex. It holds to
    /// rounding at these nodes, and says nothing of other points, as <see cref="AtLeast"/> does. Its weights have no
    /// effect.
    /// </remarks>
    public Condition AsLowerBound() => AsBound(BoundSide.Lower);

    /// <summary>The same condition as an inequality: at each node the operator gives at most the data.</summary>
    /// <remarks>See <see cref="AsLowerBound"/>.</remarks>
    public Condition AsUpperBound() => AsBound(BoundSide.Upper);

    /// <inheritdoc/>
    public bool Equals(Condition other) =>
        Equals(_rows, other._rows) && Content.Equal(_data, other._data) && _name == other._name;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(_rows, Content.Hash(_data));

    /// <summary>The name and the nodes, such as "Δu at 504 nodes in 2-D".</summary>
    public override string ToString()
    {
        if (_rows is null)
        {
            return "no condition";
        }

        string manner = _rows switch
        {
            { IsExact: true } => "exactly ",
            { Side: BoundSide.Lower } => "bounded below ",
            { Side: BoundSide.Upper } => "bounded above ",
            _ => "",
        };
        return _rows.Throughout is { } whole ? $"{Name} {manner}on {whole.Domain}" : $"{Name} {manner}at {Nodes}";
    }

    /// <summary>A bound on a whole domain, as a bound at some of its points.</summary>
    internal Condition At(Nodes points) =>
        Of(Operator, points, Enumerable.Repeat(Rows.Throughout!.Value.Level, points.Count))
            .AsBound(Rows.Side)
            .WithName(Name);

    private Condition AsBound(BoundSide side) => new(Rows with { IsExact = false, Side = side }, DataArray, _name);

    private static double[] CheckedData(IEnumerable<double> data, RowBlock rows)
    {
        double[] copy = Require.FiniteCopy(data, "data value");
        Require.That(
            copy.Length == rows.Count,
            $"The condition on {rows.Operator} has {copy.Length} data values for {rows.Count} nodes."
        );
        return copy;
    }
}
