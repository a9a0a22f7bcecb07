using System.Numerics;

namespace Mvga.Expansions;

/// <summary>A polynomial in powers of a cell's local coordinates, at two operations for each term.</summary>
/// <remarks>
/// The terms form a tree: each is its first variable times its parent. In the order of a <see cref="LowerSet"/> the
/// parent is the latest term of one degree less, so evaluation keeps just one monomial for each degree.
/// A lane of a vector is always one point, so a point has the same value alone and in bulk.
/// </remarks>
internal sealed class PowerSeries
{
    public PowerSeries(Cell cell, MultiIndex[] exponents, double[] coefficients)
    {
        Exponents = exponents;
        Terms = [.. exponents.Zip(coefficients, PowerTerm.Of)];
        Degree = Terms.Max(term => term.Degree);
        Center = cell.Middle;
        Scale = [.. Enumerable.Range(0, cell.Dimension).Select(cell.HalfWidth).Select(half => half > 0 ? 1 / half : 0)];
    }

    public MultiIndex[] Exponents { get; }

    public PowerTerm[] Terms { get; }

    public int Degree { get; }

    /// <summary>A local coordinate is (x − center) × scale.</summary>
    public double[] Center { get; }

    public double[] Scale { get; }

    public int DegreeOf(int axis) => Exponents.Max(term => term[axis]);

    public double Value(ReadOnlySpan<double> point)
    {
        Span<Vector<double>> lanes = stackalloc Vector<double>[point.Length];
        Broadcast(point, lanes);
        return Values(lanes)[0];
    }

    /// <summary>Writes the gradient, and returns the value.</summary>
    public double Gradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Span<Vector<double>> lanes = stackalloc Vector<double>[point.Length];
        Span<Vector<double>> slopes = stackalloc Vector<double>[point.Length];
        Broadcast(point, lanes);
        double value = Gradients(lanes, slopes)[0];
        for (int axis = 0; axis < point.Length; axis++)
        {
            gradient[axis] = slopes[axis][0];
        }

        return value;
    }

    /// <summary>The value at a point in each lane. The points are overwritten.</summary>
    public Vector<double> Values(Span<Vector<double>> points)
    {
        Localize(points);
        Span<Vector<double>> monomials = stackalloc Vector<double>[Degree + 1];
        monomials[0] = Vector<double>.One;
        Vector<double> sum = Vector<double>.Zero;
        foreach (ref readonly PowerTerm term in Terms.AsSpan(1))
        {
            Vector<double> monomial = monomials[term.Degree - 1] * points[term.Axis];
            monomials[term.Degree] = monomial;
            sum += term.Coefficient * monomial;
        }

        return sum + Vector.Create(Terms[0].Coefficient);
    }

    /// <summary>
    /// Writes the gradient at a point in each lane, and returns the values. The points are overwritten.
    /// </summary>
    public Vector<double> Gradients(Span<Vector<double>> points, Span<Vector<double>> gradients)
    {
        Localize(points);
        gradients.Clear();
        Span<OpenTerm> path = stackalloc OpenTerm[Degree + 1];
        path[0] = new OpenTerm(0, Vector<double>.One, Vector.Create(Terms[0].Coefficient));
        int depth = 0;
        foreach (ref readonly PowerTerm term in Terms.AsSpan(1))
        {
            Close(path[(term.Degree - 1)..(depth + 1)], points, gradients);
            depth = term.Degree;
            Vector<double> monomial = path[depth - 1].Monomial * points[term.Axis];
            path[depth] = new OpenTerm(term.Axis, monomial, Vector.Create(term.Coefficient));
        }

        Close(path[..(depth + 1)], points, gradients);
        for (int axis = 0; axis < gradients.Length; axis++)
        {
            gradients[axis] *= Scale[axis];
        }

        return path[0].Cofactor;
    }

    /// <summary>
    /// Folds all but the first term of a path into their parents: Horner's rule, and the product rule.
    /// </summary>
    private static void Close(Span<OpenTerm> path, Span<Vector<double>> points, Span<Vector<double>> gradients)
    {
        for (int depth = path.Length - 1; depth > 0; depth--)
        {
            ref OpenTerm child = ref path[depth];
            ref OpenTerm parent = ref path[depth - 1];
            gradients[child.Axis] += parent.Monomial * child.Cofactor;
            parent.Cofactor += points[child.Axis] * child.Cofactor;
        }
    }

    private static void Broadcast(ReadOnlySpan<double> point, Span<Vector<double>> lanes)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            lanes[axis] = Vector.Create(point[axis]);
        }
    }

    private void Localize(Span<Vector<double>> points)
    {
        for (int axis = 0; axis < points.Length; axis++)
        {
            points[axis] = (points[axis] - Vector.Create(Center[axis])) * Scale[axis];
        }
    }

    /// <summary>A term whose descendants are being added. Their sum with it is monomial × cofactor.</summary>
    private record struct OpenTerm(int Axis, Vector<double> Monomial, Vector<double> Cofactor);
}
