namespace Mvga.Choosing;

/// <summary>One method's best fit of a training set.</summary>
/// <param name="Training">The rows.</param>
/// <param name="Errors">
/// The error of each row of the sample when its node is left out, in standard units. It is infinite where the other
/// nodes cannot predict it, and 0 for an exact row.
/// </param>
/// <param name="EffectiveTerms">How many coefficients the data determines.</param>
internal abstract record Candidate(TrainingSet Training, double[] Errors, double EffectiveTerms)
{
    public abstract FitMethod Method { get; }

    /// <summary>The fit of all rows, with its report.</summary>
    /// <param name="noise">The most that the noise of a leading row is thought to be, in standard units.</param>
    /// <param name="options">The threads, progress and cancellation.</param>
    public abstract Approximant Finish(double noise, FitOptions options);
}
