using Mvga.Pdes.Features;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Enrichment;

/// <summary>A rule at its nodes.</summary>
/// <param name="Rule">What must hold.</param>
/// <param name="Region">That of its domain.</param>
/// <param name="Sites">The nodes.</param>
/// <param name="Measures">How much of the domain or its boundary each node stands for, in any one unit.</param>
/// <param name="Factors">
/// The weight of each row once it is in the units of the unknowns. Their squares add up to about 1.
/// </param>
internal sealed record Collocated(Rule Rule, Region Region, Sites Sites, double[] Measures, double[] Factors)
{
    /// <summary>For each node, see <see cref="TrialSpace.ScalesAt"/>.</summary>
    public double[] Scales { get; init; } = [];

    /// <summary>The derivatives of unknowns that the rule reads.</summary>
    public Slot[] Slots { get; } = [.. Rule.Probe(Sites).Slopes.Keys];

    public int RowCount => Rule.Integral is null ? Sites.Nodes.Count : 1;

    /// <summary>Whether each row is a condition of its own, and not a sample of one.</summary>
    public bool IsDiscrete => !Rule.IsEquation && !(Rule.IsCondition && Region.Dimension > 1);

    public Linearization At(State state, double eigenvalue = 0) =>
        Rule.Field.At(Sites with { State = state, Eigenvalue = eigenvalue });

    /// <summary>From a number for each node to one for each row. An integral has their mean.</summary>
    public double[] Fold(double[] perNode) =>
        Rule.Integral is null ? perNode : [Vectors.Dot(perNode, Measures) / Measures.Sum()];
}
