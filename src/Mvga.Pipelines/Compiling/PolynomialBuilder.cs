using Mvga.Expansions;

namespace Mvga.Compiling;

/// <summary>
/// Patches for a polynomial. On each cell it is expanded whole, so the sizes of the terms that are dropped bound the
/// error at every point of the cell. Only rounding is left, and that is measured against the fit.
/// </summary>
internal sealed class PolynomialBuilder(Job job) : PatchworkBuilder(job)
{
    /// <summary>Four times what a curve or a surface keeps. A higher degree is met by smaller cells.</summary>
    private const int HighestSampledDegree = 64;

    /// <summary>The share of the tolerance by which a series may err and still be handed down to its halves.</summary>
    private const double InheritedShare = 0.05;

    /// <summary>Within the domain, halving cures the rounding of a patch in a few steps, or never.</summary>
    private const int MostFailures = 10;

    /// <summary>Across the boundary, a cell may have to shrink far before the fit stays small on all of it.</summary>
    private const int MostHalvings = 48;

    private readonly double[][] _probes =
    [
        .. Probes.Crowded(job.Shape.Dimension, job.Shape.Dimension <= 2 ? 128 : 1024),
        .. Probes.Corners(job.Shape.Dimension, 256),
    ];

    protected override int Cover(Cell cell) =>
        Cover(Expansion.Of(Fit.Evaluate, TermsOf(Fit.Space), cell), depth: 0, failures: 0);

    private static LowerSet TermsOf(PolynomialSpace space)
    {
        int Sampled(int axis) => Math.Min(space.DegreeOf(axis), HighestSampledDegree);
        return space.Dimension <= 2
            ? LowerSet.Tensor([.. Enumerable.Range(0, space.Dimension).Select(Sampled)])
            : LowerSet.For(space);
    }

    private int Cover(Expansion expansion, int depth, int failures)
    {
        Cell cell = expansion.Series.Cell;
        PowerSeries powers = Denoised(expansion).Truncated(TruncationShare * Tolerance);
        Patch? patch = Patch.For(powers);
        if (patch is not null && Passes(ErrorOf(patch, Array.ConvertAll(_probes, cell.At))))
        {
            return Keep(patch);
        }

        // A series that is only too long has not failed.
        if (patch is not null && Coverage.IsInside(cell.Outward(Scales)))
        {
            failures++;
        }

        int axis = AxisToHalve(expansion, powers);
        if (depth == MostHalvings || failures > MostFailures || !cell.CanHalve(axis))
        {
            throw Refusal(cell);
        }

        // A patch that failed its check casts doubt on the series that it came from.
        double allowedError = patch is null ? InheritedShare * Tolerance : double.NegativeInfinity;
        int CoverHalf(Cell half) =>
            Coverage.MayMeet(half.Outward(Scales))
                ? Cover(expansion.OnHalf(Fit.Evaluate, half, axis, allowedError), depth + 1, failures)
                : ~Patchwork.None;
        return Split(cell, axis, CoverHalf);
    }

    /// <summary>
    /// Rounding puts a little into every coefficient, and the sum of all that would prevent any truncation.
    /// </summary>
    private Series Denoised(Expansion expansion)
    {
        double noise = Math.Min(expansion.Error, InheritedShare * Tolerance) / 4;
        double[] coefficients = Array.ConvertAll(expansion.Series.Coefficients, c => Math.Abs(c) < noise ? 0 : c);
        return expansion.Series with { Coefficients = coefficients };
    }

    /// <summary>
    /// The axis of the highest degree. But while the series is spoiled by rounding its degrees mean nothing, and the
    /// cell must shrink evenly.
    /// </summary>
    private int AxisToHalve(Expansion expansion, PowerSeries powers)
    {
        bool isSound = expansion.Error <= InheritedShare * Tolerance;
        int Degree(int axis) => isSound ? powers.DegreeOf(axis) : Math.Min(Fit.Space.DegreeOf(axis), 1);
        double Share(int axis) => expansion.Series.Cell.HalfWidth(axis) / Bounds.HalfWidth(axis);
        return Enumerable.Range(0, Bounds.Dimension).MaxBy(axis => (Degree(axis), Share(axis)));
    }
}
