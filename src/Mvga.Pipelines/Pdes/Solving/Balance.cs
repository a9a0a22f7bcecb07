using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Solving;

/// <summary>
/// How large each row makes unknowns of their own sizes. Divided by that, every residual is a share of them.
/// </summary>
/// <remarks>
/// The size is taken on the local scale, which shrinks toward each singular point, so that the residuals of singular
/// terms stay bounded. On a line a short piece still passes its flux on to the whole, so its rows get the boost by
/// which that effect exceeds the local one. And an error in a slope at one point acts only as far as the highest
/// derivatives reach.
/// </remarks>
internal sealed class Balance
{
    private readonly TrialSpace _space;
    private readonly double[] _boosts;

    /// <summary>For each piece, the share of the line over which the highest derivatives outweigh the others.</summary>
    private readonly double[] _reaches;

    /// <param name="basis">The rules.</param>
    /// <param name="fields">Each of them, linearized.</param>
    /// <param name="scales">The size of each unknown.</param>
    public Balance(Discretization basis, Linearization[] fields, double[] scales)
    {
        _space = basis.Space;
        Scales = scales;
        _boosts = [.. Enumerable.Repeat(1.0, _space.Plan.Mesh?.Pieces.Length ?? 0)];
        double[] boosts = [.. _boosts];
        _reaches = [.. _boosts];
        foreach (
            (Collocated at, Linearization field) in basis
                .Rules.Zip(fields)
                .Where(rule => rule.First.Rule.IsEquation && boosts.Length > 0)
        )
        {
            double[] local = SizesOf(at, field);
            double[] whole = WholeSizesOf(field);
            double[][] byOrder = SizesByOrder(field);
            double ReachAt(int node) =>
                byOrder[..^1]
                    .Select((lower, order) => Math.Pow(byOrder[^1][node] / lower[node], 1.0 / (field.Order - order)))
                    .Where(reach => reach > 0)
                    .Append(1)
                    .Min();
            foreach (
                IGrouping<int, int> nodes in Enumerable
                    .Range(0, local.Length)
                    .GroupBy(node => _space.Plan.Mesh!.IndexAt(at.Sites.Nodes[node, 0]))
            )
            {
                int middle = nodes.ElementAt(nodes.Count() / 2);
                _reaches[nodes.Key] = Math.Min(_reaches[nodes.Key], ReachAt(middle));
                boosts[nodes.Key] = Math.Max(
                    boosts[nodes.Key],
                    whole[middle] > 0 ? at.Scales[middle] * local[middle] / whole[middle] : 1
                );
            }
        }

        _boosts = boosts;
    }

    public double[] Scales { get; }

    /// <summary>The size at each node, on the local scale. It is 1 where the operator vanishes.</summary>
    public double[] SizesOf(Collocated at, Linearization field)
    {
        double[] sizes = new double[field.Values.Length];
        foreach (Term term in field.Terms())
        {
            double[][] lengths = _space.LengthsAt(term.Unknown.Domain, term.Nodes);
            double[] whole = _space.LocalOf(term.Unknown.Domain).Region.Lengths;
            double scale = ScaleOf(term);

            // Residuals near a corner are held against the least power that finite energy allows there. Otherwise
            // poles could make the rougher functions that meet all conditions with zero data.
            double smoothness = _space.LocalOf(term.Unknown.Domain) is { Lightnings.Length: > 0 } local
                ? local.Region.Smoothness
                : 0;
            for (int node = 0; node < sizes.Length; node++)
            {
                double size = OperatorSize.Of(term.Terms, node, lengths[node]);
                if (_space.Plan.Mesh is { } mesh)
                {
                    int piece = mesh.IndexAt(term.Nodes[node, 0]);
                    double reach = at.IsDiscrete ? _reaches[piece] : 1;
                    size = Math.Max(size / _boosts[piece], OperatorSize.Of(term.Terms, node, [reach * whole[0]]));
                }

                sizes[node] += scale * size * Math.Pow(lengths[node][0] / whole[0], smoothness);
            }
        }

        return Array.ConvertAll(at.Rule.IsEquation ? ByPiece(at, sizes) : sizes, size => size > 0 ? size : 1);
    }

    /// <summary>For each order, the size of its terms at each node on the scale of the whole domain.</summary>
    public double[][] SizesByOrder(Linearization field)
    {
        double[][] sizes = [.. Enumerable.Range(0, field.Order + 1).Select(_ => new double[field.Values.Length])];
        foreach (Term term in field.Terms())
        {
            foreach (BoundTerm part in term.Terms)
            {
                double unit =
                    ScaleOf(term)
                    * OperatorSize.Of(part.Derivative, _space.LocalOf(term.Unknown.Domain).Region.Lengths);
                double[] own = sizes[part.Derivative.Order];
                for (int node = 0; node < own.Length; node++)
                {
                    own[node] += unit * Math.Abs(part.At(node));
                }
            }
        }

        return sizes;
    }

    /// <summary>The size at each node on the scale of the whole domain.</summary>
    public double[] WholeSizesOf(Linearization field) =>
        SizesByOrder(field).Aggregate((sum, sizes) => Vectors.Add(sum, 1, sizes));

    private double ScaleOf(Term term) => Scales[_space.Analysis.Statement.IndexOf(term.Unknown)];

    /// <summary>
    /// On a line no size is below the median of its piece, so that a turning point gets no more weight than its
    /// neighbours.
    /// </summary>
    private double[] ByPiece(Collocated at, double[] sizes)
    {
        if (_space.Plan.Mesh is not { } mesh)
        {
            return sizes;
        }

        int[] pieces = Array.ConvertAll(at.Sites.Nodes.Columns[0], mesh.IndexAt);
        var medians = pieces
            .Zip(sizes)
            .GroupBy(node => node.First, node => node.Second)
            .ToDictionary(piece => piece.Key, piece => piece.Order().ElementAt(piece.Count() / 2));
        return [.. pieces.Zip(sizes, (piece, size) => Math.Max(size, medians[piece]))];
    }
}
