using Mvga;
using Mvga.Data;

namespace FitTable;

/// <summary>One table to fit, and where the results go.</summary>
internal sealed record Job(string Source, Table Table, ColumnRoles Roles, string[] Axes)
{
    private const int SampleRows = 20_000;

    public int? Degree { get; init; }

    public int? MaxDegree { get; init; }

    public bool Balances { get; init; }

    public (string Path, Nodes Nodes)? Points { get; init; }

    public required string Folder { get; init; }

    /// <summary>A larger file is streamed, and its degree is chosen on a sample.</summary>
    public long LargeBytes { get; init; } = 16 << 20;

    public void Run(TextWriter output, TextWriter status)
    {
        long bytes = new FileInfo(Source).Length;
        var progress = new ProgressLine(status);
        (Problem known, long rows, long skipped) = bytes > LargeBytes ? Sample(progress) : Whole();
        output.WriteLine(
            $"Read {rows:N0} rows of {Path.GetFileName(Source)}{(skipped > 0 ? $", and skipped {skipped:N0} incomplete" : "")}: {Roles}"
        );

        // Chunks must all be balanced by the same lengths.
        double[] lengths =
        [
            .. Enumerable
                .Range(0, Axes.Length)
                .Select(known.Conditions[0].Nodes.Column)
                .Select(column => column.Max() > column.Min() ? (column.Max() - column.Min()) / 2 : 1),
        ];
        Problem Weighted(Problem problem) => Balances ? problem.Balanced(lengths) : problem;
        int highest = MaxDegree ?? HighestWorthTrying(known);
        DegreeChoice? choice = Degree is null ? SteadyChoice(Weighted(known), highest) : null;
        Approximant fit =
            bytes > LargeBytes
                ? Pipeline.FitStream(
                    Table.ReadChunks(Roles).Select(chunk => Weighted(chunk.Problem)),
                    Degree ?? choice!.Degree,
                    FitOptions.Default.WithProgress(progress)
                )
                : choice?.Fit ?? Pipeline.Fit(Weighted(known), Degree!.Value);
        if (choice is not null)
        {
            output.WriteLine(
                $"Using {choice}{(bytes > LargeBytes ? $", on a sample of {known.Conditions[0].Nodes.Count:N0} rows" : "")}"
            );
            output.Write(
                choice.Degree == highest && choice.Degree > 0
                    ? $"That is the highest degree tried; a larger --max-degree may do better.{Environment.NewLine}"
                    : ""
            );
        }

        output.WriteLine(fit.Report);
        new Outputs(this, known.Conditions[0].Name, output).Write(fit, known, choice);
    }

    /// <summary>On a grid, a degree can predict every left-out row well and still swing between the rows.</summary>
    private static DegreeChoice SteadyChoice(Problem problem, int highest) =>
        Pipeline.ChooseDegree(problem, highest) is var choice
        && choice.Degree > 0
        && choice.Fit.Report.Warnings.Any(warning => warning.Kind == WarningKind.Oscillation)
            ? SteadyChoice(problem, choice.Degree - 1)
            : choice;

    /// <summary>Leaves at least two rows for each coefficient, and keeps the choice within a few seconds.</summary>
    private static int HighestWorthTrying(Problem problem)
    {
        int degree = 1;
        for (
            double size = (problem.Dimension + 1) * (problem.Dimension + 2) / 2.0;
            degree < 100 && size <= Math.Min(problem.RowCount / 2.0, 700);
            degree++
        )
        {
            size *= (problem.Dimension + degree + 2.0) / (degree + 2);
        }

        return Math.Max(degree, problem.Dimension == 1 ? Math.Min(problem.RowCount - 2, 4) : 1);
    }

    private (Problem, long Rows, long Skipped) Whole()
    {
        TableRows all = Table.Read(Roles);
        return (all.Problem, all.Problem.Conditions[0].Nodes.Count, all.SkippedRows);
    }

    /// <summary>Keeps each row with one chance, which is halved whenever too many have been kept.</summary>
    private (Problem, long Rows, long Skipped) Sample(ProgressLine progress)
    {
        var random = new Random(1);
        Condition[] Thinned(IEnumerable<Condition> conditions, double chance) =>
            [
                .. conditions.Select(condition =>
                    condition.Subset([
                        .. Enumerable.Range(0, condition.Nodes.Count).Where(_ => random.NextDouble() < chance),
                    ])
                ),
            ];
        (List<Condition[]> kept, double chance, long rows, long skipped) = ([], 1, 0, 0);
        foreach (TableRows chunk in Table.ReadChunks(Roles))
        {
            (rows, skipped) = (rows + chunk.Problem.Conditions[0].Nodes.Count, skipped + chunk.SkippedRows);
            kept.Add(Thinned(chunk.Problem.Conditions, chance));
            for (; kept.Sum(conditions => conditions[0].Nodes.Count) > SampleRows; chance /= 2)
            {
                kept = kept.ConvertAll(conditions => Thinned(conditions, 0.5));
            }

            progress.Report(new FitProgress("sampling", rows, 0));
        }

        return (
            Problem.Of([
                .. kept[0]
                    .Select(
                        (first, i) =>
                            Condition
                                .Of(
                                    first.Operator,
                                    kept.Select(conditions => conditions[i].Nodes)
                                        .Aggregate((all, next) => all.Concat(next)),
                                    [.. kept.SelectMany(conditions => conditions[i].Data)]
                                )
                                .WithWeights([.. kept.SelectMany(conditions => conditions[i].Weights)])
                                .WithName(first.Name)
                    ),
            ]),
            rows,
            skipped
        );
    }
}
