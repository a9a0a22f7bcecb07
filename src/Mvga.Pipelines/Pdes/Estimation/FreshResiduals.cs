using MathNet.Numerics.Statistics;
using Mvga.Driver;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Fields;
using Mvga.Pdes.Solving;

namespace Mvga.Pdes.Estimation;

/// <summary>
/// How one function misses each rule at fresh nodes. All but the residuals are shares of the unknowns' scales.
/// </summary>
/// <param name="Residuals">For each rule and node.</param>
/// <param name="Relative">The same, over the local size of the operator.</param>
/// <param name="Effects">For each rule, about the error that its residuals cause.</param>
internal sealed record Misfit(double[][] Residuals, double[][] Relative, double[] Effects)
{
    public double Total => Effects.Sum();

    /// <summary>The RMS residual of the worst rule, before any magnification.</summary>
    public double Unmagnified =>
        Relative.Select(rule => Math.Sqrt(rule.Average(share => share * share))).DefaultIfEmpty().Max();
}

/// <summary>Weighs residuals at the fresh nodes of a discretization by what they do to its solution.</summary>
internal sealed class FreshResiduals
{
    private readonly LinearSystem _system;
    private readonly Discretization _basis;
    private readonly double[][] _sizes;
    private readonly double[] _gains;
    private readonly ResidualEffect?[] _effects;

    /// <param name="system">Gives the gains and the sizes of the unknowns.</param>
    /// <param name="fields">Each rule at the fresh nodes, linearized.</param>
    public FreshResiduals(LinearSystem system, Linearization[] fields)
    {
        _system = system;
        _basis = system.Basis;
        _sizes = [.. _basis.Fresh.Zip(fields, (at, field) => at.Fold(system.Balance.SizesOf(at, field)))];
        _gains = [.. Enumerable.Range(0, fields.Length).Select(system.GainOf)];
        _effects =
        [
            .. _basis.Fresh.Zip(fields, (at, field) =>
                at.IsDiscrete ? null : new ResidualEffect(at, system.Balance.SizesByOrder(field))
            ),
        ];
    }

    /// <summary>The residuals of the rules that the user gave, for a report.</summary>
    public static ConditionResidual[] Summaries(Collocated[] rules, IEnumerable<double[]> residuals) =>
        [
            .. rules
                .Zip(residuals)
                .Where(rule => rule.First.Rule.Kind != RuleKind.Join)
                .Select(rule => FreshCheck.Summary(rule.First.Rule.Name, rule.First.Fold(rule.Second))),
        ];

    /// <param name="residuals">For each fresh rule and node.</param>
    public Misfit Of(double[][] residuals)
    {
        double finest = Math.Pow(_basis.Space.HighestDegree + 1, -2);
        double[][] relative =
        [
            .. _basis.Fresh.Select(
                (at, rule) =>
                    at.Fold(residuals[rule]).Zip(_sizes[rule], (residual, size) => Math.Abs(residual) / size).ToArray()
            ),
        ];
        double EffectOf(int rule) =>
            _effects[rule]?.Of(residuals[rule], _gains[rule], finest)
            ?? (relative[rule].Max() * Math.Max(1, _gains[rule]));
        return new Misfit(
            residuals,
            relative,
            [.. residuals.Select((own, rule) => Math.Max(EffectOf(rule), rule == 0 ? Resonant(own) : 0))]
        );
    }

    /// <summary>
    /// A ripple in the residuals is usually smoothed away. But in a wave equation a source that the space does not
    /// follow may keep step with a wave, and build it up over the whole time, which no affordable solve would show.
    /// </summary>
    private double Resonant(double[] residuals)
    {
        const double Unfollowed = 0.1;
        if (
            _basis.Analysis.Scalar
                is not {
                    Dimension: > 1,
                    Equation: { IsElliptic: false, IsLinear: true, HasConstantSource: false } equation
                } region
            || equation.OrdersAlongAxes.Any(order => order < equation.Order)
            || residuals.RootMeanSquare() <= Unfollowed * _system.Fields[0].Values.PopulationStandardDeviation()
        )
        {
            return 0;
        }

        double[] along =
        [
            .. region.Lengths.Select(
                (_, axis) =>
                    OperatorSize.Of(Array.FindAll(equation.Terms, term => term.Derivative[axis] > 0), 0, region.Lengths)
            ),
        ];
        return residuals.RootMeanSquare() / Math.Sqrt(along.Min() * along.Max());
    }
}
