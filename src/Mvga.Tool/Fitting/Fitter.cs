namespace Mvga.Tool;

/// <summary>Asks the library for the model that a request describes.</summary>
internal sealed class Fitter(Rows rows, ModelRequest request, IProgress<FitProgress> progress)
{
    /// <summary>
    /// This many rows take some 200 MB in a penalized fit. With more, a plain fit has little to gain from a penalty.
    /// </summary>
    private const int MostRowsForAnyMethod = 200_000;

    private readonly FitOptions _options = FitOptions.Default.WithProgress(progress);

    /// <summary>What the report does not say about how the model was found.</summary>
    public List<string> Remarks { get; } = [];

    public Approximant Fit()
    {
        Approximant fit = FitUnnamed().WithNames(rows.InputNames, rows.ValueName);
        return request.HasKnownSigmas ? fit.WithKnownSigmas() : fit;
    }

    private Approximant FitUnnamed()
    {
        // Chunks must all be balanced by the same lengths.
        double[] lengths = [.. Enumerable.Range(0, rows.Held.Dimension).Select(rows.Coordinates).Select(HalfRange)];
        bool balances = request.Balances || (LeavesWeightsOpen && (!rows.AreAllHeld || request.IsIterative));
        Problem Weighted(Problem problem) => balances ? problem.Balanced(lengths) : problem;

        Problem held = Weighted(rows.Held);
        if (request.IsIterative)
        {
            return FitByIteration(held);
        }

        if (rows.AreAllHeld)
        {
            return request.Space is { } given ? Pipeline.Fit(held, given, _options) : Choose(held);
        }

        Approximant Streamed(PolynomialSpace space) =>
            Pipeline.FitStream(rows.Chunks().Select(chunk => Weighted(chunk.Problem)), space, _options);

        if (request.Space is not null || request.ChoosesDegreeOnly)
        {
            return Streamed(request.Space ?? ChooseDegree(held).Fit.Space);
        }

        // Only a plain fit can be streamed. The others need the rows in memory, though not their basis.
        bool mayHoldAll = request.Method is null && rows.Count <= MostRowsForAnyMethod;
        Approximant trial = mayHoldAll ? Pipeline.Fit(held, _options) : Pipeline.Fit(held, FitMethod.Plain, _options);
        Remarks.Add($"The model was chosen on a sample of {SizeOf(held)}.");
        return trial.Report.Method == FitMethod.Plain
            ? Streamed(trial.Space)
            : Pipeline.Fit(request.Balances ? Weighted(rows.All()) : rows.All(), trial.Report.Method, _options);
    }

    /// <summary>
    /// Where the library chooses the whole model, it weights derivatives too. Its simpler choices need that done for
    /// them.
    /// </summary>
    private bool LeavesWeightsOpen =>
        request is { Space: null, ChoosesDegreeOnly: false }
        && rows.Held.Conditions.Length > 1
        && rows.Held.Conditions.All(condition => condition.Weights.All(weight => weight == 1));

    private static string SizeOf(Problem sample) =>
        Wording.Count(sample.Conditions.Max(condition => condition.Nodes.Count), "row");

    private static double HalfRange(double[] coordinates) =>
        coordinates.Max() > coordinates.Min() ? (coordinates.Max() - coordinates.Min()) / 2 : 1;

    private Approximant Choose(Problem problem)
    {
        if (request.ChoosesDegreeOnly)
        {
            return ChooseDegree(problem).Fit;
        }

        return request.Method is { } method ? Pipeline.Fit(problem, method, _options) : Pipeline.Fit(problem, _options);
    }

    private DegreeChoice ChooseDegree(Problem problem)
    {
        DegreeChoice choice = request.MaxDegree is { } highest
            ? Pipeline.ChooseDegree(problem, highest, _options)
            : Pipeline.ChooseDegree(problem, _options);
        Remarks.Add(rows.AreAllHeld ? $"Using {choice}" : $"Using {choice}, on a sample of {SizeOf(problem)}");
        if (choice.Degree > 0 && choice.Degree == choice.Errors.Length - 1 && double.IsFinite(choice.Errors[^1]))
        {
            Remarks.Add("That is the highest degree tried; a larger --max-degree may do better.");
        }

        return choice;
    }

    private Approximant FitByIteration(Problem problem)
    {
        FitOptions options = _options.WithLoss(request.Loss);
        PolynomialSpace space = request.Space ?? ChooseSpace(problem, options);
        if (request.Trends.All(trend => trend == 0))
        {
            return Pipeline.Fit(problem, space, options);
        }

        var monotone = new Monotone(rows, request.Trends);
        Approximant fit = monotone.Fit(problem, space, options);
        Remarks.Add(monotone.Verdict(fit));
        return fit;
    }

    /// <summary>That of the plain fit which the library finds best under the loss, up to any highest degree.</summary>
    private PolynomialSpace ChooseSpace(Problem problem, FitOptions options)
    {
        PolynomialSpace best = Pipeline.Fit(problem, FitMethod.Plain, options).Space;
        int highest = Math.Min(request.MaxDegree ?? best.Degree, best.Degree);
        Remarks.Add($"Using degree {highest}, chosen by the error at nodes left out");
        return highest == best.Degree ? best : best.Where(term => term.Order <= highest);
    }
}
