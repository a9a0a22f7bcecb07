using Mvga.Numerics;

namespace Mvga.Driver;

/// <summary>Residuals at nodes that a fit never saw.</summary>
internal static class FreshCheck
{
    public static double[] Errors(Approximant fit, Condition condition) =>
        [.. fit.Evaluate(condition.Operator, condition.Nodes).Zip(condition.Data, (value, wanted) => value - wanted)];

    public static ConditionResidual Summary(string name, double[] errors) =>
        new(
            name,
            errors.Length,
            Block.ColumnOf(errors).SafeNorm() / Math.Sqrt(errors.Length),
            Block.ColumnOf(errors).Largest()
        );
}
