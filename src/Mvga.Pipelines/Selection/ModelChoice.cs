using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Selection.FewTerms;
using Mvga.Selection.Penalized;

namespace Mvga.Selection;

// How the parts of this folder work together:
//
// A ScaledProblem takes the logarithms of some inputs or of the value, and a TrainingSet puts its rows in standard form.
// On those, each method makes Candidates: a PlainFit for each degree, and a ProductFit from a PriorSearch or from a
// TermSearch. Each has a Score, from its errors at rows LeftOut and its variance at the Probes, and the least wins.
// Calibration then sets the winner's bands. RobustChoice repeats all that with weights, for a loss.

/// <summary>Fits a problem that comes with no degree.</summary>
/// <param name="method">The only method to try, or null for all.</param>
/// <param name="options">With the loss by which a plain winner is fitted.</param>
internal sealed class ModelChoice(FitMethod? method, FitOptions options)
{
    /// <summary>The search is made on this many rows first, and what did well there goes on to all rows.</summary>
    private const int PilotRows = 256;

    /// <summary>To do well is to come within this factor of the best.</summary>
    private const double Close = 1.2;

    /// <summary>With fewer rows, nothing can be learned of a prior or of a choice of terms.</summary>
    private const int LeastRows = 4;

    /// <summary>Bounds or exact rows can spoil a candidate, so this many of each method are held to them.</summary>
    private const int MostFinished = 2;

    public static Approximant Fit(Problem problem, FitMethod? method, FitOptions options)
    {
        options.Report("choose model", 0, 0);
        bool takesOthers = options.Loss is not (Loss.Absolute or Loss.Largest);
        Require.That(
            takesOthers || method is null or FitMethod.Plain,
            $"FitMethod.{method} does not take Loss.{options.Loss}. Use FitMethod.Plain, or name no method."
        );
        var source = ScaledProblem.Of(problem, options);
        bool choosesWeights = !source.HasWeights && KindWeights.AreNeeded(problem);
        source = choosesWeights ? KindWeights.Learn(source, options) : source;

        var choice = new ModelChoice(
            takesOthers ? method : FitMethod.Plain,
            method == FitMethod.Plain ? options.WithLinearScales() : options
        );
        Approximant fit = JudgedRows.IsRobust(options.Loss)
            ? RobustChoice.Fit(source, choice, options)
            : choice.Fit(source);
        return fit.With(fit.Report.Facts with { HasChosenWeights = choosesWeights });
    }

    /// <summary>The rows of a first search.</summary>
    public static TrainingSet PilotOf(TrainingSet training) =>
        training.Sample((int)((long)PilotRows * training.Nodes.Count / training.Rows.Length));

    /// <summary>The candidate of least score, and its fit. What bounds and exact rows cost it is part of the score.</summary>
    public static (Candidate Winner, Approximant Fit) Best(IEnumerable<Candidate> candidates, FitOptions options)
    {
        (Candidate Winner, Approximant Fit, double Error)? best = null;
        ArgumentException? refusal = null;
        List<FitMethod> finished = [];
        foreach (Candidate candidate in candidates.OrderBy(candidate => candidate.Score.Error))
        {
            if (
                candidate.Score.Error >= best?.Error
                || finished.Count(done => done == candidate.Method) >= MostFinished
            )
            {
                continue;
            }

            Problem problem = candidate.Training.Source.Problem;
            bool isConstrained = problem.HasBounds || problem.ExactRowCount > 0;
            try
            {
                Approximant fit = candidate.Finish(options.WithoutScales());
                double error = double.Hypot(candidate.Score.Error, isConstrained ? Shift(candidate, fit, options) : 0);
                best = error >= best?.Error ? best : (candidate, fit, error);
                finished.Add(candidate.Method);
            }
            catch (ArgumentException cause) when (isConstrained)
            {
                refusal = candidate is PlainFit ? cause : refusal ?? cause;
            }
        }

        return best is { } found ? (found.Winner, found.Fit) : throw refusal!;
    }

    public Approximant Fit(ScaledProblem source)
    {
        (Candidate winner, Approximant fit, double noise) = Choose(source, options);
        return winner.Training.Source.Outward(fit.With(Calibration.Apply(fit, winner, noise, options)));
    }

