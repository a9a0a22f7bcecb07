using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Choosing;

/// <summary>For penalized and few-term fits, the checks that the stages make of a plain one.</summary>
internal static class Soundness
{
    /// <summary>A constraint holds if it misses by no more than this share of the terms that add up to it.</summary>
    private const double ConstraintRounding = 1e-13;

    /// <summary>Terms that cancel by more than this factor are no excuse for missing a constraint.</summary>
    private const double MostCancellation = 1e4;

    /// <summary>A polynomial this small at all nodes, beside its terms, shows a surface on which they lie.</summary>
    private const double Vanishing = 1e-5;

    /// <summary>More lines than this lie close enough to hold a fit between them.</summary>
    private const int HighestSurface = 5;

    /// <summary>A surface has at most this many terms for each node. With one, any nodes would lie on it.</summary>
    private const double MostOfNodes = 0.75;

    public static bool MeetsConstraints(Model model, TrainingSet training, Workers workers)
    {
        if (training.ExactRows == 0)
        {
            return true;
        }

        Standardization uncentred = training.Units with { Level = 0, Scale = model.Scale };
        var exact = Problem.Of([.. training.Sample.Conditions.Where(condition => condition.IsExact)]);
        Design design = uncentred.DesignOf(exact, model.Family, workers);
        double[] coefficients = [.. model.Coefficients.Column(0)];
        double[] residuals = design.Residuals(coefficients);
        double size = 1 + (model.Peak / model.Scale);
        for (int row = 0; row < design.Rows; row++)
        {
            double terms = coefficients
                .Select((coefficient, term) => Math.Abs(coefficient * design.Matrix[row, term]))
                .Sum();
            double scale = Math.Min(1 + terms, MostCancellation * (size + Math.Abs(design.Data[row])));
            if (!(Math.Abs(residuals[row]) <= ConstraintRounding * scale))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the nodes lie on a curve or surface, so that different sets of terms fit them alike.</summary>
    public static bool NodesLieOnSurface(TrainingSet training, Workers workers) =>
        DegreeOfSurface(training, workers) is not null;

    /// <summary>The lowest degree of a curve or surface on which the nodes lie, or null if none is simple.</summary>
    /// <remarks>The levels of a grid are none. Spokes and slanted survey lines add a degree for each line.</remarks>
    public static int? DegreeOfSurface(TrainingSet training, Workers workers)
    {
        Axes axes = training.Axes;
        int nodes = training.RowsOfNodes.Length;
        int simple = Math.Min(PlainFit.HighestWithin((int)(MostOfNodes * nodes), axes), HighestSurface);
        for (int degree = 1; degree <= (axes.Dimension == 1 ? 1 : simple); degree++)
        {
            MultiIndex[] terms = [.. axes.DeterminableSpace(degree).Terms()];
            Design design = training.DesignOf(axes.Legendre(terms, axes.Middles()), workers);
            int expected = terms.Length - (design.SeesConstant ? 0 : 1);
            if (terms.Length <= nodes && HouseholderQr.Factor(Unweighted(design), workers, Vanishing).Rank < expected)
            {
                return degree;
            }
        }

        return null;
    }

    /// <summary>The fit with the constant, which no row sees, set as a plain fit sets it: to a mean of zero.</summary>
    public static Approximant WithMeanZero(Approximant fit, Problem problem, FitOptions options)
    {
        double mean = problem.Conditions.SelectMany(condition => fit.Evaluate(condition.Nodes)).Average();
        Block coefficients = fit.Model.Coefficients.Keep();
        coefficients[0, 0] -= mean / fit.Model.Scale;
        return fit.With(
            Solution.Measured(fit.Model with { Coefficients = coefficients }, problem, options.Workers).Model
        );
    }

    /// <summary>The design's matrix with rows of size 1, so that weights cannot look like lost rank.</summary>
    private static Block Unweighted(Design design)
    {
        for (int row = 0; row < design.Rows; row++)
        {
            Block entries = design.Matrix.RowRange(row, 1);
            entries.Scale(entries.Largest() > 0 ? 1 / entries.Largest() : 1);
        }

        return design.Matrix;
    }
}
