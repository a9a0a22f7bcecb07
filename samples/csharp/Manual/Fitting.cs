using MathNet.Numerics.LinearAlgebra;
using Mvga.Data;

namespace Manual;

internal static class Fitting
{
    public static void OneVariable()
    {
        double[] x = [0, 1, 2, 3, 4],
            y = [1, 2, 5, 10, 17];
        Approximant fit = Pipeline.Fit(Problem.Of(Condition.Values(Nodes.FromColumns(x), y)), degree: 2);
        double between = fit.EvaluateAt(2.5); // 7.25
        double[] coefficients = [.. fit.ToMonomials().Coefficients]; // 1, 0, 1, as from Fit.Polynomial(x, y, 2)

        Claim.Near(7.25, between, 1e-14);
        Claim.Near(
            0,
            coefficients.Zip(MathNet.Numerics.Fit.Polynomial(x, y, 2), (ours, theirs) => Math.Abs(ours - theirs)).Max(),
            1e-13
        );
    }

    public static void Scattered()
    {
        Nodes nodes = NodeSets.Random(Domain.Disk(1), 500),
            points = Nodes.FromRows([
                [0.5, 0.2],
                [3, 0],
            ]);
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

        fit.Save("surface.mvga");
        Approximant loaded = Approximant.Load("surface.mvga");

        Claim.Near(1, c, 0.01);
        Claim.Near(0.05, band.Values[0], 0.001);
        Claim.Near(band.Values[0], loaded.Evaluate(points)[0], 0);
        Claim.Near(1, supported.Count(yes => yes), 0);
    }

    public static void Stages()
    {
        Nodes nodes = NodeSets.Halton(Domain.Disk(1), 2000),
            points = Nodes.FromRows([
                [0.5, 0.2],
            ]);
        Condition first = Condition.Sample(Operator.Value, nodes, p => p[0]);
        Problem problem = Problem.Of(first);
        double[] later = nodes.Sample(p => p[1]);

        OrthonormalBasis basis = PolynomialSpace
            .TotalDegree(2, 22)
            .Enumerate()
            .Recurse()
            .Orthogonalize(problem.InnerProduct);
        double[] values = basis.Solve(problem.Data).Evaluate(points);
        Vector<double> others = basis.Solve(Problem.Of(first.WithData(later)).Data).Evaluate(points).ToVector();

        Claim.Near(0.7, values[0] + others[0], 1e-13);
    }

    public static void Tables()
    {
        ColumnRoles roles = ColumnRoles.Of(["x", "y"], "height").WithDerivative("slope_x", Operator.Partial(0));
        Approximant fit = Pipeline.Fit(Table.Open("hill.csv").Read(roles).Problem, 8);
        Table.WritePredictions("grid.csv", fit, NodeSets.Grid(Domain.Disk(1), 11), "x", "y", "height");

        Claim.Near(3, Table.Open("grid.csv").ReadNodes("height").Column(0).Max(), 0.05);
    }
}
