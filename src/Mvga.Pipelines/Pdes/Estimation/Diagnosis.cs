using Mvga.Pdes.Features;
using Mvga.Pdes.Fields;
using Mvga.Pdes.Solving;
using static System.FormattableString;

namespace Mvga.Pdes.Estimation;

/// <summary>Names the one cause of a doubtful solution, with the remedy for that cause.</summary>
/// <param name="trial">The best solution at hand.</param>
/// <param name="errors">The estimate for each unknown.</param>
/// <param name="sizes">The size of each.</param>
internal sealed class Diagnosis(Trial trial, double[] errors, SolutionSize[] sizes)
{
    /// <summary>A gain beyond this is itself the cause of a large error.</summary>
    private const double LooseGain = 1e6;

    /// <summary>With this gain, some function meets all conditions with zero data to nearly every digit.</summary>
    private const double SingularGain = 1e11;

    /// <summary>A coefficient of u that is within this share of a resonant one is near it.</summary>
    private const double NearResonance = 0.02;

    private readonly Analysis _analysis = trial.Basis.Analysis;
    private readonly ConditionCount? _count = ConditionCount.Of(trial.Basis.Analysis);

    public static FitWarning NoSolution { get; } =
        new(
            WarningKind.NotConverged,
            "Newton's steps did not converge, so this is no solution. The equations may have none. If they have one, "
                + "give a nearer guess with StartingFrom, such as the solution of a milder problem."
        );

    private double Gain => trial.System.Gain;

    /// <summary>
    /// The warning for a leading coefficient that jumps, unless the pieces of a line keep its flux continuous.
    /// </summary>
    public static FitWarning? RoughCoefficient(Analysis analysis, bool hasPieces)
    {
        static bool HasFlux(Rule rule) =>
            rule.Field.Tree.OfType<Applied>().Any(applied => applied.Parts[0].Tree.OfType<Applied>().Any());
        IEnumerable<Region> regions = analysis.Regions.Where(region => !hasPieces || !region.Equations.Any(HasFlux));
        return regions.Select(region => region.Roughness.Jump).FirstOrDefault(jump => jump is not null) is { } place
            ? new FitWarning(
                WarningKind.RoughCoefficient,
                $"A coefficient of the highest derivatives jumps near {Require.Point(place)}. The equation "
                    + $"was solved as "
                    + "typed, with a smooth u, but between two materials the flux is continuous and the slope jumps. "
                    + "Give each material an unknown of its own in Equations, or on a line write (k * u[dx])[dx]. "
                    + "If u is meant to be smooth, as in a stepped beam, go by the report's ErrorEstimate."
            )
            : null;
    }

    /// <summary>The warnings of a solution at a given degree.</summary>
    public IEnumerable<FitWarning> OfPolynomial(bool hasOwnNodes)
    {
        bool hasTerms = _analysis.Dimension == 1 || _analysis.Regions.Any(region => region.HasSingularTerms);
        string more = hasTerms ? ", and adds terms at holes and corners or pieces on a line" : "";
        string advice = hasOwnNodes
            ? "Raise the degree, and leave the nodes and weights to the builder; or use SolveTo."
            : $"Raise the degree, or use SolveTo, which does so{more}.";

        // Noise in measurements leaves an error that no degree removes.
        double share =
            _analysis.Statement.HasMeasurements && !_analysis.Statement.HasAbsoluteWeights ? 0.25 : SolutionSize.Poor;
        return Warnings(size => share * size.Range, "", advice);
    }

    /// <summary>The warnings of a solution that was to meet a tolerance.</summary>
    public IEnumerable<FitWarning> OfSearch(double tolerance)
    {
        string advice =
            trial.Standing.Error <= trial.Standing.Rounding
                ? "That is near the limit of double precision for this problem. Ask for less."
                : "This is the best that was found: the solution has a layer, a corner or a detail that the "
                    + "terms do not "
                    + "resolve, or the conditions contradict each other. Ask for less, or use finite elements.";
        return trial.Newton.HasConverged
            ? Warnings(
                size => size.Allowed(tolerance),
                Invariant($"The tolerance {tolerance:0.#e0} was not met. "),
                advice
            )
            : [_count?.Fault() ?? NoSolution];
    }

