using Mvga.Assessment;
using Mvga.Selection.Penalized;

namespace Mvga.Selection;

/// <summary>Weights for values and derivatives that come with none: each kind of row gets the inverse of its noise.</summary>
/// <remarks>So units do not matter, and rough slopes do not spoil good values.</remarks>
internal static class KindWeights
{
    private const int Rounds = 4;

    /// <summary>Fewer rows than this say too little of their own noise.</summary>
    private const int EnoughRows = 5;

    /// <summary>A round changes a weight by no more than this factor.</summary>
    private const double LargestChange = 10;

    public static bool AreNeeded(Problem problem) =>
        problem.Conditions.Where(IsMeasured).Select(condition => condition.Kind()).Distinct().Skip(1).Any();

    /// <summary>Starts from rows of equal size, and takes turns with a penalized fit, whose residuals tell the noise.</summary>
    public static ScaledProblem Learn(ScaledProblem source, FitOptions options)
    {
        source = source.With(source.Original.Balanced());
        PriorSearch? search = null;
        for (int round = 0; round < Rounds; round++)
        {
            TrainingSet pilot = ModelChoice.PilotOf(TrainingSet.Of(source));
            if (pilot.Kinds.Count(kind => kind.Nodes.Count >= EnoughRows) < 2)
            {
                break;
            }

            search = search?.On(pilot, options) ?? PriorSearch.FromScratch(pilot, options);
            LeftOut leftOut = search.ToFit(options).LeftOut;

            // The squared residuals of a kind, over its share of the degrees of freedom.
            double NoiseOf(IEnumerable<int> rows) =>
                Math.Sqrt(
                    rows.Sum(row => Math.Pow(leftOut.Residuals[row], 2)) / rows.Sum(row => 1 / leftOut.Variances[row])
                );

            var noises = leftOut
                .Tested.GroupBy(row => pilot.Rows[row].Kind)
                .Where(rows => rows.Count() >= EnoughRows)
                .ToDictionary(rows => pilot.Kinds[rows.Key].Kind(), NoiseOf);
            double leading = noises.GetValueOrDefault(pilot.Kinds[0].Kind(), NoiseOf(leftOut.Tested));
            Condition Reweighed(Condition rows)
            {
                double ratio = IsMeasured(rows) ? leading / noises.GetValueOrDefault(rows.Kind(), leading) : 1;
                double factor = ratio > 0 ? Math.Clamp(ratio, 1 / LargestChange, LargestChange) : 1;
                return rows.WithWeights(rows.Weights.Select(weight => factor * weight));
            }

            source = source.With(Problem.Of([.. source.Original.Conditions.Select(Reweighed)]));
        }

        return source;
    }

    private static bool IsMeasured(Condition rows) => !rows.IsExact && !rows.IsBound && rows.Nodes.Count > 0;
}
