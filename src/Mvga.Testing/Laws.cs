using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;

namespace Mvga.Testing;

/// <summary>What is true of least-squares polynomials, however they are computed. Errors are relative to the larger of 1 and the expected values.</summary>
public static class Laws
{
    private const double Accurate = 1e-8;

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

    /// <summary>A polynomial of the space comes back between the nodes, with its derivatives to the third order.</summary>
    public static Law ReproducesPolynomials(Fitter fitter) =>
        new("Polynomials of the space are reproduced", Accurate, test =>
        {
            KnownPolynomial truth = TruthOf(test, test.Space);
            return Distance(fitter(test.ToProblem(truth), test.Space), truth.Evaluate, test);
        });

    /// <summary>Given a polynomial of one degree more, the fit does not reproduce it: all its derivatives of that order are zero.</summary>
    public static Law StaysInSpace(Fitter fitter) =>
        new("Polynomials outside the space are not reproduced", Accurate, test =>
        {
            var larger = PolynomialSpace.TotalDegree(test.Dimension, test.Degree + 1);
            KnownPolynomial truth = TruthOf(test, larger);
            Evaluator fit = fitter(test.ToProblem(truth), test.Space);
            Nodes point = test.PointsBetweenNodes().Subset([0]);
            return larger
                .Enumerate()
                .Skip(test.Space.Size)
                .Select(Operator.Derivative)
                .Max(op => Math.Abs(fit(op, point)[0] / truth.Evaluate(op, point)[0]));
        });

    /// <summary>At low degree the fit is that of the confluent Vandermonde matrix of monomials, solved by MathNet's QR.</summary>
    public static Law MatchesMonomialLeastSquares(Fitter fitter) =>
        Agree("The fit is the monomial least-squares solution", fitter, (problem, space) =>
        {
            Vector<double> coefficients = Vandermonde(problem, space).QR().Solve(problem.Data.ToArray().ToVector());
            return (op, points) => (Vandermonde(space, op, points) * coefficients).ToArray();
        });

    /// <summary>The weighted residual is orthogonal to the rows of every monomial of the space.</summary>
    public static Law LeavesOrthogonalResidual(Fitter fitter) =>
        new("The residual is orthogonal to the space", 1e-10, test =>
        {
            Problem problem = test.ToProblem();
            Evaluator fit = fitter(problem, test.Space);
            Vector<double> data = problem.Data.ToArray().ToVector(),
                fitted = WithData(problem, (condition, _) => fit(condition.Operator, condition.Nodes))
                    .Data.ToArray()
                    .ToVector();
            return Vandermonde(problem, test.Space)
                    .NormalizeColumns(2)
                    .TransposeThisAndMultiply(data - fitted)
                    .InfinityNorm() / data.L2Norm();
        });

    /// <summary>The fit of 2a − 3b is twice that of a less three times that of b.</summary>
    public static Law IsLinearInData(Fitter fitter) => new("The fit is linear in the data", Accurate, test =>
        {
            Problem first = test.ToProblem(),
                second = Layouts.WithNoise(first, test.Seed + 100);
            double[] Mix(IEnumerable<double> a, IEnumerable<double> b) => [.. a.Zip(b, (x, y) => (2 * x) - (3 * y))];
            (Evaluator one, Evaluator other) = (fitter(first, test.Space), fitter(second, test.Space));
            Evaluator mixed = fitter(
                WithData(first, (condition, i) => Mix(condition.Data, second.Conditions[i].Data)),
                test.Space
            );
            return Distance(mixed, (op, points) => Mix(one(op, points), other(op, points)), test);
        });

    /// <summary>Shuffling the nodes of each condition, and reversing the conditions, changes nothing.</summary>
    public static Law IgnoresNodeOrder(Fitter fitter) =>
        Agree("The order of the nodes does not matter", fitter, (problem, space) =>
            fitter(Problem.Of([.. problem.Conditions.Reverse().Select(Shuffled)]), space)
        );

