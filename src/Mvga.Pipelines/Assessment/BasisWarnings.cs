using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;
using static System.FormattableString;

namespace Mvga.Assessment;

/// <summary>Decides which measurements of a basis deserve a warning. One cause gives one warning.</summary>
internal static class BasisWarnings
{
    /// <summary>Errors of rounding below this fraction of the data are nobody's concern.</summary>
    private const double WorryingDrift = 1e-9;

    /// <summary>Nor are those below this fraction of the residuals.</summary>
    private const double BelowResiduals = 1e-3;

    /// <summary>Refinement makes up for a smaller loss of orthogonality.</summary>
    private const double WorryingLoss = 1e-8;

    /// <summary>A stability constant that no well-posed problem comes near.</summary>
    private const double WorryingStability = 1e3;

    /// <summary>A few roundings change a number by up to this fraction.</summary>
    private const double LastBits = 4 * RoundingLevel.Epsilon;

    public static FitWarning OpenConstant { get; } =
        new(
            WarningKind.Undetermined,
            "The conditions leave a constant undetermined, and the solution with mean zero over the nodes of all "
                + "rows was returned. Add a condition on the value, such as one exact value."
        );

    /// <summary>The warnings of one solution on a basis.</summary>
    /// <remarks>The rounding is that of <see cref="DataRounding"/>.</remarks>
    public static List<FitWarning> Of(Solution solution, Basis basis, BasisQuality quality, double rounding)
    {
        // Values cannot miss a polynomial unless it vanishes at the nodes.
        int silent = quality.HasDerivatives ? basis.Family.Size - basis.Rank : 0;
        int vanishing = basis.Space.Size - basis.Rank - silent;

        // Each of these explains those after it.
        FitWarning? ofNodes = RankDeficient(basis, vanishing)
            ?? ConstantInput(basis)
            ?? WeaklyDetermined(quality.Stability)
            ?? NearlyDeficient(quality.RankMargin)
            ?? Unbalanced(rounding);

        List<FitWarning> warnings = [];
        if (ofNodes is not null)
        {
            warnings.Add(ofNodes);
        }

        if (silent > 0)
        {
            warnings.Add(Undetermined(basis, silent));
        }

        // Orthogonality is lost where the rank nearly is, which has been told then.
        if (Drifted(solution, quality.Drift, ofNodes is null ? quality.Loss : 0) is { } ofRounding)
        {
            warnings.Add(ofRounding);
        }

        return warnings;
    }

    private static FitWarning? RankDeficient(Basis basis, int vanishing)
    {
        if (vanishing <= 0)
        {
            return null;
        }

        string remedy = basis.Space is { Degree: 1, Dimension: > 1 }
            ? "Leave out an input that follows from the others"
            : "Lower the degree";
        return new FitWarning(
            WarningKind.RankDeficient,
            Invariant($"The rank is {basis.Rank} of {basis.Space.Size}: the nodes are too few or lie on a curve or ")
                + $"surface, so {Polynomials(vanishing)} zero at all of them. Of the equally good fits, one of the "
                + $"lowest degree was returned, and it means little away from the nodes. "
                + $"{remedy}, or add nodes elsewhere."
        );
    }

    /// <summary>An input such as 0.1 + 0.2 in some rows and 0.3 in others was meant to be constant.</summary>
    private static FitWarning? ConstantInput(Basis basis)
    {
        Box box = basis.Support.Box;
        for (int axis = 0; axis < box.Dimension; axis++)
        {
            double width = box.High[axis] - box.Low[axis];
            if (width > 0 && width <= LastBits * box.Magnitude(axis) && basis.Space.DegreeOf(axis) > 0)
            {
                return new FitWarning(
                    WarningKind.NearlyDeficient,
                    Invariant(
                        $"Input {axis} varies only in its last bits, from {box.Low[axis]} to {box.High[axis]}, so "
                    ) + "its effect rests on rounding errors. Leave that input out."
                );
            }
        }

        return null;
    }

    private static FitWarning? NearlyDeficient(double? margin)
    {
        if (margin is null)
        {
            return null;
        }

        return new FitWarning(
            WarningKind.NearlyDeficient,
            Invariant($"The problem is within {margin:0e0} of losing rank: the nodes lie very near a curve or ")
                + $"surface. Away from it the fit rests on their last digits. "
                + "Lower the degree, or add nodes elsewhere."
        );
    }

    private static FitWarning? Unbalanced(double rounding)
    {
        if (rounding <= DataRounding.Worrying)
        {
            return null;
        }

        return new FitWarning(
            WarningKind.NearlyDeficient,
            "Some rows are so large beside the others that the rounding of their data changes the fit by "
                + Invariant($"{rounding:0e0} of its size. Even out the weights, as Problem.Balanced does.")
        );
    }

    private static FitWarning? WeaklyDetermined(double stability)
    {
        if (stability <= WorryingStability)
        {
            return null;
        }

        return new FitWarning(
            WarningKind.WeaklyDetermined,
            Invariant($"In part of the region, errors in the data can grow {stability:0e0} times in the solution, ")
                + $"so small residuals prove little. "
                + "Add a condition there; one may be missing on a part of the boundary."
        );
    }

    private static FitWarning Undetermined(Basis basis, int silent) =>
        silent == 1 && basis.HasSilentConstant
            ? OpenConstant
            : new FitWarning(
                WarningKind.Undetermined,
                $"The conditions leave the solution undetermined: {Polynomials(silent)} invisible to them, and the "
                    + "result leaves such parts out. Add the missing conditions, such as values on the boundary."
            );

    private static FitWarning? Drifted(Solution solution, Drift drift, double loss)
    {
        double error = DriftIn(solution, drift);
        bool showsInFit = !(
            error <= WorryingDrift || error * solution.DataNorm <= BelowResiduals * solution.ResidualNorm
        );
        if (!showsInFit && loss <= WorryingLoss)
        {
            return null;
        }

        string remedy = solution.Model.Family.IsExtended
            ? "Lower the degree."
            : "Lower the degree, or use the blocked orthogonalizer with extended precision.";
        return new FitWarning(
            WarningKind.Drift,
            Invariant($"Rounding errors in the basis have grown, and the relative error of the fit may be as large as ")
                + Invariant($"{Math.Max(error, loss):0e0}. {remedy}")
        );
    }

    /// <summary>The error that the drift leaves in one solution, relative to its data.</summary>
    /// <remarks>
    /// It can be far below the drift itself, since the data may use little of the members that drift.
    /// </remarks>
    private static double DriftIn(Solution solution, Drift drift)
    {
        if (drift.Size <= WorryingDrift || solution.DataNorm == 0)
        {
            return 0;
        }

        if (drift.Samples.Length == 0)
        {
            return drift.Size;
        }

        using Scratch.Scope scope = Scratch.Open();
        double largest = 0;
        foreach (Block errors in drift.Samples)
        {
            largest = Math.Max(largest, errors.Times(solution.Model.Coefficients, Workers.Serial).Largest());
        }

        return largest / solution.DataNorm;
    }

    private static string Polynomials(int count) =>
        count == 1 ? "1 polynomial is" : Invariant($"{count} independent polynomials are");
}
