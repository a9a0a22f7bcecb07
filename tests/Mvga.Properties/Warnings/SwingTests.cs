namespace Mvga.Properties.Warnings;

public class SwingTests
{
    private static readonly Domain Ring = Disk - Domain.Disk(0.5);
    private static readonly Domain Ell = Square - Domain.Box([0, 0], [2, 2]);
    private static readonly Nodes Oblong = NodeSets.Grid(Square, 40, 31);

    private static readonly Dictionary<string, Func<(Problem Problem, int Degree)>> Swinging = new()
    {
        ["an oblong grid"] = () => (ValuesOf(p => Runge(p[1]), Oblong), 30),
        ["a slanted grid"] = () =>
            (
                Values(
                    Oblong.Map(p => [p[0] + (0.6 * p[1]), p[1] - (0.3 * p[0])]),
                    Oblong.Sample(Noisy(p => Runge(p[1]), 1e-6))
                ),
                30
            ),
        ["survey lines"] = () => (ValuesOf(p => Runge(p[1]), NodeSets.Grid(Square, 300, 11)), 10),
        ["a net of crossing lines"] = () =>
        {
            Nodes lines = NodeSets.Grid(Square, 150, 21).Where(p => Math.Abs(p[1]) > 0.65);
            return (
                ValuesOf(p => Runge(Length([p[0] - 0.8, p[1] - 0.3])), lines.Concat(lines.Map(p => [p[1], p[0]]))),
                15
            );
        },
        ["standards read three times"] = () => (Standards(copies: 3), 6),
        ["standards read once"] = () => (Standards(copies: 1), 6),
        ["a gap"] = () => (Gap(), 12),
        ["a gap, in odd units and with weights"] = () =>
        {
            Condition gap = Gap().Conditions[0];
            var odd = Condition.Values(gap.Nodes.Map(p => [1.7e9 + (1e4 * p[0])]), gap.Data.Select(y => 1e-9 * y));
            return (Problem.Of(odd.WithWeight(1e14)), 12);
        },
        ["clusters in three variables"] = () =>
        {
            Nodes cluster = NodeSets.Halton(Domain.Ball(0.15), 120);
            Nodes both = cluster.Concat(cluster.Map(p => [p[1] + 2, p[2] + 1, p[0] - 1]));
            return (ValuesOf(Noisy(p => Math.Sin(p.Sum()), 0.1), both), 7);
        },
        ["a hole in measurements"] = () =>
            (ValuesOf(Noisy(Smooth, 0.05), NodeSets.Halton(Square - Domain.Disk(0.75), 900)), 16),
        ["a hole in measurements, with slopes at some of them"] = () =>
        {
            Nodes nodes = NodeSets.Halton(Square - Domain.Disk(0.75), 900);
            var slopes = Condition.Sample(Operator.Partial(0), nodes.Subset([.. Enumerable.Range(0, 90)]), _ => 1);
            return (ValuesOf(Noisy(p => p[0], 0.05), nodes).And(slopes.WithWeight(0.1)), 18);
        },
        ["values with slopes"] = () =>
        {
            Nodes nodes = NodeSets.Grid(Cube(1), 11);
            var slopes = Condition.Sample(Operator.Partial(0), nodes, p => -50 * p[0] * Math.Pow(Runge(p[0]), 2));
            return (ValuesOf(p => Runge(p[0]), nodes).And(slopes), 21);
        },
    };

