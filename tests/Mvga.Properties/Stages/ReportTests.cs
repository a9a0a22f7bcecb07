using System.Globalization;
using Mvga.Testing;

namespace Mvga.Properties.Stages;

public class ReportTests
{
    [Theory]
    [InlineData(Orthogonalizer.Blocked)]
    [InlineData(Orthogonalizer.Reference)]
    public void Residuals_are_those_of_the_polynomial_as_it_is_evaluated(Orthogonalizer orthogonalizer) =>
        new Law(
            "Residuals are honest",
            1e-9,
            test =>
            {
                Problem problem = test.ToProblem();
                Approximant fit = Pipeline.Fit(
                    problem,
                    test.Degree,
                    FitOptions.Default.WithOrthogonalizer(orthogonalizer)
                );
                return problem
                    .Conditions.Zip(fit.Report.Residuals, (condition, reported) =>
                    {
                        double[] errors =
                        [
                            .. fit.Evaluate(condition.Operator, condition.Nodes)
                                .Zip(condition.Data, (value, wanted) => Math.Abs(value - wanted)),
                        ];
                        return LargestError(
                                [errors.Max(), Math.Sqrt(errors.Average(error => error * error))],
                                [reported.Largest, reported.Rms]
                            ) / Math.Max(1, errors.Max());
                    })
                    .Max();
            },
            FitCases.Adversarial
        ).Check(orthogonalizer == Orthogonalizer.Blocked ? 100 : 20);

    [Fact]
    public void The_report_prints_the_same_lines_in_any_locale()
    {
        FitReport report = Pipeline
            .Fit(Problem.Of(Condition.Values(Line(0, 1, 2), [1, 3, 4]).WithName("height")), 1)
            .Report;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = new NumberFormatInfo { NumberDecimalSeparator = "," },
        };
        string[] lines = report.ToString().Split(Environment.NewLine);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Assert.Equal(
            [
                "Fit of total degree 1 in 1-D to 3 rows, with rank 2 of 2",
                "  residual of height: RMS 2.36e-1, largest 3.33e-1, at 3 nodes",
                "  R² 0.964286, residual standard deviation 4.082e-1",
            ],
            lines[..3]
        );
        Assert.Equal("  no warnings", lines[^1]);
    }

    [Fact]
    public void A_high_degree_on_even_nodes_warns_of_oscillation() =>
        Warns(Pipeline.Fit(ValuesOf(Length, NodeSets.Grid(Cube(1), 41)), 40), WarningKind.Oscillation);

    [Fact]
    public void Half_a_boundary_holds_a_solution_only_weakly()
    {
        var problem = Problem.Of(
            Condition.Sample(Operator.Laplacian, NodeSets.Halton(Disk, 800), SmoothLaplacian),
            Condition.Sample(Operator.Value, Circle(200).Where(p => p[0] > 0), Smooth)
        );
        HasWarning(Pipeline.Fit(problem, 14), WarningKind.WeaklyDetermined);
    }

    [Fact]
    public void Progress_rises_to_the_size_of_the_basis_and_a_fit_can_be_cancelled_on_its_way()
    {
        Problem problem = ValuesOf(Smooth, NodeSets.Halton(Disk, 2000));
        List<FitProgress> seen = [];
        Pipeline.Fit(problem, 10, FitOptions.Default.WithProgress(new Listener(seen.Add)));
        Assert.Equal(
            [1, 3, 6, 10, 15, 21, 28, 36, 45, 55, 66],
            seen.Where(progress => progress is { Stage: "orthogonalize", Total: 66 }).Select(progress => progress.Done)
        );

        using var source = new CancellationTokenSource();
        FitOptions options = FitOptions
            .Default.WithCancellation(source.Token)
            .WithProgress(new Listener(progress => (progress.Done > 20 ? source : null)?.Cancel()));
        Approximant finished = Pipeline.Fit(problem, 2, FitOptions.Default.WithCancellation(source.Token));
        Assert.Throws<OperationCanceledException>(() => Pipeline.Fit(problem, 10, options));
        Assert.Single(finished.Evaluate(Point(0, 0)));
    }

    [Fact]
    public void A_fit_that_memory_cannot_hold_is_refused_before_it_starts()
    {
        Nodes nodes = Line([.. Enumerable.Range(0, 400_000).Select(i => (double)i)]);
        Refused(() => Pipeline.Fit(Problem.Of(Zero(Operator.Partial(new int[99]), nodes)), 19_999), "MiB", "limit");
    }

    [Fact]
    public void Bad_options_are_refused()
    {
        Refused(() => FitOptions.Default.WithMaxThreads(0), "is 0");
        Refused(() => FitOptions.Default.WithOrthogonalizer((Orthogonalizer)7), "7");
        Refused(() => FitOptions.Default.WithPrecision((Precision)7), "7");
    }
}
