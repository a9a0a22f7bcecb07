using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>
/// The members of a basis at its <see cref="ProbePoints"/>, kept for the screening of every solution.
/// </summary>
/// <remarks>
/// A polynomial that is large in a gap is large over much of it, so the deviation at the probes shows a gap even if
/// none of them is at its worst place.
/// </remarks>
internal sealed class Probes
{
    private readonly ProbePoints _points;
    private readonly Block _members;
    private bool? _hasEmptySpace;
    private int? _mostCopies;

    public Probes(Orthogonalization orthogonal, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Basis basis = orthogonal.Basis;
        Layout = orthogonal.Values.Layout;
        _points = new ProbePoints(Layout, basis.Support.Box, orthogonal.Leverages);

        Jet jet = Layout.HasDerivatives ? Jet.OfValue(basis.Family.Dimension) : Layout.Groups[0].Jet;
        _members = basis.Family.StackAt(_points.Place(), jet).Keep();
        Block orthonormal = _members.High.RowRange(0, Count).TimesUpper(basis.Factor, workers);
        Amplification = Math.Sqrt(orthonormal.Scale(1 / basis.Support.LargestDeviation).RowSquares().Largest());
        Deviation = Math.Max(Amplification, 1) * basis.Support.LargestDeviation;
    }

    public RowLayout Layout { get; }

    public int Count => _points.Count;

    /// <summary>How much more an error in the data grows at the worst probe than at any node.</summary>
    public double Amplification { get; }

    /// <summary>The <see cref="Reading.Deviation"/> at the worst probe or node.</summary>
    public double Deviation { get; }

    /// <summary>The most readings that share one of the outermost or the loosest nodes.</summary>
    public int MostCopies => _mostCopies ??= _points.Landmarks.Max(node => node.CountCopies());

    public NodeCloud Cloud => _points.Cloud;

    /// <summary>Whether the nodes leave a gap or a hole.</summary>
    public bool HasEmptySpace => _hasEmptySpace ??= EmptySpace.Exists(Layout, _points.Box, _points.Landmarks);

    /// <summary>A fit at each probe, and then at some of any nodes that have no value. In scratch memory.</summary>
    public ReadOnlySpan<double> ValuesOf(Model model) =>
        Stacks.Combine(_members, model.Coefficients).High.Scale(model.Scale).Column(0);
}
