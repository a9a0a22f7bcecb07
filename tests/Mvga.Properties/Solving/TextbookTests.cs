using Mvga.Properties.Oracle;
using static Mvga.Properties.Solving.Fits;

namespace Mvga.Properties.Solving;

/// <summary>A fit is linear in its data. So exact fits of unit data give the hat matrix and every covariance.</summary>
public class TextbookTests
{
    [Theory]
    [InlineData(1, false, Orthogonalizer.Blocked)]
    [InlineData(2, false, Orthogonalizer.Blocked)]
    [InlineData(2, true, Orthogonalizer.Blocked)]
    [InlineData(2, false, Orthogonalizer.Reference)]
    public void Covariances_leverages_and_intervals_are_those_of_exact_arithmetic(
        int dimension,
        bool isChosen,
        Orthogonalizer orthogonalizer
    )
    {
        var random = new Random(dimension);
        double Number() => random.Next(1, 256) / 64.0;
        Row NewRow(int order) =>
            new(
                [.. Enumerable.Range(0, dimension).Select(_ => Number())],
                [([order, .. new int[dimension - 1]], 1)],
                Number(),
                Number()
            );
        Row[] fitted = [.. Enumerable.Range(0, 12).Select(i => NewRow(i / 9))];
        Row pin = NewRow(0) with { IsExact = true };
        Row fresh = NewRow(0);
        var all = PolynomialSpace.TotalDegree(dimension, dimension == 1 ? 4 : 2);
        PolynomialSpace space = isChosen ? all.Where(term => term.Order > 0) : all;
        int[][] terms =
        [
            .. space.Enumerate().Select(term => Enumerable.Range(0, dimension).Select(axis => term[axis]).ToArray()),
        ];

        // The response to an error of one σ in each row.
        var exact = new ExactFit(terms, [.. fitted, pin]);
        ExactFit ResponseTo(Row moved) =>
            new(terms, [.. fitted.Append(pin).Select(row => row with { Data = ReferenceEquals(row, moved) ? 1 : 0 })]);
        ExactFit[] responses = Array.ConvertAll(fitted, ResponseTo);
        double Covariance(Func<ExactFit, double> first, Func<ExactFit, double> second) =>
            responses
                .Zip(fitted, (response, row) => first(response) * second(response) / (row.Weight * row.Weight))
                .Sum();
        double[] residuals = Array.ConvertAll(fitted, row => row.Data - exact.At(row));
        double[] leverages = [.. responses.Zip(fitted, (response, row) => response.At(row))];
        int freedom = fitted.Length - space.Size + 1;
        double sigma = Math.Sqrt(residuals.Zip(fitted, (r, row) => Math.Pow(r * row.Weight, 2)).Sum() / freedom);

        Condition[] conditions = [ConditionOf(fitted[..9]), ConditionOf(fitted[9..]), ConditionOf([pin]).AsExact()];
        Approximant estimated = Pipeline.Fit(
            Problem.Of(conditions),
            space,
            FitOptions.Default.WithOrthogonalizer(orthogonalizer)
        );
        foreach (
            (Approximant fit, double noise) in new[]
            {
                (Reloaded(estimated), sigma),
                (Reloaded(estimated.WithKnownSigmas()), 1),
            }
        )
        {
            RowResiduals[] rows = [fit.ResidualsOf(conditions[0]), fit.ResidualsOf(conditions[1])];
            Near(residuals, rows.SelectMany(part => part.Values), 1e-12);
            Near(leverages, rows.SelectMany(part => part.Leverages), 1e-12);
            Near(
                fitted.Select((row, i) => row.Weight * residuals[i] / (noise * Math.Sqrt(1 - leverages[i]))),
                rows.SelectMany(part => part.Standardized),
                1e-10
            );
            Assert.Equal(double.NaN, fit.ResidualsOf(conditions[2]).Leverages[0]);

            var matrix = fit.ToMonomials().Covariance();
            foreach ((int i, int j, double entry) in matrix.EnumerateIndexed())
            {
                double unit = Covariance(f => f.Coefficients[i].ToDouble(), f => f.Coefficients[j].ToDouble());
                Near(noise * noise * unit, entry, 1e-11 * Math.Sqrt(matrix[i, i] * matrix[j, j]));
            }

            double variance = Covariance(f => f.At(fresh), f => f.At(fresh)) + Math.Pow(fresh.Weight, -2);
            Prediction interval = fit.PredictObservations(Operator.Value, Point(fresh.Point), [fresh.Weight]);
            double quantile = fit.Report.HasKnownSigmas ? 1.959963984540054 : Quantiles[freedom];
            Near(exact.At(fresh) + (quantile * noise * Math.Sqrt(variance)), interval.Upper[0], 1e-10);
            Refused(() => fit.PredictObservations(Point(fresh.Point)), "weight");
        }
    }

