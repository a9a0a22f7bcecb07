using Mvga.Expansions;

namespace Mvga.Compiling;

/// <summary>
/// Halves the box of a domain until each cell that meets the domain has a patch that passes its check.
/// </summary>
internal abstract class PatchworkBuilder(Approximant fit, Shape shape, double tolerance)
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

    protected Approximant Fit { get; } = fit;

    protected Shape Shape { get; } = shape;

    protected Coverage Coverage { get; } = new(shape);

    protected double Tolerance { get; } = tolerance;

    public Patchwork Build()
    {
        int root = Cover(Cell.Around(Shape));
        return new Patchwork(Shape, root, [.. _forks], [.. _patches]);
    }

    /// <summary>Covers the box of the domain, and returns the link to it.</summary>
    protected abstract int Cover(Cell bounds);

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
            $"Compiling the fit to {Tolerance:G3} on {Shape} passes the limit of {MostPatches:N0} patches or "
                + $"{MostTerms:N0} terms. Ask for a larger tolerance, or a domain that keeps closer to the data."
        );
        _patches.Add(patch);
        return ~(_patches.Count - 1);
    }

    /// <summary>Covers both halves of a cell, and returns the link to their fork.</summary>
    protected int Split(Cell cell, int axis, Func<Cell, int> cover)
    {
        Cell[] halves = cell.Halves(axis);
        int below = cover(halves[0]);
        int above = cover(halves[1]);
        _forks.Add(new Fork(axis, cell.Center(axis), below, above));
        return _forks.Count - 1;
    }

    protected ArgumentException Refusal(Cell cell) =>
        new(
            FormattableString.Invariant($"The fit cannot be compiled to {Tolerance:G3}: ")
                + $"near {Require.Point(cell.Middle)} its own rounding errors are that large, or it is singular. "
                + "Ask for a larger tolerance, or a domain that keeps closer to the data."
        );
}
