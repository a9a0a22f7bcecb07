using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;

namespace Mvga.Assessment;

/// <summary>Measures how much of a fit is the rounding of its data.</summary>
/// <remarks>
/// That can be much if some rows are so large that their last digits outweigh all that the others say.
/// </remarks>
internal static class DataRounding
{
    /// <summary>A relative error that is worth a warning.</summary>
    public const double Worrying = 1e-9;

    private const double UnitRoundoff = 1.0 / (1L << 53);

    /// <summary>
    /// The largest change at a node when the data changes in its last digit, relative to the fit's size.
    /// </summary>
    public static double ErrorIn(Solution solution, JudgedBasis basis, Problem problem, Workers workers)
    {
        // This bound takes the errors of the largest rows for those of all. It settles nearly every fit.
        Model model = solution.Model;
        double bound = UnitRoundoff * solution.DataNorm * model.Scale * model.Support.LargestDeviation;
        if (bound <= Worrying * model.Peak)
        {
            return 0;
        }

        // A fit can be zero at every node, although its data is not.
        double[] lengths = problem.InnerProduct.HalfRanges();
        IEnumerable<double> AsValues(Condition condition) =>
            condition.Data.Zip(condition.Rows.MagnitudesIn(lengths), (datum, unit) => unit > 0 ? datum / unit : 0);

        double size = problem.Conditions.SelectMany(AsValues).Append(model.Peak).Max(Math.Abs);
        using Scratch.Scope scope = Scratch.Open();
        var errors = new RightHandSide([.. problem.Conditions.Select(WithRandomSigns)], model.Scale);
        double[] moments = Residuals.Of(basis.Values, errors, null, workers).Gradient;
        Block change = InverseCholesky.Solve(basis.Basis.Factor, Block.ColumnOf(moments));
        Model changed = model with { Coefficients = change };
        double[] changes =
        [
            .. problem.Conditions.SelectMany(rows => Evaluation.Apply(changed, Operator.Value, rows.Nodes, workers)),
        ];
        return size == 0 ? 0 : UnitRoundoff * Block.ColumnOf(changes).Largest() / size;
    }

    private static Condition WithRandomSigns(Condition condition, int index) =>
        condition.WithData(condition.Data.Select((datum, row) => Mixing.Unit(index, row) < 0.5 ? datum : -datum));
}
