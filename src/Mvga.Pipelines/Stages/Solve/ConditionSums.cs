using Mvga.Bases.Tiles;

namespace Mvga.Stages.Solve;

/// <summary>The residuals of one condition, with what the report calls it.</summary>
/// <param name="Name">See <see cref="Condition.Name"/>.</param>
/// <param name="IsExact">Whether its rows are imposed and not fitted, as those of a bound are too.</param>
/// <param name="Sums">Of its residuals; for a bound, of its violations.</param>
internal sealed record ConditionSums(string Name, bool IsExact, ResidualSums Sums)
{
    public static ConditionSums[] Of(RightHandSide data, Residuals residuals)
    {
        var all = new ConditionSums[data.Conditions.Count];
        for (int index = 0; index < all.Length; index++)
        {
            Condition condition = data.Conditions[index];
            all[index] = new ConditionSums(condition.Name, condition.IsExact, residuals.Sums[index]);
        }

        return all;
    }
}
