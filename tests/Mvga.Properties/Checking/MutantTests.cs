using System.Globalization;
using System.Text.RegularExpressions;
using FsCheck;
using FsCheck.Fluent;
using MathNet.Numerics.LinearAlgebra;
using Mvga.Testing;

namespace Mvga.Properties.Checking;

/// <summary>The laws themselves: they pass sound fitters, and catch each of a gallery of faulty ones.</summary>
public class MutantTests
{
    private static readonly Textbook Qr = new();
    private static readonly Fitter Sound = Qr.Fit;

    /// <summary>Each fault, with one of the laws that catch it.</summary>
    private static readonly Dictionary<string, (Fitter Fitter, Func<Fitter, Law> Law)> Gallery = new()
    {
        ["normal equations on raw monomials"] = (
            (Qr with { UsesChebyshev = false, Centers = false, Solve = Normal }).Fit,
            Laws.ReproducesPolynomials
        ),
        ["normal equations on centred monomials"] = (
            (Qr with { UsesChebyshev = false, Solve = Normal }).Fit,
            Laws.LeavesOrthogonalResidual
        ),
        ["QR on raw monomials"] = (
            (Qr with { UsesChebyshev = false, Centers = false }).Fit,
            Laws.ReproducesPolynomials
        ),
        ["QR on centred monomials"] = ((Qr with { UsesChebyshev = false }).Fit, Laws.LeavesOrthogonalResidual),
        ["nodes not centred"] = ((Qr with { Centers = false }).Fit, Laws.ReproducesPolynomials),
        ["a ridge of 1e-10"] = ((Qr with { Solve = (a, b) => Ridge(a, b, 1e-10) }).Fit, Laws.ReproducesPolynomials),
        ["a ridge of 1e-16"] = ((Qr with { Solve = (a, b) => Ridge(a, b, 1e-16) }).Fit, Laws.ReproducesPolynomials),
        ["a ridge of 1e-10 on an orthonormal basis"] = (
            Answering((_, values) => values / (1 + 1e-10)),
            Laws.ReproducesPolynomials
        ),
        ["small coefficients dropped"] = (
            (Qr with { Solve = (a, b) => a.QR().Solve(b).Map(c => Math.Abs(c) < 1e-15 ? 0 : c) }).Fit,
            Laws.IsLinearInData
        ),
        ["results in single precision"] = (Answering((_, value) => (float)value), Laws.ReproducesPolynomials),
        ["results that are not numbers"] = (Answering((_, _) => double.NaN), Laws.ReproducesPolynomials),
        ["a wrong sign in fourth derivatives"] = (
            Answering((op, value) => op.Order == 4 ? -value : value),
            Laws.ReproducesPolynomials
        ),
        ["no sixth derivatives"] = (Answering((op, value) => op.Order == 6 ? 0 : value), Laws.ReproducesPolynomials),
        ["a wrong sign in rows of the fourth order"] = (
            On(rows => rows.Operator.Order == 4 ? rows.WithData(rows.Data.Select(x => -x)) : rows),
            Laws.ReproducesPolynomials
        ),
        ["chosen terms ignored"] = (
            In(space => space.IsChosen ? Total(space, space.Degree) : space),
            Laws.MatchesReference
        ),
        ["per-axis degrees ignored"] = (
            In(space => space.IsChosen ? space : Total(space, space.Degree)),
            Laws.MatchesReference
        ),
        ["one degree too many"] = (
            In(space => space.IsTotalDegree ? Total(space, space.Degree + 1) : space),
            Laws.MatchesReference
        ),
        ["the degree capped at 30"] = (
            In(space => space.Degree > 30 ? Total(space, 30) : space),
            Laws.ReproducesPolynomials
        ),
        ["AsExact ignored"] = (On(Fitted), Laws.MeetsExactRows),
        ["exact rows by a weight of 1e4"] = (
            On(rows => rows.IsExact ? Fitted(rows).WithWeights(rows.Weights.Select(w => 1e4 * w)) : rows),
            Laws.MeetsExactRows
        ),
        ["exact slopes ignored"] = (On(rows => rows.Operator.Order > 0 ? Fitted(rows) : rows), Laws.MeetsExactRows),
        ["weights ignored"] = (Weighted(_ => 1), Laws.LeavesOrthogonalResidual),
        ["weights on the squares"] = (Weighted(Math.Sqrt), Laws.LeavesOrthogonalResidual),
        ["weights capped at 1,000"] = (Weighted(weight => Math.Min(weight, 1e3)), Laws.LeavesOrthogonalResidual),
        ["the last row lost"] = (
            On(rows => rows.IsExact ? rows : rows.Subset([.. Enumerable.Range(0, rows.Nodes.Count - 1)])),
            Laws.LeavesOrthogonalResidual
        ),
        ["repeated nodes dropped"] = (
            On(rows =>
                rows.Subset([
                    .. rows.Nodes.ToRows().Index().DistinctBy(node => Point(node.Item)).Select(node => node.Index),
                ])
            ),
            Laws.LeavesOrthogonalResidual
        ),
        ["points clamped to the nodes"] = (Clamped, Laws.ReproducesPolynomials),
    };