    /// <summary>For values alone, shearing, stretching and moving the nodes and the points together changes nothing.</summary>
    public static Law IgnoresAffineChange(Fitter fitter) =>
        new("An affine change of coordinates does not matter to values", Accurate, test =>
        {
            Condition values = (test with { Conditions = ConditionFamily.Values }).ToProblem().Conditions[0];
            Nodes points = test.PointsBetweenNodes();
            double[] Change(double[] point) =>
                [.. point.Select((x, axis) => (1.5 * x) - (0.4 * point[(axis + 1) % point.Length]) + 0.3)];
            Evaluator changed = fitter(
                Problem.Of(Condition.Values(values.Nodes.Map(Change), [.. values.Data])),
                test.Space
            );
            return Distance(
                changed(Operator.Value, points.Map(Change)),
                fitter(Problem.Of(values), test.Space)(Operator.Value, points)
            );
        });

    /// <summary>Two implementations give the same polynomial for random data.</summary>
    public static Law Agree(Fitter fitter, Fitter reference) =>
        Agree("The two implementations agree", fitter, reference);

    /// <summary>Aᵀ A = I, for any code that gives the matrix A of an inner product and a space.</summary>
    public static Law IsOrthonormal(Func<InnerProduct, PolynomialSpace, Matrix<double>> matrixOf) =>
        new("The basis is orthonormal", 1e-12, test =>
        {
            Matrix<double> a = matrixOf(test.ToProblem().InnerProduct, test.Space);
            return a.ColumnCount == test.Space.Size
                ? (a.TransposeThisAndMultiply(a) - Matrix<double>.Build.DenseIdentity(a.ColumnCount)).InfinityNorm()
                : double.PositiveInfinity;
        });

    /// <summary>On <see cref="FitCases.Adversarial"/> cases, a polynomial of the space comes back between the nodes, or else the report has a warning.</summary>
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

    private static double Distance(Evaluator actual, Evaluator expected, FitCase test)
    {
        Nodes points = test.PointsBetweenNodes();
        return PolynomialSpace
            .TotalDegree(test.Dimension, 3)
            .Enumerate()
            .Select(Operator.Derivative)
            .Select(op => Distance(actual(op, points), expected(op, points)))
            .Aggregate(Math.Max);
    }

    private static double Distance(double[] actual, double[] expected) =>
        actual.Length != expected.Length
            ? double.PositiveInfinity
            : actual.Zip(expected, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max) / Math.Max(1, expected.Max(Math.Abs));

    private static Problem WithData(Problem problem, Func<Condition, int, double[]> dataOf) =>
        Problem.Of([.. problem.Conditions.Select((condition, i) => condition.WithData(dataOf(condition, i)))]);

    private static Condition Shuffled(Condition condition)
    {
        int[] order = [.. Enumerable.Range(0, condition.Nodes.Count)];
        new Random(order.Length).Shuffle(order);
        return condition.Subset(order);
    }

    private static Matrix<double> Vandermonde(Problem problem, PolynomialSpace space) =>
        problem
            .Conditions.Select(condition =>
                Matrix<double>.Build.DiagonalOfDiagonalArray([.. condition.Weights])
                * Vandermonde(space, condition.Operator, condition.Nodes)
            )
            .Aggregate((above, below) => above.Stack(below));

    private static Matrix<double> Vandermonde(PolynomialSpace space, Operator op, Nodes points) =>
        Matrix<double>.Build.DenseOfColumnArrays(
            space
                .Enumerate()
                .Select(monomial =>
                    DerivativeStack
                        .Sample(points, op.Order, (orders, point) => Derivative(monomial, orders, point))
                        .Apply(op)
                )
        );

    private static double Derivative(MultiIndex monomial, MultiIndex orders, double[] point)
    {
        double product = 1;
        for (int axis = 0; axis < point.Length; axis++)
        {
            for (int k = 0; k < Math.Max(monomial[axis], orders[axis]); k++)
            {
                product *= k < orders[axis] ? monomial[axis] - k : point[axis];
            }
        }

        return product;
    }
}