    private static readonly Dictionary<string, Func<(Problem Problem, int Degree)>> Calm = new()
    {
        ["a pole in the hole of a ring"] = () => (ValuesOf(p => 1 / Length(p), NodeSets.Halton(Ring, 3000)), 20),
        ["a peak in a gap that the fit gets right"] = () =>
            (ValuesOf(p => Math.Cos(p[0]), NodeSets.Grid(Cube(1), 101).Where(p => Math.Abs(p[0]) > 0.7)), 12),
        ["a parabola through a gap"] = () =>
            (ValuesOf(p => p[0] * p[0], NodeSets.Grid(Cube(1), 101).Where(p => Math.Abs(p[0]) > 0.8)), 2),
        ["the same, with values whose squares overflow"] = () =>
            (ValuesOf(p => 1e200 * p[0] * p[0], NodeSets.Grid(Cube(1), 101).Where(p => Math.Abs(p[0]) > 0.8)), 2),
        ["an arch between two slopes"] = () =>
            (Values(Line(0, 1), [0, 0]).And(Condition.Of(Operator.Partial(0), Line(0, 1), [1, -1])), 3),
        ["constant data"] = () => (ValuesOf(_ => 7.3, NodeSets.Grid(Cube(1), 12)), 9),
        ["a smooth function on even nodes"] = () => (ValuesOf(p => Math.Exp(p[0]), NodeSets.Grid(Cube(1), 21)), 20),
    };

    public static TheoryData<string> SwingingNames => [.. Swinging.Keys];

    public static TheoryData<string> CalmNames => [.. Calm.Keys];

    /// <summary>Seven standards whose signal is twice their concentration, to within 0.4.</summary>
    public static Problem Standards(int copies)
    {
        double[] levels = [1, 2, 5, 10, 20, 50, 100];
        double[] signals = [2.2, 3.6, 10.2, 19.6, 40.2, 99.6, 200.2];
        int[] rows = [.. Enumerable.Range(0, 7 * copies)];
        return Values(
            Line([.. rows.Select(row => levels[row / copies])]),
            [.. rows.Select(row => signals[row / copies] + (0.1 * (row % copies)))]
        );
    }

    [Theory]
    [MemberData(nameof(SwingingNames))]
    public void A_swing_gives_one_warning_with_its_place_and_value_however_the_fit_is_made(string name)
    {
        (Problem problem, int degree) = Swinging[name]();
        var space = PolynomialSpace.TotalDegree(problem.Dimension, degree);
        Approximant[] fits =
        [
            Pipeline.Fit(problem, degree),
            space.Enumerate().Recurse().Orthogonalize(problem.InnerProduct).Solve(problem.Data),
            Pipeline.FitStream([problem], degree),
        ];
        (double low, double high) = (problem.Conditions[0].Data.Min(), problem.Conditions[0].Data.Max());
        foreach (Approximant fit in fits)
        {
            FitWarning told = Assert.Single(fit.Report.Warnings, warning => warning.Kind == WarningKind.Oscillation);
            double value = fit.EvaluateAt([.. told.Place]);
            Near(value, told.Value!.Value, 0.02 * Math.Abs(value));
            Assert.NotInRange(value, low - ((high - low) / 2), high + ((high - low) / 2));
        }
    }

    [Theory]
    [MemberData(nameof(SwingingNames))]
    public void The_chosen_degree_swings_less(string name)
    {
        (Problem problem, int degree) = Swinging[name]();
        double given = Pipeline.Fit(problem, degree).Report.ErrorEstimate!.Value;
        AtMost(given / 2, Pipeline.ChooseDegree(problem, degree).Fit.Report.ErrorEstimate!.Value);
    }

    [Theory]
    [MemberData(nameof(CalmNames))]
    public void A_fit_that_is_right_among_its_nodes_is_quiet(string name)
    {
        (Problem problem, int degree) = Calm[name]();
        Trusted(Pipeline.Fit(problem, degree));
    }

    [Fact]
    public void The_bay_of_an_L_is_between_the_nodes_and_is_named()
    {
        Nodes nodes = NodeSets.Halton(Ell, 2000);
        Approximant fit = Pipeline.Fit(ValuesOf(Noisy(Smooth, 0.05), nodes), 14);
        AtMost(0.05, ErrorOf(fit, Smooth, nodes));
        Assert.All(Assert.Single(fit.Report.Warnings).Place, x => Assert.InRange(x, 0, 1));
    }

