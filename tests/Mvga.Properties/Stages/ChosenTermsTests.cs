using Mvga.Properties.Oracle;
using Mvga.Testing;

namespace Mvga.Properties.Stages;

public class ChosenTermsTests
{
    public static TheoryData<Orthogonalizer> Orthogonalizers => [.. Enum.GetValues<Orthogonalizer>()];

    [Theory]
    [MemberData(nameof(Orthogonalizers))]
    public void A_fit_reproduces_all_of_its_space(Orthogonalizer orthogonalizer) =>
        new Law("Every polynomial of the chosen terms comes back", 1e-9, test =>
        {
            PolynomialSpace space = SomeTermsOf(test);
            var random = new Random(test.Seed);
            double[] coefficients = [.. space.Enumerate().Select(_ => 0.5 + random.NextDouble())];
            double[] Truth(Operator op, Nodes points) => Monomials(space, coefficients, op, points);

            Problem problem = Problem.Of([
                .. test.ToProblem().Conditions.Select(rows => rows.WithData(Truth(rows.Operator, rows.Nodes))),
            ]);
            Approximant fit = Pipeline.Fit(problem, space, FitOptions.Default.WithOrthogonalizer(orthogonalizer));
            Nodes points = test.PointsBetweenNodes();
            Trusted(fit);
            return LargestError(Truth(Operator.Partial(0), points), fit.Evaluate(Operator.Partial(0), points))
                + LargestError(Truth(Operator.Value, points), fit.Evaluate(points))
                + LargestError(coefficients, fit.ToMonomials().Coefficients);
        }).Check(60);

    [Theory]
    [MemberData(nameof(Orthogonalizers))]
    public void A_fit_of_noise_has_no_other_term(Orthogonalizer orthogonalizer) =>
        new Law("The Taylor coefficients of the terms left out are zero", 1e-9, test =>
        {
            PolynomialSpace space = SomeTermsOf(test);
            FitOptions options = FitOptions.Default.WithOrthogonalizer(orthogonalizer);
            Approximant fit = Pipeline.Fit(test.ToProblem(), space, options);
            DerivativeStack atOrigin = fit.EvaluateDerivatives(Point(new double[test.Dimension]), test.Degree + 1);
            return atOrigin
                .Derivatives.Where(term => !space.Contains(term))
                .Max(term => Math.Abs(atOrigin[term][0]) / term.Factorial);
        }).Check(60);

    [Fact]
    public void A_stream_and_a_saved_model_give_the_fit_in_memory() =>
        new Law("Chosen terms stream and save", 1e-9, test =>
        {
            PolynomialSpace space = SomeTermsOf(test);
            Problem problem = test.ToProblem();
            Nodes points = test.PointsBetweenNodes();
            Approximant fit = Pipeline.Fit(problem, space);
            Approximant streamed = Pipeline.FitStream(problem.Conditions.Select(rows => Problem.Of(rows)), space);
            Approximant loaded = Saving.Models.Load(Saving.Models.BytesOf(fit));
            Assert.Equal(space, loaded.Space);
            Assert.Equal(fit.Evaluate(points), loaded.Evaluate(points));
            return LargestError(fit.Evaluate(points), streamed.Evaluate(points))
                + LargestError(fit.Predict(points).StandardErrors, streamed.Predict(points).StandardErrors);
        }).Check(40);

    [Theory]
    [InlineData(0, Precision.Automatic)]
    [InlineData(1, Precision.Automatic)]
    [InlineData(0, Precision.Standard)]
    public void Even_or_odd_powers_to_degree_100_are_as_accurate_as_a_full_basis(int parity, Precision precision)
    {
        double Chebyshev(double[] p) => Math.Cos((100 + parity) * Math.Acos(p[0]));

        Problem problem = ValuesOf(Chebyshev, NodeSets.Chebyshev(Cube(1), 400));
        FitOptions options = FitOptions.Default.WithPrecision(precision);
        var full = PolynomialSpace.TotalDegree(1, 100 + parity);
        Approximant fit = Pipeline.Fit(problem, full.Where(term => term.Order % 2 == parity), options);
        Nodes points = NodeSets.Grid(Cube(1), 1001);
        AtMost(10 * ErrorOf(Pipeline.Fit(problem, full, options), Chebyshev, points), ErrorOf(fit, Chebyshev, points));
        Trusted(fit);
    }

