using Mvga.Bases;
using Mvga.Numerics;

namespace Mvga.Pdes.Fields;

// The kinds of field. Each gives any derivative of itself from those of its parts, by one rule of calculus.

internal sealed class Unknown(Domain domain) : Field
{
    public Domain Domain => domain;

    internal override Linearization At(Sites sites, MultiIndex derivative)
    {
        Require.SameDimension(sites.Nodes.Dimension, domain.Dimension);
        var slot = new Slot(this, sites.Places, derivative);
        return new Linearization(sites.State(slot), new() { [slot] = sites.Filled(1) });
    }
}

internal sealed class Constant(Func<Sites, double> value) : Field
{
    internal override Linearization? At(Sites sites, MultiIndex derivative) =>
        derivative.Order == 0 ? new Linearization(sites.Filled(value(sites))) : null;
}

/// <summary>A field that knows its own derivatives, or gives null for those that are zero.</summary>
internal sealed class Known(Func<Sites, MultiIndex, double[]?> values) : Field
{
    public static Known From(double[] values) => new((_, _) => values);

    internal override Linearization? At(Sites sites, MultiIndex derivative) =>
        values(sites, derivative) is { } found ? new Linearization(found) : null;
}

/// <summary>A user's function of the point and, on a boundary, of the normal.</summary>
internal sealed class Sampled(Func<double[], double[], double> function) : Field
{
    internal override Linearization At(Sites sites, MultiIndex derivative)
    {
        double AtNode(int node)
        {
            sites.Cancellation.ThrowIfCancellationRequested();
            double[] normal = sites.Normals?.Row(node) ?? [];
            return derivative.Order == 0 || sites.Lengths is null
                ? function(sites.Nodes.Row(node), normal)
                : Differences.Of(point => function(point, normal), sites.Nodes.Row(node), derivative, sites.Lengths);
        }

        if (!sites.Samples.TryGetValue((this, sites.Nodes, derivative), out double[]? values))
        {
            values = [.. Enumerable.Range(0, sites.Nodes.Count).Select(AtNode)];
            sites.Samples[(this, sites.Nodes, derivative)] = values;
        }

        return new Linearization(values);
    }
}

internal sealed class Sum(Field left, Field right) : Field
{
    internal override Field[] Parts => [left, right];

    internal override Linearization? At(Sites sites, MultiIndex derivative) =>
        Linearization.Sum(left.At(sites, derivative), right.At(sites, derivative));
}

internal sealed class Multiplied(Field left, Field right) : Field
{
    internal override Field[] Parts => [left, right];

    /// <summary>Leibniz's rule. A known factor is asked first, since most of its derivatives may be zero.</summary>
    internal override Linearization? At(Sites sites, MultiIndex derivative)
    {
        (Field first, Field second) = left.Unknowns.Any() ? (right, left) : (left, right);
        Linearization? sum = null;
        foreach (MultiIndex part in Jet.Covering(derivative.Dimension, [derivative]).Derivatives)
        {
            MultiIndex rest = Combined(derivative, -1, part);
            if (first.At(sites, part) is { } one && second.At(sites, rest) is { } other)
            {
                double binomial = derivative.Factorial / (part.Factorial * rest.Factorial);
                sum = Linearization.Sum(sum, one.Times(other).Scaled(_ => binomial));
            }
        }

        return sum;
    }

    public static MultiIndex Combined(MultiIndex one, int sign, MultiIndex other) =>
        new([.. one.ToArray().Select((order, axis) => order + (sign * other[axis]))]);
}

/// <summary>A function f of a field g, with the field f′(g).</summary>
internal sealed class Composed(Func<double, double> function, Func<Field, Field> slope, Field inner) : Field
{
    internal override Field[] Parts => [inner];

    /// <summary>The chain rule.</summary>
    internal override Linearization? At(Sites sites, MultiIndex derivative)
    {
        int axis = Array.FindIndex(derivative.ToArray(), order => order > 0);
        if (axis >= 0)
        {
            return (slope(inner) * inner[Operator.Partial(axis)]).At(sites, derivative.Shift(axis, -1));
        }

        Linearization argument = inner.At(sites);
        double[] values = [.. argument.Values.Select(function)];
        if (argument.Slopes.Count == 0)
        {
            return new Linearization(values);
        }

        double[] slopes = slope(Known.From(argument.Values)).At(sites).Values;
        return argument.Scaled(node => slopes[node]) with { Values = values, NonlinearOrder = argument.Order };
    }
}

/// <summary>An operator, which may be made from the normals of the sites, applied to a field.</summary>
internal sealed class Applied(Func<Sites, Operator> op, Field inner) : Field
{
    internal override Field[] Parts => [inner];

    public Func<Sites, Operator> Operator => op;

    /// <summary>On a line, all that depends on an unknown and of which a field takes one more derivative.</summary>
    public static IEnumerable<Field> Differentiated(Field field, Sites sites) =>
        field
            .Tree.OfType<Applied>()
            .Where(applied => applied.Unknowns.Any())
            .SelectMany(applied =>
                Enumerable
                    .Range(0, applied.Operator(sites).Order)
                    .Select(order => (Inner: applied.Parts[0], Order: order))
            )
            .Distinct()
            .Select(part => part.Inner[Mvga.Operator.Derivative(MultiIndex.Of(part.Order))]);

    internal override Linearization? At(Sites sites, MultiIndex derivative)
    {
        Linearization? sum = null;
        foreach (BoundTerm term in op(sites).Bind(sites.Nodes))
        {
            Linearization? next =
                term.PerNode is null || derivative.Order == 0
                    ? inner.At(sites, Multiplied.Combined(derivative, 1, term.Derivative))?.Scaled(term.At)
                    : (Coefficient(sites, term) * inner[Mvga.Operator.Derivative(term.Derivative)]).At(
                        sites,
                        derivative
                    );
            sum = Linearization.Sum(sum, next);
        }

        return sum;
    }

    private Field Coefficient(Sites sites, BoundTerm term) =>
        Of(point => op(sites).Bind(Nodes.FromRows([point])).First(own => own.Derivative == term.Derivative).At(0));
}

internal sealed class Shifted(Field inner, double[] offset) : Field
{
    internal override Field[] Parts => [inner];

    internal override Linearization? At(Sites sites, MultiIndex derivative)
    {
        int dimension = sites.Nodes.Dimension;
        Require.That(
            offset.Length == dimension,
            $"A field is shifted by {offset.Length} offsets for {dimension} axes."
        );
        Nodes Moved(Nodes nodes) => nodes.Map(point => Vectors.Add(point, 1, offset));
        return inner.At(sites with { Nodes = Moved(sites.Nodes), Places = Moved(sites.Places) }, derivative);
    }
}

/// <summary>The jump of a field at each break of a line. Data is read a margin away, clear of its own jump.</summary>
internal sealed class Jump(Field inner, double[] margins) : Field
{
    internal override Field[] Parts => [inner];

    internal override Linearization? At(Sites sites, MultiIndex derivative)
    {
        double[] breaks = sites.Nodes.Columns[0];
        Linearization? Side(int sign, double[] places) =>
            inner
                .At(
                    sites with
                    {
                        Nodes = new([Vectors.Add(breaks, sign, margins)]),
                        Places = new([places]),
                    },
                    derivative
                )
                ?.Scaled(_ => sign);

        return Linearization.Sum(Side(1, breaks), Side(-1, Array.ConvertAll(breaks, Math.BitDecrement)));
    }
}
