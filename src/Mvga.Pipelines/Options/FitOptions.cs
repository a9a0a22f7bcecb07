using System.Collections.Immutable;
using Mvga.Numerics;

namespace Mvga;

/// <summary>Choices about how a fit is computed.</summary>
/// <remarks>Start from <see cref="Default"/>; each With method returns a changed copy.</remarks>
public sealed class FitOptions
{
    /// <summary>The key of the value among the <see cref="Scales"/>.</summary>
    internal const int ValueAxis = -1;

    private FitOptions() { }

    /// <summary>Least squares by the blocked orthogonalizer, in automatic precision, on all cores.</summary>
    public static FitOptions Default { get; } = new();

    /// <summary>Which algorithm builds the basis.</summary>
    public Orthogonalizer Orthogonalizer { get; private set; }

    /// <summary>When the recurrence runs in extended precision.</summary>
    public Precision Precision { get; private set; }

    /// <summary>The measure of the weighted residuals that the fit makes least.</summary>
    public Loss Loss { get; private set; }

    /// <summary>The most threads that the fit, and later the evaluation of its result, will use.</summary>
    /// <remarks>No result depends on it.</remarks>
    public int MaxThreads { get; private set; } = int.MaxValue;

    /// <summary>Who is told of progress, on the calling thread.</summary>
    public IProgress<FitProgress>? Progress { get; private set; }

    /// <summary>Ends the fit with an <see cref="OperationCanceledException"/>.</summary>
    /// <remarks>It has no hold on a result that was already returned.</remarks>
    public CancellationToken Cancellation { get; private set; }

    /// <summary>The scales that were asked for: of each input by its axis, and of the value at −1.</summary>
    internal ImmutableDictionary<int, AxisScale> Scales { get; private set; } =
        ImmutableDictionary<int, AxisScale>.Empty;

    /// <summary>Whether the library may choose a logarithm where no scale was asked for.</summary>
    internal bool ChoosesScales { get; private set; } = true;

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

    /// <summary>These options with another measure of the residuals.</summary>
    /// <remarks>Any but squares needs all rows in memory.</remarks>
    public FitOptions WithLoss(Loss loss)
    {
        Require.That(Enum.IsDefined(loss), $"There is no loss {loss}.");
        return Changed(copy => copy.Loss = loss);
    }

    /// <summary>These options with the scale of one input settled.</summary>
    /// <remarks>
    /// A fit with no degree otherwise chooses each scale, and any other fit is linear. The result takes and gives the
    /// user's own units on either scale.
    /// </remarks>
    public FitOptions WithInputScale(int axis, AxisScale scale)
    {
        Require.That(axis >= 0, $"The axis is {axis}; axes count from 0.");
        return WithScale(axis, scale);
    }

    /// <summary>These options with the scale of the value settled. A logarithmic one fits relative errors.</summary>
    public FitOptions WithValueScale(AxisScale scale) => WithScale(ValueAxis, scale);

    /// <summary>These options with a linear scale wherever no other is asked for, so that none is chosen.</summary>
    public FitOptions WithLinearScales() => Changed(copy => copy.ChoosesScales = false);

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

    /// <summary>The algorithm, the precision, and any other loss or cap on threads.</summary>
    public override string ToString()
    {
        string cap = MaxThreads == int.MaxValue ? "" : FormattableString.Invariant($", at most {MaxThreads} threads");
        string loss = Loss == Loss.Squares ? "" : $", {Loss} loss";
        return $"{Orthogonalizer}, {Precision} precision{loss}{cap}";
    }

    /// <summary>The options for a problem that is on its scales already.</summary>
    internal FitOptions WithoutScales() => Scales.IsEmpty ? this : Changed(copy => copy.Scales = Scales.Clear());

    /// <summary>The guard of a workflow that would otherwise ignore the loss and the scales.</summary>
    /// <param name="workflow">The subject of the message, such as "A streamed fit".</param>
    internal void RequireSquares(string workflow)
    {
        Require.That(
            Loss == Loss.Squares,
            $"{workflow} does not support the loss {Loss}. Use Pipeline.Fit with a degree, or leave out WithLoss."
        );
        RequireLinearScales(workflow);
    }

    internal void RequireLinearScales(string workflow) =>
        Require.That(
            !Scales.ContainsValue(AxisScale.Logarithmic),
            $"{workflow} does not support logarithmic scales. Use Pipeline.Fit, or give it the logarithms."
        );

    internal void Report(string stage, long done, long total)
    {
        Progress?.Report(new FitProgress(stage, done, total));
        Cancellation.ThrowIfCancellationRequested();
    }

    private FitOptions WithScale(int key, AxisScale scale)
    {
        Require.That(Enum.IsDefined(scale), $"There is no scale {scale}.");
        return Changed(copy => copy.Scales = Scales.SetItem(key, scale));
    }

    private FitOptions Changed(Action<FitOptions> change)
    {
        var copy = (FitOptions)MemberwiseClone();
        change(copy);
        return copy;
    }
}
