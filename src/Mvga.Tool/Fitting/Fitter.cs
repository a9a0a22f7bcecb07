namespace Mvga.Tool;

/// <summary>Asks the library for the model that a request describes.</summary>
internal sealed class Fitter(Rows rows, ModelRequest request, IProgress<FitProgress> progress)
{
    /// <summary>So many rows take some 200 MB in a penalized fit. With more, a penalty has little to gain.</summary>
    private const int MostRowsForAnyMethod = 200_000;

    /// <summary>The box of the data, by which every chunk and every part of the rows is balanced and bounded.</summary>
    private readonly double[] _low = [.. rows.InputNames.Select((_, axis) => rows.Coordinates(axis).Min())];
    private readonly double[] _high = [.. rows.InputNames.Select((_, axis) => rows.Coordinates(axis).Max())];

    public bool ChoosesOnSample => !rows.AreAllHeld && request.Space is null;

    /// <summary>The model of all rows.</summary>
    public Approximant Fit()
    {
        if (rows.AreAllHeld)
        {
            return Fit(rows.Held);
        }

        if (request.Space is { } space)
        {
            return Streamed(space);
        }

        // The model is chosen on the sample. Only a plain fit on linear scales can be streamed.
        Approximant trial = Fit(
            rows.Held,
            rows.Count > MostRowsForAnyMethod ? request with { Method = FitMethod.Plain } : request
        );
        AxisScale?[] scales = [.. trial.InputScales, trial.ValueScale];
        return trial.Report.Method == FitMethod.Plain && !scales.Contains(AxisScale.Logarithmic)
            ? Streamed(trial.Space)
            : Fit(rows.All(), request with { Method = trial.Report.Method, Scales = scales });
    }

    /// <summary>The model of some rows.</summary>
    public Approximant Fit(Problem some) => Fit(some, request);

    private Approximant Fit(Problem some, ModelRequest asked)
    {
        // Where the library chooses the whole model, it also learns the weight of each kind of row, free of units.
        bool isChosen = asked is { Space: null, MaxDegree: null, InsistsOnBalance: false };
        Condition[] bounds = Array.ConvertAll(asked.Bounds, bound => bound(RangeFlag.BoxOf(_low, _high)));
        Problem problem = (isChosen ? some : Balanced(some)).And(bounds);
        FitOptions options = asked.Options().WithProgress(progress);
        return Finished(
            asked switch
            {
                { Space: { } space } => Pipeline.Fit(problem, space, options),
                { MaxDegree: { } highest } => Pipeline.ChooseDegree(problem, highest, options).Fit,
                { Method: { } method } => Pipeline.Fit(problem, method, options),
                _ => Pipeline.Fit(problem, options),
            }
        );
    }

    private Approximant Streamed(PolynomialSpace space)
    {
        IEnumerable<Problem> chunks = rows.Chunks().Select(chunk => Balanced(chunk.Problem));
        return Finished(Pipeline.FitStream(chunks, space, FitOptions.Default.WithProgress(progress)));
    }

    private Problem Balanced(Problem some) =>
        request.HasUnweightedSlopes
            ? some.Balanced([.. _low.Zip(_high, (low, high) => high > low ? (high - low) / 2 : 1)])
            : some;

    private Approximant Finished(Approximant fit) =>
        (request.HasKnownSigmas ? fit.WithKnownSigmas() : fit).WithNames(rows.InputNames, rows.ValueName);
}
