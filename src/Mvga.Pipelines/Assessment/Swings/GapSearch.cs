using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>Searches wide gaps for a <see cref="MissedPeak"/> or a <see cref="MissedWave"/>.</summary>
/// <remarks>A fit that misses either seems calm, and only the data beside the gap tells otherwise.</remarks>
internal sealed class GapSearch
{
    private readonly Model _model;
    private readonly Comparison _comparison;
    private readonly Region _region;
    private readonly double[][] _points;
    private readonly double[] _fitted;

    private GapSearch(Model model, Comparison comparison)
    {
        _model = model;
        _comparison = comparison;
        _region = new Region(comparison.Cloud, isShapeMeant: false, Region.FringeOfSurvey);
        _points = comparison.Continuation.Points;
        _fitted = comparison.Continuation.Fitted;
    }

    /// <summary>The place in a gap where a fit is farthest from where the data leads, or null if none is far.</summary>
    public static Swing? Of(Model model, Comparison comparison, double typicalResidual)
    {
        bool mayMissPeak = MissedPeak.IsPossible(typicalResidual, comparison.Range);
        bool mayMissWave = MissedWave.IsPossible(typicalResidual, comparison.Range);
        if (!(mayMissPeak || mayMissWave) || comparison.Continuation.Points is [])
        {
            return null;
        }

        var search = new GapSearch(model, comparison);
        Swing? swing = mayMissPeak ? search.WorstPeak() : null;
        swing ??= mayMissWave ? search.WorstWave() : null;
        return swing is null || comparison.IsAllNoise ? null : swing;
    }

    private Swing? WorstPeak() => Worst(SwingKind.Shortcut, ScoresBy(MissedPeak.Score));

    private Swing? WorstWave()
    {
        double[] above = ScoresBy(MissedWave.Score);
        double[] below = Array.ConvertAll(above, score => -score);
        return Worst(SwingKind.OverTrough, above) ?? Worst(SwingKind.UnderCrest, below);
    }

    /// <param name="score">Of a point and the fit's value there.</param>
    private double[] ScoresBy(Func<double[], double, Comparison, double> score) =>
        [.. _points.Zip(_fitted, (point, value) => score(point, value, _comparison))];

    /// <param name="kind">Of the swing.</param>
    /// <param name="scores">One for each point. At 1 a warning is due.</param>
    private Swing? Worst(SwingKind kind, double[] scores)
    {
        if (Region.WorstOf(_points, scores, least: 1, _region.ContainsOrIsGap) is not { } worst)
        {
            return null;
        }

        return new Swing(kind, _points[worst], _fitted[worst], _comparison.Range, Amplification: 1)
        {
            Box = _model.Support.Box,
        };
    }
}
