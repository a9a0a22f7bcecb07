using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Selection;

/// <summary>The least-squares fits of every degree, from one basis: each takes its first orthonormal members.</summary>
internal sealed class NestedFits
{
    public NestedFits(Orthogonalization orthogonal, RightHandSide data, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Basis = orthogonal.Basis;
        Sizes = orthogonal.LevelEnds;
        Scale = data.Scale;
        Coefficients = Block.Zeros(Basis.Family.Size, Sizes.Length);
        Fixed = new Block[Sizes.Length];
        MeetsConstraints = new bool[Sizes.Length];

        double[] moments = Residuals.Of(orthogonal.Values, data, null, workers).Gradient;
        Block unconstrained = InverseCholesky.Whiten(Basis.Factor, Block.ColumnOf(moments));
        var constraints = new Constraints(Basis, data);
        double dataNorm = data.Norm();
        foreach ((int degree, int size) in Sizes.Index())
        {
            using Scratch.Scope inner = Scratch.Open();
            Block coefficients = Coefficients.Slice(0, size, degree, 1);
            RowScaling.Apply(coefficients, unconstrained.RowRange(0, size), 1, [], Into.Replace);

            Block exactRows = constraints.Rows.ColumnRange(0, size);
            var projection = new Projection(exactRows);
            projection.Enforce(coefficients, constraints.Wanted.Column(0));
            Fixed[degree] = projection.Directions;

            Block missed = constraints.Wanted.Copy();
            Product.Apply(missed, exactRows, coefficients, Into.Subtract);
            int[] conflict = projection.Conflict(missed.Column(0), Math.Max(dataNorm, coefficients.Norm()));
            MeetsConstraints[degree] = conflict.Length == 0;
        }
    }

    public Basis Basis { get; }

    /// <summary>For each degree, the number of members that it takes.</summary>
    public int[] Sizes { get; }

    /// <summary>The number of degrees, from 0.</summary>
    public int Count => Sizes.Length;

    /// <summary>The unit of the coefficients.</summary>
    public double Scale { get; }

    /// <summary>The coefficients of the orthonormal members, with a column for each degree.</summary>
    public Block Coefficients { get; }

    /// <summary>For each degree, orthonormal columns for the directions that exact constraints fix.</summary>
    public Block[] Fixed { get; }

    /// <summary>For each degree, whether its exact constraints can hold.</summary>
    public bool[] MeetsConstraints { get; }

    /// <summary>Whether some polynomials of a degree vanish at the nodes.</summary>
    public bool IsDeficient(int degree) => Sizes[degree] < PolynomialSpace.SizeOf(Basis.Family.Dimension, degree);

    /// <summary>The value of every fit, with a row for each point and a column for each degree.</summary>
    public Block ValuesAt(double[][] points, Workers workers)
    {
        var values = Block.Zeros(points.Length, Count);
        void WriteTile(int first, Block orthonormal)
        {
            Block fitted = orthonormal.Times(Coefficients, Workers.Serial);
            RowScaling.Apply(values.RowRange(first, fitted.Rows), fitted, Scale, [], Into.Replace);
        }

        ForTilesAt(points, workers, WriteTile);
        return values;
    }

    /// <summary>The variances of those values, if the noise of a weighted row has variance 1.</summary>
    public Block VariancesAt(double[][] points, Workers workers)
    {
        var variances = Block.Zeros(points.Length, Count);
        void WriteTile(int first, Block orthonormal)
        {
            foreach ((int degree, int size) in Sizes.Index())
            {
                using Scratch.Scope scope = Scratch.Open();
                Block members = orthonormal.ColumnRange(0, size);
                Block variance = variances.Slice(first, members.Rows, degree, 1);
                RowScaling.Apply(variance, members.RowSquares(), 1, [], Into.Replace);

                // Noise does not move a fit in the directions that exact constraints fix.
                if (!Fixed[degree].IsEmpty)
                {
                    Block alongFixed = members.Times(Fixed[degree], Workers.Serial);
                    RowScaling.Apply(variance, alongFixed.RowSquares(), 1, [], Into.Subtract);
                }
            }
        }

        ForTilesAt(points, workers, WriteTile);
        return variances;
    }

    /// <summary>Hands on the orthonormal members at some points, tile by tile, with the first row of each.</summary>
    private void ForTilesAt(double[][] points, Workers workers, Action<int, Block> use) =>
        MemberValues
            .At(Basis.Family, Operator.Value, Nodes.Of(Basis.Family.Dimension, points))
            .ForRows(workers, (_, first, members) => use(first, members.TimesUpper(Basis.Factor, Workers.Serial)));
}
