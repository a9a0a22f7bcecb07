using Mvga.Assessment.Reports;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;
using static System.FormattableString;

namespace Mvga.Assessment;

/// <summary>Judges a fit by its own rows, when its report is first asked: the estimate, and the outliers.</summary>
/// <param name="Model">The fit.</param>
/// <param name="Excerpts">Gives its rows, which are never more than some thousands.</param>
internal sealed record Assessor(Model Model, Func<Excerpt[]> Excerpts)
{
    /// <summary>An estimate beyond this share of the range of the data is warned of.</summary>
    private const double Tolerable = 0.6;

    /// <summary>From the model's coordinates to the user's; null if they are the same.</summary>
    public Scales? Scales { get; init; }

    /// <summary>Whether rows can be named by their positions, which those of a stream cannot.</summary>
    public bool HasRowNumbers { get; init; } = true;

    /// <summary>For another loss or active bounds, the outliers of least squares that the fit still follows.</summary>
    public Outlier[] Followed { get; init; } = [];

    public static Assessor Of(Solution solution, Problem problem, Workers workers)
    {
        (Model model, double[][]? residuals) = (solution.Model, solution.RowResiduals);
        if (Excerpt.CanWait(problem))
        {
            return new Assessor(model, () => ExcerptsOf(model, problem, residuals, Workers.Serial));
        }

        return Of(model, ExcerptsOf(model, problem, residuals, workers));
    }

    /// <summary>A fit whose excerpts are at hand. It holds on to nothing else.</summary>
    public static Assessor Of(Model model, Excerpt[] excerpts) => new(model, () => excerpts);

    /// <summary>The outliers of a least-squares solution, now.</summary>
    public static Outlier[] OutliersOf(Solution solution, Problem problem, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Excerpt[] excerpts = ExcerptsOf(solution.Model, problem, solution.RowResiduals, workers);
        return Outliers.Of(
            new JudgedRows(solution.Model, excerpts, Loss.Squares),
            solution.Noise,
            solution.DegreesOfFreedom
        );
    }

    /// <summary>A report with the estimate, the outliers, and their warnings.</summary>
    public ReportFacts Complete(ReportFacts facts)
    {
        using Scratch.Scope scope = Scratch.Open();
        Scales scales = Scales ?? Scales.Linear(Model.Space.Dimension);
        var rows = new JudgedRows(Model, Excerpts(), facts.Loss);
        double noise = facts.ResidualStandardDeviation;
        bool isLinear = facts is { Loss: Loss.Squares, ActiveBounds: 0 };
        Outlier[] outliers = isLinear ? Outliers.Of(rows, noise, facts.DegreesOfFreedom) : Followed;

        // A penalized fit can meet every row and still be unsure, so its residuals do not tell its noise.
        var estimate = ErrorEstimate.Of(rows, facts.Method == FitMethod.Penalized ? noise : null, scales);
        List<FitWarning> warnings = [.. facts.Warnings];

        // Constant data has no range, and its estimate is rounding.
        double rounding = RoundingLevel.OfComputedData * Math.Abs(estimate.Value);
        if (estimate.Size > Math.Max(Tolerable * estimate.Range, rounding))
        {
            warnings.Add(WarningOf(estimate));
        }

        if (outliers.Length > 0)
        {
            warnings.Add(Outliers.WarningOf(outliers, scales, HasRowNumbers));
        }

        IEnumerable<RowIndex> named = HasRowNumbers ? outliers.Select(outlier => outlier.Row.Origin) : [];
        return facts with
        {
            Pending = null,
            ErrorEstimate = facts.ErrorEstimate ?? estimate.Size,
            Warnings = [.. warnings],
            OutlierRows = [.. named.OrderBy(row => (row.Condition, row.Node))],
        };
    }

    /// <summary>For each condition, the weighted residual of each row, in units of the model's scale.</summary>
    public static double[][] ResidualsOf(Model model, Problem problem, Workers workers)
    {
        var values = MemberValues.On(problem.InnerProduct, model.Family);
        var data = new RightHandSide(problem.Conditions, model.Scale);
        return Residuals.Of(values, data, model.Coefficients, workers, members: 0).Rows;
    }

    private static Excerpt[] ExcerptsOf(Model model, Problem problem, double[][]? residuals, Workers workers) =>
        Excerpt.Of(problem.WithoutBounds(), residuals ?? ResidualsOf(model, problem.WithoutBounds(), workers));

    private static FitWarning WarningOf(ErrorEstimate estimate)
    {
        const int DigitsShown = 3;
        (double size, double range, double[] place, double value, bool isSwing) = estimate;
        string remedy = isSwing
            ? "The nodes do not hold it there. Add nodes near that place, or lower the degree."
            : "The data is too rough for it. Try another degree or a logarithmic scale, or add rows.";
        string message =
            Invariant($"The fit may err by {size:G2}, and its data spans only {range:G2}. ")
            + $"At {Require.Point(place)} it gives {Digits.Text(value, DigitsShown, value, value + range)}. {remedy}";
        return new FitWarning(WarningKind.Oscillation, message) { Place = [.. place], Value = value };
    }
}
