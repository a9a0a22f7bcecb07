using Mvga.Data;

namespace Mvga.Tool;

/// <summary>How well models predict values that they were not fitted to.</summary>
/// <param name="name">What the values are, for the report.</param>
internal sealed class HeldOut(string name)
{
    /// <summary>Each part costs a whole fit, so more groups than this are dealt into this many.</summary>
    private const int MostParts = 30;

    private long _predicted;
    private long _banded;
    private long _covered;
    private double _sumOfSquares;

    public long Count { get; private set; }

    public long Unsupported { get; private set; }

    public double Rms => Math.Sqrt(_sumOfSquares / _predicted);

    public double Largest { get; private set; }

    /// <summary>The share of the values inside the 95% band of a new measurement; NaN if no fit had bands.</summary>
    public double Coverage => (double)_covered / _banded;

    /// <summary>The part that each line belongs to, numbered from 0 in the order in which their labels appear.</summary>
    public static Dictionary<long, int> PartsOf(Rows rows, string column)
    {
        int position = rows.Layout.Find([column])[0];
        HashSet<long> lines = [.. rows.Held.Conditions.SelectMany((_, index) => rows.Chunks().Single().LinesOf(index))];
        Dictionary<string, int> groups = [];
        Dictionary<long, int> parts = [];
        foreach (Record row in rows.Layout.Body().Where(row => lines.Contains(row.Line)))
        {
            string label =
                row[position] != ""
                    ? row[position]
                    : throw rows.Layout.Source.Fault($"line {row.Line} names no group in the column {column}.");
            groups.TryAdd(label, groups.Count);
            parts[row.Line] = groups[label] % MostParts;
        }

        return groups.Count > 1
            ? parts
            : throw new ArgumentException($"--groups needs two groups, and '{column}' has one.");
    }

    /// <summary>Leaves out each part in turn, and finds the model anew from the others, choice and all.</summary>
    public static HeldOut ByParts(Rows rows, Dictionary<long, int> parts, Fitter fitter)
    {
        TableRows all = rows.Chunks().Single();
        Condition Where(int index, Func<int, bool> isKept) =>
            all
                .Problem.Conditions[index]
                .Subset([.. all.LinesOf(index).Index().Where(row => isKept(parts[row.Item])).Select(row => row.Index)]);

        int count = parts.Values.Max() + 1;
        var score = new HeldOut($"with each of {count} {(count < MostParts ? "groups" : "sets of groups")} left out");
        for (int part = 0; part < count; part++)
        {
            Condition[] others = [.. all.Problem.Conditions.Select((_, index) => Where(index, other => other != part))];
            score.Add(fitter.Fit(Problem.Of(others)), Where(0, other => other == part));
        }

        return score;
    }

    public static HeldOut On(Rows test, Approximant fit)
    {
        var score = new HeldOut($"on {test.Source}");
        foreach (TableRows chunk in test.Chunks())
        {
            score.Add(fit, chunk.Problem.Conditions[0]);
        }

        return score;
    }

    private void Add(Approximant fit, Condition values)
    {
        var forecast = Forecast.Of(fit, values.Nodes, 0.95, [.. values.Weights]);
        foreach ((int row, double measured) in values.Data.Index())
        {
            double error = Math.Abs(measured - forecast.Values[row]);
            Count++;
            Unsupported += forecast.IsSupported[row] ? 0 : 1;
            _predicted += double.IsNaN(error) ? 0 : 1;
            _sumOfSquares += double.IsNaN(error) ? 0 : error * error;
            Largest = double.MaxNumber(Largest, error);
            _banded += fit.Report.HasStandardErrors ? 1 : 0;
            _covered += forecast.Lower[row] <= measured && measured <= forecast.Upper[row] ? 1 : 0;
        }
    }

    public void Write(TextWriter output)
    {
        string outside = Count > _predicted ? $", of which {Count - _predicted:N0} have no prediction" : "";
        output.WriteLine();
        output.WriteLine(Wording.Printable($"Error {name}:"));
        string sizes = $"RMS {TextTable.Number(Rms, 4)}, largest {TextTable.Number(Largest, 4)}";
        output.WriteLine($"  {sizes}, at {Wording.Count(Count, "row")}; {Unsupported:N0} unsupported{outside}");
        output.WriteLine(
            _banded > 0 ? $"  the 95% band covers {100 * Coverage:0.#}% of {_banded:N0}" : "  there is no band"
        );
    }
}
