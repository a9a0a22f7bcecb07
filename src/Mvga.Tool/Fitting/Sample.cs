using Mvga.Data;

namespace Mvga.Tool;

/// <summary>A random sample of the rows of any number of chunks, in bounded memory.</summary>
/// <remarks>
/// Each row gets a random key, and each condition keeps its rows of the greatest keys. So values stay with their
/// slopes, and a condition with few rows, such as one height among many slopes, keeps them all.
/// </remarks>
internal sealed class Sample(Problem first, int size)
{
    private readonly Random _random = new(1);
    private readonly PriorityQueue<Row, double>[] _kept =
    [
        .. first.Conditions.Select(_ => new PriorityQueue<Row, double>()),
    ];

    public Sample Add(TableRows chunk)
    {
        // The values of a grid share their lines, so a key goes with a line and a count of its rows so far.
        Dictionary<(long Line, int Repeat), double> keys = [];
        foreach ((int index, Condition condition) in chunk.Problem.Conditions.Index())
        {
            IReadOnlyList<long> lines = chunk.LinesOf(index);
            IReadOnlyList<double> weights = condition.Weights;
            for (int row = 0, repeat = 0; row < lines.Count; row++)
            {
                repeat = row > 0 && lines[row] == lines[row - 1] ? repeat + 1 : 0;
                keys.TryAdd((lines[row], repeat), _random.NextDouble());
                _kept[index]
                    .Enqueue(
                        new Row(condition.Nodes.Row(row), condition.Data[row], weights[row]),
                        keys[(lines[row], repeat)]
                    );
                if (_kept[index].Count > size)
                {
                    _kept[index].Dequeue();
                }
            }
        }

        return this;
    }

    public Problem ToProblem() => Problem.Of([.. first.Conditions.Zip(_kept, Gather)]);

    private static Condition Gather(Condition like, PriorityQueue<Row, double> kept)
    {
        Row[] rows = [.. kept.UnorderedItems.Select(item => item.Element)];
        Nodes nodes = rows.Length > 0 ? Nodes.FromRows([.. rows.Select(row => row.Node)]) : like.Nodes;
        Condition condition = Condition.Of(like.Operator, nodes, rows.Select(row => row.Datum)).WithName(like.Name);
        return rows.All(row => row.Weight == 1) ? condition : condition.WithWeights(rows.Select(row => row.Weight));
    }

    private sealed record Row(double[] Node, double Datum, double Weight);
}
