using Mvga.Numerics;

namespace Mvga;

/// <summary>One term of a row of L: a plane of the stack times a constant, and times a factor for each node if there are any.</summary>
internal readonly record struct RowTerm(int Plane, double Constant, double[]? Factors);

/// <summary>The weighted rows that one condition makes, one for each node of its group.</summary>
internal readonly record struct RowSet(int Condition, RowTerm[] Terms);

/// <summary>Nodes with all the conditions that share them, and so share one stack.</summary>
internal sealed record NodeGroup(Nodes Nodes, Jet Jet, RowSet[] Sets)
{
    /// <summary>Whether L is the identity here, so that the stack is its own rows.</summary>
    public bool IsPlain { get; } =
        Sets.Length == Jet.Planes
        && Sets.Select((set, i) => set.Terms is [var term] && term == new RowTerm(i, 1, null)).All(plain => plain);

    public IEnumerable<RowTerm> Terms => Sets.SelectMany(set => set.Terms);

    public static NodeGroup Of(Nodes nodes, (int Index, RowBlock Rows)[] conditions)
    {
        var jet = Jet.Covering(
            nodes.Dimension,
            conditions.SelectMany(condition => condition.Rows.Terms).Select(term => term.Derivative)
        );
        RowTerm Weighted(BoundTerm term, double[]? weights) =>
            new(
                jet.PlaneOf(term.Derivative),
                term.Constant * term.Derivative.Factorial,
                weights is null || term.PerNode is null
                    ? weights ?? term.PerNode
                    : [.. weights.Zip(term.PerNode, (weight, factor) => weight * factor)]
            );
        return new NodeGroup(
            nodes,
            jet,
            Array.ConvertAll(conditions, condition => new RowSet(
                condition.Index,
                Array.ConvertAll(condition.Rows.Terms, term => Weighted(term, condition.Rows.Weights))
            ))
        );
    }

    /// <summary>Only the values at some nodes, with no weights.</summary>
    public static NodeGroup OfValues(Nodes nodes) =>
        new(nodes, Jet.Covering(nodes.Dimension, []), [new RowSet(0, [new RowTerm(0, 1, null)])]);

    /// <summary>The same conditions at some of the nodes, with every row multiplied by a weight.</summary>
    public NodeGroup Subset(int[] indices, double weight) =>
        new(
            Nodes.Subset(indices),
            Jet,
            Array.ConvertAll(Sets, set =>
                set with
                {
                    Terms = Array.ConvertAll(set.Terms, term => new RowTerm(
                        term.Plane,
                        weight * term.Constant,
                        term.Factors is { } factors ? Array.ConvertAll(indices, node => factors[node]) : null
                    )),
                }
            )
        );

    /// <summary>The root of the sum of the squares of the coefficients of these terms, with each derivative freed of the units of the axes.</summary>
    public double NormOf(IEnumerable<RowTerm> terms, Box box) =>
        terms.Aggregate(0.0, (norm, term) =>
            double.Hypot(
                norm,
                term.Constant
                    * (term.Factors is null ? Math.Sqrt(Nodes.Count) : Block.ColumnOf(term.Factors).SafeNorm())
                    / box.UnitOf(Jet.Derivatives[term.Plane])
            )
        );
}
