using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Choosing;

/// <summary>Makes a model of coefficients that were found in standard units.</summary>
internal static class ProductModel
{
    /// <summary>The model, whose peak and largest deviation are still to be measured.</summary>
    public static Model Of(
        MultiIndex[] terms,
        Family family,
        double[] coefficients,
        Covariance covariance,
        Standardization units
    )
    {
        var space = PolynomialSpace.Of(Terms.ClosedDownward(terms));
        var support = new Support(units.Box, LargestDeviation: 0);
        return new Model(space, family, units.WithLevel(coefficients), units.Scale, Peak: 0, covariance, support);
    }

    public static IEnumerable<Nodes> NodesOf(Problem problem) =>
        problem.Conditions.Select(condition => condition.Nodes).Distinct();

    /// <summary>The same model, with the deviation of its value at the worst node measured.</summary>
    public static Model WithSupport(Model model, IEnumerable<Nodes> nodeSets, Workers workers)
    {
        double largest = 0;
        foreach (Nodes nodes in nodeSets)
        {
            double[] deviations = new double[nodes.Count];
            MemberValues
                .At(model.Family, Operator.Value, nodes)
                .ForRows(workers, (_, first, rows) => model.Covariance.StandardErrors(rows).CopyTo(deviations, first));
            largest = Math.Max(largest, deviations.DefaultIfEmpty().Max());
        }

        return model with
        {
            Support = model.Support with { LargestDeviation = largest },
        };
    }
}
