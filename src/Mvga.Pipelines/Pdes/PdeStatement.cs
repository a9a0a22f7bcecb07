using Mvga.Pdes.Features;
using static System.FormattableString;

namespace Mvga.Pdes;

/// <summary>Everything that was said to a <see cref="Pde"/>. A null leaves the choice to the builder.</summary>
internal sealed record PdeStatement(Domain Domain)
{
    public Operator Operator { get; init; }

    public Func<double[], double>? Source { get; init; }

    public BoundaryRule[] Boundary { get; init; } = [];

    /// <summary>Tests for the parts of the boundary that need no condition.</summary>
    public Func<double[], bool>[] OpenParts { get; init; } = [];

    public Condition[] Further { get; init; } = [];

    public (int Interior, int Boundary)? Counts { get; init; }

    public (Nodes Interior, BoundaryNodes Boundary)? Nodes { get; init; }

    public (double Interior, double Boundary)? Weights { get; init; }

    public int Seed { get; init; }

    public int FurtherRows => Further.Sum(condition => condition.Nodes.Count);

    /// <summary>The data, once it is known to be finite.</summary>
    public static double[] Finite(string name, Nodes nodes, double[] data)
    {
        int bad = Array.FindIndex(data, value => !double.IsFinite(value));
        Require.That(
            bad < 0,
            $"The data of the {name} is {data[bad]} at {Require.Point(nodes.Row(bad))}; it must be finite."
        );
        return data;
    }

    public void RequireEquation() =>
        Require.That(Source is not null, $"The PDE has no equation. Give it one with Equation.");

    /// <summary>The equation at some nodes, without weights.</summary>
    public Condition EquationAt(Nodes nodes) => Named("equation", Operator, nodes, nodes.Sample(Source!));

    /// <summary>One boundary condition at the nodes that it selects, without weights.</summary>
    public Condition RuleAt(int index, BoundaryNodes part)
    {
        Require.That(
            part.Nodes.Count > 0,
            $"Boundary condition {index} selects no point of the boundary. Allow for rounding in its test, "
                + $"or select the part with Domain.LowSide, HighSide or IsOnBoundary."
        );
        BoundaryRule rule = Boundary[index];
        string kind = rule.Name ?? "boundary";
        bool isOneOfSeveral = Boundary.Count(other => other.Name == rule.Name) > 1;
        string name = isOneOfSeveral ? Invariant($"{kind} condition {index}") : $"{kind} condition";
        double[] data = [.. part.Nodes.ToRows().Zip(part.Normals.ToRows(), rule.Data)];
        return Named(name, rule.Operator(part), part.Nodes, data);
    }

    /// <summary>The equation, and then each boundary condition at the points that are assigned to it.</summary>
    public Condition[] ConditionsAt(Nodes interior, BoundaryPoint[] boundary)
    {
        List<Condition> conditions = [EquationAt(interior)];
        for (int rule = 0; rule < Boundary.Length; rule++)
        {
            SurfacePoint[] part =
            [
                .. boundary.Where(point => point.Assignment.Rules.Contains(rule)).Select(point => point.Surface),
            ];
            conditions.Add(RuleAt(rule, BoundaryNodes.Of(Domain.Dimension, part)));
        }

        return [.. conditions];
    }

    /// <summary>The operator of one boundary condition at one point.</summary>
    public BoundTerm[] TermsAt(int rule, SurfacePoint point)
    {
        var node = BoundaryNodes.Of(Domain.Dimension, [point]);
        return Boundary[rule].Operator(node).Bind(node.Nodes);
    }

    /// <summary>For each boundary condition, about the largest of its data.</summary>
    public double[] DataSizes()
    {
        const int Samples = 64;
        SurfacePoint[] rim = Rim.Of(Domain.Shape, Samples, Seed);
        double SizeOf(BoundaryRule rule) =>
            rim.Where(piece => rule.Where?.Invoke([.. piece.Point]) ?? true)
                .Select(piece => Math.Abs(rule.Data([.. piece.Point], [.. piece.Normal])))
                .DefaultIfEmpty()
                .Max();
        return Array.ConvertAll(Boundary, SizeOf);
    }

    private static Condition Named(string name, Operator op, Nodes nodes, double[] data) =>
        Condition.Of(op, nodes, Finite(name, nodes, data)).WithName(name);
}
