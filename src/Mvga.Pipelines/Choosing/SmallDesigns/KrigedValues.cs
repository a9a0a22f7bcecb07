using Mvga.Assessment.Swings;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing.SmallDesigns;

/// <summary>What <see cref="Kriging"/> through a few nodes gives between them, as a yardstick for rival fits.</summary>
/// <remarks>
/// Among a few nodes, one at an end is predicted only by extrapolation, at which a constant beats any curve. Nor does a
/// node that is left out show a fit that sags between the levels. Kriging neither misses its data nor sags.
/// </remarks>
internal sealed class KrigedValues
{
    /// <summary>With more nodes than this for each variable, those that are left out judge well enough.</summary>
    private const int FewNodesPerVariable = 16;

    private const int Points = 96;

    private readonly Condition _means;
    private readonly Nodes _between;
    private readonly double[] _values;
    private readonly double _spread;

    private KrigedValues(Condition means)
    {
        using Scratch.Scope scope = Scratch.Open();
        _means = means;
        var cloud = NodeCloud.Of(means);
        double[] data = Array.ConvertAll(cloud.Addresses, address => means.DataArray[address.Node]);
        double low = data.Min();
        _spread = data.Max() - low;
        double[] scaled = Array.ConvertAll(data, datum => (datum - low) / _spread);
        var kriging = new Kriging(cloud.Coordinates, scaled, mayBeNoisy: false);

        double[] PointOn(int chord) =>
            Chords.Along(cloud.RandomNode(0, chord), cloud.RandomNode(1, chord), Mixing.Unit(2, chord));
        double[][] points = [.. Enumerable.Range(0, Points).Select(PointOn)];
        _between = Nodes.Of(cloud.Dimension, points);
        _values = Array.ConvertAll(points, point => low + (_spread * kriging.At(cloud.OffsetsFrom(point)).Mean));
    }

    /// <summary>Those of values with one row for each node; null if the nodes are many or the values equal.</summary>
    public static KrigedValues? Of(Condition means)
    {
        bool areFew = means.Nodes.Count <= FewNodesPerVariable * means.Nodes.Dimension;
        return areFew && means.Data.Min() < means.Data.Max() ? new KrigedValues(means) : null;
    }

    /// <summary>The root mean square difference from a fit between the nodes, in units of the data's spread.</summary>
    public double DistanceOf(Approximant fit) => Difference(fit.Evaluate(_between), _values);

    /// <summary>The same at the nodes, whatever their weights.</summary>
    public double MissOf(Approximant fit) => Difference(fit.Evaluate(_means.Nodes), _means.DataArray);

    /// <summary>Whether a fit's band between the nodes is anywhere wider than the spread of the data.</summary>
    public bool IsVague(Approximant fit) => fit.Report.HasStandardErrors && new Gaps(_between, _spread).AreVagueIn(fit);

    private double Difference(double[] fitted, double[] kriged)
    {
        double[] differences = [.. fitted.Zip(kriged, (one, other) => one - other)];
        return Statistics.Norm(differences) / Math.Sqrt(differences.Length) / _spread;
    }
}
