using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Features;
using static System.FormattableString;

namespace Mvga.Pdes.Estimation;

/// <summary>Names the one cause of a doubtful solution, with the remedy for that cause.</summary>
/// <param name="features">The statement.</param>
/// <param name="trial">The best solution at hand.</param>
/// <param name="estimate">The estimate of the error.</param>
/// <param name="size">The size of the solution.</param>
internal sealed class Diagnosis(PdeFeatures features, TrialSolution trial, double estimate, SolutionSize size)
{
    /// <summary>
    /// A well-posed problem that is not elliptic has a gain of 1 to 100. Without a condition it grows with the degree.
    /// </summary>
    private const double LooseGain = 1e3;

    /// <summary>With this gain, some function meets all conditions with zero data to nearly every digit.</summary>
    private const double SingularGain = 1e11;

    /// <summary>Growth by this much magnifies the rounding at the start to the leading digits at the end.</summary>
    private const double RuinousGrowth = 1e10;

    /// <summary>A coefficient of u that is within this share of a resonant one is near it.</summary>
    private const double NearResonance = 0.02;

    /// <summary>An error below this share of the solution, times the gain, is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The guesses of a plain fit, which the measurements of a PDE replace.</summary>
    private static readonly WarningKind[] Replaced =
    [
        WarningKind.RankDeficient,
        WarningKind.Undetermined,
        WarningKind.NearlyDeficient,
        WarningKind.Drift,
        WarningKind.Oscillation,
        WarningKind.WeaklyDetermined,
    ];

    private EquationScan Equation => features.Equation;

    private double RelativeError => estimate / Math.Max(size.Variation, estimate);

    private string Error =>
        Invariant($"The error is about {estimate:0.0e0}, or {RelativeError:0e0} of the solution's size.");

    private bool HasOwnNodes =>
        features.Statement is { Nodes: not null } or { Counts: not null } or { Weights: not null };

    private bool GrowsRuinously =>
        trial.Amplification.Gain > RuinousGrowth
        && (Equation.Growth > RuinousGrowth / LooseGain || ConditionCount.IsInitialValueProblem(features));

    public static FitWarning RoughCoefficient(double[] jump) =>
        new(
            WarningKind.RoughCoefficient,
            $"A coefficient of the highest derivatives jumps near {Require.Point(jump)}. The equation was solved as "
                + "typed, with a smooth u, but between two materials the flux is continuous and the slope jumps. "
                + "Solve each material by itself, or smooth the coefficient k and add the term ∇k · ∇u. "
                + "If u is meant to be smooth, as in a stepped beam, go by the report's ErrorEstimate."
        );

    /// <summary>The warnings of a polynomial solution, given those of its fit.</summary>
    public IEnumerable<FitWarning> OfPolynomial(IReadOnlyList<FitWarning> ofFit, bool isPoor)
    {
        bool lacksRank =
            ofFit.Any(warning => warning.Kind == WarningKind.Undetermined) && !HasOwnNodes && !trial.Floats;
        return
        [
            .. ofFit.Where(warning => !Replaced.Contains(warning.Kind)),
            .. Warnings(isPoor ? PolynomialAdvice() : null, lacksRank),
        ];
    }

    /// <summary>The warnings of a solution that was to meet a tolerance.</summary>
    public IEnumerable<FitWarning> OfSearch(bool isMissed, double tolerance) =>
        Warnings(
            isMissed ? Invariant($"The tolerance {tolerance:0.#e0} was not met. {SearchAdvice()}") : null,
            lacksRank: false
        );

    /// <param name="advice">What to do about an error that is too large, or null if it is not.</param>
    /// <param name="lacksRank">Whether the fit found a polynomial that meets all conditions with zero data.</param>
    private IEnumerable<FitWarning> Warnings(string? advice, bool lacksRank)
    {
        if (Equation.Jump is { } jump)
        {
            yield return RoughCoefficient(jump);
        }

        if ((ConditionCount.Fault(features) ?? Singularity(lacksRank)) is { } fault)
        {
            yield return fault;
            yield break;
        }

        if (trial.Floats)
        {
            yield return new FitWarning(
                WarningKind.Undetermined,
                "The conditions leave a constant undetermined, and a solution with a mean near zero was returned. "
                    + "Add a condition on the value, such as one exact value."
            );
        }

        if (advice is null || Equation.Jump is not null)
        {
            yield break;
        }

        // A degenerate edge makes a large gain by itself.
        yield return !features.IsDegenerate && ResonanceGap() is { } gap
            ? new FitWarning(
                WarningKind.NearResonance,
                Invariant(
                    $"{Error} The coefficient of u is within about {gap:0e0} of a resonance, relative to its size, "
                ) + $"which magnifies every residual; Modes finds the resonances. {advice}"
            )
            : new FitWarning(WarningKind.NotConverged, $"{Error} {advice}");
    }

