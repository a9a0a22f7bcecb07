namespace Mvga;

/// <summary>
/// An eigenvalue λ of a PDE with its eigenfunction: L u = λ u, under the boundary conditions with zero data.
/// </summary>
/// <remarks>Immutable. Get them from <see cref="Pde.Modes"/> or <see cref="Equations.Modes"/>.</remarks>
public sealed class Mode
{
    internal Mode(double value, double errorEstimate, SolvedEquations functions)
    {
        Value = value;
        ErrorEstimate = errorEstimate;
        Functions = functions;
    }

    /// <summary>The eigenvalue.</summary>
    public double Value { get; }

    /// <summary>About how far the eigenvalue may be from the true one.</summary>
    public double ErrorEstimate { get; }

    /// <summary>
    /// The eigenfunction, scaled to a peak of about 1. Its report has its own error estimate, and any warning about
    /// this mode.
    /// </summary>
    public Approximant Function => Functions.First;

    /// <summary>
    /// All unknowns of a system, of which <see cref="Function"/> is the first. The largest has a peak of about 1.
    /// </summary>
    public SolvedEquations Functions { get; }

    /// <summary>The eigenvalue and its error estimate, with a note if there is a warning.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"λ = {Value:G14} ± {ErrorEstimate:0e0}{(Function.Report.Warnings.IsEmpty ? "" : ", with a warning")}"
        );
}
