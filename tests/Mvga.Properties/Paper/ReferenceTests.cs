using System.Numerics;
using Mvga.Testing;
using PeterO.Numbers;

namespace Mvga.Properties.Paper;

/// <summary>The reference in each kind of number against closed forms, and the fast path against the reference.</summary>
public class ReferenceTests
{
    private static Domain Triangle => Domain.Polygon(Nodes.FromColumns([0, 1, 0], [0, 0, 1]));

    [Fact]
    public void With_32_digits_degree_30_on_a_triangle_comes_back()
    {
        var space = PolynomialSpace.TotalDegree(2, 30);
        Nodes nodes = NodeSets.Halton(Triangle, 1200);
        Nodes points = NodeSets.Random(Triangle, 100);
        var truth = KnownPolynomial.Random(space, nodes, seed: 1);
        Approximant fit = Pipeline.Fit(
            ValuesAt(nodes, truth.Evaluate(Operator.Value, nodes)),
            space,
            Reference.WithPrecision(Precision.Extended)
        );
        Assert.True(fit.Report.IsExtendedPrecision);
        Near(truth.Evaluate(Operator.Value, points), fit.Evaluate(points), 1e-12);
    }

    [Fact]
    public void Extended_precision_gives_the_same_R_tilde_and_survives_saving()
    {
        var test = new FitCase(2, 5, NodeFamily.Simplex, ConditionFamily.Hermite, 0);
        Problem problem = test.ToProblem();
        OrthonormalBasis BasisIn(Precision precision) =>
            test.Space.Enumerate().Recurse().Orthogonalize(problem.InnerProduct, Reference.WithPrecision(precision));
        OrthonormalBasis extended = BasisIn(Precision.Extended);
        Near(BasisIn(Precision.Standard).Factors!.RTilde().Enumerate(), extended.Factors!.RTilde().Enumerate(), 1e-12);

        Approximant fit = extended.Solve(problem.Data);
        using var file = new MemoryStream();
        fit.Save(file);
        file.Position = 0;
        Assert.Equal(
            fit.Evaluate(test.PointsBetweenNodes()),
            Approximant.Load(file).Evaluate(test.PointsBetweenNodes())
        );
    }

    /// <summary>On n evenly spaced points, R̃ has the diagonal √(k² (n² − k²) / (4 (4k² − 1))), of Gram's polynomials.</summary>
    [Theory]
    [InlineData(40)]
    [InlineData(500)]
    public void The_oracle_has_the_digits_that_were_asked_for(int digits)
    {
        const int Count = 12;
        NumberKind<EFloat> numbers = Testing.Oracle.Numbers(digits);
        EFloat[] x = [.. Enumerable.Range(0, Count).Select(EFloat.FromInt32)];
        EFloat[][] r = ReferencePipeline.Fit(numbers, x, x, degree: 8).Basis.RTilde();
        for (int k = 1; k <= 8; k++)
        {
            EFloat miss = (r[k][k] * r[k][k] * (4 * ((4 * k * k) - 1))) - (k * k * ((Count * Count) - (k * k)));
            Assert.True(miss.Abs().ToEDecimal().ScaleByPowerOfTen(digits - 6).CompareTo(1) < 0, $"{k}: {miss}");
        }
    }

    [Fact]
    public void Pairs_of_doubles_agree_with_the_oracle_to_30_digits()
    {
        var test = new FitCase(2, 3, NodeFamily.Ball, ConditionFamily.VariableOperator, 1)
        {
            Extras = FitFeatures.ExactRows,
        };
        var pairs = ReferencePipeline.Fit(NumberKind.Extended, test.ToProblem(), test.Space).Coefficients;
        var exact = ReferencePipeline.Fit(Testing.Oracle.Numbers(50), test.ToProblem(), test.Space).Coefficients;
        Assert.All(pairs.Zip(exact), c =>
            AtMost(
                1e-30,
                (c.Second - EFloat.FromDouble(c.First.High) - EFloat.FromDouble(c.First.Low)).Abs().ToDouble()
            )
        );
    }

