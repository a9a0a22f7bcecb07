using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Mvga.Bases.Singular;

namespace Mvga.Pdes.Features;

/// <summary>The terms of the highest order in an operator, at one node. They decide the type of the equation.</summary>
internal sealed class PrincipalPart
{
    /// <summary>A pivot below this share of its diagonal entry is a zero that rounding has disturbed.</summary>
    private const double Degenerate = 1e-12;

    /// <summary>How many directions, besides the axes, a symbol of higher order is tried in.</summary>
    private const int Directions = 32;

    private readonly MultiIndex[] _derivatives;
    private readonly double[] _coefficients;

    public PrincipalPart(BoundTerm[] terms, int node)
    {
        BoundTerm[] highest = Array.FindAll(terms, term => term.Derivative.Order == terms[^1].Derivative.Order);
        _derivatives = Array.ConvertAll(highest, term => term.Derivative);
        _coefficients = Array.ConvertAll(highest, term => term.At(node));
    }

    public double Size => _coefficients.Sum(Math.Abs);

    /// <summary>
    /// +1 if the part is a positive operator, as −Δ and Δ² are; −1 if its negative is; 0 if it is not elliptic.
    /// </summary>
    public int Sign
    {
        get
        {
            if (Order == 0 || Order % 2 == 1)
            {
                return 0;
            }

            var sequence = new Halton(Dimension, seed: 1);
            double[][] directions =
            [
                .. AffineMap.Identity(Dimension).Matrix,
                .. Enumerable.Range(0, Directions).Select(index => sequence[index]),
            ];
            int sign = Math.Sign(Symbol(directions[0]));
            bool isDefinite =
                Order == 2
                    ? Root() is not null
                    : Array.TrueForAll(directions, direction => Math.Sign(Symbol(direction)) == sign);
            if (!isDefinite)
            {
                return 0;
            }

            return Order % 4 == 0 ? sign : -sign;
        }
    }

    private int Order => _derivatives[0].Order;

    private int Dimension => _derivatives[0].Dimension;

    /// <summary>
    /// The linear map of determinant 1 that makes an elliptic part of second order a multiple of the Laplacian.
    /// </summary>
    public AffineMap Isotropic()
    {
        if (Order != 2 || Root() is not { } root)
        {
            return AffineMap.Identity(Dimension);
        }

        root /= Math.Exp(root.Diagonal().Average(Math.Log));
        return new AffineMap(root.Inverse().ToRowArrays(), root.ToRowArrays(), new double[Dimension], 1);
    }

    /// <summary>That map as a complex coordinate about a point of the plane.</summary>
    public LocalPlane PlaneAbout(Complex origin)
    {
        double[][] rows = Isotropic().Matrix;
        return new LocalPlane(origin, new Complex(rows[0][0], rows[1][0]), new Complex(rows[0][1], rows[1][1]));
    }

    /// <summary>Whether the two parts differ only by a factor, up to rounding.</summary>
    public bool IsMultipleOf(PrincipalPart other) =>
        _coefficients
            .Zip(other._coefficients)
            .All(pair => Math.Abs((pair.First / Size) - (pair.Second / other.Size)) <= Degenerate);

    private double Symbol(double[] direction)
    {
        double sum = 0;
        for (int term = 0; term < _derivatives.Length; term++)
        {
            double product = _coefficients[term];
            for (int axis = 0; axis < direction.Length; axis++)
            {
                product *= Math.Pow(direction[axis], _derivatives[term][axis]);
            }

            sum += product;
        }

        return sum;
    }

    /// <summary>
    /// The Cholesky factor of a second-order part or of its negative, or null if neither is definite.
    /// </summary>
    private Matrix<double>? Root()
    {
        Matrix<double> form = Matrix<double>.Build.Dense(Dimension, Dimension);
        for (int term = 0; term < _derivatives.Length; term++)
        {
            int[] axes = [.. _derivatives[term].ToArray().SelectMany((order, axis) => Enumerable.Repeat(axis, order))];
            form[axes[0], axes[1]] += _coefficients[term] / 2;
            form[axes[1], axes[0]] += _coefficients[term] / 2;
        }

        // MathNet's factorization would throw on every hyperbolic equation, and accept a parabolic one by rounding.
        form *= Math.Sign(form[0, 0]);
        Matrix<double> root = Matrix<double>.Build.Dense(Dimension, Dimension);
        for (int column = 0; column < Dimension; column++)
        {
            var remainder = form.Column(column) - (root * root.Row(column));
            if (!(remainder[column] > Degenerate * Math.Abs(form[column, column])))
            {
                return null;
            }

            root.SetColumn(column, remainder / Math.Sqrt(remainder[column]));
        }

        return root;
    }
}