    /// <summary>
    /// How near the coefficient of u is to an eigenvalue, as a share of itself; null if it is not near.
    /// </summary>
    private double? ResonanceGap()
    {
        if (Equation.Reaction.Least >= 0)
        {
            return null;
        }

        BoundTerm[] terms = trial.Fresh.Conditions[0].Rows.Terms;
        double gap =
            OperatorSize.Of(terms, 0, features.Lengths)
            / (trial.Amplification.OfCondition[0] * -Equation.Reaction.Least);
        return gap < NearResonance ? gap : null;
    }

    private FitWarning? Singularity(bool lacksRank)
    {
        if (ConditionCount.IsInitialValueProblem(features) || GrowsRuinously)
        {
            return null;
        }

        // What the equation's own growth explains is no sign of a missing condition.
        double gain = trial.Amplification.Gain / Equation.Growth;
        if (gain > SingularGain && ResonanceGap() is not null)
        {
            return new FitWarning(
                WarningKind.NearResonance,
                "The coefficient of u is at a resonance, so there is no solution or there are many. "
                    + "Change it; Modes finds the resonances."
            );
        }

        if (gain > SingularGain || lacksRank)
        {
            return new FitWarning(
                WarningKind.Undetermined,
                "The conditions leave the solution undetermined: a function that is not zero meets them all with "
                    + "zero data. Add the missing conditions, such as values on the boundary. If none is missing, "
                    + "the coefficients are at a resonance or a buckling load, and must change."
            );
        }

        if (!Equation.IsElliptic && features.Dimension > 1 && gain > LooseGain * Stiffness())
        {
            return new FitWarning(
                WarningKind.WeaklyDetermined,
                Invariant(
                    $"The conditions hold the solution only loosely: a residual can grow {gain:0e0} times in it. "
                )
                    + "One is missing, or is on the wrong side for this equation. An evolution needs as many initial "
                    + "conditions as it has derivatives in time, and none at its end."
            );
        }

        return null;
    }

    /// <summary>
    /// How far the operator outweighs its derivatives along some axis, as the Fourier number of heat does.
    /// </summary>
    /// <remarks>
    /// A residual is measured by the whole operator, but between insulated walls only time resists it.
    /// </remarks>
    private double Stiffness()
    {
        BoundTerm[] terms = trial.Fresh.Conditions[0].Rows.Terms;
        double whole = OperatorSize.Of(terms, 0, features.Lengths);
        IEnumerable<double> sizes = OperatorSize
            .AlongAxes(terms, 0, features.Lengths)
            .Where((_, axis) => Equation.OrdersAlongAxes[axis] > 0);
        return whole / sizes.DefaultIfEmpty(whole).Min();
    }

    private string PolynomialAdvice()
    {
        if (StatementAdvice() is { } advice)
        {
            return advice;
        }

        if (features.HasSingularTerms && features.Corners.Length + features.Cavities.Length > 0)
        {
            return "Use SolveTo, which raises the degree and adds the terms that polynomials lack at holes, corners "
                + "and changes of condition.";
        }

        if (Equation.IsElliptic && !features.HasSingularTerms && features.HasHoleOrNotch)
        {
            return "Polynomials converge slowly at holes and re-entrant corners, and SolveTo has no other terms for "
                + "this equation. A far higher degree serves if the holes are large; otherwise use finite elements.";
        }

        return HasOwnNodes
            ? "Raise the degree, and leave the nodes and weights to the builder; or use SolveTo."
            : "Raise the degree, or let SolveTo do so.";
    }

    private string SearchAdvice()
    {
        double rounding = Math.Min(Rounding * Math.Max(trial.Amplification.Gain, 1), SolutionSize.Poor);
        if (estimate <= rounding * size.Peak)
        {
            return "That is near the limit of double precision for this problem. Ask for less.";
        }

        return StatementAdvice()
            ?? "This is the best that was found: the solution has a layer, a corner or a detail that "
                + "the terms do not resolve. Ask for less, or use finite elements.";
    }

    /// <summary>The remedy, if the fault lies in the statement, so that no degree would help.</summary>
    private string? StatementAdvice()
    {
        if (ConditionCount.Surplus(features) is { } remedy)
        {
            return remedy;
        }

        if (GrowsRuinously)
        {
            return "Solutions grow so fast that the initial conditions are lost in rounding. "
                + "Solve on shorter intervals, each starting from the end of the last.";
        }

        if (Equation.SourceBreak is { } place && trial.Effects[0] >= 0.1 * trial.Misfit)
        {
            return $"The source jumps or has a narrow peak near {Require.Point(place)}, "
                + "which smooth terms resolve only slowly. Subtract a particular solution for it, "
                + "or cut a small source out as a hole and give its flux there.";
        }

        bool isUnbalanced =
            Equation.IsElliptic
            && features.IsInsulated
            && features.Statement.FurtherRows <= 1
            && trial.Misfit > SolutionSize.Poor * SolutionSize.Of(trial.Values).Variation;
        return isUnbalanced
            ? "With only fluxes given, their total must balance the source. Check that; then raise the degree."
            : null;
    }
}
