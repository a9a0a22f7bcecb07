using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Estimation;
using Mvga.Pdes.Features;

namespace Mvga.Pdes;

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

    /// <summary>
    /// An error above this share of the solution may stay level until a wave or a layer is resolved, and then fall.
    /// </summary>
    private const double Unresolved = 1e-2;

    /// <summary>Spaces up to this size are so cheap that slow progress is no reason to stop.</summary>
    private const int CheapSize = 700;

    /// <summary>
    /// Residuals near a corner are weighed with the anisotropy of one point. If that varies, the error can be this many
    /// times the misfit.
    /// </summary>
    private const double SkewedMisfit = 10;

    /// <summary>
    /// A layer that is not resolved is split between the two ends of a flow, so each shows half of it.
    /// </summary>
    private const double MisfitInLayer = 2;

    /// <summary>A gain that grows this many times from one space to the next is not yet the problem's own.</summary>
    private const double RisingGain = 3;

    private Estimated? _best;

    public Approximant Run()
    {
        bool isHarmonic = Ladder.AllowsHarmonic(features);
        Climb(isHarmonic);

        // A source may be singular where the domain has a hole, and then no polynomial is a particular solution.
        TrialSolution harmonic = _best!.Solution;
        bool lacksParticular = harmonic.Space.Resolution.Degree > 2 && harmonic.Effects[0] > harmonic.Misfit / 10;
        if (isHarmonic && lacksParticular && !IsMet(_best) && features.Equation.SourceBreak is null)
        {
            Climb(isHarmonic: false);
        }

        (TrialSolution trial, double error, _) = _best!;
        var size = SolutionSize.Of(trial.Values);
        double allowed = Math.Min(tolerance * size.Peak, Math.Max(tolerance, SolutionSize.Poor) * size.Variation);
        var diagnosis = new Diagnosis(features, trial, error, size);
        IEnumerable<FitWarning> warnings = diagnosis.OfSearch(isMissed: !(error <= allowed), tolerance);
        Approximant solution = trial.ToApproximant();
        return solution.With(solution.Report.Facts with { ErrorEstimate = error, Warnings = [.. warnings] });
    }

    /// <summary>
    /// The distance between two solutions is the error of the worse. That of the better is less in the ratio of their
    /// misfits, and no less than its own misfit.
    /// </summary>
    private double ErrorOf(TrialSolution fine, TrialSolution coarse)
    {
        double distance = fine.DistanceTo(coarse.ValuesAt(fine.Fresh.Points));
        bool areComparable = fine.MayHideGain == coarse.MayHideGain;
        double ratio = areComparable && fine.Misfit < coarse.Misfit ? fine.Misfit / coarse.Misfit : 1;
        bool isSkewed = features.HasSingularTerms && !features.Equation.HasUniformAnisotropy;
        double inFlow = features.Peclet > Flow.Strong ? MisfitInLayer : 1;
        return Math.Max((isSkewed ? SkewedMisfit : inFlow) * fine.Misfit, Math.Min(1, 2 * ratio) * distance);
    }

    private void Climb(bool isHarmonic)
    {
        bool isIllPosed = ConditionCount.Fault(features) is not null || features.Equation.Jump is not null;
        TrialSolution? coarse = null;
        List<double> leastErrors = [];
        foreach (TrialSpace space in Ladder.Of(features, isHarmonic))
        {
            options.Report("solve", (long)space.Size, 0);
            var fine = new TrialSolution(space, options);
            if (coarse is not null)
            {
                var latest = new Estimated(fine, ErrorOf(fine, coarse), IsPremature(fine, coarse));
                bool isBest = _best is null || _best.IsPremature || latest.RelativeError < _best.RelativeError;
                _best = isBest ? latest : _best!;
                leastErrors.Add(Math.Min(latest.RelativeError, leastErrors.LastOrDefault(double.PositiveInfinity)));
                if (isIllPosed || (!_best.IsPremature && (IsMet(_best) || IsHopeless(leastErrors, fine))))
                {
                    return;
                }
            }

            coarse = fine;
        }
    }

    /// <summary>Whether a solution may hide a resonance, which a larger space can cheaply rule out.</summary>
    private bool IsPremature(TrialSolution fine, TrialSolution coarse)
    {
        bool isRising =
            features.FreeSolutions.Exist && fine.Amplification.Gain > RisingGain * coarse.Amplification.Gain;
        return (fine.MayHideGain || isRising) && fine.Space.Size <= CheapSize;
    }

    /// <summary>Whether the last two spaces gained so little that the larger ones are not worth their time.</summary>
    private bool IsHopeless(List<double> leastErrors, TrialSolution latest)
    {
        if (leastErrors is not [.., double before, _, double error])
        {
            return false;
        }

        if (error <= Settled && error > before / 2)
        {
            return true;
        }

        var size = SolutionSize.Of(latest.Values);

        // Two steps double the size. The hope is that each doubling to come gains twice the digits of the last.
        double doublings = Math.Log2(Ladder.MostFunctions / latest.Space.Size);
        double hope = error * Math.Pow(error / before, 2 * doublings);
        bool isSlow = error > before / 10 && hope * size.Peak > Target(size);
        bool hasKnownCause =
            features.Equation.SourceBreak is not null
            || (features.Equation.IsElliptic && ConditionCount.Surplus(features) is not null)
            || features.IsInsulated;
        bool isResolved = error * size.Peak < Unresolved * size.Variation;
        return latest.Space.Size > CheapSize && isSlow && (hasKnownCause || isResolved);
    }

    private double Target(SolutionSize size) =>
        Math.Max(tolerance * size.Variation, Math.Min(tolerance, Rounding) * size.Peak);

    private bool IsMet(Estimated candidate) => candidate.Error <= Target(SolutionSize.Of(candidate.Solution.Values));

    private sealed record Estimated(TrialSolution Solution, double Error, bool IsPremature)
    {
        /// <summary>A space that cannot follow a fast growth gives a tiny solution, whose error is tiny too.</summary>
        public double RelativeError { get; } = Error == 0 ? 0 : Error / SolutionSize.Of(Solution.Values).Peak;
    }
}
