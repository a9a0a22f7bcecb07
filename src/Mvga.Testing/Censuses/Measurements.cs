using static System.FormattableString;

namespace Mvga.Testing.Censuses;

/// <summary>Turns a design and its true function into the conditions that a user would have.</summary>
internal sealed class Measurements
{
    private readonly Random _random;
    private readonly Func<double[], double> _truth;
    private readonly List<string> _traits = [];
    private readonly List<Condition> _conditions = [];

    /// <summary>The standard deviation of a typical measurement.</summary>
    private readonly double _noise;

    public Measurements(Random random, Design design, Response response, Units units)
    {
        _random = random;
        _truth = point => units.ValueOf(response, point);
        Nodes distinct = Nodes.FromRows(Array.ConvertAll(design.Points, units.ToUser));
        double[] exact = distinct.Sample(_truth);
        bool isNoisy = random.Chance(0.65) || design.HasMissingPatch;
        double relativeNoise = isNoisy ? random.LogUniform(design.HasMissingPatch ? 3e-3 : 1e-4, 0.5) : 0;
        _noise = relativeNoise * (exact.Max() - exact.Min());
        _traits.Add(isNoisy ? Invariant($"noise {relativeNoise:0e0}") : "no noise");

        AddValues(Replicated(distinct));
        if (random.Chance(0.12))
        {
            AddSlopes(distinct, point => units.LastPartialOf(response, point), units.Lengths[^1]);
        }

        if (random.Chance(0.08))
        {
            _traits.Add("an exact value");
            _conditions.Add(
                Condition.Sample(Operator.Value, distinct.Subset([random.Next(distinct.Count)]), _truth).AsExact()
            );
        }
    }

    /// <summary>The measured values come first.</summary>
    public Problem Problem => Problem.Of([.. _conditions]);

    public override string ToString() => string.Join(", ", _traits);

    private Nodes Replicated(Nodes distinct)
    {
        const int MostReplicated = 100;
        if (distinct.Count > MostReplicated || !_random.Chance(0.3))
        {
            return distinct;
        }

        int copies = _random.Next(2, 6);
        _traits.Add(Invariant($"{copies} replicates"));
        return distinct.Subset([.. Enumerable.Range(0, copies * distinct.Count).Select(row => row / copies)]);
    }

    private void AddValues(Nodes nodes)
    {
        // The size of each row's error beside the typical one. Its weight is the reciprocal.
        double[] sigmas = nodes.Sample(_ => 1);
        if (_random.Chance(0.15))
        {
            double decades = _random.Uniform(1, 6);
            sigmas = nodes.Sample(_ => _random.LogUniform(Math.Pow(10, -decades), 1));
            _traits.Add(Invariant($"weights over {decades:0} decades"));
        }
        else if (_random.Chance(0.06))
        {
            sigmas[_random.Next(sigmas.Length)] = _random.LogUniform(1e-8, 1e-2);
            _traits.Add("one heavy weight");
        }

        double[] data =
        [
            .. nodes.Sample(_truth).Zip(sigmas, (value, sigma) => value + (sigma * _noise * _random.Normal())),
        ];
        _conditions.Add(Condition.Values(nodes, data).WithWeights(sigmas.Select(sigma => 1 / sigma)));
    }

    /// <summary>
    /// Slopes at all nodes or at every other one, weighted so that their errors are like those of the values.
    /// </summary>
    private void AddSlopes(Nodes distinct, Func<double[], double> slope, double length)
    {
        int stride = _random.Next(1, 3);
        Nodes nodes = distinct.Subset([.. Enumerable.Range(0, distinct.Count).Where(node => node % stride == 0)]);
        double weight = length * _random.LogUniform(0.05, 1);
        double Measured(double[] point) => slope(point) + (_noise * _random.Normal() / weight);
        _conditions.Add(Condition.Sample(Operator.Partial(nodes.Dimension - 1), nodes, Measured).WithWeight(weight));
        _traits.Add("slopes");
    }
}
