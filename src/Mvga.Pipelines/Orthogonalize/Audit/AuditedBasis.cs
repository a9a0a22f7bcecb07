using Mvga.Numerics;

namespace Mvga;

/// <summary>The measurements from which a basis's warnings follow.</summary>
/// <param name="Loss">See <see cref="FitReport.OrthogonalityLoss"/>.</param>
/// <param name="Drift">See <see cref="FitReport.Drift"/>.</param>
/// <param name="Narrowness">By how little the problem escapes losing rank, or null if the margin is ample.</param>
/// <param name="Amplification">See <see cref="Gaps.Amplification"/>.</param>
/// <param name="Looseness">See <see cref="Gaps.Looseness"/>.</param>
internal readonly record struct Findings(
    double Loss,
    Drift Drift,
    double? Narrowness,
    double Amplification,
    double Looseness
);

/// <summary>What either orthogonalizer hands to the solve stage.</summary>
/// <param name="Basis">The part that a model keeps.</param>
/// <param name="Stacks">The members at the nodes.</param>
/// <param name="LevelEnds">The number of members up to and including each level.</param>
/// <param name="Findings">What the audit measured.</param>
internal sealed record AuditedBasis(Basis Basis, MemberStacks Stacks, int[] LevelEnds, Findings Findings)
{
    public static AuditedBasis Of(
        PolynomialSpace space,
        Construction built,
        Block factor,
        Box box,
        Survey survey,
        Drift drift,
        Workers workers
    )
    {
        var basis = new Basis(space, built.Stacks.Recipe, factor, new Support(box, survey.LargestReach));
        double amplification = Gaps.Amplification(
            built.Stacks,
            built.IsSilent,
            survey,
            basis.Support.LargestReach,
            workers
        );

        // Rows of different orders differ by powers of the degree, so that a sound problem with derivatives has weaker members.
        double? narrowness =
            built.Thinness < 1e-5 ? built.Thinness
            : built.Weakest < (built.Stacks.Layout.HasDerivatives ? 1e-7 : 1e-5) ? built.Weakest
            : null;
        var findings = new Findings(
            survey.Loss,
            drift,
            narrowness,
            amplification,
            Gaps.Looseness(built.Stacks, survey, box)
        );
        return new AuditedBasis(basis, built.Stacks, built.LevelEnds, findings);
    }
}
