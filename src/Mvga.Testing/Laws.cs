using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;

namespace Mvga.Testing;

/// <summary>
/// What is true of least-squares polynomials, however they are computed. Errors are relative to the larger of 1 and the
/// expected values.
/// </summary>
public static class Laws
{
    /// <summary>
    /// The bound for values and derivatives, which leaves room for a method that loses half its digits.
    /// </summary>
    private const double Accurate = 1e-8;

    /// <summary>The bounds for inner products, which no conditioning magnifies.</summary>
    private const double OrthogonalResidual = 1e-10;
    private const double OrthogonalBasis = 1e-12;

    /// <summary>Mvga's own pipeline as the code under test, to check or to compare with.</summary>
    public static Fitter PipelineWith(FitOptions? options = null) =>
        (problem, space) => Pipeline.Fit(problem, space, options).Evaluate;

    /// <summary>Every law below that needs only one <see cref="Fitter"/>.</summary>
    public static ImmutableArray<Law> All(Fitter fitter) =>
        [
            ReproducesPolynomials(fitter),
            StaysInSpace(fitter),
            MatchesMonomialLeastSquares(fitter),
            LeavesOrthogonalResidual(fitter),
            IsLinearInData(fitter),
            IgnoresNodeOrder(fitter),
            IgnoresAffineChange(fitter),
        ];

    /// <summary>
    /// A polynomial of the space comes back between the nodes, with its derivatives to the third order.
    /// </summary>
    public static Law ReproducesPolynomials(Fitter fitter) =>
        new("Polynomials of the space are reproduced", Accurate, test =>
        {
            KnownPolynomial truth = TruthOf(test, test.Space);
            return Distance(fitter(test.ToProblem(truth), test.Space), truth.Evaluate, test);
        });

    /// <summary>
    /// Given a polynomial of one degree more, the fit does not reproduce it: all its derivatives of that order are
    /// zero.
    /// </summary>
    public static Law StaysInSpace(Fitter fitter) =>
        new("Polynomials outside the space are not reproduced", Accurate, test =>
        {
            var larger = PolynomialSpace.TotalDegree(test.Dimension, test.Degree + 1);
            KnownPolynomial truth = TruthOf(test, larger);
            Evaluator fit = fitter(test.ToProblem(truth), test.Space);
            Nodes point = test.PointsBetweenNodes().Subset([0]);
            IEnumerable<Operator> highest = larger.Enumerate().Skip(test.Space.Size).Select(Operator.Derivative);
            return highest.Max(op => Math.Abs(fit(op, point)[0] / truth.Evaluate(op, point)[0]));
        });

    /// <summary>
    /// At low degree the fit is that of the confluent Vandermonde matrix of monomials, solved by MathNet's QR.
    /// </summary>
    public static Law MatchesMonomialLeastSquares(Fitter fitter) =>
        Agree("The fit is the monomial least-squares solution", fitter, Vandermonde.Fit);

    /// <summary>The weighted residual is orthogonal to the rows of every monomial of the space.</summary>
    public static Law LeavesOrthogonalResidual(Fitter fitter) =>
        new("The residual is orthogonal to the space", OrthogonalResidual, test =>
        {
            Problem problem = test.ToProblem();
            Evaluator fit = fitter(problem, test.Space);
            Problem fitted = WithData(problem, (condition, _) => fit(condition.Operator, condition.Nodes));
            Vector<double> data = problem.Data.ToArray().ToVector();
            Vector<double> residual = data - fitted.Data.ToArray().ToVector();
            Matrix<double> monomials = Vandermonde.Of(problem, test.Space).NormalizeColumns(2);
            return monomials.TransposeThisAndMultiply(residual).InfinityNorm() / data.L2Norm();
        });

    /// <summary>The fit of 2a − 3b is twice that of a less three times that of b.</summary>
    public static Law IsLinearInData(Fitter fitter) => new("The fit is linear in the data", Accurate, test =>
        {
            static double[] Mix(IEnumerable<double> a, IEnumerable<double> b) =>
                [.. a.Zip(b, (x, y) => (2 * x) - (3 * y))];
            Problem first = test.ToProblem();
            Problem second = Layouts.WithNoise(first, test.Seed + 100);
            Problem both = WithData(first, (condition, i) => Mix(condition.Data, second.Conditions[i].Data));
            Evaluator one = fitter(first, test.Space);
            Evaluator other = fitter(second, test.Space);
            Evaluator mixed = fitter(both, test.Space);
            return Distance(mixed, (op, points) => Mix(one(op, points), other(op, points)), test);
        });