    [Fact]
    public void No_intercept_at_high_degree_on_a_triangle_keeps_every_term()
    {
        static double Truth(double[] p) => Math.Sin((3 * p[0]) + (2 * p[1]));

        Nodes Triangle(int count, int seed) =>
            NodeSets
                .Random(Square, count, seed)
                .Map(p => Array.ConvertAll(p, t => (1 + double.SinPi(t / 2)) / 2))
                .Map(p => [p[0] * (1 - p[1]), p[1]]);

        PolynomialSpace space = PolynomialSpace.TotalDegree(2, 24).Where(term => term.Order > 0);
        Approximant fit = Pipeline.Fit(ValuesOf(Truth, Triangle(4 * space.Size, 0)), space);
        AtMost(1e-12, ErrorOf(fit, Truth, Triangle(500, 1)), fit.Report);
        Assert.Equal(space.Size, fit.Report.Rank);
        Trusted(fit);
    }

    [Fact]
    public void Chosen_terms_on_an_arc_have_the_rank_of_its_circle()
    {
        Nodes arc = NodeSets.Grid(Domain.Interval(0, 1), 200).Map(t => [Math.Cos(t[0]), Math.Sin(t[0])]);
        Approximant fit = Pipeline.Fit(ValuesOf(Smooth, arc), PolynomialSpace.TotalDegree(2, 5).Where(m => m[1] < 5));
        Assert.Equal(11, fit.Report.Rank);
        HasWarning(fit, WarningKind.RankDeficient);
    }

    [Fact]
    public void Gaps_far_from_the_origin_agree_with_exact_arithmetic()
    {
        int[][] terms =
        [
            [0],
            [1],
            [3],
            [7],
        ];
        Row[] rows = [.. Enumerable.Range(0, 21).Select(i => new Row([1000 + (i / 2.0)], [([0], 1)], i * i % 7))];
        var exact = new ExactFit(terms, rows);
        Nodes nodes = Line([.. rows.Select(row => row.Point[0])]);
        Approximant fit = Pipeline.Fit(
            Problem.Of(Condition.Values(nodes, rows.Select(row => row.Data))),
            PolynomialSpace.Of([.. terms.Select(term => MultiIndex.Of(term))])
        );
        Near(rows.Select(exact.At), fit.Evaluate(nodes), 1e-13);
        Assert.All(exact.Coefficients.Zip(fit.ToMonomials().Coefficients), pair =>
            Near(1, pair.Second / pair.First.ToDouble(), 1e-13)
        );
        Trusted(fit);
    }

    [Fact]
    public void A_hyperbolic_cross_in_twenty_variables_is_fitted_without_its_total_degree()
    {
        static double Truth(double[] p) => Math.Pow(p[3], 7) + (p[0] * p[19] * p[19] * p[19]) - (p[1] * p[2] * p[5]);

        // The constant; 7 powers of each variable; 5 terms of each pair; and 1 of each triple.
        var space = PolynomialSpace.HyperbolicCross(20, 7);
        Assert.Equal(1 + (7 * 20) + (5 * 190) + 1140, space.Size);
        Approximant fit = Pipeline.Fit(ValuesOf(Truth, NodeSets.Random(Cube(20), 5000)), space);
        AtMost(1e-12, ErrorOf(fit, Truth, NodeSets.Random(Cube(20), 200, seed: 1)));
    }

    [Fact]
    public void Terms_that_three_levels_cannot_tell_apart_draw_a_warning()
    {
        PolynomialSpace additive = PolynomialSpace.TotalDegree(2, 4).Where(m => m[0] * m[1] == 0);
        Nodes grid = NodeSets.Grid(Square, 3);
        Approximant fit = Pipeline.Fit(ValuesOf(p => (p[0] * p[0]) + p[1], grid), additive);
        Assert.Equal(5, fit.Report.Rank);
        Warns(fit, WarningKind.RankDeficient);
        Assert.Equal(
            [true, false],
            fit.IsSupported(
                Nodes.FromRows([
                    [1, 0],
                    [0.5, 0],
                ])
            )
        );
    }

