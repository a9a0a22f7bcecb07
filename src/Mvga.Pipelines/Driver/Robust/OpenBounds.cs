using MathNet.Numerics.Statistics;
using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Solve;
using Mvga.Stages.Solve.Robust;
using static System.FormattableString;

namespace Mvga.Driver.Robust;

/// <summary>Bounds on quantities that the data leaves open, as in a monotone interpolant of high degree.</summary>
/// <remarks>
/// The basis of the data then lacks polynomials that cost nothing and help to meet the bounds. So the basis is built
/// again on the rows of the bounds too.
/// </remarks>
internal static class OpenBounds
{
    /// <summary>Whether equally good least-squares fits differ in the row of some bound.</summary>
    public static bool Exist(Problem problem, Model model, Workers workers)
    {
        var determinacy = Determinacy.Of(model);
        if (determinacy.IsComplete)
        {
            return false;
        }

        IEnumerable<RowBlock> rows = problem
            .Conditions.Where(condition => condition.IsBound)
            .Select(bound => bound.Rows);
        var values = new MemberValues(RowLayout.Of(rows, model.Family.Size), model.Family);
        bool[] isOpen = new bool[values.Layout.TileCount];
        workers.For(isOpen.Length, values.Work, tile =>
            isOpen[tile] = determinacy.OpenRows(values.Layout[tile], values[tile]).Contains(true)
        );
        return isOpen.Contains(true);
    }

    /// <summary>The problem on the larger basis. Its fitted rows are not orthonormal.</summary>
    public static ReducedProblem Reduce(Problem problem, PolynomialSpace space, RightHandSide data, FitOptions options)
    {
        Require.That(
            options.Loss is not (Loss.Absolute or Loss.Largest),
            $"The loss {options.Loss} does not support bounds on what the data leaves undetermined at {space}. "
                + $"Lower the degree, or add data."
        );
        JudgedBasis judged = Fitting.BasisFor(space, AllRows(problem), options);
        judged.Values.Release();
        Basis basis = judged.Basis;
        var bounds = new Bounds(basis, data with { Conditions = problem.Conditions }, options.Workers);
        return new ReducedProblem(basis, MemberValues.On(problem.InnerProduct, basis.Family), data, bounds, options);
    }

    public static Approximant Conclude(Solution solution, Solution leastSquares, Problem problem, FitOptions options)
    {
        Model model = leastSquares.Model;
        var warning = new FitWarning(
            WarningKind.RankDeficient,
            Invariant($"The data determines only {model.Rank} of {model.Space.Size} coefficients. ")
                + "The result is one of many that fit it equally well within the bounds. Lower the degree, or add data."
        );
        return Conclusion
            .Of(solution with { DegreesOfFreedom = leastSquares.DegreesOfFreedom }, problem, options)
            .And(warning);
    }

    /// <summary>
    /// The rows of the data and of the bounds, with the latter weighted to the size of a typical datum's.
    /// </summary>
    private static InnerProduct AllRows(Problem problem)
    {
        RowBlock[] blocks = [.. problem.Conditions.Select(condition => condition.Rows)];
        double[] lengths = new InnerProduct(blocks).HalfRanges();
        double typical = problem
            .InnerProduct.Blocks.SelectMany(rows =>
                rows.MagnitudesIn(lengths).Select((size, i) => size * rows.Weight(i))
            )
            .Where(size => size > 0)
            .DefaultIfEmpty(1)
            .Median();
        RowBlock AsData(RowBlock bound)
        {
            double[] weights = Array.ConvertAll(bound.MagnitudesIn(lengths), size => size > 0 ? typical / size : 1);
            return bound with { Side = BoundSide.None, Weights = weights };
        }

        return new InnerProduct(Array.ConvertAll(blocks, rows => rows.Side == BoundSide.None ? rows : AsData(rows)));
    }
}
