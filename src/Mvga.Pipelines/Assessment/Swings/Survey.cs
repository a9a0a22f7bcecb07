using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>As much of a problem as the search for a swing needs, and as a stream can gather.</summary>
/// <param name="Cloud">A sample of the nodes.</param>
/// <param name="Values">The value that was given at each of those, or NaN.</param>
/// <param name="Range">The range of all the data.</param>
/// <param name="TypicalResidual">
/// The root mean square of the residuals of the largest condition on values, without their weights.
/// </param>
internal sealed record Survey(NodeCloud Cloud, double[] Values, DataRange Range, double TypicalResidual)
{
    /// <summary>The data on derivatives.</summary>
    public required SlopeData[] Slopes { get; init; }

    /// <summary>Surveys for several fits of the same data share these.</summary>
    public SecondOpinions Opinions { get; } = new(Cloud);

    public static Survey Of(Problem problem, NodeCloud cloud, Solution solution)
    {
        var range = DataRange.Of(problem, solution.Model.Support.Box);
        return new Survey(cloud, ValuesOn(cloud, problem), range, TypicalResidualOf(problem, solution))
        {
            Slopes = SlopeData.Of(problem),
        };
    }

    public static double TypicalResidualOf(Problem problem, Solution solution)
    {
        bool AreValues(ConditionSums _, int index) => DataRange.AreValues(problem.Conditions[index].Rows);

        return TypicalOf(solution.Conditions.Where(AreValues), solution.Model);
    }

    /// <summary>The survey for another fit of the same problem.</summary>
    public Survey For(Problem problem, Solution solution) =>
        this with
        {
            TypicalResidual = TypicalResidualOf(problem, solution),
        };

    /// <summary>A stream does not say which of its conditions are values, so any may be the largest.</summary>
    public static Survey OfStream(
        NodeCloud cloud,
        double[] values,
        DataRange range,
        SlopeData[] slopes,
        Solution solution
    ) => new(cloud, values, range, TypicalOf(solution.Conditions, solution.Model)) { Slopes = slopes };

    private static double[] ValuesOn(NodeCloud cloud, Problem problem)
    {
        double[] values = Array.ConvertAll(cloud.Addresses, address => address.ValueIn(problem) ?? double.NaN);
        if (!Array.Exists(values, double.IsNaN))
        {
            return values;
        }

        // A node that came into the sample by its slope may have a value among the rows left out.
        return [.. values.Zip(SampledData.In(problem, cloud), (own, other) => double.IsNaN(own) ? other : own)];
    }

    private static double TypicalOf(IEnumerable<ConditionSums> conditions, Model model)
    {
        ResidualSums largest = conditions
            .Select(condition => condition.Sums)
            .DefaultIfEmpty()
            .MaxBy(sums => sums.Count);
        return model.Scale * largest.Norm / Math.Sqrt(Math.Max(largest.Count, 1));
    }
}
