using System.Collections.Concurrent;
using Mvga.Bases;
using Mvga.Stages.Evaluate;

namespace Mvga.Results;

/// <summary>A fit that was made on logarithms, seen in the user's own units.</summary>
/// <param name="inner">The fit in its own coordinates, which knows nothing of scales.</param>
/// <param name="scales">The way between the two.</param>
internal sealed class ScaledFit(Approximant inner, Scales scales)
{
    private readonly ConcurrentDictionary<Jet, ChainRule> _rules = new();

    public Approximant Inner => inner;

    public double ValueAt(ReadOnlySpan<double> point) =>
        scales.Value.Outward(inner.EvaluateAt(scales.Inward(point, stackalloc double[scales.Inputs.Length])));

    public void DerivativesAt(Jet jet, ReadOnlySpan<double> point, Span<double> derivatives)
    {
        Evaluation.AtPoint(
            inner.Model,
            jet,
            scales.Inward(point, stackalloc double[scales.Inputs.Length]),
            derivatives
        );
        _rules.GetOrAdd(jet, static (jet, scales) => new ChainRule(scales, jet), scales).Apply(point, derivatives);
    }

    public double[] Evaluate(Operator op, Nodes points) =>
        op == Operator.Value
            ? Array.ConvertAll(inner.Evaluate(scales.Inward(points)), scales.Value.Outward)
            : Derivatives(JetOf(op.Bind(points), points), points).Apply(op);

    public DerivativeStack Derivatives(Jet jet, Nodes points)
    {
        double[][] layers = Evaluation.Derivatives(inner.Model, scales.Inward(points), jet, inner.Workers);
        var rule = new ChainRule(scales, jet);
        for (int node = 0; node < points.Count; node++)
        {
            double[] derivatives = Array.ConvertAll(layers, layer => layer[node]);
            rule.Apply(points.Row(node), derivatives);
            for (int plane = 0; plane < layers.Length; plane++)
            {
                layers[plane][node] = derivatives[plane];
            }
        }

        return new DerivativeStack(points, jet.Derivatives, layers);
    }

    /// <summary>A point that has no logarithm is not supported, and is no error here.</summary>
    public bool[] IsSupported(Nodes points)
    {
        Require.SameDimension(points.Dimension, scales.Inputs.Length);
        int[] admitted = [.. Enumerable.Range(0, points.Count).Where(node => scales.Admits(points.Row(node)))];
        bool[] isSupported = new bool[points.Count];
        foreach ((int node, bool answer) in admitted.Zip(inner.IsSupported(scales.Inward(points.Subset(admitted)))))
        {
            isSupported[node] = answer;
        }

        return isSupported;
    }

    /// <summary>
    /// The band of a value is made on the model's scale and mapped back. That of any other operator is symmetric, by
    /// the delta method.
    /// </summary>
    public Prediction Predict(Operator op, Nodes points, double[]? weights, double confidence)
    {
        double[] values = Evaluate(op, points);
        Nodes nodes = scales.Inward(points);
        Operator linearized = Inward(op, points);
        Prediction band = weights is null
            ? inner.Predict(linearized, nodes, confidence)
            : inner.PredictObservations(linearized, nodes, Inward(op, weights, values), confidence);
        return op == Operator.Value && scales.Value.IsLog ? band.Outward(scales.Value) : band.Around(values);
    }

    /// <summary>
    /// The rows of a condition as the model sees them, with data that leaves them the same residuals.
    /// </summary>
    /// <remarks>A value that has no logarithm gets NaN.</remarks>
    public Condition Inward(Condition condition)
    {
        Operator op = Inward(condition.Operator, condition.Nodes);
        Nodes nodes = scales.Inward(condition.Nodes);
        double[] data = Array.ConvertAll(condition.DataArray, scales.Value.Inward);
        if (condition.Operator != Operator.Value)
        {
            double[] residuals = Vectors.Add(condition.DataArray, -1, Evaluate(condition.Operator, condition.Nodes));
            data = Vectors.Add(inner.Evaluate(op, nodes), 1, residuals);
        }

        double[] weights = Inward(condition.Operator, [.. condition.Weights], condition.DataArray);
        RowBlock rows = condition.Rows with { Operator = op, Nodes = nodes, Terms = op.Bind(nodes), Weights = weights };
        return new Condition(rows, data, condition.Name);
    }

    private static Jet JetOf(BoundTerm[] terms, Nodes points) =>
        Jet.Covering(points.Dimension, terms.Select(term => term.Derivative));

    /// <summary>
    /// An error σ of a value y is σ / y of its logarithm. A fit without weights took the logarithms as equally good.
    /// </summary>
    private double[] Inward(Operator op, double[] weights, double[] values)
    {
        bool areSigmas = inner.Report.Facts.IsWeighted || inner.Report.HasKnownSigmas;
        return op == Operator.Value && scales.Value.IsLog && areSigmas
            ? [.. weights.Zip(values, (weight, value) => weight * Math.Abs(value))]
            : weights;
    }

    /// <summary>
    /// The operator on the model that changes as this one does on the fit. The value stays the value.
    /// </summary>
    private Operator Inward(Operator op, Nodes points)
    {
        if (op == Operator.Value)
        {
            return op;
        }

        BoundTerm[] terms = op.Bind(points);
        Jet jet = JetOf(terms, points);
        var rule = new ChainRule(scales, jet);
        double[][] layers = Evaluation.Derivatives(inner.Model, scales.Inward(points), jet, inner.Workers);
        double[][] factors = Array.ConvertAll(layers, _ => new double[points.Count]);
        for (int node = 0; node < points.Count; node++)
        {
            double[][] changes = rule.Linearized(points.Row(node), Array.ConvertAll(layers, layer => layer[node]));
            for (int plane = 0; plane < factors.Length; plane++)
            {
                factors[plane][node] = terms.Sum(term => term.At(node) * changes[plane][jet.PlaneOf(term.Derivative)]);
            }
        }

        return jet
            .Derivatives.Zip(factors, (derivative, factor) => Operator.Derivative(derivative).Times(factor))
            .Aggregate((sum, term) => sum + term);
    }
}
