using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>Whether exact rows hold: to the rounding of the whole fit, and each on the scale of its own data.</summary>
internal static class ConstraintCheck
{
    /// <summary>A miss below this fraction of the fit's norm may be the fit's own rounding.</summary>
    private const double FitRounding = 1e-12;

    /// <summary>A dependent row's miss is a conflict in the data, and only its last digits may cause one.</summary>
    private const double DataRounding = 4 * RoundingLevel.OfFit;

    /// <summary>A pivot with a smaller share in a dependent equation has nothing to do with it.</summary>
    private const double NegligibleShare = 1e-8;

    /// <summary>The first dependent equation that is missed by more than the rounding of the whole fit.</summary>
    /// <returns>That equation, followed by those that rule it out; empty if there is none.</returns>
    public static int[] Conflict(Elimination equations, ReadOnlySpan<double> residuals, double size)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block? shares = null;
        for (int row = 0; row < residuals.Length; row++)
        {
            double missed = Math.Abs(residuals[row]) / equations.Lengths[row];
            if (missed <= FitRounding * size || equations.Pivots.Contains(row))
            {
                continue;
            }

            shares ??= equations.Shares();
            ReadOnlySpan<double> ofRow = shares.Value.Column(row);
            double amplification = 1;
            foreach (double share in ofRow)
            {
                amplification += Math.Abs(share);
            }

            if (missed > FitRounding * size * amplification)
            {
                return [row, .. Involved(equations, ofRow)];
            }
        }

        return [];
    }

    /// <summary>The first equation that is missed by more than a fraction of the data that decides it.</summary>
    /// <remarks>
    /// Where all of that data is zero there is no such scale, and the rounding of the fit is allowed.
    /// </remarks>
    /// <returns>That equation, followed by those on which it depends; empty if there is none.</returns>
    public static int[] MissedOnOwnScale(
        DenseRows rows,
        Elimination equations,
        double[] residuals,
        double size,
        double fraction
    )
    {
        double ScaledData(int row) => Math.Abs(rows.Wanted[row, 0]) / equations.Lengths[row];

        using Scratch.Scope scope = Scratch.Open();
        Block? shares = null;
        foreach (int row in equations.Pivots.Union(Enumerable.Range(0, rows.Count)))
        {
            double missed = Math.Abs(residuals[row]) / equations.Lengths[row];
            bool isTiny = Math.Abs(residuals[row]) * rows.UnitOf(row) <= RoundingLevel.OfComputedData;
            double rounding = equations.Pivots.Contains(row) ? FitRounding : DataRounding;
            if (missed <= fraction * ScaledData(row) || (isTiny && missed <= rounding * size))
            {
                continue;
            }

            shares ??= equations.Shares();
            ReadOnlySpan<double> ofRow = shares.Value.Column(row);
            double ownScale = ScaledData(row);
            for (int k = 0; k < ofRow.Length; k++)
            {
                double share = Math.Abs(ofRow[k]);
                ownScale += share > NegligibleShare ? share * ScaledData(equations.Pivots[k]) : 0;
            }

            if (ownScale > 0 && missed > fraction * ownScale)
            {
                return [.. Involved(equations, ofRow).Prepend(row).Distinct()];
            }
        }

        return [];
    }

    /// <summary>The pivots that have a share in a combination.</summary>
    public static List<int> Involved(Elimination equations, ReadOnlySpan<double> shares)
    {
        List<int> involved = [];
        for (int k = 0; k < shares.Length; k++)
        {
            if (Math.Abs(shares[k]) > NegligibleShare)
            {
                involved.Add(equations.Pivots[k]);
            }
        }

        return involved;
    }
}
