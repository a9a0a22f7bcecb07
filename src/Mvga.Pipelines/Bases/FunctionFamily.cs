using Mvga.Numerics;

namespace Mvga.Bases;

/// <summary>Functions that the user gave as code, each times a factor that brings it to about 1.</summary>
/// <param name="dimension">The number of variables.</param>
/// <param name="functions">Each gives a derivative, from its orders along the axes and the point.</param>
/// <param name="factors">One for each function.</param>
internal sealed class FunctionFamily(int dimension, Func<MultiIndex, double[], double>[] functions, double[] factors)
    : Family
{
    /// <summary>A call of the user's code is taken to cost as much as this many multiplications.</summary>
    private const double WorkOfCall = 200;

    public override int Dimension => dimension;

    public override int Size => functions.Length;

    public override double Work => WorkOfCall * Size;

    public override bool IsPolynomial => false;

    public override void Write(Block stack, Block points, Jet jet)
    {
        stack.Clear();
        double[] point = new double[dimension];
        foreach ((int plane, MultiIndex derivative) in jet.Derivatives.Index())
        {
            double factorial = derivative.Factorial;
            for (int row = 0; row < points.Rows; row++)
            {
                for (int member = 0; member < Size; member++)
                {
                    // Each call gets the point afresh, in case the last one wrote to it.
                    for (int axis = 0; axis < dimension; axis++)
                    {
                        point[axis] = points[row, axis];
                    }

                    stack[(plane * points.Rows) + row, member] =
                        factors[member] * functions[member](derivative, point) / factorial;
                }
            }
        }
    }
}
