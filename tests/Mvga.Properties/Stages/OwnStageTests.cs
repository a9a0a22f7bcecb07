using MathNet.Numerics.LinearAlgebra;
using Mvga.Properties.Invariants;
using Mvga.Testing;

namespace Mvga.Properties.Stages;

/// <summary>Each stage's result as a user makes it, handed to the next.</summary>
public class OwnStageTests
{
    private static readonly Domain Period = Domain.Interval(0, Math.Tau);

    private static Func<double[], double>[] Waves =>
        [_ => 1, p => Math.Cos(p[0]), p => Math.Sin(p[0]), p => Math.Sin(2 * p[0])];

    [Theory]
    [InlineData(Orthogonalizer.Blocked)]
    [InlineData(Orthogonalizer.Reference)]
    public void In_any_order_of_terms_the_first_members_fit_as_the_first_terms_do(Orthogonalizer orthogonalizer) =>
        Drawn.Holds("The basis is nested in the order", 1e-10, test =>
        {
            // Any positive weights on the exponents put a term after its divisors.
            var random = new Random(test.Seed);
            double[] weights = [.. Enumerable.Range(0, test.Dimension).Select(_ => Math.Pow(10, random.NextDouble()))];
            var terms = MonomialBasis.Of(
                test.Space.Enumerate().OrderBy(term => term.ToArray().Zip(weights, (k, w) => k * w).Sum())
            );
            Assert.Equal(test.Space, terms.Space);

            Problem problem = test.ToProblem();
            OrthonormalBasis basis = terms
                .Recurse()
                .Orthogonalize(problem.InnerProduct, FitOptions.Default.WithOrthogonalizer(orthogonalizer));
            int kept = 1 + random.Next(terms.Count);
            Approximant fit = Reloaded(basis.Combine(Projected(basis, problem).Select((c, k) => k < kept ? c : 0)));
            Nodes points = test.PointsBetweenNodes();
            return LargestError(
                Laws.Reference(problem, PolynomialSpace.Of([.. terms.Take(kept)]))(Operator.Value, points),
                fit.Evaluate(points)
            );
        });

    [Fact]
    public void A_recurrence_of_your_own_is_the_one_in_R_tilde_and_gives_the_same_fit()
    {
        var test = new FitCase(2, 6, NodeFamily.Simplex, ConditionFamily.Values, 0);
        var recurrence = Recurrence.Of(test.Space.Enumerate(), term => term[0] > 0 ? 0 : 1);
        int xy = recurrence.Monomials.IndexOf(MultiIndex.Of(1, 1));
        Assert.Equal((0, MultiIndex.Of(0, 1)), (recurrence.AxisOf(xy), recurrence.Monomials[recurrence.ParentOf(xy)]));
        Assert.NotEqual(test.Space.Enumerate().Recurse(), recurrence);

        OrthonormalBasis basis = recurrence.Orthogonalize(test.ToProblem().InnerProduct);
        Matrix<double> q = basis.Factors!.Q();
        Near(
            q.Column(recurrence.ParentOf(xy)).PointwiseMultiply(basis.Factors.Nodes.Column(0).ToVector()),
            q * basis.Factors.RTilde().Column(xy),
            1e-15
        );
        Nodes points = test.PointsBetweenNodes();
        Near(
            Laws.Reference(test.ToProblem(), test.Space)(Operator.Value, points),
            basis.Solve(test.ToProblem().Data).Evaluate(points),
            1e-13
        );
    }

    [Fact]
    public void Orders_and_recurrences_that_cannot_work_are_refused()
    {
        (MultiIndex one, MultiIndex x, MultiIndex y, MultiIndex xy) = (
            MultiIndex.Of(0, 0),
            MultiIndex.Of(1, 0),
            MultiIndex.Of(0, 1),
            MultiIndex.Of(1, 1)
        );
        Refused(() => MonomialBasis.Of([one, xy, x]), "(1, 1) comes before (1, 0)");
        Refused(() => MonomialBasis.Of([one, x, x]), "repeated");
        Refused(() => Recurrence.Of(MonomialBasis.Of([one, x, y]), _ => 0), "(0, 1) has no power of axis 0");
        Refused(() => Recurrence.Of(MonomialBasis.Of([one, x]), _ => 2), "Axis 2 does not exist");
        Refused(() => Recurrence.Of(MonomialBasis.Of([one, xy]), _ => 0), "The parent (0, 1)");

        // x times the member of y holds x², which is not there.
        Refused(
            () => Recurrence.Of(MonomialBasis.Of([one, x, y, xy]), term => term[0] > 0 ? 0 : 1),
            "Axis 0 cannot give the term (1, 1)"
        );
    }

