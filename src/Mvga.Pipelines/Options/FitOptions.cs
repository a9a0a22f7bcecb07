using Mvga.Numerics;

namespace Mvga;

/// <summary>The algorithm that makes a basis orthonormal.</summary>
public enum Orthogonalizer
{
    /// <summary>A degree at a time, on matrix kernels, in centred and scaled coordinates: the stable and fast one.</summary>
    Blocked,

    /// <summary>The paper's Algorithm 1, corrected: scalar, one column at a time, in the user's coordinates. It drifts at high degree.</summary>
    Reference,
}

/// <summary>The arithmetic in which <see cref="Orthogonalizer.Blocked"/> carries out its recurrence. Inputs and results are always doubles.</summary>
public enum Precision
{
    /// <summary>Extended where double precision is measured to drift, and for small problems in one variable, where it costs little.</summary>
    Automatic,

    /// <summary>Always double precision; drift is then only reported.</summary>
    Standard,

    /// <summary>Always pairs of doubles, with about 32 digits. Fitting and evaluation are several times slower.</summary>
    Extended,
}

/// <summary>How far a fit has come. A stage may start again when the fit changes its plan.</summary>
/// <param name="Stage">What is being done, in a word or two, such as "orthogonalize" or "pass 2".</param>
/// <param name="Done">The basis polynomials or rows finished in this stage.</param>
/// <param name="Total">The number that the stage will reach, or 0 while that is unknown.</param>
public readonly record struct FitProgress(string Stage, long Done, long Total)
{
    /// <summary>The stage and the counts, such as "pass 2: 50,000 of 80,000".</summary>
    public override string ToString() =>
        Total > 0
            ? FormattableString.Invariant($"{Stage}: {Done:N0} of {Total:N0}")
            : FormattableString.Invariant($"{Stage}: {Done:N0}");
}

/// <summary>Choices about how a fit is computed. Start from <see cref="Default"/>; each With method returns a changed copy.</summary>
public sealed class FitOptions
{
    private FitOptions() { }

    /// <summary>The blocked orthogonalizer, automatic precision, all cores, no progress reports and no cancellation.</summary>
    public static FitOptions Default { get; } = new();

    /// <summary>Which algorithm builds the basis.</summary>
    public Orthogonalizer Orthogonalizer { get; private set; }

    /// <summary>When the recurrence runs in extended precision.</summary>
    public Precision Precision { get; private set; }

    /// <summary>The most threads that the fit, and later the evaluation of its result, will use. No result depends on it.</summary>
    public int MaxThreads { get; private set; } = int.MaxValue;

    /// <summary>Who is told of progress, on the calling thread.</summary>
    public IProgress<FitProgress>? Progress { get; private set; }

    /// <summary>Ends the fit with an <see cref="OperationCanceledException"/>. It has no hold on a result that was already returned.</summary>
    public CancellationToken Cancellation { get; private set; }

    /// <summary>If the rows at hand are a sample, the number of rows that the basis will meet.</summary>
    internal long RowsInAll { get; private set; }

    internal Workers Workers => new(MaxThreads, Cancellation);

    /// <summary>These options with another algorithm for the basis.</summary>
    public FitOptions WithOrthogonalizer(Orthogonalizer orthogonalizer)
    {
        Require.That(Enum.IsDefined(orthogonalizer), $"There is no orthogonalizer {orthogonalizer}.");
        return Changed(copy => copy.Orthogonalizer = orthogonalizer);
    }

    /// <summary>These options with another rule for extended precision.</summary>
    public FitOptions WithPrecision(Precision precision)
    {
        Require.That(Enum.IsDefined(precision), $"There is no precision {precision}.");
        return Changed(copy => copy.Precision = precision);
    }

    /// <summary>These options with a cap on the threads; 1 keeps all work on the calling thread.</summary>
    public FitOptions WithMaxThreads(int maxThreads)
    {
        Require.That(maxThreads >= 1, $"The cap on threads is {maxThreads}; it must be at least 1.");
        return Changed(copy => copy.MaxThreads = maxThreads);
    }

    /// <summary>These options with a receiver for progress reports, or with none.</summary>
    public FitOptions WithProgress(IProgress<FitProgress>? progress) => Changed(copy => copy.Progress = progress);

    /// <summary>These options with a token that cancels the fit.</summary>
    public FitOptions WithCancellation(CancellationToken cancellation) =>
        Changed(copy => copy.Cancellation = cancellation);

    /// <summary>The algorithm, the precision and any cap on threads.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{Orthogonalizer}, {Precision} precision{(MaxThreads == int.MaxValue ? "" : $", at most {MaxThreads} threads")}"
        );

    internal FitOptions StandingFor(long rows) => Changed(copy => copy.RowsInAll = rows);

    internal void Report(string stage, long done, long total)
    {
        Progress?.Report(new FitProgress(stage, done, total));
        Cancellation.ThrowIfCancellationRequested();
    }

    private FitOptions Changed(Action<FitOptions> change)
    {
        var copy = (FitOptions)MemberwiseClone();
        change(copy);
        return copy;
    }
}
