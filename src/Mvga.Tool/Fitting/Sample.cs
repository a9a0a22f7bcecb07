using Mvga.Data;

namespace Mvga.Tool;

/// <summary>A random sample of the rows of any number of chunks, in bounded memory.</summary>
/// <remarks>
/// Each line gets a random key, and each condition keeps the rows with the least keys. So values stay with their
/// slopes.
/// </remarks>
internal sealed class Sample(int size)
{
    private readonly Random _random = new(1);
    private readonly List<Part> _parts = [];

    public Sample Add(TableRows chunk)
    {
        // The values of a grid share their lines, so a key goes with a line and a count of its rows so far.
        Dictionary<(long Line, int Repeat), double> keys = [];
        foreach ((int index, Condition condition) in chunk.Problem.Conditions.Index())
        {
            double[] own = new double[condition.Nodes.Count];
            IReadOnlyList<long> lines = chunk.LinesOf(index);
            int repeat = 0;
            for (int row = 0; row < own.Length; row++)
            {
                repeat = row > 0 && lines[row] == lines[row - 1] ? repeat + 1 : 0;
                keys.TryAdd((lines[row], repeat), _random.NextDouble());
                own[row] = keys[(lines[row], repeat)];
            }

            Merge(index, new Part(condition, own));
        }

        // A condition with few rows, such as one height among many slopes, keeps them all.
        for (int index = 0; index < _parts.Count; index++)
        {
            _parts[index] = _parts[index].Least(size);
        }

        return this;
    }

    public Problem ToProblem() => Problem.Of([.. _parts.Select(part => part.Condition)]);

    private void Merge(int index, Part more)
    {
        if (index == _parts.Count)
        {
            _parts.Add(more);
            return;
        }

        // Once the sample is full, only a key below its greatest can enter.
        double greatest = _parts[index].Keys.Length == size ? _parts[index].Keys.Max() : 1;
        more = more.Below(greatest);
        Condition old = _parts[index].Condition;
        Condition joined = Condition
            .Of(old.Operator, old.Nodes.Concat(more.Condition.Nodes), [.. old.Data, .. more.Condition.Data])
            .WithName(old.Name);
        double[] weights = [.. old.Weights, .. more.Condition.Weights];
        _parts[index] = new Part(
            weights.All(weight => weight == 1) ? joined : joined.WithWeights(weights),
            [.. _parts[index].Keys, .. more.Keys]
        );
    }

    /// <summary>The rows of one condition, and the key of each.</summary>
    private sealed record Part(Condition Condition, double[] Keys)
    {
        public Part Least(int count)
        {
            if (Keys.Length <= count)
            {
                return this;
            }

            double[] sorted = [.. Keys];
            Array.Sort(sorted);
            return Below(sorted[count]);
        }

        public Part Below(double limit)
        {
            int[] kept = [.. Enumerable.Range(0, Keys.Length).Where(row => Keys[row] < limit)];
            return new Part(Condition.Subset(kept), Array.ConvertAll(kept, row => Keys[row]));
        }
    }
}