    [Fact]
    public void Combining_the_projections_is_least_squares() =>
        Laws.ReproducesPolynomials(
                (problem, space) =>
                {
                    OrthonormalBasis basis = space.Enumerate().Recurse().Orthogonalize(problem.InnerProduct);
                    return basis.Combine(Projected(basis, problem)).Evaluate;
                }
            )
            .WithCases(FitCases.Without(FitFeatures.ExactRows))
            .Check(10);

    [Theory]
    [InlineData(Orthogonalizer.Blocked)]
    [InlineData(Orthogonalizer.Reference)]
    public void Coefficients_go_on_the_columns_of_the_matrix_also_where_members_are_silent(
        Orthogonalizer orthogonalizer
    )
    {
        Problem problem = GradientOfSmooth(NodeSets.Halton(Disk, 40));
        OrthonormalBasis basis = PolynomialSpace
            .TotalDegree(2, 4)
            .Enumerate()
            .Recurse()
            .Orthogonalize(problem.InnerProduct, FitOptions.Default.WithOrthogonalizer(orthogonalizer));
        Vector<double> c = Vector<double>.Build.Dense(14, k => 1e30 * Math.Sin(k));
        Near(basis.ToMatrix() * c, Drawn.RowsOf(problem, basis.Combine(c).Evaluate), 1e16);
        Refused(() => basis.Combine(new double[15]), "15 coefficients for the 14 columns");
        Refused(() => basis.Combine(c / 0), "finite");
        Refused(() => basis.Combine(c, ValuesOf(Smooth, Circle(80)).Data), "other operators");
    }

    [Fact]
    public void A_combination_answers_questions_and_claims_no_standard_errors()
    {
        Problem problem = ValuesOf(p => 1 - (p[0] * p[0]), NodeSets.Grid(Cube(1), 9));
        OrthonormalBasis basis = PolynomialSpace
            .TotalDegree(1, 3)
            .Enumerate()
            .Recurse()
            .Orthogonalize(problem.InnerProduct);
        Vector<double> halves = Projected(basis, problem) / 2;
        Assert.All([basis.Combine(halves), basis.Combine(halves, problem.Data)], made =>
        {
            Approximant fit = Reloaded(made);
            Near(
                [2 / 3.0, 0.5, -0.5],
                [fit.Integrate(Cube(1)).Value, fit.Maximum(Cube(1)).Value, fit.ToMonomials().Coefficient(2)],
                1e-14
            );
            Near([-0.5, 0.5], fit.Roots(-1, 1, level: 0.375), 1e-14);
            Near(0.375, fit.Compile(Cube(1), 1e-12).EvaluateAt(0.5), 1e-12);
            Refused(() => fit.Predict(Line(0)), "Combine");
            Assert.Null(fit.Report.ErrorEstimate);
            Trusted(fit);
        });
        Assert.Empty(basis.Combine(halves).Report.Residuals);
        Near(0.5, basis.Combine(halves, problem.Data).Report.Residuals[0].Largest, 1e-14);
        Assert.Equal(0, basis.Combine(new double[4]).EvaluateAt(0.3));
    }

    [Fact]
    public void Your_own_functions_fit_values_and_slopes_and_answer_every_question()
    {
        Nodes nodes = NodeSets.Random(Period, 30);
        Problem problem = ValuesOf(p => 2 + Math.Sin(p[0]), nodes)
            .And(Condition.Sample(Operator.Partial(0), nodes, p => Math.Cos(p[0])));
        OrthonormalBasis basis = OrthonormalBasis.Of(Waves, problem.InnerProduct);
        Near(
            Matrix<double>.Build.DenseIdentity(4).Enumerate(),
            basis.ToMatrix().TransposeThisAndMultiply(basis.ToMatrix()).Enumerate(),
            1e-14
        );

        Approximant fit = basis.Solve(problem.Data);
        Trusted(fit);
        Assert.Contains("4 given functions in 1-D", fit.Report.ToString());
        Sensitivity shares = fit.Sensitivity(Period);
        Near(
            [2 + Math.Sin(50), 2 * Math.Tau, 3, 1, 0.5],
            [
                fit.EvaluateAt(50),
                fit.Integrate(Period).Value,
                fit.Maximum(Period).Value,
                fit.Minimum(Period).Value,
                shares.Variance,
            ],
            1e-10
        );
        Near([Math.PI / 6, 5 * Math.PI / 6], fit.Roots(0, 6, level: 2.5), 1e-10);
        Near(2 + Math.Sin(1), fit.Compile(Period, 1e-9).EvaluateAt(1), 1e-9);
        Near(-Math.Sin(1), fit.Evaluate(Operator.Laplacian, Line(1))[0], 1e-8);
        Fails<InvalidOperationException>(() => Reloaded(fit), "cannot be saved");
        Refused(fit.ToMonomials, "not a polynomial");
    }