    [ReferenceFact]
    public void The_single_term_x_is_NISTs_NoInt1()
    {
        double[][] rows =
        [
            .. File.ReadLines(ReferenceData.PathOf("nist/NoInt1.dat"))
                .Skip(60)
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Where(cells => cells.Length == 2)
                .Select(cells => Array.ConvertAll(cells, double.Parse)),
        ];
        var values = Condition.Values(Line([.. rows.Select(row => row[1])]), rows.Select(row => row[0]));
        Approximant fit = Pipeline.Fit(Problem.Of(values), PolynomialSpace.Of(MultiIndex.Of(1)));
        MonomialForm form = fit.ToMonomials();

        // In closed form, Σxy = 96,635 and Σx² = 46,585, and the residual sum of squares is 1400/11.
        double deviation = Math.Sqrt(140.0 / 11);
        Near(1, form.Coefficient(1) / (96_635.0 / 46_585), 1e-14);
        Near(1, form.StandardError(1) / (deviation / Math.Sqrt(46_585)), 1e-14);
        Near(1 - (1400.0 / 11 / 200_585), fit.Report.RSquared, 1e-14);
    }

    [Fact]
    public void Spaces_of_the_same_terms_are_equal_and_list_them_in_graded_order()
    {
        var odd = PolynomialSpace.Of(MultiIndex.Of(3), MultiIndex.Of(1));
        Assert.Equal(PolynomialSpace.TotalDegree(1, 4).Where(m => m[0] % 2 == 1), odd);
        Assert.Equal([MultiIndex.Of(1), MultiIndex.Of(3)], odd.Enumerate());
        Assert.Equal((3, 2, 1), (odd.Degree, odd.Size, odd.Enumerate().IndexOf(MultiIndex.Of(3))));
        Assert.Equal(-1, odd.Enumerate().Recurse().ParentOf(1));
        Assert.Equal(
            PolynomialSpace.TotalDegree(4, 5).Where(m => m.ToArray().Count(power => power > 0) <= 2),
            PolynomialSpace.DownwardClosed(4, m => m.Order <= 5 && m.ToArray().Count(power => power > 0) <= 2)
        );
    }

    [Fact]
    public void Bad_sets_of_terms_are_refused()
    {
        Refused(() => PolynomialSpace.Of(), "empty");
        Refused(() => PolynomialSpace.TotalDegree(2, 3).Where(_ => false), "empty");
        Refused(() => PolynomialSpace.Of(MultiIndex.Of(1, 2), MultiIndex.Of(1, 2)), "(1, 2)", "repeated");
        Refused(() => PolynomialSpace.Of(MultiIndex.Of(1), MultiIndex.Of(1, 2)), "dimension 2", "dimension 1");
        Refused(() => PolynomialSpace.Of(MultiIndex.Of(1_000_000)), "limit");
        Refused(() => PolynomialSpace.DownwardClosed(3, _ => true), "limit");
    }

    /// <summary>About half of the case's terms, and always its last.</summary>
    private static PolynomialSpace SomeTermsOf(FitCase test)
    {
        var random = new Random(test.Seed);
        MultiIndex last = test.Space.Enumerate()[^1];
        return test.Space.Where(term => term == last || random.Next(2) == 0);
    }

    private static double[] Monomials(PolynomialSpace space, double[] coefficients, Operator op, Nodes points)
    {
        static double Derivative(MultiIndex term, MultiIndex orders, double[] point)
        {
            double product = 1;
            for (int axis = 0; axis < point.Length; axis++)
            {
                for (int k = 0; k < Math.Max(term[axis], orders[axis]); k++)
                {
                    product *= k < orders[axis] ? term[axis] - k : point[axis];
                }
            }

            return product;
        }

        double Sum(MultiIndex orders, double[] point) =>
            space.Enumerate().Zip(coefficients, (term, factor) => factor * Derivative(term, orders, point)).Sum();

        return DerivativeStack.Sample(points, op.Order, Sum).Apply(op);
    }
}
