using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Workflows.Selection;

/// <summary>The error with which each row is predicted by a fit of all the others, at every degree, from one nested basis.</summary>
/// <remarks>That error is r / (1 − h), where r is the row's residual in the fit of all rows and h its leverage.</remarks>
internal static class LeaveOneOut
{
    /// <summary>A row whose leverage is this near 1 decides part of the fit alone, so that the others cannot predict it.</summary>
    private const double Saturated = 1e-10;

    /// <summary>The root mean square of the weighted errors of the rows that are not exact, for each degree; infinity where it does not exist.</summary>
    public static double[] Errors(Orthogonalization orthogonal, RightHandSide data, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        (MemberValues stacks, Block factor, int[] ends) = (
            orthogonal.Values,
            orthogonal.Basis.Factor,
            orthogonal.LevelEnds
        );
        Residuals atZero = Residuals.Of(stacks, data, null, workers);
        Block whole = InverseCholesky.Whiten(factor, Block.ColumnOf(atZero.Gradient)),
            solutions = Scratch.Take(whole.Rows, ends.Length).Clear();
        Block squares = Scratch.Take(ends.Length, 1).Clear();
        var constraints = new Constraints(orthogonal.Basis, data);
        var projections = new Projection[ends.Length];
        for (int degree = 0; degree < ends.Length; degree++)
        {
            Block solution = solutions.Slice(0, ends[degree], degree, 1),
                rows = constraints.Rows.ColumnRange(0, ends[degree]);
            RowScaling.Apply(solution, whole.RowRange(0, ends[degree]), 1, [], Into.Replace);
            projections[degree] = new Projection(rows);
            projections[degree].Enforce(solution, constraints.Wanted.Column(0));
            Block missed = Dense.Multiply(constraints.Wanted.Copy(), rows, solution, Into.Subtract, Workers.Serial);
            squares[degree, 0] =
                projections[degree].Conflict(missed.Column(0), Math.Max(data.Norm(), solution.Norm())).Length > 0
                    ? double.PositiveInfinity
                    : 0;
        }

        workers.Sum(
            squares,
            stacks.Layout.TileCount,
            stacks.Work + (0.5 * stacks.Layout.RowCount * factor.Rows * factor.Rows),
            (index, sum) =>
            {
                Tile tile = stacks.Layout[index];
                Block a = tile.RowsOf(stacks[index]).High.TimesUpper(factor, Workers.Serial),
                    wanted = data.On(tile, extended: false);
                for (int set = 0; set < tile.Group.Sets.Length; set++)
                {
                    if (!data.Conditions[tile.Group.Sets[set].Condition].IsExact)
                    {
                        AddSquares(sum, tile.Part(a, set), tile.Part(wanted, set), solutions, ends, projections);
                    }
                }
            }
        );

        long count = data
            .Conditions.Where(condition => !condition.IsExact)
            .Sum(condition => (long)condition.Nodes.Count);
        return [.. squares.Column(0).ToArray().Select(sum => count > 0 ? data.Scale * Math.Sqrt(sum / count) : sum)];
    }

    private static void AddSquares(
        Block sums,
        Block a,
        Block wanted,
        Block solutions,
        int[] ends,
        Projection[] projections
    )
    {
        Block fitted = a.Times(solutions, Workers.Serial),
            leverage = Scratch.Take(a.Rows, 1).Clear();
        for (int degree = 0, known = 0; degree < ends.Length; known = ends[degree++])
        {
            using Scratch.Scope scope = Scratch.Open();
            RowScaling.Apply(leverage, a.ColumnRange(known, ends[degree] - known).RowSquares(), 1, [], Into.Add);
            Block constrained = a.ColumnRange(0, ends[degree])
                .Times(projections[degree].Directions, Workers.Serial)
                .RowSquares();
            for (int row = 0; row < a.Rows; row++)
            {
                double slack = 1 - leverage[row, 0] + constrained[row, 0],
                    error = (wanted[row, 0] - fitted[row, degree]) / slack;
                sums[degree, 0] += slack > Saturated ? error * error : double.PositiveInfinity;
            }
        }
    }
}
