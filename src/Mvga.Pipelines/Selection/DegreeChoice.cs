using System.Collections.Immutable;
using Mvga.Selection;
using static System.FormattableString;

namespace Mvga;

/// <summary>A fit at the total degree that predicts best at new nodes, and the errors at every degree.</summary>
public sealed class DegreeChoice
{
    internal DegreeChoice(Approximant fit, double[] errors)
    {
        Fit = fit;
        Errors = [.. errors];
    }

    /// <summary>The fit of all rows at the chosen degree.</summary>
    public Approximant Fit { get; }

    /// <summary>
    /// The lowest degree that predicts left-out nodes about as well as any, and does not swing between them.
    /// </summary>
    /// <remarks>
    /// It need not have the least of the <see cref="Errors"/>, which one far or heavy node can dominate. In the choice,
    /// each error counts by how well the other nodes could be expected to predict it. A line or a quadratic that needs
    /// every node is chosen if the replicates call for it.
    /// </remarks>
    public int Degree => Fit.Space.Degree;

    /// <summary>
    /// For each degree from 0, the root mean square of the weighted error at a row when its node is left out.
    /// </summary>
    /// <remarks>
    /// A node that the others cannot predict at all, such as the only one at some level, is not counted. The error is
    /// infinite where more than a quarter are such, or where exact constraints cannot hold.
    /// </remarks>
    public ImmutableArray<double> Errors { get; }

    /// <summary>The degree, the range tried and the error.</summary>
    public override string ToString() =>
        Invariant($"degree {Degree}, chosen from 0 to {Errors.Length - 1}, ")
        + (
            double.IsFinite(Errors[Degree])
                ? Invariant($"with leave-one-out error {Errors[Degree]:0.00e0}")
                : "with too few nodes to leave one out"
        );

    /// <summary>The same errors with another fit, whose degree may lie beyond those that were tested.</summary>
    internal DegreeChoice With(Approximant fit)
    {
        int untested = Math.Max(fit.Space.Degree + 1 - Errors.Length, 0);
        return new DegreeChoice(fit, [.. Errors, .. Enumerable.Repeat(double.PositiveInfinity, untested)]);
    }

    /// <summary>Chooses by left-out nodes alone, up to a given degree or to one that suits the data.</summary>
    internal static DegreeChoice Of(Problem problem, int? maxDegree, FitOptions options) =>
        DegreeSearch.Run(problem, maxDegree, options);
}