    [Fact]
    public void The_space_between_the_loops_of_a_winding_track_is_between_the_nodes()
    {
        static double Depth(double[] p) => 40 + (25 * Math.Sin(p[0] / 300) * Math.Cos(p[1] / 400));
        int wrong = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            Nodes track = WindingTrack(seed);
            Approximant fit = Pipeline.Fit(ValuesOf(Noisy(Depth, 0.5, seed), track), 17);
            double[][] some = [.. track.ToRows().Where((_, fix) => fix % 10 == 0)];
            Nodes midpoints = Nodes.FromRows([
                .. some.SelectMany(p => some.Select(q => new[] { (p[0] + q[0]) / 2, (p[1] + q[1]) / 2 })),
            ]);
            if (ErrorOf(fit, Depth, midpoints) > 51)
            {
                wrong++;
                Assert.False(fit.Report.Warnings.IsEmpty, $"The track of seed {seed} has a silent swing.");
            }
        }

        Assert.InRange(wrong, 10, 30);
    }

    [Fact]
    public void The_estimate_is_about_the_height_of_the_swing()
    {
        Approximant fit = Pipeline.Fit(ValuesOf(p => Runge(p[1]), Oblong), 30);
        double worst = ErrorOf(fit, p => Runge(p[1]), NodeSets.Grid(Square, 2, 4001));
        Assert.InRange(fit.Report.ErrorEstimate!.Value, worst / 3, 10 * worst);
    }

    [Fact]
    public void A_light_row_that_the_fit_abandons_is_named_even_among_many()
    {
        Nodes nodes = NodeSets.Grid(Cube(1), 9001).Concat(Line(3));
        var values = Condition.Sample(Operator.Value, nodes, p => p[0] <= 1 ? p[0] : -1);
        Problem problem = Problem.Of(values.WithWeights(nodes.Sample(p => p[0] <= 1 ? 1 : 1e-6)));
        foreach (Approximant fit in new[] { Pipeline.Fit(problem, 1), Pipeline.FitStream([problem], 1) })
        {
            Assert.Contains(fit.Report.Warnings, warning => warning.Place is [3]);
        }
    }

    [Fact]
    public void The_estimate_sees_a_constant_that_an_exact_value_holds_at_one_end_of_the_data()
    {
        Problem problem = ValuesOf(p => p[0], Line(0, 1, 2, 3)).And(Condition.Values(Line(0), [0]).AsExact());
        Assert.InRange(Pipeline.Fit(problem, 0).Report.ErrorEstimate!.Value, 1, 30);
    }

    [Fact]
    public void Rounding_that_grows_in_a_gap_but_leaves_eight_digits_is_not_told()
    {
        Nodes nodes = Line([.. Enumerable.Range(0, 130).Where(i => i is < 30 or >= 100).Select(i => (double)i)]);
        Approximant fit = Pipeline.Fit(ValuesOf(p => (3 * p[0]) - 7, nodes), 30);
        AtMost(1e-8 * 387, ErrorOf(fit, p => (3 * p[0]) - 7, NodeSets.Grid(Domain.Interval(0, 129), 1000)));
        Trusted(fit);
    }

    [Fact]
    public void A_stream_on_ill_conditioned_products_is_quiet_and_agrees_with_the_fit_in_memory()
    {
        Nodes nodes = NodeSets.Halton(Cube(4), 300).Map(p => Array.ConvertAll(p, x => p[0] + (0.2 * x)));
        Problem problem = ValuesOf(Noisy(Smooth, 0.01), nodes);
        Approximant streamed = Pipeline.FitStream([problem], 3);
        Near(Pipeline.Fit(problem, 3).Evaluate(nodes), streamed.Evaluate(nodes), 1e-11);
        Trusted(streamed);
    }

    [Fact]
    public void A_heavy_weight_in_a_stream_raises_no_alarm()
    {
        var values = Condition.Sample(Operator.Value, NodeSets.Halton(Square, 100), Smooth);
        Trusted(Pipeline.FitStream([Problem.Of(values.WithWeights([1e8, .. Enumerable.Repeat(1.0, 99)]))], 4));
    }

    [Fact]
    public void A_swing_along_one_axis_of_a_tensor_space_is_told()
    {
        Problem problem = ValuesOf(p => Runge(p[1]), NodeSets.Grid(Square, 30, 11));
        Warns(Pipeline.Fit(problem, PolynomialSpace.MaxDegree(12, 10)), WarningKind.Oscillation);
    }

    [Fact]
    public void Chosen_terms_that_swing_say_so()
    {
        PolynomialSpace even = PolynomialSpace.TotalDegree(1, 20).Where(term => term[0] % 2 == 0);
        Warns(Pipeline.Fit(ValuesOf(p => Runge(p[0]), NodeSets.Grid(Cube(1), 21)), even), WarningKind.Oscillation);
    }

    [Fact]
    public void Rounding_that_grows_between_the_nodes_shows_in_the_estimate()
    {
        Approximant fit = Pipeline.Fit(ValuesOf(p => Math.Exp(p[0]), NodeSets.Grid(Cube(1), 46)), 45);
        AtMost(3 * fit.Report.ErrorEstimate!.Value, ErrorOf(fit, p => Math.Exp(p[0]), NodeSets.Grid(Cube(1), 1000)));
    }

    [Fact]
    public void Slight_rounding_in_a_gap_is_left_to_the_standard_errors()
    {
        static double Straight(double[] p) => 0.3 + (0.7 * p[0]);
        Nodes nodes = NodeSets.Grid(Domain.Interval(0, 1), 50).Concat(Line(10));
        Approximant fit = Pipeline.Fit(ValuesOf(Straight, nodes), 10);
        Trusted(fit);

        Prediction prediction = fit.Predict(Line(9));
        double error = Math.Abs(prediction.Values[0] - Straight([9]));
        Assert.InRange(error, 1e-9, 3 * prediction.StandardErrors[0]);
    }

    [Fact]
    public void Gradients_on_a_near_sphere_raise_no_alarm_of_drift()
    {
        static double[] Lifted(double[] p) => Array.ConvertAll(p, x => x * (1 + (1e-6 * Math.Pow(p[2], 4))));
        static double Growth(double[] p) => Math.Exp(p[0] + (p[1] / 2));
        Nodes nodes = NodeSets.Sphere(700).Map(Lifted);
        var problem = Problem.Of(
            Condition.Sample(Operator.Partial(0), nodes, Growth),
            Condition.Sample(Operator.Partial(1), nodes, p => Growth(p) / 2),
            Condition.Sample(Operator.Partial(2), nodes, _ => 1)
        );
        Approximant fit = Pipeline.Fit(problem, 12);
        double mean = nodes.Sample(p => Growth(p) + p[2]).Average();
        AtMost(1e-9, ErrorOf(fit, p => Growth(p) + p[2] - mean, NodeSets.Sphere(500, seed: 1).Map(Lifted)));
        Assert.DoesNotContain(fit.Report.Warnings, warning => warning.Kind == WarningKind.Drift);

        // Off the surface the fit is worthless, and the rows do not give its constant.
        HasWarning(fit, WarningKind.NearlyDeficient);
        HasWarning(fit, WarningKind.Undetermined);
    }

    private static double Runge(double x) => 1 / (1 + (25 * x * x));

    private static Problem Values(Nodes nodes, double[] values) => Problem.Of(Condition.Values(nodes, values));

    private static Problem Gap() =>
        ValuesOf(
            Noisy(p => Math.Sin(2 * p[0]), 0.05),
            NodeSets.Grid(Domain.Interval(0, 5), 501).Where(p => p[0] is <= 1 or >= 4)
        );

    /// <summary>A boat that steers at random, and turns back when it is 500 m from its start.</summary>
    private static Nodes WindingTrack(int seed)
    {
        var random = new Random(seed);
        List<double[]> fixes =
        [
            [0, 0],
        ];
        double heading = 0;
        while (fixes.Count < 500)
        {
            double[] last = fixes[^1];
            heading =
                Length(last) > 500 ? Math.Atan2(-last[1], -last[0]) : heading + (1.6 * (random.NextDouble() - 0.5));
            fixes.Add([last[0] + (20 * Math.Cos(heading)), last[1] + (20 * Math.Sin(heading))]);
        }

        return Nodes.FromRows([.. fixes]);
    }
}