    /// <summary>The data is noise, so every member counts in full. The bound leaves no allowance for the degree.</summary>
    [Theory]
    [InlineData("1/28/Shell/Values/1/0", 50)]
    [InlineData("1/100/Random/Hermite/2/0", 32)]
    [InlineData("2/20/Simplex/Values/3/0", 32)]
    [InlineData("2/12/Notched/VariableOperator/4/0/FarNodes/ExactRows", 32)]
    public void At_high_degree_the_fast_path_is_the_oracle(string id, int digits)
    {
        var test = FitCase.Parse(id);
        Fitter oracle = digits == 32 ? Laws.Reference : Testing.Oracle.WithDigits(digits);
        Nodes points = test.PointsBetweenNodes();
        double[] expected = oracle(test.ToProblem(), test.Space)(Operator.Value, points);
        Approximant fit = Pipeline.Fit(test.ToProblem(), test.Space);
        Near(expected, fit.Evaluate(points), 1e-11 * expected.Max(Math.Abs));
    }

    [Fact]
    public void At_roots_of_unity_the_complex_coefficients_are_Taylors()
    {
        Complex[] z = [.. Enumerable.Range(0, 64).Select(k => Complex.FromPolarCoordinates(1, Math.Tau * k / 64))];
        ReferenceFit<Complex> fit = ReferencePipeline.Fit(
            NumberKind.Complex,
            z,
            Array.ConvertAll(z, w => Complex.Exp(Complex.ImaginaryOne * w)),
            20
        );
        Complex taylor = 8;
        for (int k = 0; k <= 20; k++)
        {
            AtMost(1e-14, (fit.Coefficients[k] - taylor).Magnitude);
            taylor *= Complex.ImaginaryOne / (k + 1);
        }
    }

    [Fact]
    public void Complex_values_and_slopes_in_two_variables_give_the_polynomial_back()
    {
        var random = new Random(1);
        Complex[] Drawn(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => new Complex(random.NextDouble(), random.NextDouble()))];
        static Complex[] StackOf(Complex[] z, Complex[] w) =>
            [
                .. z.Zip(w, (a, b) => (a * a * b) + Complex.ImaginaryOne),
                .. z.Zip(w, (a, b) => 2 * a * b),
                .. z.Select(a => a * a),
            ];

        (Complex[] z, Complex[] w, Complex[] s, Complex[] t) = (Drawn(8), Drawn(8), Drawn(5), Drawn(5));
        var steps = ReferencePipeline.Recurse(ReferencePipeline.Enumerate(PolynomialSpace.TotalDegree(2, 3)));
        ReferenceFit<Complex> fit = ReferencePipeline
            .Orthogonalize(steps, ReferenceRows.Derivatives(NumberKind.Complex, 1, z, w))
            .Solve(StackOf(z, w));
        Assert.All(fit.EvaluateDerivatives(1, s, t).Zip(StackOf(s, t)), pair =>
            AtMost(1e-13, (pair.First - pair.Second).Magnitude)
        );
    }

    [Fact]
    public void Exact_rows_may_repeat_but_not_contradict()
    {
        static ReferenceFit<double> Through(params double[] values) =>
            ReferencePipeline.Fit(
                NumberKind.Real,
                Problem.Of(Condition.Values(Line(1, 2), [1, 1]), Condition.Values(Line(0, 0), values).AsExact()),
                PolynomialSpace.TotalDegree(1, 1)
            );

        // The line through the origin that is nearest to (1, 1) and (2, 1) has the slope 3/5.
        Near([0, 3], Through(0, 0).Evaluate([0.0, 5]), 1e-14);
        Refused(() => Through(0, 1), "Row 3 is exact");
    }

    [Fact]
    public void Bad_input_is_refused()
    {
        Refused(() => ReferencePipeline.Fit(NumberKind.Real, [1, 2], [1], 1), "1 data values for 2 rows");
        Refused(() => ReferencePipeline.Fit(NumberKind.Real, [], [], 1), "0 nodes");
        Refused(() => ReferencePipeline.Fit(NumberKind.Complex, [new Complex(0, double.NaN)], [1], 0), "finite");
        Refused(() => ReferencePipeline.Fit(NumberKind.Real, [1], [1], 0).Evaluate([1.0], [2.0]), "dimension 2");
        Refused(() => Testing.Oracle.Numbers(0), "0 digits");
        Problem bounded = ValuesAt(Line(1), [1]).And(Zero(Operator.Value, Line(1)).AsLowerBound());
        Refused(() => Laws.Reference(bounded, PolynomialSpace.TotalDegree(1, 0)), "bounds");
    }
}
