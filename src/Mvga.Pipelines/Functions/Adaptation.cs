using Mvga.Driver;
using Mvga.Questions;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;
using static System.FormattableString;

namespace Mvga.Functions;

/// <summary>
/// Approximates a function all over its domain: by a polynomial of rising degree, or on a line by pieces.
/// </summary>
internal sealed class Adaptation(
    Domain domain,
    Func<double[], double> function,
    double tolerance,
    int? maxDegree,
    FitOptions options
)
{
    /// <summary>
    /// Fresh nodes must be within this part of the tolerance before the worst place is worth looking for.
    /// </summary>
    private const double MarginAtNodes = 0.5;

    /// <summary>The worst place that is found must be within this part, since another may be a little worse.</summary>
    private const double MarginAtWorst = 0.9;

    /// <summary>An error of this size beside the function's that stops falling is rounding.</summary>
    private const double Rounding = 2e-13;

    /// <summary>No piece is refined below this share of the function's size.</summary>
    private const double LastDigit = 4e-15;

    /// <summary>A fit has this many nodes for each coefficient, and a few more.</summary>
    private const int NodesPerMember = 3;
    private const int ExtraNodes = 20;

    /// <summary>Its check has this many, and enough more to notice a small feature even at a low degree.</summary>
    private const int FreshNodesPerMember = 2;
    private const int ExtraFreshNodes = 1000;
    private const int FreshSeed = 7919;

    /// <summary>The fit of each piece, so that a costly function is not asked again where nothing changed.</summary>
    private readonly Dictionary<Subinterval, Part> _pieces = [];

    private readonly int _limit = PolynomialSpace
        .TotalDegree(domain.Dimension, maxDegree ?? DefaultLimit(domain.Dimension))
        .Degree;

    public static Approximant Approximate(
        Domain domain,
        Func<double[], double> function,
        double tolerance,
        int? maxDegree,
        FitOptions? options
    )
    {
        ArgumentNullException.ThrowIfNull(function);
        Require.Positive(tolerance, "tolerance");
        options ??= FitOptions.Default;
        options.RequireSquares("Approximate");
        double Cancellable(double[] point)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            return function(point);
        }

        return new Adaptation(domain, Cancellable, tolerance, maxDegree, options).Run();
    }

    /// <summary>The highest degree whose fit takes no more than a few seconds.</summary>
    private static int DefaultLimit(int dimension)
    {
        const int LargestBasis = 1800;
        int degree = 2;
        while (PolynomialSpace.SizeOf(dimension, degree + 1) <= LargestBasis)
        {
            degree++;
        }

        return degree;
    }

    private Approximant Run()
    {
        Candidate first =
            domain.Dimension == 1 && maxDegree is null
                ? OfPieces(
                    new Mesh([
                        .. Intervals.Of(domain.Shape).Select(cell => new Subinterval(cell.Low[0], cell.High[0], 2)),
                    ])
                )
                : OfDegree(Math.Min(2, _limit));
        Candidate best = Refine.From(first);
        Part[] parts = best.Parts;
        ErrorSearch.PointError worst = parts.Select(part => part.Worst.Value).MaxBy(place => place.Error);
        Model model = best.Mesh is null
            ? parts[0].Fit.Model
            : Model.OfPieces(
                [.. best.Mesh.Pieces.Skip(1).Select(piece => piece.Low)],
                Array.ConvertAll(parts, part => part.Fit.Model)
            );

        string remedy =
            worst.Error <= Rounding * model.Peak ? "That is rounding error; ask for less."
            : best.Mesh is null ? "Allow a higher degree, or split the domain where the function is not smooth."
            : "The function is noisy or singular there; ask for less.";
        var missed = new FitWarning(
            WarningKind.NotConverged,
            Invariant($"The approximation did not converge to {tolerance:0.#e0} with a safe margin. The best, of ")
                + Invariant($"degree {model.Space.Degree}, ")
                + Invariant($"was returned, and errs by {worst.Error:0.#e0} at {Require.Point(worst.Point)}. {remedy}")
        );
        ConditionResidual atNodes = FreshCheck.Summary("u", [.. parts.SelectMany(part => part.AtNodes)]);
        Approximant roughest = parts.MaxBy(part => part.Worst.Value.Error)!.Fit;
        var facts = roughest.Report.Facts with
        {
            Pending = null,
            Space = model.Space,
            Rank = model.Rank,
            Residuals = [atNodes],
            DegreesOfFreedom = atNodes.Count - model.Rank,
            IsExtendedPrecision = model.Family.IsExtended,
            FreshResiduals = [FreshCheck.Summary("u", [.. parts.SelectMany(part => part.AtFreshNodes)])],
            ErrorEstimate = worst.Error,
            Warnings = worst.Error <= MarginAtWorst * tolerance ? [] : [missed],
        };
        return new Approximant(model, facts, options.MaxThreads);
    }

    /// <summary>Degrees grow by a third, so that all the earlier fits together cost less than the last.</summary>
    private Candidate OfDegree(int degree) =>
        Of([FitOn(domain, degree, ExtraFreshNodes)], null, () =>
            degree < _limit ? OfDegree(Math.Min(degree + Math.Max(2, degree / 3), _limit)) : null
        );

    private Candidate OfPieces(Mesh mesh)
    {
        double length = mesh.Pieces[^1].High - mesh.Pieces[0].Low;
        Part PartOn(Subinterval piece)
        {
            // At a jump the function's value belongs to one side, and the place of the jump is known to a few
            // roundings.
            double Margin(double end) =>
                end == domain.Low[0] || end == domain.High[0] ? 0 : (1e-13 * piece.Width) + (1e-15 * Math.Abs(end));
            Domain own = Domain.Interval(piece.Low + Margin(piece.Low), piece.High - Margin(piece.High));
            return _pieces.TryGetValue(piece, out Part? known)
                ? known
                : _pieces[piece] = FitOn(own, piece.Degree, ExtraNodes + (int)(ExtraFreshNodes * piece.Width / length));
        }

        Part[] parts = Array.ConvertAll(mesh.Pieces, PartOn);
        double enough = Math.Max(tolerance, LastDigit * parts.Max(part => part.Fit.Model.Peak));
        Tail? TailOf(Subinterval piece, Part part) =>
            ErrorOf(part) > enough ? Tail.Of(part.Fit.Evaluate(new Nodes([Tail.PointsOf(piece)]))) : null;
        Candidate? Finer() =>
            mesh.Refined([.. mesh.Pieces.Zip(parts, TailOf)], places => [Array.ConvertAll(places, x => function([x]))])
                is { } next
            && next.Size <= Limits.BasisSize
                ? OfPieces(next)
                : null;
        return Of(parts, mesh, Finer);
    }

    private Candidate Of(Part[] parts, Mesh? mesh, Func<Candidate?> finer)
    {
        var standing = new Standing(
            parts.Sum(part => part.Fit.Space.Size),
            parts.Max(ErrorOf),
            tolerance,
            Rounding * parts.Max(part => part.Fit.Model.Peak)
        );
        return new Candidate(parts, mesh, standing, finer);
    }

    /// <summary>The residual is the error itself, so there is no more to estimate than where it is largest.</summary>
    private double ErrorOf(Part part)
    {
        double atNodes = part.AtNodes.Concat(part.AtFreshNodes).Max(Math.Abs) / MarginAtNodes;
        return atNodes <= tolerance ? part.Worst.Value.Error / MarginAtWorst : atNodes;
    }

    private Part FitOn(Domain region, int degree, int extraFreshNodes)
    {
        Condition Sample(int count, int seed) =>
            Condition.Sample(Operator.Value, new GradedNodes(region, degree, seed).Throughout(count), function);

        int size = PolynomialSpace.TotalDegree(region.Dimension, degree).Size;
        Condition fitted = Sample((NodesPerMember * size) + ExtraNodes, seed: 0);
        Approximant fit = Fitting.Fit(Problem.Of(fitted), degree, options);
        Condition fresh = Sample((FreshNodesPerMember * size) + extraFreshNodes, FreshSeed);

        // Evaluation goes through the workers of the options, so that it can be cancelled.
        double[] ErrorsIn(Condition values) =>
            Vectors.Add(
                Evaluation.Apply(fit.Model, Operator.Value, values.Nodes, options.Workers),
                -1,
                values.DataArray
            );
        double[] atNodes = ErrorsIn(fitted);
        double[] atFreshNodes = ErrorsIn(fresh);
        return new Part(
            fit,
            atNodes,
            atFreshNodes,
            new(() =>
                new ErrorSearch(region, function, fit).Worst(
                    fresh.Nodes.Concat(fitted.Nodes),
                    [.. atFreshNodes, .. atNodes]
                )
            )
        );
    }

    /// <summary>One polynomial, with its errors at the nodes that it saw, at others, and at the worst place.</summary>
    private sealed record Part(
        Approximant Fit,
        double[] AtNodes,
        double[] AtFreshNodes,
        Lazy<ErrorSearch.PointError> Worst
    );

    private sealed record Candidate(Part[] Parts, Mesh? Mesh, Standing Standing, Func<Candidate?> Next)
        : IRefinable<Candidate>
    {
        public Candidate? Finer() => Next();
    }
}
