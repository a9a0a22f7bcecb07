using MathNet.Numerics.LinearAlgebra;

namespace Manual;

internal static class Fitting
{
    public static void OneVariable()
    {
        double[] x = [0, 1, 2, 3, 4];
        double[] y = [1, 2, 5, 10, 17];
        Approximant fit = Pipeline.Fit(Problem.Of(Condition.Values(Nodes.FromColumns(x), y)), degree: 2);
        double between = fit.EvaluateAt(2.5); // 7.25
        double[] coefficients = [.. fit.ToMonomials().Coefficients]; // 1, 0, 1, as from Fit.Polynomial(x, y, 2)

        Claim.Near(7.25, between, 1e-14);
        foreach ((double ours, double theirs) in coefficients.Zip(MathNet.Numerics.Fit.Polynomial(x, y, 2)))
        {
            Claim.Near(theirs, ours, 1e-13);
        }
    }

    public static void Scattered()
    {
        Nodes nodes = NodeSets.Random(Domain.Disk(1), 500);
        Nodes points = Nodes.FromColumns([0.5, 3], [0.2, 0]);
        var random = new Random(1);
        double[] heights = nodes.Sample(p => (p[0] * p[0] * p[1]) + (0.01 * (random.NextDouble() - 0.5)));
        Problem problem = Problem.Of(Condition.Values(nodes, heights));

        DegreeChoice choice = Pipeline.ChooseDegree(problem, maxDegree: 10);
        Approximant fit = choice.Fit; // choice.Errors has the error at each degree
        Console.WriteLine(fit.Report); // residuals, R², rank and warnings
        Prediction band = fit.Predict(points, 0.95); // Values, StandardErrors, Lower, Upper
        bool[] supported = fit.IsSupported(points); // false outside the data and in its holes

        MonomialForm form = fit.ToMonomials();
        double c = form.Coefficient(2, 1); // of x²y
        Console.WriteLine($"{form.ToFormula("x", "y")} loses {form.DigitsLost:F1} digits");

        fit.WithNames(["east", "north"], "height").Save("surface.mvga");
        Approximant loaded = Approximant.Load("surface.mvga");

        Claim.Near(1, c, 0.01);
        Claim.Near(0.05, band.Values[0], 0.001);
        Claim.Near(band.Values[0], loaded.Evaluate(points)[0], 0);
        Claim.Near(1, supported.Count(yes => yes), 0);
    }

    public static void ChosenTerms()
    {
        PolynomialSpace odd = PolynomialSpace.Of(MultiIndex.Of(1), MultiIndex.Of(3)); // a x + b x³
        PolynomialSpace noIntercept = PolynomialSpace.TotalDegree(2, 3).Where(m => m.Order > 0);
        PolynomialSpace noCrossTerms = PolynomialSpace.TotalDegree(2, 6).Where(m => m[0] * m[1] == 0);
        PolynomialSpace cross = PolynomialSpace.HyperbolicCross(dimension: 20, degree: 7);

        // At most two variables in a term. Total degree 6 in 20 variables would be too large to filter.
        var pairs = PolynomialSpace.DownwardClosed(20, m => m.Order <= 6 && m.ToArray().Count(k => k > 0) <= 2);

        Claim.Near(2, odd.Size, 0);
        Claim.Near(9, noIntercept.Size, 0);
        Claim.Near(13, noCrossTerms.Size, 0);
        Claim.Near(2231, cross.Size, 0);
        Claim.Near(1 + (20 * 6) + (190 * 15), pairs.Size, 0);
    }

    public static void Stages()
    {
        Nodes nodes = NodeSets.Halton(Domain.Disk(1), 2000);
        Nodes points = Nodes.FromColumns([0.5], [0.2]);
        Condition first = Condition.Sample(Operator.Value, nodes, p => p[0]);
        Problem problem = Problem.Of(first);
        double[] later = nodes.Sample(p => p[1]);

        Recurrence recurrence = PolynomialSpace.TotalDegree(2, 22).Enumerate().Recurse();
        OrthonormalBasis basis = recurrence.Orthogonalize(problem.InnerProduct);
        double[] values = basis.Solve(problem.Data).Evaluate(points);
        Vector<double> others = basis.Solve(Problem.Of(first.WithData(later)).Data).Evaluate(points).ToVector();

        Claim.Near(0.7, values[0] + others[0], 1e-13);
    }
}