    /// <summary>Shuffling the nodes of each condition, and reversing the conditions, changes nothing.</summary>
    public static Law IgnoresNodeOrder(Fitter fitter) =>
        Agree("The order of the nodes does not matter", fitter, (problem, space) =>
            fitter(Problem.Of([.. problem.Conditions.Reverse().Select(Shuffled)]), space)
        );

    /// <summary>
    /// For values alone, shearing, stretching and moving the nodes and the points together changes nothing.
    /// </summary>
    public static Law IgnoresAffineChange(Fitter fitter) =>
        new("An affine change of coordinates does not matter to values", Accurate, test =>
        {
            Condition values = (test with { Conditions = ConditionFamily.Values }).ToProblem().Conditions[0];
            Nodes points = test.PointsBetweenNodes();
            double[] Change(double[] point) =>
                [.. point.Select((x, axis) => (1.5 * x) - (0.4 * point[(axis + 1) % point.Length]) + 0.3)];
            var moved = Condition.Values(values.Nodes.Map(Change), values.Data);
            Evaluator original = fitter(Problem.Of(values), test.Space);
            Evaluator changed = fitter(Problem.Of(moved), test.Space);
            return Distance(changed(Operator.Value, points.Map(Change)), original(Operator.Value, points));
        });

    /// <summary>Two implementations give the same polynomial for random data.</summary>
    public static Law Agree(Fitter fitter, Fitter reference) =>
        Agree("The two implementations agree", fitter, reference);

    /// <summary>Aᵀ A = I, for any code that gives the matrix A of an inner product and a space.</summary>
    public static Law IsOrthonormal(Func<InnerProduct, PolynomialSpace, Matrix<double>> matrixOf) =>
        new("The basis is orthonormal", OrthogonalBasis, test =>
        {
            Matrix<double> a = matrixOf(test.ToProblem().InnerProduct, test.Space);
            if (a.ColumnCount != test.Space.Size)
            {
                return double.PositiveInfinity;
            }

            return (a.TransposeThisAndMultiply(a) - Matrix<double>.Build.DenseIdentity(a.ColumnCount)).InfinityNorm();
        });

    /// <summary>
    /// On <see cref="FitCases.Adversarial"/> cases, a polynomial of the space comes back between the nodes, or else the
    /// report has a warning.
    /// </summary>
    public static Law IsRightOrWarns(Func<Problem, PolynomialSpace, Approximant> fit) =>
        new(
            "A fit is right between the nodes or has a warning",
            Accurate,
            test =>
            {
                KnownPolynomial truth = TruthOf(test, test.Space);
                Approximant result = fit(test.ToProblem(truth), test.Space);
                Nodes points = test.PointsBetweenNodes();
                return result.Report.Warnings.IsEmpty
                    ? Distance(result.Evaluate(points), truth.Evaluate(Operator.Value, points))
                    : 0;
            },
            FitCases.Adversarial
        );

    private static Law Agree(string name, Fitter fitter, Fitter reference) =>
        new(name, Accurate, test =>
            Distance(fitter(test.ToProblem(), test.Space), reference(test.ToProblem(), test.Space), test)
        );

    private static KnownPolynomial TruthOf(FitCase test, PolynomialSpace space) =>
        KnownPolynomial.Random(space, Layouts.NodesOf(test), test.Seed);

    /// <summary>The greatest distance between the nodes, in the value or any derivative to the third order.</summary>
    private static double Distance(Evaluator actual, Evaluator expected, FitCase test)
    {
        const int HighestOrder = 3;
        Nodes points = test.PointsBetweenNodes();
        double greatest = 0;
        foreach (MultiIndex orders in PolynomialSpace.TotalDegree(test.Dimension, HighestOrder).Enumerate())
        {
            var derivative = Operator.Derivative(orders);
            greatest = Math.Max(greatest, Distance(actual(derivative, points), expected(derivative, points)));
        }

        return greatest;
    }

    private static double Distance(double[] actual, double[] expected)
    {
        if (actual.Length != expected.Length)
        {
            return double.PositiveInfinity;
        }

        // Math.Max passes a NaN on, which Enumerable.Max would not.
        double largest = actual.Zip(expected, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max);
        return largest / Math.Max(1, expected.Max(Math.Abs));
    }

    private static Problem WithData(Problem problem, Func<Condition, int, double[]> dataOf) =>
        Problem.Of([.. problem.Conditions.Select((condition, i) => condition.WithData(dataOf(condition, i)))]);

    private static Condition Shuffled(Condition condition)
    {
        int[] order = [.. Enumerable.Range(0, condition.Nodes.Count)];
        new Random(order.Length).Shuffle(order);
        return condition.Subset(order);
    }
}
