using Mvga.Numerics;

namespace Mvga.Selection;

/// <summary>One way to fit a training set, scored but not yet made.</summary>
/// <param name="Training">The rows.</param>
/// <param name="LeftOut">Its errors at rows left out.</param>
/// <param name="Score">What it is chosen by.</param>
internal abstract record Candidate(TrainingSet Training, LeftOut LeftOut, Score Score)
{
    public abstract FitMethod Method { get; }

    /// <summary>The fit of the whole problem, within its exact rows and bounds.</summary>
    /// <exception cref="ArgumentException">It cannot meet those.</exception>
    public abstract Approximant Finish(FitOptions options);

    /// <summary>I − H on the rows, in scratch memory, given the finished fit.</summary>
    public virtual Block HatComplement(Approximant fit, Workers workers)
    {
        Block root = fit
            .Model.Covariance.Spread(Training.MatrixOf(fit.Model.Family, workers))
            .Scale(Training.Units.Weight);
        return Dense.Multiply(Dense.Identity(root.Rows), root, root.Transposed(), Into.Subtract, workers);
    }
}
