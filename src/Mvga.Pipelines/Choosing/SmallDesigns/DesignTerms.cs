using Mvga.Driver;

namespace Mvga.Choosing.SmallDesigns;

/// <summary>The parts of a quadratic that a designed experiment can estimate, where it cannot estimate all.</summary>
internal static class DesignTerms
{
    /// <summary>With fewer runs than this for each term of a quadratic, too few are left to test it.</summary>
    private const int RunsPerTerm = 2;

    /// <summary>Whether several factors have two or three levels, and the runs are few for a quadratic.</summary>
    /// <param name="runs">With one row for each distinct run.</param>
    public static bool IsScreeningDesign(Problem runs)
    {
        bool areFew = runs.RowCount < RunsPerTerm * PolynomialSpace.SizeOf(runs.Dimension, SecondLook.Quadratic);
        return runs.Dimension > 1 && areFew && Axes.Of(runs).Determinable.Max() <= SecondLook.Quadratic;
    }

    /// <summary>The fit without its squares, if they are aliased and the design's centre shows no curvature.</summary>
    public static Approximant WithoutAliasedSquares(Approximant fit, Problem problem, FitOptions options)
    {
        bool isAliased = fit.Report.Method == FitMethod.Plain && fit.Report.Has(WarningKind.RankDeficient);
        bool hasSquares = fit.Space is { Dimension: > 1, Degree: >= SecondLook.Quadratic };
        if (!isAliased || !hasSquares || fit.Report.DegreesOfFreedom == 0)
        {
            return fit;
        }

        PolynomialSpace products = fit.Space.Where(term => term.ToArray().All(exponent => exponent <= 1));
        Approximant without = Fitting.Fit(problem, products, options);
        bool isCurved = AddedTerms.Between(without.Report, fit.Report).AreSignificant;
        return without.Report.Warnings.IsEmpty && !isCurved ? without : fit;
    }

    /// <summary>A plane with the square of each factor but no products, if it is clearly better than the fit.</summary>
    /// <remarks>That is the model for which orthogonal arrays are made.</remarks>
    /// <param name="fit">A constant or a plane.</param>
    /// <param name="problem">Its rows.</param>
    /// <param name="witnesses">The same without mere copies, which are no evidence.</param>
    /// <param name="options">Those of the fit.</param>
    public static Approximant WithSquaresAlone(Approximant fit, Problem problem, Problem witnesses, FitOptions options)
    {
        int[] determinable = Axes.Of(problem).Determinable;
        MultiIndex Power(int axis, int exponent) =>
            MultiIndex.Of([.. determinable.Select((_, other) => other == axis ? exponent : 0)]);
        IEnumerable<MultiIndex> PowersOf(int highest, int axis) =>
            Enumerable.Range(1, highest).Select(exponent => Power(axis, exponent));

        MultiIndex[] terms = [Power(0, 0), .. determinable.SelectMany(PowersOf)];
        if (determinable.Max() < SecondLook.Quadratic || terms.Length >= witnesses.RowCount)
        {
            return fit;
        }

        Approximant curved = Fitting.Fit(problem, PolynomialSpace.Of(terms), options);
        FitReport ReportOf(Approximant rival) => Conclusion.Of(rival.Model, witnesses, options).Report;
        bool isBetter = AddedTerms.Between(ReportOf(fit), ReportOf(curved)).AreSignificant;
        return isBetter && curved.Report.Warnings.IsEmpty ? curved : fit;
    }
}
