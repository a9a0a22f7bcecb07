using System.Collections.Immutable;
using static System.FormattableString;

namespace Mvga.Testing;

/// <summary>The verdicts of many trials, counted, and how well their errors were estimated.</summary>
public sealed class Census
{
    private Census(ImmutableArray<Trial> trials) => Trials = trials;

    /// <summary>Every trial, in the order given.</summary>
    public ImmutableArray<Trial> Trials { get; }

    /// <summary>The number that were right and had no warning.</summary>
    public int Right => CountOf(Verdict.Right);

    /// <summary>The number that were wrong and had a warning.</summary>
    public int Warned => CountOf(Verdict.Warned);

    /// <summary>The number that were wrong and had no warning.</summary>
    public int SilentlyWrong => CountOf(Verdict.SilentlyWrong);

    /// <summary>The number that were right and had a warning.</summary>
    public int NeedlesslyWarned => CountOf(Verdict.NeedlesslyWarned);

    /// <summary>Of the trials with an estimate, the share in which it lies between a third and ten times the error.</summary>
    public double Calibrated =>
        ShareOf(trial => trial.Estimate is not null, trial => trial.Estimate / trial.Error is >= 1.0 / 3 and <= 10);

    /// <summary>Counts some trials.</summary>
    public static Census Of(IEnumerable<Trial> trials)
    {
        ArgumentNullException.ThrowIfNull(trials);
        return new Census([.. trials]);
    }

    /// <summary>The share with a warning, of the trials whose errors lie between two multiples of their tolerance.</summary>
    public double WarnedBetween(double least, double most) =>
        ShareOf(
            trial => trial.Error / trial.Tolerance is var size && !(size < least || size > most),
            trial => !trial.Warnings.IsEmpty
        );

    /// <summary>The four counts, and the share of the good results that had a warning.</summary>
    public override string ToString()
    {
        double percent = 100.0 * NeedlesslyWarned / Math.Max(Right + NeedlesslyWarned, 1);
        return Invariant($"{Trials.Length} trials: {Right} right, {Warned} warned, {SilentlyWrong} silently wrong, ")
            + Invariant($"{NeedlesslyWarned} needlessly warned ({percent:0.0}% of the good ones)");
    }

    private double ShareOf(Func<Trial, bool> isAmong, Func<Trial, bool> counts) =>
        Trials.Where(isAmong).Count(counts) / (double)Trials.Count(isAmong);

    private int CountOf(Verdict verdict) => Trials.Count(trial => trial.Verdict == verdict);
}
