using Mvga.Assessment.Reports;
using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Estimation;
using Mvga.Pdes.Fields;
using Mvga.Stages.Solve;

namespace Mvga.Pdes.Solving;

/// <summary>The way from coefficients to the <see cref="Approximant"/> of each unknown.</summary>
internal static class Outcome
{
    /// <summary>The unknowns of one solution, as yet with no estimate or warnings.</summary>
    public static Approximant[] Functions(LinearSystem system, Expansion solution) =>
        Functions(system, solution, [0])[0];

    /// <summary>The same for each solution of an expansion, given its eigenvalue.</summary>
    public static Approximant[][] Functions(LinearSystem system, Expansion solutions, double[] eigenvalues)
    {
        Discretization basis = system.Basis;
        Model[] models = [.. Enumerable.Range(0, basis.Families.Length).Select(unknown => ModelOf(system, unknown))];
        Approximant[] Of(State state, int column)
        {
            double[][] residuals = Array.ConvertAll(basis.Rules, at => at.At(state, eigenvalues[column]).Values);
            double norm = Block.ColumnOf(system.Weighted(residuals)).SafeNorm();
            double ofZero = Block.ColumnOf(system.Weighted(system.Fields.Select(field => field.Values))).SafeNorm();
            int freedom = basis.Rules.Sum(at => at.RowCount) - basis.Size;
            Approximant One(Model model, int unknown)
            {
                Block own = solutions.CoefficientsOf(unknown).ColumnRange(column, 1).Keep();
                double scale = Dense.PowerOfTwoNear(own.Largest());
                var facts = new ReportFacts
                {
                    Space = model.Space,
                    Rank = model.Rank,
                    Residuals = [.. FreshResiduals.Summaries(basis.Rules, residuals)],
                    DegreesOfFreedom = Math.Max(freedom, 0),
                    ResidualStandardDeviation = freedom > 0 ? norm / Math.Sqrt(freedom) : double.NaN,
                    RSquared = ofZero > norm ? 1 - Math.Pow(norm / ofZero, 2) : 1,
                    IsExtendedPrecision = false,
                    IsWeighted = true,
                };
                double peak = state(basis.Points[unknown]).Max(Math.Abs);
                return new Approximant(
                    model with
                    {
                        Coefficients = own.Scale(1 / scale),
                        Scale = scale,
                        Peak = peak,
                    },
                    facts,
                    basis.Analysis.Options.MaxThreads
                );
            }

            return [.. models.Select(One)];
        }

        return [.. solutions.StatesAt([.. basis.Rules.SelectMany(at => at.Slots), .. basis.Points]).Select(Of)];
    }

    /// <summary>The function with a verdict, which replaces the guesses of a plain fit.</summary>
    public static Approximant Judged(
        this Approximant function,
        ConditionResidual[] fresh,
        double? error,
        FitWarning[] warnings
    ) =>
        function.With(
            function.Report.Facts with
            {
                Pending = null,
                FreshResiduals = [.. fresh],
                ErrorEstimate = error,
                Warnings = [.. warnings],
            }
        );

    /// <summary>All of an unknown's model but its coefficients.</summary>
    private static Model ModelOf(LinearSystem system, int unknown)
    {
        Discretization basis = system.Basis;
        Family family = basis.Families[unknown];
        Slot points = basis.Points[unknown];
        Family[] pieces = (family as PiecewiseFamily)?.Pieces ?? [family];
        Covariance[] own =
        [
            .. pieces.Select(
                (piece, i) =>
                    system.Solver.CovarianceOf(
                        basis.FirstOf(unknown) + pieces.Take(i).Sum(earlier => earlier.Size),
                        piece.Size
                    )
            ),
        ];
        Covariance covariance = own is [Covariance only] ? only : new PiecewiseCovariance(own);
        double[] deviations = new double[points.Nodes.Count];
        Expansion
            .Members(
                family,
                points.Nodes,
                [
                    [new BoundTerm(points.Derivative, 1, null)],
                ],
                null
            )
            .ForRows(basis.Workers, (_, first, tile) => covariance.StandardErrors(tile).CopyTo(deviations, first));

        LocalSpace local = basis.Space.LocalOf(points.Unknown.Domain);
        int degree = basis.Space.Plan.Mesh is null
            ? local.Resolution.Degree ?? 0
            : basis.Space.PiecesOf(local.Region).Max(piece => piece.Degree);
        (double[] low, double[] high) = local.Region.Shape.Bounds;
        var space = PolynomialSpace.TotalDegree(family.Dimension, degree);
        return new Model(
            space,
            family,
            default,
            Scale: 1,
            Peak: 0,
            covariance,
            new Support(new Box(low, high), deviations.Max())
        );
    }
}