    public static TheoryData<string> Faults => [.. Gallery.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public void The_laws_catch(string fault)
    {
        (Fitter fitter, Func<Fitter, Law> catcher) = Gallery[fault];
        LawFailure? failure = Laws.All(fitter).Single(law => law.Name == catcher(fitter).Name).FindFailure();
        Assert.NotNull(failure);
        Assert.Contains(" should be ", failure.Evidence);
    }

    [Fact]
    public void QR_on_Chebyshev_polynomials_passes() => Assert.All(Laws.All(Sound), law => law.Check(5));

    [Fact]
    public void Each_law_catches_a_fitter_that_breaks_it()
    {
        Fitter isBiased = Answering((_, value) => value + 1e-6);
        Law[] broken =
        [
            Laws.IsLinearInData(isBiased),
            Laws.StaysInSpace(Gallery["one degree too many"].Fitter),
            Laws.MeetsExactRows(Gallery["AsExact ignored"].Fitter),
            Laws.MatchesMonomialLeastSquares(Gallery["weights ignored"].Fitter),
            Laws.LeavesOrthogonalResidual(Gallery["weights ignored"].Fitter),
            Laws.IgnoresNodeOrder(Gallery["the last row lost"].Fitter),
            Laws.IgnoresAffineChange(On(rows => rows.WithWeights(rows.Nodes.Sample(p => 1 + Length(p))))),
            Laws.Agree(isBiased, Sound),
            Laws.IsRightOrWarns(
                (problem, space) =>
                    Pipeline.Fit(
                        Problem.Of([.. problem.Conditions.Select(rows => rows.WithData(rows.Data.Select(x => 2 * x)))]),
                        space
                    )
            ),
        ];
        Assert.All(broken, law => Fails<InvalidOperationException>(() => Checked(law), law.Name, "At (", "should be"));
        Law orthonormal = Laws.IsOrthonormal(
            (rows, space) => 1.001 * space.Enumerate().Recurse().Orthogonalize(rows).ToMatrix()
        );
        Assert.NotNull(orthonormal.FindFailure());
    }

    [Fact]
    public void A_fitter_is_never_asked_for_what_it_lacks() =>
        Assert.All(Enum.GetValues<FitFeatures>().Skip(1), feature =>
        {
            Assert.True(Drawn(FitCases.Wide).Count(test => test.Features.HasFlag(feature)) >= 20, $"{feature}");
            Arbitrary<FitCase> cases = FitCases.Without(feature);
            Assert.DoesNotContain(Drawn(cases).Take(40).SelectMany(test => cases.Shrinker(test).Append(test)), test =>
                test.Features.HasFlag(feature)
            );
        });

    [Fact]
    public void With_every_feature_left_out_only_values_on_a_line_are_asked_for()
    {
        static Evaluator Plain(Problem problem, PolynomialSpace space)
        {
            Condition rows = Assert.Single(problem.Conditions);
            Assert.Equal(Condition.Values(rows.Nodes, rows.Data), rows);
            double[] c = MathNet.Numerics.Fit.Polynomial(rows.Nodes.Column(0), [.. rows.Data], space.Degree);
            return (op, points) =>
                op == Operator.Value ? points.Sample(p => MathNet.Numerics.Polynomial.Evaluate(p[0], c)) : [];
        }

        FitFeatures all = Enum.GetValues<FitFeatures>().Aggregate((a, b) => a | b);
        Assert.All(Laws.All(Plain, without: all), law => law.Check(30));
    }

    [Fact]
    public void A_failure_shrinks_and_names_the_operator_the_point_and_both_values()
    {
        Law law = Laws.ReproducesPolynomials(Gallery["a wrong sign in fourth derivatives"].Fitter);
        LawFailure failure = law.FindFailure()!;
        Assert.Equal(
            "new FitCase(1, 4, NodeFamily.Chebyshev, ConditionFamily.Values, 0) { Order = 4 }",
            failure.Case.ToString()
        );
        Match told = Regex.Match(
            failure.Evidence,
            @"^At \(\S+\), ∂0∂0∂0∂0 u should be (\S+), but is (\S+)\. The error is"
        );
        double Number(int group) => double.Parse(told.Groups[group].Value, CultureInfo.InvariantCulture);
        Near(Number(1), -Number(2), 1e-12);
        Assert.Equal(failure.Evidence, law.FailureIn(FitCase.Parse(failure.Case.Id))!.Evidence);

        // A runner that is handed the property shows the same.
        Fails<Exception>(() => Checked(law.ToProperty()), "∂0∂0∂0∂0 u should be");
    }

    [Fact]
    public void A_law_of_your_own_shrinks_too()
    {
        var law = new Law("The degree is below 3", 2, test => test.Degree);
        var simplest = new FitCase(1, 3, NodeFamily.Chebyshev, ConditionFamily.Values, 0);
        Assert.Equal(simplest, law.FindFailure()!.Case);
        Assert.Equal(3, law.ErrorIn(simplest));
        Assert.Null(law.WithBound(6).FindFailure());
    }

    private static Law Checked(Law law)
    {
        law.Check();
        return law;
    }

    private static Property Checked(Property property)
    {
        Check.One(Config.QuickThrowOnFailure.WithReplay(1, 3), property);
        return property;
    }

    private static FitCase[] Drawn(Arbitrary<FitCase> cases) => cases.Generator.Sample(200, new Rnd(1), 100);

    private static Vector<double> Normal(Matrix<double> a, Vector<double> b) =>
        a.TransposeThisAndMultiply(a).LU().Solve(a.TransposeThisAndMultiply(b));

    private static Vector<double> Ridge(Matrix<double> a, Vector<double> b, double penalty) =>
        a.Stack(Math.Sqrt(penalty) * Matrix<double>.Build.DenseIdentity(a.ColumnCount))
            .QR()
            .Solve(b.Concat(new double[a.ColumnCount]).ToVector());

    private static PolynomialSpace Total(PolynomialSpace space, int degree) =>
        PolynomialSpace.TotalDegree(space.Dimension, degree);

    private static Condition Fitted(Condition rows) =>
        Condition.Of(rows.Operator, rows.Nodes, rows.Data).WithWeights(rows.Weights);

    private static Fitter On(Func<Condition, Condition> change) =>
        (problem, space) => Sound(Problem.Of([.. problem.Conditions.Select(change)]), space);

    private static Fitter Weighted(Func<double, double> change) =>
        On(rows => rows.WithWeights(rows.Weights.Select(change)));

    private static Fitter In(Func<PolynomialSpace, PolynomialSpace> change) =>
        (problem, space) => Laws.PipelineWith()(problem, change(space));

    private static Fitter Answering(Func<Operator, double, double> change) =>
        (problem, space) =>
        {
            Evaluator fit = Sound(problem, space);
            return (op, points) => Array.ConvertAll(fit(op, points), value => change(op, value));
        };

    private static Evaluator Clamped(Problem problem, PolynomialSpace space)
    {
        Evaluator fit = Sound(problem, space);
        double highest = problem.Conditions[0].Nodes.Column(0).Max();
        return (op, points) => fit(op, points.Map(p => [Math.Min(p[0], highest), .. p[1..]]));
    }
}
