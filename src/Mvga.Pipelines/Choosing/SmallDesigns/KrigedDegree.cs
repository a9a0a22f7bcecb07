using Mvga.Driver;

namespace Mvga.Choosing.SmallDesigns;

/// <summary>Finds a higher degree for a fit that misses its few nodes, by the <see cref="KrigedValues"/>.</summary>
internal static class KrigedDegree
{
    /// <summary>Up to this many degrees are added.</summary>
    private const int MostSteps = 4;

    /// <summary>A higher degree must leave no more than this part of the distance from the kriged values.</summary>
    private const double Closer = 0.75;

    /// <summary>A quiet fit of higher degree that is clearly closer to the kriged values, or null.</summary>
    /// <param name="fit">A plain fit that misses its data.</param>
    /// <param name="problem">Its rows, which are values.</param>
    /// <param name="means">Those that were measured, with one row for each node.</param>
    /// <param name="maxDegree">The highest degree that the user allows, if there is one.</param>
    /// <param name="options">Those of the fit.</param>
    public static Approximant? Above(
        Approximant fit,
        Problem problem,
        Condition means,
        int? maxDegree,
        FitOptions options
    )
    {
        if (KrigedValues.Of(means) is not { } kriged)
        {
            return null;
        }

        // A rival needs a node for each term, and a row to spare.
        int mostTerms = Math.Min(means.Nodes.Count + problem.ExactRowCount, problem.RowCount - 1);
        var axes = Axes.Of(problem);
        int highest = Math.Min(maxDegree ?? int.MaxValue, axes.Determinable.Sum());
        IEnumerable<PolynomialSpace> spaces = Enumerable
            .Range(fit.Space.Degree + 1, MostSteps)
            .TakeWhile(degree => degree <= highest)
            .Select(axes.DeterminableSpace)
            .TakeWhile(space => space.Size <= mostTerms);

        Approximant? best = null;
        foreach (Approximant rival in spaces.Select(space => Fitting.Fit(problem, space, options)))
        {
            if (rival.Report.Warnings.IsEmpty && kriged.DistanceOf(rival) < Closer * kriged.DistanceOf(best ?? fit))
            {
                best = rival;
            }
        }

        return best;
    }
}
