namespace Mvga.Tool;

/// <summary>Asks the library for the model that a request describes.</summary>
internal sealed class Fitter
{
    /// <summary>So many rows take some 200 MB in a penalized fit. With more, a penalty has little to gain.</summary>
    private const int MostRowsForAnyMethod = 200_000;

    private readonly Rows _rows;
    private readonly ModelRequest _request;
    private readonly FitOptions _options;

    /// <summary>The box of the data. Every chunk and every part of the rows is balanced and bounded by the same.</summary>
    private readonly Domain _box;

    public Fitter(Rows rows, ModelRequest request, IProgress<FitProgress> progress)
    {
        (_rows, _request, _options) = (rows, request, request.Options.WithProgress(progress));
        double[][] axes = [.. Enumerable.Range(0, rows.Held.Dimension).Select(rows.Coordinates)];
        _box = RangeFlag.BoxOf([.. axes.Select(axis => axis.Min())], [.. axes.Select(axis => axis.Max())]);
    }

    public bool ChoosesOnSample => !_rows.AreAllHeld && _request.Space is null;

    /// <summary>The model of all rows.</summary>
    public Approximant Fit()
    {
        if (_rows.AreAllHeld)
        {
            return Fit(_rows.Held);
        }

        if (_request.Space is { } space)
        {
            return Streamed(space);
        }

        // The model is chosen on the sample. Only a plain fit can be streamed; the others need the rows in memory.
        Approximant trial = Fit(_rows.Held, _rows.Count > MostRowsForAnyMethod ? FitMethod.Plain : _request.Method);
        return trial.Report.Method == FitMethod.Plain ? Streamed(trial.Space) : Fit(_rows.All(), trial.Report.Method);

        Approximant Streamed(PolynomialSpace terms) =>
            Finished(Pipeline.FitStream(_rows.Chunks().Select(chunk => Posed(chunk.Problem)), terms, _options));
    }

    /// <summary>The model of some rows.</summary>
    public Approximant Fit(Problem rows) => Fit(rows, _request.Method);

    private Approximant Fit(Problem rows, FitMethod? method) =>
        Finished(
            _request switch
            {
                { Space: { } space } => Pipeline.Fit(Posed(rows), space, _options),
                { MaxDegree: { } highest } => Pipeline.ChooseDegree(Posed(rows), highest, _options).Fit,
                _ when method is not null => Pipeline.Fit(Posed(rows), method.Value, _options),
                _ => Pipeline.Fit(Posed(rows), _options),
            }
        );

    private Problem Posed(Problem rows)
    {
        double[] lengths = [.. _box.Low.Zip(_box.High, (low, high) => (high - low) / 2)];
        return (_request.Balances ? rows.Balanced(lengths) : rows).And([
            .. _request.Bounds.Select(bound => bound(_box)),
        ]);
    }

    private Approximant Finished(Approximant fit) =>
        (_request.HasKnownSigmas ? fit.WithKnownSigmas() : fit).WithNames(_rows.InputNames, _rows.ValueName);
}
