using Mvga.Pdes.Fields;

namespace Mvga.Pdes;

// How the parts of Pdes work together:
//
// A Statement has unknowns, and rules that say where some field is zero. Pde and Equations both build one.
// Fields/ evaluates a field with its slopes in the unknowns.
// Features/ reads a statement: for each domain the type of its equation, its corners and its cavities.
// Enrichment/ gives each unknown a basis for a Plan, and each rule nodes to suit.
// Solving/ weighs the rows, solves by Newton's steps, and lets Refine go from one plan to the next.
// Estimation/ holds a solution against the rules at fresh nodes, and words the warnings. Modes/ does so for
// eigenvalues.

internal enum RuleKind
{
    Inside,
    Boundary,

    /// <summary>Between the pieces of a line. The solver adds these.</summary>
    Join,

    /// <summary>At given nodes.</summary>
    Points,

    /// <summary>At given nodes and with given weights, as well as the other rules allow.</summary>
    Measured,
}

/// <summary>The demand that a field be zero somewhere, before it has nodes.</summary>
/// <param name="Name">For reports and errors.</param>
/// <param name="Field">What is to be zero.</param>
/// <param name="Kind">Where.</param>
/// <param name="Domain">Whose inside or boundary that is. For given nodes, it is the domain of an unknown.</param>
internal sealed record Rule(string Name, Field Field, RuleKind Kind, Domain Domain)
{
    /// <summary>The part of the boundary, or null for all.</summary>
    public Func<double[], bool>? Where { get; init; }

    public Nodes? Nodes { get; init; }

    public double[]? Weights { get; init; }

    /// <summary>For a rule on the integral of the field and not on its values, what that integral is.</summary>
    public double? Integral { get; init; }

    public bool IsEquation => Kind == RuleKind.Inside && Integral is null;

    public bool IsCondition => Kind == RuleKind.Boundary && Integral is null;

    /// <summary>The field as scans see it: at zero, or if it is not linear, at a state that hides no term.</summary>
    public Linearization Probe(Sites sites)
    {
        const double Generic = 0.5371;
        Linearization field = Field.At(sites with { Eigenvalue = Generic });
        return field.NonlinearOrder < 0
            ? field
            : Field.At(sites with { Eigenvalue = Generic, State = Sites.Uniform(Generic) });
    }

    /// <summary>The linearization, once it is known to be finite.</summary>
    public Linearization Finite(Linearization field, Nodes nodes)
    {
        if (field.FirstFault() is >= 0 and int node)
        {
            double value = field.Profiles.Select(profile => profile[node]).First(entry => !double.IsFinite(entry));
            string remedy =
                field.NonlinearOrder < 0 ? "" : " If the unknowns are at fault, give a guess with StartingFrom.";
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"The data of the {Name} is {value} at {Require.Point(nodes.Row(node))}; it must be finite.{remedy}"
                )
            );
        }

        return field;
    }

    public void RequireSelects(int points) =>
        Require.That(
            points > 0,
            $"The {Name} selects no point of the boundary. Allow for rounding in its test, "
                + $"or select the part with Domain.LowSide, HighSide or IsOnBoundary."
        );
}

/// <summary>Everything that was said of some unknowns.</summary>
internal sealed record Statement(Unknown[] Unknowns)
{
    public Rule[] Rules { get; init; } = [];

    /// <summary>Tests for the parts of a boundary that need no condition.</summary>
    public Func<double[], bool>[] OpenParts { get; init; } = [];

    /// <summary>Where Newton's steps start, for each unknown.</summary>
    public Field[] Guesses { get; init; } = Array.ConvertAll(Unknowns, _ => (Field)0);

    public int Seed { get; init; }

    /// <summary>Whether a measurement has its weight beside one boundary value, and not only beside its like.</summary>
    public bool HasAbsoluteWeights { get; init; }

    public bool HasMeasurements => Array.Exists(Rules, rule => rule.Kind == RuleKind.Measured);

    public int Dimension => Unknowns[0].Domain.Dimension;

    /// <summary>The rows at given nodes, and the integrals.</summary>
    public int FurtherRows => Rules.Sum(rule => rule.Nodes?.Count ?? (rule.Integral is null ? 0 : 1));

    public int IndexOf(Field unknown)
    {
        ArgumentNullException.ThrowIfNull(unknown);
        int index = Array.FindIndex(Unknowns, own => own == unknown);
        Require.That(index >= 0, $"The field is not one of the unknowns that were given to Equations.For.");
        return index;
    }

    public Statement With(Rule rule) => this with { Rules = [.. Rules, rule] };

    /// <summary>
    /// The rules in the order of their kinds. Those that share a name are numbered within their kind.
    /// </summary>
    public Statement Named()
    {
        Rule Numbered(Rule rule, int index) =>
            rule.Kind != RuleKind.Measured && Rules.Count(other => other.Name == rule.Name) > 1
                ? rule with
                {
                    Name = FormattableString.Invariant($"{rule.Name} {index}"),
                }
                : rule;

        IEnumerable<IGrouping<RuleKind, Rule>> kinds = Rules.GroupBy(rule => rule.Kind).OrderBy(kind => kind.Key);
        return this with { Rules = [.. kinds.SelectMany(kind => kind.Select(Numbered))] };
    }
}
