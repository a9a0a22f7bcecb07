using Mvga.Pdes.Fields;

namespace Mvga;

/// <summary>
/// A function of the point that may depend on unknowns, such as <c>u * u[dx] - 0.1 * u[Operator.Laplacian]</c>.
/// <see cref="Equations"/> say where fields are zero.
/// </summary>
/// <remarks>Immutable. Each call of <see cref="Unknown"/> makes an unknown of its own.</remarks>
public abstract partial class Field
{
    private protected Field() { }

    /// <summary>
    /// The λ of <see cref="Equations.Modes"/>, as in <c>u[Operator.Laplacian] + Field.Eigenvalue * u</c>.
    /// </summary>
    public static Field Eigenvalue { get; } = new Constant(sites => sites.Eigenvalue);

    /// <summary>The fields that this one is made of.</summary>
    internal virtual Field[] Parts => [];

    /// <summary>This field and all that it is made of, each once.</summary>
    internal Field[] Tree => field ??= [.. Parts.SelectMany(part => part.Tree).Prepend(this).Distinct()];

    internal IEnumerable<Unknown> Unknowns => Tree.OfType<Unknown>();

    /// <summary>An operator applied to the field, by the rules for sums, products and functions.</summary>
    public Field this[Operator op]
    {
        get
        {
            _ = op.Order;
            return new Applied(_ => op, this);
        }
    }

    /// <summary>A function to be found on a domain.</summary>
    public static Field Unknown(Domain domain)
    {
        _ = domain.Dimension;
        return new Unknown(domain);
    }

    /// <summary>A known function of the point.</summary>
    /// <remarks>
    /// If an operator is applied to it, its derivatives come from differences, which call it a little outside the
    /// domain and give about 12 digits of a slope. A field built from <see cref="Coordinate"/> has exact ones.
    /// </remarks>
    public static Field Of(Func<double[], double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new Sampled((point, _) => function(point));
    }

    /// <summary>A fit or an earlier solution as a known function, with its exact derivatives.</summary>
    public static Field Of(Approximant function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new Known((sites, derivative) => function.Evaluate(Operator.Derivative(derivative), sites.Nodes));
    }

    /// <summary>The coordinate of the point along an axis.</summary>
    public static Field Coordinate(int axis) =>
        new Known(
            (sites, derivative) =>
            {
                double[] coordinates = sites.Nodes.Column(axis);
                bool isSlope = derivative.Order == 1 && derivative[axis] == 1;
                return derivative.Order == 0 ? coordinates : sites.Filled(isSlope ? 1 : 0);
            }
        );

    /// <summary>
    /// A component of the outward unit normal of the domain that is given to <see cref="Equations.OnBoundary"/>.
    /// </summary>
    /// <remarks>An operator takes it for a constant, as it is along the normal and along a straight side.</remarks>
    public static Field Normal(int axis) =>
        new Known((sites, derivative) => derivative.Order == 0 ? sites.Boundary.Normals.Column(axis) : null);

    /// <summary>The field that has one finite value everywhere.</summary>
    public static implicit operator Field(double value)
    {
        Require.That(double.IsFinite(value), $"A number in a field is {value}; it must be finite.");
        return new Constant(_ => value);
    }

    /// <summary>The sum at each point.</summary>
    public static Field operator +(Field left, Field right) => new Sum(Given(left), Given(right));

    /// <summary>The sum at each point.</summary>
    public static Field operator +(Field left, double right) => left + (Field)right;

    /// <summary>The sum at each point.</summary>
    public static Field operator +(double left, Field right) => (Field)left + right;

    /// <summary>The field with its sign reversed.</summary>
    public static Field operator -(Field field) => -1 * field;

    /// <summary>The difference at each point.</summary>
    public static Field operator -(Field left, Field right) => left + -right;

    /// <summary>The difference at each point.</summary>
    public static Field operator -(Field left, double right) => left + -right;

    /// <summary>The difference at each point.</summary>
    public static Field operator -(double left, Field right) => left + -right;

    /// <summary>The product at each point.</summary>
    public static Field operator *(Field left, Field right) => new Multiplied(Given(left), Given(right));

    /// <summary>The product at each point.</summary>
    public static Field operator *(Field left, double right) => left * (Field)right;

    /// <summary>The product at each point.</summary>
    public static Field operator *(double left, Field right) => (Field)left * right;

    /// <summary>The quotient at each point.</summary>
    public static Field operator /(Field left, Field right) => left * Pow(right, -1);

    /// <summary>The quotient at each point.</summary>
    public static Field operator /(Field left, double right) => left * (1 / right);

    /// <summary>The quotient at each point.</summary>
    public static Field operator /(double left, Field right) => (Field)left / right;

    /// <summary>The field at the point plus an offset, which gives periodic conditions.</summary>
    public Field Shifted(params double[] offset) => new Shifted(this, Require.FiniteCopy(offset, "offset"));

    /// <summary>A derivative of the field at some sites, with its slopes in the unknowns; null if it is zero.</summary>
    internal abstract Linearization? At(Sites sites, MultiIndex derivative);

    /// <summary>The field itself at some sites.</summary>
    internal Linearization At(Sites sites) =>
        At(sites, MultiIndex.Zero(sites.Nodes.Dimension)) ?? new Linearization(sites.Filled(0));

    private static Field Given(Field field) => field ?? throw new ArgumentNullException(nameof(field));
}
