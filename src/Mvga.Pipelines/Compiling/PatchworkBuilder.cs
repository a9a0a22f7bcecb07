using Mvga.Expansions;
using Mvga.Stages.Evaluate;

namespace Mvga.Compiling;

/// <summary>
/// Halves the box of a domain until each cell that meets the domain has a patch that passes its check.
/// </summary>
/// <remarks>Cells are in the model's own coordinates. Forks and patches get the user's as they are kept.</remarks>
internal abstract class PatchworkBuilder(Job job)
{
    /// <summary>The share of the tolerance that the terms dropped from a patch may add up to.</summary>
    protected const double TruncationShare = 0.25;

    /// <summary>
    /// The share of the tolerance that a check may find. The rest is for what lies between its points.
    /// </summary>
    private const double CheckedShare = 0.4;

    /// <summary>About 100 MB of patches.</summary>
    private const int MostTerms = 4_000_000;
    private const int MostPatches = 30_000;

    private readonly List<Fork> _forks = [];
    private readonly List<Patch?> _patches = [null];
    private int _terms;

    protected Approximant Fit { get; } = job.Fit.Unscaled;

    protected Scales Scales { get; } = job.Fit.Scales;

    protected Shape Shape => job.Shape;

    protected Cell Bounds { get; } = Cell.Around(job.Shape).Inward(job.Fit.Scales);

    protected Coverage Coverage { get; } = new(job.Shape);

    protected double Tolerance => job.Allowed;

    public Patchwork Build()
    {
        int root = Cover(Bounds.CutAt(Fit.Breaks));
        return new Patchwork(Shape, root, [.. _forks], [.. _patches], hasBreaks: Fit.Breaks.Length > 0);
    }

    /// <summary>Covers a cell on which the fit is smooth, and returns the link to it.</summary>
    protected abstract int Cover(Cell cell);

    /// <summary>The largest difference between a patch and the fit at some points.</summary>
    protected double ErrorOf(Patch patch, double[][] points)
    {
        double[] expected = Fit.Evaluate(Nodes.Of(Shape.Dimension, points));
        return Probes.LargestDifference(expected, Array.ConvertAll(points, point => patch.Value(point)));
    }

    protected bool Passes(double error) => error <= CheckedShare * Tolerance;

    /// <summary>Keeps a patch, and returns the link to it.</summary>
    protected int Keep(Patch patch)
    {
        _terms += patch.Series.Terms.Length;
        Require.That(
            _terms <= MostTerms && _patches.Count <= MostPatches,
            $"Compiling the fit to {job.Tolerance:G3} on {Shape} passes the limit of {MostPatches:N0} patches or "
                + $"{MostTerms:N0} terms. Ask for a larger tolerance, or a domain that keeps closer to the data."
        );
        _patches.Add(Scales.IsLinear ? patch : new ScaledPatch(patch, Scales));
        return ~(_patches.Count - 1);
    }

    /// <summary>Covers both halves of a cell, and returns the link to their fork.</summary>
    protected int Split(Cell cell, int axis, Func<Cell, int> cover)
    {
        Cell[] halves = cell.Halves(axis);
        return Join(axis, cell.Center(axis), cover(halves[0]), cover(halves[1]));
    }

    protected ArgumentException Refusal(Cell cell) =>
        new(
            FormattableString.Invariant($"The fit cannot be compiled to {job.Tolerance:G3}: ")
                + $"near {Require.Point(Scales.Outward(cell.Middle))} its own rounding errors are that large, "
                + "or it is singular. Ask for a larger tolerance, or a domain that keeps closer to the data."
        );

    private int Cover(Cell[] pieces)
    {
        int half = pieces.Length / 2;
        return half == 0
            ? Cover(pieces[0])
            : Join(0, pieces[half].Low[0], Cover(pieces[..half]), Cover(pieces[half..]));
    }

    private int Join(int axis, double at, int below, int above)
    {
        Scale scale = Scales.Inputs[axis];
        _forks.Add(
            scale.Sign < 0
                ? new Fork(axis, scale.Outward(at), above, below)
                : new Fork(axis, scale.Outward(at), below, above)
        );
        return _forks.Count - 1;
    }
}
