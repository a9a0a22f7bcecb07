using System.Collections.Immutable;
using Mvga.Pdes;
using Mvga.Pdes.Fields;

namespace Mvga;

/// <summary>What was found for each unknown of some <see cref="Equations"/>.</summary>
/// <remarks>Immutable.</remarks>
public sealed class SolvedEquations
{
    private readonly Statement _statement;
    private readonly Approximant[] _functions;

    internal SolvedEquations(Statement statement, Approximant[] functions)
    {
        _statement = statement;
        _functions = functions;
    }

    /// <summary>The warnings of all unknowns, each once.</summary>
    public ImmutableArray<FitWarning> Warnings =>
        [.. _functions.SelectMany(function => function.Report.Warnings).DistinctBy(warning => warning.Message)];

    internal Approximant First => _functions[0];

    /// <summary>An unknown, with its own error estimate and warnings.</summary>
    public Approximant this[Field unknown] => _functions[_statement.IndexOf(unknown)];

    /// <summary>Any field of the unknowns, such as a stress, at each point.</summary>
    public double[] Evaluate(Field field, Nodes points)
    {
        ArgumentNullException.ThrowIfNull(field);
        double[] State(Slot slot) => this[slot.Unknown].Evaluate(Operator.Derivative(slot.Derivative), slot.Nodes);
        double[] lengths = [.. First.Low.Zip(First.High, (low, high) => (high - low) / 2)];
        return [.. field.At(new Sites(points, default) { State = State, Lengths = lengths }).Values];
    }

    /// <summary>Any field of the unknowns at one point.</summary>
    public double EvaluateAt(Field field, params double[] point) => Evaluate(field, Nodes.FromRows([point]))[0];

    /// <summary>A line for each unknown.</summary>
    public override string ToString() => string.Join(Environment.NewLine, _functions.AsEnumerable());
}
