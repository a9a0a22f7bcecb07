using Mvga.Workflows.Pdes.Enrichment;
using Mvga.Workflows.Pdes.Estimation;
using Mvga.Workflows.Pdes.Features;

namespace Mvga.Workflows.Pdes;

/// <summary>Solves in ever larger spaces until the estimate of the error meets a tolerance.</summary>
internal sealed class ToleranceSearch(PdeFeatures features, double tolerance, FitOptions options)
{
    /// <summary>
    /// An error this far below the solution's peak is all that can be asked, however little the solution varies.
    /// </summary>
    private const double Rounding = 1e-12;

    /// <summary>
    /// An error below this share of the solution that stops falling has met rounding, and not a hard detail.
    /// </summary>
    private const double Settled = 1e-7;

    /// <summary>So many spaces in a row that fail to halve such an error end the search.</summary>
    private const int Patience = 2;

    private Estimated? _best;

    public Approximant Run()
    {
        bool isHarmonic = Ladder.AllowsHarmonic(features);
        Climb(isHarmonic);

        // A source may be singular where the domain has a hole, and then no polynomial is a particular solution.
        if (
            isHarmonic
            && !IsMet(_best!)
            && _best!.Solution.Effects[0] > _best.Solution.Misfit / 10
            && _best.Solution.Space.Resolution.Degree > 2
        )
        {
            Climb(isHarmonic: false);
        }

        (TrialSolution trial, double error) = _best!;
        var size = SolutionSize.Of(trial.Values);
        double allowed = Math.Min(tolerance * size.Peak, Math.Max(tolerance, SolutionSize.Poor) * size.Variation);
        IEnumerable<FitWarning> warnings = new Diagnosis(features, trial, error, size).OfSearch(
            !(error <= allowed),
            tolerance
        );
        Approximant solution = trial.ToApproximant();
        return solution.With(solution.Report.Facts with { ErrorEstimate = error, Warnings = [.. warnings] });
    }

    /// <summary>
    /// The distance between two solutions is the error of the worse. That of the better is less in the ratio of their
    /// misfits, and no less than its own misfit.
    /// </summary>
    private static double ErrorOf(TrialSolution fine, TrialSolution coarse)
    {
        double distance = fine.DistanceTo(coarse.ValuesAt(fine.Fresh.Points));
        double ratio = fine.Misfit < coarse.Misfit ? fine.Misfit / coarse.Misfit : 1;
        return Math.Max(fine.Misfit, Math.Min(1, 2 * ratio) * distance);
    }

    private void Climb(bool isHarmonic)
    {
        bool isIllPosed = ConditionCount.Fault(features) is not null;
        TrialSolution? coarse = null;
        int stalls = 0;
        foreach (TrialSpace space in Ladder.Of(features, isHarmonic))
        {
            options.Report("solve", (long)space.Size, 0);
            var fine = new TrialSolution(space, options);
            if (coarse is not null)
            {
                var latest = new Estimated(fine, ErrorOf(fine, coarse));
                stalls = _best is not null && latest.Error > _best.Error / 2 ? stalls + 1 : 0;
                _best = _best is null || latest.Error < _best.Error ? latest : _best;
                bool isStuck = stalls >= Patience && _best.Error <= Settled * SolutionSize.Of(fine.Values).Peak;
                if (IsMet(_best) || isStuck || isIllPosed)
                {
                    return;
                }
            }

            coarse = fine;
        }
    }

    private bool IsMet(Estimated candidate)
    {
        var size = SolutionSize.Of(candidate.Solution.Values);
        return candidate.Error <= Math.Max(tolerance * size.Variation, Math.Min(tolerance, Rounding) * size.Peak);
    }

    private sealed record Estimated(TrialSolution Solution, double Error);
}