    private IEnumerable<FitWarning> Warnings(Func<SolutionSize, double> allowed, string missed, string advice)
    {
        FitWarning? rough = RoughCoefficient(_analysis, _analysis.Dimension == 1);
        FitWarning? fault = _count?.Fault() ?? Singularity();
        FitWarning? floating = trial.System.Floats.Contains(true)
            ? new FitWarning(
                WarningKind.Undetermined,
                "The conditions leave a constant undetermined, and a solution with a mean near zero was returned. "
                    + "Add a condition on the value, such as one exact value."
            )
            : null;
        int worst = Enumerable.Range(0, errors.Length).MaxBy(unknown => errors[unknown] / allowed(sizes[unknown]));
        bool isPoor = fault is null && !(errors[worst] <= allowed(sizes[worst]));
        return new[]
        {
            rough,
            fault ?? floating,
            isPoor ? Poor(worst, missed + (Cause() ?? advice)) : null,
        }.OfType<FitWarning>();
    }

    private FitWarning Poor(int unknown, string advice)
    {
        double share = errors[unknown] / Math.Max(sizes[unknown].Variation, errors[unknown]);
        string which = errors.Length > 1 ? Invariant($" in unknown {unknown}") : "";
        string error = Invariant(
            $"The error{which} is about {errors[unknown]:0.0e0}, or {share:0e0} of the solution's size."
        );
        if (ResonanceGap() is { } gap)
        {
            return new FitWarning(
                WarningKind.NearResonance,
                Invariant(
                    $"{error} The coefficient of u is within about {gap:0e0} of a resonance, relative to its size, "
                ) + $"which magnifies every residual; Modes finds the resonances. {advice}"
            );
        }

        return new FitWarning(WarningKind.NotConverged, $"{error} {advice}");
    }

    /// <summary>
    /// How near the coefficient of u is to an eigenvalue, as a share of itself; null if it is not near.
    /// </summary>
    private double? ResonanceGap()
    {
        // A degenerate edge makes a large gain by itself.
        if (
            _analysis.Scalar is not { Equation: { IsLinear: true } equation } region
            || !equation.Has(0)
            || region.Degenerates(region.Coverage)
        )
        {
            return null;
        }

        double least = Enumerable
            .Range(0, EquationScan.SpreadPoints)
            .Min(node => equation.Sign * equation.Terms[0].At(node));
        double gap = OperatorSize.Of(equation.Terms, 0, region.Lengths) / (trial.System.GainOf(0) * -least);
        return least < 0 && gap < NearResonance ? gap : null;
    }

    private FitWarning? Singularity()
    {
        if (!(Gain > SingularGain) || _count is { IsInitialValueProblem: true })
        {
            return null;
        }

        return ResonanceGap() is not null
            ? new FitWarning(
                WarningKind.NearResonance,
                "The coefficient of u is at a resonance, so there is no solution or there are many. "
                    + "Change it; Modes finds the resonances."
            )
            : new FitWarning(
                WarningKind.Undetermined,
                "The conditions leave the solution undetermined: a function that is not zero meets them all with "
                    + "zero data. Add the missing conditions, such as values on the boundary. If none is missing, "
                    + "the coefficients are at a resonance or a buckling load, or solutions grow too fast for "
                    + "one interval."
            );
    }

    /// <summary>The remedy, if the fault lies in the statement, so that no degree would help.</summary>
    private string? Cause()
    {
        if (_count?.Surplus() is { } remedy)
        {
            return remedy;
        }

        if (Gain > LooseGain && ResonanceGap() is null)
        {
            return Invariant($"A residual can grow {Gain:0e0} times in the solution. Either a condition is missing or ")
                + Invariant($"on the wrong side, ")
                + "or solutions grow so fast that they need shorter intervals, each starting from the end of the last.";
        }

        double[]? place = _analysis
            .Regions.Select(region => region.Roughness.SourceBreak)
            .FirstOrDefault(point => point is not null);
        if (place is not null && _analysis.Dimension > 1 && trial.Misfit.Effects[0] >= 0.1 * trial.Misfit.Total)
        {
            return $"The source jumps or has a narrow peak near {Require.Point(place)}, which smooth terms "
                + "slowly. Subtract a particular solution for it, or give its region an unknown of its own in "
                + "Equations.";
        }

        bool isInsulated = trial
            .Basis.Rules.Zip(trial.System.Fields)
            .All(rule =>
                rule.First.Rule.Nodes is not null || rule.Second.Slopes.Keys.All(slot => slot.Derivative.Order > 0)
            );
        return
            _analysis.Scalar is { Equation.IsElliptic: true }
            && isInsulated
            && trial.MisfitOf(0) > SolutionSize.Poor * trial.Sizes[0].Variation
            ? "With only fluxes given, their total must balance the source. Check that; then raise the degree."
            : null;
    }
}
