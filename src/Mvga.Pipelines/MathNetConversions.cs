using MathNet.Numerics.LinearAlgebra;

namespace Mvga;

/// <summary>
/// Copies between Mvga's values and MathNet's. A condition takes a vector of data or weights as it is.
/// </summary>
public static class MathNetConversions
{
    /// <summary>One node for each row of the matrix.</summary>
    public static Nodes ToNodes(this Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return Nodes.FromColumns(matrix.ToColumnArrays());
    }

    /// <summary>One node on a line for each entry of the vector.</summary>
    public static Nodes ToNodes(this Vector<double> vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        return Nodes.FromColumns(vector.ToArray());
    }

    /// <summary>A row for each node and a column for each axis.</summary>
    public static Matrix<double> ToMatrix(this Nodes nodes) => Matrix<double>.Build.DenseOfColumnArrays(nodes.Columns);

    /// <summary>A row for each node and a column for each of <see cref="DerivativeStack.Derivatives"/>.</summary>
    public static Matrix<double> ToMatrix(this DerivativeStack stack) =>
        Matrix<double>.Build.DenseOfColumnArrays(stack.Derivatives.Select(derivative => stack[derivative]));

    /// <summary>Any values, such as those of an evaluation, as a vector.</summary>
    public static Vector<double> ToVector(this IEnumerable<double> values) =>
        Vector<double>.Build.DenseOfEnumerable(values);
}
