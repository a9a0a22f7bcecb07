using Mvga.Numerics;

namespace Mvga.Bases.Tiles;

/// <summary>
/// One term of a row of L: a plane of the stack times a constant, and times a factor for each node if any.
/// </summary>
internal readonly record struct RowTerm(int Plane, double Constant, double[]? Factors);

/// <summary>The weighted rows that one condition makes, one for each node of its group.</summary>
internal readonly record struct RowSet(int Condition, RowTerm[] Terms);

/// <summary>Nodes with all the conditions that share them, and so share one stack.</summary>
internal sealed record NodeGroup(Nodes Nodes, Jet Jet, RowSet[] Sets)
{
    /// <summary>Whether L is the identity here, so that the stack is its own rows.</summary>
    public bool IsIdentity { get; } = AreIdentity(Sets, Jet);

    /// <summary>Whether the rows are values alone, with no weights.</summary>
    public bool IsPlainValues => IsIdentity && Jet.Planes == 1;

    public IEnumerable<RowTerm> Terms => Sets.SelectMany(set => set.Terms);

    /// <summary>The group of some conditions on the same nodes, each with its position in the problem.</summary>
    public static NodeGroup Of(Nodes nodes, (int Index, RowBlock Rows)[] conditions)
    {
        var jet = Jet.Covering(nodes.Dimension, conditions.SelectMany(condition => condition.Rows.Derivatives));
        List<RowSet> sets = [];
        foreach ((int index, RowBlock rows) in conditions)
        {
            sets.Add(new RowSet(index, Array.ConvertAll(rows.Terms, term => Weighted(term, rows.Weights, jet))));
        }

        return new NodeGroup(nodes, jet, [.. sets]);
    }

    /// <summary>Only the values at some nodes, with no weights.</summary>
    public static NodeGroup OfValues(Nodes nodes) =>
        new(nodes, Jet.OfValue(nodes.Dimension), [new RowSet(0, [new RowTerm(0, 1, null)])]);

    /// <summary>The same conditions at some of the nodes, with every row multiplied by a weight.</summary>
    public NodeGroup Subset(int[] indices, double weight)
    {
        RowTerm Picked(RowTerm term) =>
            new(
                term.Plane,
                weight * term.Constant,
                term.Factors is { } factors ? Array.ConvertAll(indices, node => factors[node]) : null
            );

        RowSet[] sets = Array.ConvertAll(Sets, set => set with { Terms = Array.ConvertAll(set.Terms, Picked) });
        return new NodeGroup(Nodes.Subset(indices), Jet, sets);
    }

    /// <summary>
    /// The norm of the coefficients of some terms, with each derivative freed of the units of the axes.
    /// </summary>
    public double NormOf(IEnumerable<RowTerm> terms, Box box)
    {
        double norm = 0;
        foreach (RowTerm term in terms)
        {
            double overNodes = term.Factors is null ? Math.Sqrt(Nodes.Count) : Block.ColumnOf(term.Factors).SafeNorm();
            norm = double.Hypot(norm, term.Constant * overNodes / box.UnitOf(Jet.Derivatives[term.Plane]));
        }

        return norm;
    }

    private static RowTerm Weighted(BoundTerm term, double[]? weights, Jet jet)
    {
        double[]? factors = weights ?? term.PerNode;
        if (weights is not null && term.PerNode is not null)
        {
            factors = [.. weights.Zip(term.PerNode, (weight, factor) => weight * factor)];
        }

        // A stack holds Taylor coefficients, and α! turns one into the derivative.
        return new RowTerm(jet.PlaneOf(term.Derivative), term.Constant * term.Derivative.Factorial, factors);
    }

    private static bool AreIdentity(RowSet[] sets, Jet jet)
    {
        int plane = 0;
        while (plane < sets.Length && sets[plane].Terms is [var only] && only == new RowTerm(plane, 1, null))
        {
            plane++;
        }

        return plane == sets.Length && plane == jet.Planes;
    }
}