    /// <summary>On even nodes over a period the waves are orthogonal, so every leverage is the same.</summary>
    [Fact]
    public void Your_own_functions_have_standard_errors_losses_exact_rows_and_bounds()
    {
        Nodes nodes = Line([.. Enumerable.Range(0, 40).Select(k => Math.Tau * k / 40)]);
        Problem noisy = ValuesOf(Noisy(p => Math.Sin(p[0]), 0.1), nodes);
        Approximant Fitted(Problem problem, FitOptions? options = null) =>
            OrthonormalBasis.Of(Waves, problem.InnerProduct).Solve(problem.Data, options);

        Approximant fit = Fitted(noisy);
        Near(fit.Report.ResidualStandardDeviation * Math.Sqrt(3.0 / 40), fit.Predict(Line(0)).StandardErrors[0], 1e-14);
        Near(0.3, Fitted(noisy.And(Condition.Values(Line(0), [0.3]).AsExact())).EvaluateAt(0), 1e-14);
        Near(
            0.5,
            Fitted(noisy.And(Condition.Values(nodes, nodes.Sample(_ => 0.5)).AsUpperBound())).Evaluate(nodes).Max(),
            1e-12
        );
        Problem spoilt = ValuesOf(p => p[0] == 0 ? 100 : Math.Sin(p[0]), nodes);
        Near(Math.Sin(1), Fitted(spoilt, FitOptions.Default.WithLoss(Loss.Absolute)).EvaluateAt(1), 1e-9);
    }

    [Fact]
    public void Functions_with_their_own_derivatives_solve_an_equation_in_the_plane()
    {
        // Every derivative of exp(a x + b y) is a multiple of it.
        static Func<MultiIndex, double[], double> Exponential(double a, double b) =>
            (orders, p) => Math.Pow(a, orders[0]) * Math.Pow(b, orders[1]) * Math.Exp((a * p[0]) + (b * p[1]));
        static double Exact(double[] p) => Math.Exp(p[0] + p[1]) - Math.Exp(-p[1]);

        var problem = Problem.Of(
            Condition.Sample(Operator.Laplacian, NodeSets.Halton(Disk, 20), p => Exact(p) + Math.Exp(p[0] + p[1])),
            Condition.Sample(Operator.Value, Circle(10), Exact)
        );
        Approximant u = OrthonormalBasis
            .Of([Exponential(1, 1), Exponential(0, 0), Exponential(0, -1), Exponential(2, 0)], problem.InnerProduct)
            .Solve(problem.Data);
        AtMost(1e-14, ErrorOf(u, Exact, NodeSets.Random(Disk, 20)));
        Near(Math.Exp(2) - Math.Exp(-1), u.Maximum(Square).Value, 1e-12);
        Near(Math.Pow(2 * Math.Sinh(1), 2) - (4 * Math.Sinh(1)), u.Integrate(Square).Value, 1e-11);
    }

    [Fact]
    public void Functions_that_make_no_basis_are_refused_by_number()
    {
        InnerProduct rows = ValuesOf(Length, Line(0, 1, 2, 3, 4, 5)).InnerProduct;
        OrthonormalBasis With(Func<double[], double> last) =>
            OrthonormalBasis.Of([_ => 1, p => 1e-30 * p[0], last], rows);

        Assert.Equal(3, With(p => 1e30 * p[0] * p[0]).Rank);
        Refused(() => With(p => 3 - p[0]), "function 2 is zero, is not finite, or is a combination");
        Refused(() => With(p => Math.Sin(Math.PI * p[0])), "function 2");
        Refused(() => With(_ => 0), "function 2");
        Refused(() => With(p => Math.Log(p[0])), "Function 2 is -Infinity at the node (0)");
        Refused(() => With(null!), "Function 2 is null");
        Refused(() => OrthonormalBasis.Of(Array.Empty<Func<double[], double>>(), rows), "0 functions");
        Refused(() => OrthonormalBasis.Of([.. Waves, .. Waves], rows), "8 functions, which 6 rows");
    }

    private static Vector<double> Projected(OrthonormalBasis basis, Problem problem) =>
        basis.ToMatrix().TransposeThisAndMultiply(problem.Data.ToArray().ToVector());

    private static Approximant Reloaded(Approximant fit)
    {
        using var file = new MemoryStream();
        fit.Save(file);
        file.Position = 0;
        return Approximant.Load(file);
    }
}
