using Mvga.Numerics;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>
/// A node at which a fit is wrong by about the whole spread of the data. A sample of the nodes could miss it.
/// </summary>
/// <param name="Node">Where it is.</param>
/// <param name="Value">The value of the fit.</param>
/// <param name="Residual">Its distance from the datum.</param>
internal sealed record LostDatum(double[] Node, double Value, double Residual)
{
    /// <summary>A datum that is missed by this part of the spread is lost.</summary>
    private const double Lost = 0.9;

    /// <summary>A constant is fitted to noisy data, whose truth may lie well beyond the datum.</summary>
    private const double LostByConstant = 0.8;

    /// <summary>
    /// The worst such node of a problem, or null. Only a condition with so large a residual is evaluated.
    /// </summary>
    /// <param name="model">The fit.</param>
    /// <param name="problem">Its rows, or some of them.</param>
    /// <param name="residuals">The sums for each of those conditions.</param>
    /// <param name="range">The range of all the data.</param>
    /// <param name="scrutiny">Says whether the fit may ignore a datum.</param>
    /// <param name="workers">The threads to use.</param>
    public static LostDatum? In(
        Model model,
        Problem problem,
        IEnumerable<ResidualSums> residuals,
        DataRange range,
        Scrutiny scrutiny,
        Workers workers
    )
    {
        double lost = model.Space.Degree == 0 ? LostByConstant : Lost;
        bool IsGross(double residual) => residual >= lost * range.Spread && range.Spread > 0;
        bool IsExcused(double value) => scrutiny.AllowsStrays && range.Overshoot(value) <= Excursion.ClearlyBeyond;

        LostDatum? worst = null;
        foreach ((Condition condition, ResidualSums sums) in problem.Conditions.Zip(residuals))
        {
            double factor = DataRange.AreValues(condition.Rows) ? condition.Rows.Terms[0].Constant : double.NaN;
            if (!IsGross(model.Scale * sums.Largest / Math.Abs(factor)))
            {
                continue;
            }

            foreach (
                (int node, double value) in Evaluation.Apply(model, Operator.Value, condition.Nodes, workers).Index()
            )
            {
                double datum = condition.DataArray[node] / factor;
                if (IsGross(Math.Abs(value - datum)) && !IsExcused(value))
                {
                    worst = Worse(worst, new LostDatum(condition.Nodes.Row(node), value, Math.Abs(value - datum)));
                }
            }
        }

        return worst;
    }

    public static LostDatum? Worse(LostDatum? one, LostDatum? other) =>
        one is null || other?.Residual > one.Residual ? other : one;

    public Swing ToSwing(Model model, DataRange range) =>
        new(SwingKind.AtNode, Node, Value, range, Amplification: 1) { Box = model.Support.Box };
}