    /// <summary>The winner, its fit on its own scales, and the noise that the penalized fit found on those.</summary>
    public (Candidate Winner, Approximant Fit, double Noise) Choose(ScaledProblem source, FitOptions finishing)
    {
        TrainingSet[] scalings = Scalings(source);
        List<Contest> contests = [.. scalings.Select(Pilot)];
        if (contests[0].Training.Rows.Length < scalings[0].Rows.Length)
        {
            (Contest pilot, TrainingSet all) = contests.Zip(scalings).MinBy(pair => pair.First.Error);
            contests = [OnAllRows(pilot, all)];
        }

        IEnumerable<Candidate> candidates = contests.SelectMany(contest => contest.Candidates(method));
        (Candidate winner, Approximant fit) = Best(candidates.DefaultIfEmpty(contests[0].Plain[^1]), finishing);
        ProductFit? penalized = contests.Find(contest => contest.Training == winner.Training)?.Penalized;
        return (winner, fit, penalized?.Score.Noise ?? double.PositiveInfinity);
    }

    /// <summary>The RMS residual that a finished fit has beyond its candidate's, in the user's weighted units.</summary>
    private static double Shift(Candidate candidate, Approximant fit, FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        TrainingSet rows = candidate.LeftOut.Rows;
        Block values = rows.MatrixOf(fit.Model.Family, options.Workers)
            .Times(fit.Model.Coefficients.High, options.Workers);
        double squares = 0;
        foreach (int index in candidate.LeftOut.Tested)
        {
            Row row = rows.Rows[index];
            double value =
                ((fit.Model.Scale * values[index, 0]) - (rows.Units.Level * row.Constant)) / rows.Units.Scale;
            squares +=
                row.Gain
                * row.Gain
                * (Math.Pow(rows.Data[index] - value, 2) - Math.Pow(candidate.LeftOut.Residuals[index], 2));
        }

        return rows.Units.Error * Math.Sqrt(Math.Max(squares, 0) / rows.Rows.Length);
    }

    /// <summary>The scales as given, and those with logarithms on which plain fits score best, if that is better.</summary>
    /// <remarks>Plain fits are cheap, and they are the ones that a poor scale hurts most.</remarks>
    private TrainingSet[] Scalings(ScaledProblem source)
    {
        var given = TrainingSet.Of(source);
        List<int> open = [.. source.OpenAxes(options)];
        (TrainingSet Rows, double Error) Scored(TrainingSet rows) =>
            (rows, Contest.OfPlainFits(PilotOf(rows), options).Error);

        (TrainingSet Rows, double Error) best = open.Count > 0 ? Scored(given) : (given, 0);

        // A power law needs all its logarithms at once. Otherwise one is added at a time, while that helps.
        (TrainingSet Rows, double Error) all =
            open.Count > 1
                ? Scored(TrainingSet.Of(open.Aggregate(source, (scaled, axis) => scaled.WithLogarithm(axis))))
                : best;
        while (open.Count > 0)
        {
            var trials = open.Select(axis =>
                    (Axis: axis, Trial: Scored(TrainingSet.Of(best.Rows.Source.WithLogarithm(axis))))
                )
                .Where(each => each.Trial.Error < best.Error)
                .OrderBy(each => each.Trial.Error)
                .ToList();
            open = [.. trials.Skip(1).Select(each => each.Axis)];
            best = trials.Count > 0 ? trials[0].Trial : best;
        }

        best = all.Error < best.Error ? all : best;
        return best.Rows == given ? [given] : [given, best.Rows];
    }

    private Contest Pilot(TrainingSet training)
    {
        TrainingSet pilot = PilotOf(training);
        var contest = Contest.OfPlainFits(pilot, options);
        bool isNamed = method is FitMethod.Penalized or FitMethod.FewTerms;
        Require.That(
            !isNamed || pilot.Rows.Length >= LeastRows,
            $"FitMethod.{method} needs {LeastRows} distinct rows or more, and there are {pilot.Rows.Length}. "
                + $"Use FitMethod.Plain, or name no method."
        );
        if (
            pilot.Rows.Length < LeastRows
            || (contest.IsExact && !isNamed)
            || (method == FitMethod.Plain && options.Loss != Loss.Squares)
        )
        {
            return contest;
        }

        contest = contest.With(PriorSearch.FromScratch(pilot, options), options);
        return method == FitMethod.FewTerms || (method is null && pilot.Rows.Length >= 3 * LeastRows)
            ? contest.With(TermSearch.FromScratch(pilot, options), options)
            : contest;
    }

    private Contest OnAllRows(Contest pilot, TrainingSet training)
    {
        var contest = Contest.OfPlainFits(training, options);
        contest = pilot.Prior is { } prior ? contest.With(prior.On(training, options), options) : contest;
        bool isClose = method == FitMethod.FewTerms || pilot.FewTerms?.Score.Error <= Close * pilot.Error;
        return isClose ? contest.With(pilot.Terms!.On(training, options), options) : contest;
    }
}