    /// <summary>Student's t at 95%, by degrees of freedom.</summary>
    private static Dictionary<int, double> Quantiles => new() { [7] = 2.364624251592785, [8] = 2.306004135204167 };

    [Fact]
    public void Known_sigmas_need_no_degrees_of_freedom_and_an_unweighted_fit_no_weight()
    {
        Approximant line = Pipeline.Fit(Problem.Of(Condition.Values(Line(0, 2), [1, 5]).WithWeight(10)), 1);
        Near([0.1, 0.1 / Math.Sqrt(2)], line.WithKnownSigmas().ToMonomials().StandardErrors, 1e-16);

        // The residual variance is 0.8, and that of the mean a fifth of it.
        Approximant fit = Pipeline.Fit(Problem.Of(Condition.Values(Line(1, 2, 3, 4, 5), [2, 4, 5, 4, 5])), 1);
        Near(Math.Sqrt(0.8 * 1.2), fit.PredictObservations(Line(3)).StandardErrors[0], 1e-15);
    }

    [Theory]
    [InlineData(1, 0.9999, 6366.197671316637)]
    [InlineData(100, 1 - 1e-12, 8.165533278169526)]
    [InlineData(2, 1e-12, 1.414213562373095e-12)]
    [InlineData(1000, 0.3, 0.3854311208423712)]
    [InlineData(4999, 0.95, 1.960438646661525)]
    [InlineData(5001, 1 - 1e-15, 8.053285776254754)]
    public void The_quantile_holds_at_any_confidence_and_freedom(int freedom, double confidence, double quantile)
    {
        // The data has mean 0, so that even a narrow band is not lost in rounding.
        double[] data = [1, -1, .. new double[freedom - 1]];
        Prediction band = Pipeline
            .Fit(Problem.Of(Condition.Values(Even(freedom + 1), data)), 0)
            .Predict(Line(0), confidence);
        Near(1, band.Upper[0] / band.StandardErrors[0] / quantile, 1e-11);
    }

    [Theory]
    [InlineData(4e14, 1, 1)]
    [InlineData(-3e15, 1, 0.3)]
    [InlineData(4e14, 300, 0.7)]
    public void R_squared_does_not_depend_on_a_shift_of_the_data(double shift, int copies, double weight)
    {
        double[] Node(int i) => copies == 1 ? [i] : [i % 20, i / 20];
        var nodes = Nodes.FromRows([.. Enumerable.Range(0, 20 * copies).Select(Node)]);
        Condition data = Condition.Sample(Operator.Value, nodes, p => shift + (4 * (p[0] % 2))).WithWeight(weight);
        Near(1.0 / 133, Pipeline.Fit(Problem.Of(data), 1).Report.RSquared, 1e-10);
    }

    [Fact]
    public void A_formula_keeps_the_small_terms_that_small_values_need()
    {
        static string FormulaOf(Func<double[], double> function, Nodes nodes, bool isRelative)
        {
            Condition data = Condition.Sample(Operator.Value, nodes, function);
            Condition weighted = isRelative ? data.WithWeights(data.Data.Select(y => 1 / y)) : data;
            return Reloaded(Pipeline.Fit(Problem.Of(weighted), 5)).ToMonomials().ToFormula();
        }

        static double Fifth(double x) => x * x * x * x * x;

        Assert.Equal("50 + x^5", FormulaOf(p => 50 + Fifth(p[0]), Even(1001, 0, 1000), isRelative: true));
        Assert.Equal("50 + x^5", FormulaOf(p => 50 + Fifth(p[0]), Even(1001, 0, 1000), isRelative: false));
        Nodes grid = NodeSets.Grid(Domain.Box([0, 0], [1000, 1000]), 30, 30);
        Assert.Equal("50 + y + x^5", FormulaOf(p => 50 + p[1] + Fifth(p[0]), grid, isRelative: true));
        Assert.Equal("0.1*x", FormulaOf(p => 0.1 * p[0], Even(30, -1, 1), isRelative: false));
    }

    private static Condition ConditionOf(Row[] rows)
    {
        var op = Operator.Derivative(MultiIndex.Of(rows[0].Terms[0].Orders));
        var nodes = Nodes.FromRows([.. rows.Select(row => row.Point)]);
        return Condition.Of(op, nodes, rows.Select(row => row.Data)).WithWeights(rows.Select(row => row.Weight));
    }
}
