using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;

namespace Mvga.Testing;

/// <summary>What is true of least-squares polynomials, however they are computed.</summary>
/// <remarks>
/// An error is given as the relative change in the data that could cause it, divided by what a sound method in doubles
/// may lose in that case. So one bound serves from a straight line to degree 60.
/// </remarks>
public static class Laws
{
    private const double Sound = 1e-12;

    /// <summary>The bound for a fit on adversarial nodes, which leaves room to lose half the digits.</summary>
    private const double Accurate = 1e-8;

    private const FitFeatures OtherSpaces = FitFeatures.PerAxisDegrees | FitFeatures.ChosenTerms;

    /// <summary><see cref="ReferencePipeline"/> with 32 digits, from enumerate to evaluate, rounded at the end.</summary>
    public static Fitter Reference { get; } = FitterIn(NumberKind.Extended);

    /// <summary>Mvga's own pipeline as the code under test, to check or to compare with.</summary>
    public static Fitter PipelineWith(FitOptions? options = null) =>
        (problem, space) => Pipeline.Fit(problem, space, options).Evaluate;

    /// <summary>The laws that together define the fit, on <see cref="FitCases.Wide"/> cases.</summary>
    public static ImmutableArray<Law> All(Fitter fitter) => All(fitter, FitFeatures.None);

    /// <summary>The same laws for a fitter that lacks some features.</summary>
    public static ImmutableArray<Law> All(Fitter fitter, FitFeatures without)
    {
        List<Law> laws =
        [
            ReproducesPolynomials(fitter),
            MatchesReference(fitter),
            LeavesOrthogonalResidual(fitter),
            IsLinearInData(fitter),
            IgnoresNodeOrder(fitter),
            IgnoresAffineChange(fitter),
        ];
        if (!without.HasFlag(FitFeatures.Derivatives))
        {
            laws.Add(StaysInSpace(fitter));
        }

        if (!without.HasFlag(FitFeatures.ExactRows))
        {
            laws.Add(MeetsExactRows(fitter));
        }

        return [.. laws.Select(law => law.WithCases(FitCases.Without(without)))];
    }

    /// <summary>A polynomial of the space comes back between the nodes, with its derivatives.</summary>
    public static Law ReproducesPolynomials(Fitter fitter) => Of("Polynomials of the space are reproduced", test =>
        {
            KnownPolynomial truth = TruthOf(test);
            var exam = new Examination(test, test.ToProblem(truth));
            return exam.Compare(exam.Ask(truth.Evaluate), exam.Ask(fitter(exam.Problem, exam.Space)));
        });

    /// <summary>For random data the fit is that of <see cref="Reference"/>.</summary>
    public static Law MatchesReference(Fitter fitter) => Agree("The fit is that of the reference", fitter, Reference);

    /// <summary>Whatever the data, a derivative that is zero for every term of the space is zero for the fit.</summary>
    public static Law StaysInSpace(Fitter fitter) => Of("Polynomials outside the space are not reproduced", test =>
        {
            var exam = new Examination(test, test.ToProblem());
            Evaluator fit = fitter(exam.Problem, exam.Space);
            bool Vanishes(Operator op) => Vandermonde.At(exam.Space, op, exam.Points).ForAll(entry => entry == 0);
            Discrepancy FromZero(Operator op) =>
                exam.Compare(op, exam.Points, new double[exam.Points.Count], Examination.Answer(fit, op, exam.Points));
            return Discrepancy.Worst(exam.Operators.Where(Vanishes).Select(FromZero));
        });

    /// <summary>
    /// On <see cref="FitCases.WellConditioned"/> cases the fit is that of the confluent Vandermonde matrix of monomials,
    /// solved by MathNet's QR.
    /// </summary>
    public static Law MatchesMonomialLeastSquares(Fitter fitter) =>
        Agree("The fit is the monomial least-squares solution", fitter, Vandermonde.Fit)
            .WithCases(FitCases.WellConditioned);

    /// <summary>With no exact rows, the weighted residual is orthogonal to the rows of every polynomial of the space.</summary>
    public static Law LeavesOrthogonalResidual(Fitter fitter) => Of("The residual is orthogonal to the space", test =>
        {
            var exam = new Examination(test, test.Without(FitFeatures.ExactRows).ToProblem());
            Evaluator fit = fitter(exam.Problem, exam.Space);
            Problem fitted = WithData(exam.Problem, (rows, _) => AtNodes(fit, rows));
            Matrix<double> a = exam.Basis.ToMatrix();
            Vector<double> residual = exam.Problem.Data.ToArray().ToVector() - fitted.Data.ToArray().ToVector();

            // The part of the residual that lies in the space is what the fit lacks.
            var lacking = new Queue<double>(a * a.TransposeThisAndMultiply(residual));
            Discrepancy In(Condition rows)
            {
                double[] expected =
                [
                    .. rows.Data.Zip(rows.Weights, (value, weight) => value + (lacking.Dequeue() / weight)),
                ];
                ImmutableArray<double> weights = rows.Weights;
                return Examination.Compare(rows.Operator, rows.Nodes, expected, [.. rows.Data], k =>
                    exam.Unit / weights[k]
                );
            }

            return Discrepancy.Worst(fitted.Conditions.Select(In));
        });

    /// <summary>Exact rows hold, whatever the other data is.</summary>
    public static Law MeetsExactRows(Fitter fitter) => Of("Exact rows hold", test =>
        {
            var exam = new Examination(test, (test with { Extras = test.Extras | FitFeatures.ExactRows }).ToProblem());
            Evaluator fit = fitter(exam.Problem, exam.Space);
            Discrepancy In(Condition rows) =>
                exam.Compare(rows.Operator, rows.Nodes, [.. rows.Data], AtNodes(fit, rows));
            return Discrepancy.Worst(exam.Problem.Conditions.Where(rows => rows.IsExact).Select(In));
        });

    /// <summary>The fit of s (2a − 3b) is s times twice that of a less three times that of b, for s of any size.</summary>
    public static Law IsLinearInData(Fitter fitter) => Of("The fit is linear in the data", test =>
        {
            double size = Math.Pow(10, new Random(test.Seed).Next(-20, 21));
            double[] Mix(IEnumerable<double> a, IEnumerable<double> b) =>
                [.. a.Zip(b, (x, y) => size * ((2 * x) - (3 * y)))];

            Problem first = test.ToProblem();
            Problem second = CaseRows.WithNoise(test, test.Seed + 100);
            var exam = new Examination(test, WithData(first, (rows, i) => Mix(rows.Data, second.Conditions[i].Data)));
            double[][] FitOf(Problem problem) => exam.Ask(fitter(problem, exam.Space));
            return exam.Compare([.. FitOf(first).Zip(FitOf(second), Mix)], FitOf(exam.Problem));
        });

    /// <summary>Shuffling the nodes of each condition, and reversing the conditions, changes nothing.</summary>
    public static Law IgnoresNodeOrder(Fitter fitter) =>
        Agree("The order of the nodes does not matter", fitter, (problem, space) =>
            fitter(Problem.Of([.. problem.Conditions.Reverse().Select(Shuffled)]), space)
        );

    /// <summary>
    /// For values alone at a total degree, shearing, stretching and moving the nodes and the points together changes
    /// nothing.
    /// </summary>
    public static Law IgnoresAffineChange(Fitter fitter) =>
        Of("An affine change of coordinates does not matter to values", given =>
        {
            // A shear would mix the terms of any other space, and drown a small unit in a large one.
            FitCase test = given.Without(OtherSpaces | FitFeatures.OddUnits) with
            {
                Conditions = ConditionFamily.Values,
            };
            static double[] Change(double[] point) =>
                [.. point.Select((x, axis) => (1.5 * x) - (0.125 * point[(axis + 1) % point.Length]) + 0.25)];
            static Condition Moved(Condition rows)
            {
                Condition moved = Condition.Values(rows.Nodes.Map(Change), rows.Data).WithWeights(rows.Weights);
                return rows.IsExact ? moved.AsExact() : moved;
            }

            var exam = new Examination(test, test.ToProblem());
            double[] expected = Examination.Answer(fitter(exam.Problem, exam.Space), Operator.Value, exam.Points);
            Evaluator changed = fitter(Problem.Of([.. exam.Problem.Conditions.Select(Moved)]), exam.Space);
            double[] actual = Examination.Answer(changed, Operator.Value, exam.Points.Map(Change));
            return exam.Compare(Operator.Value, exam.Points, expected, actual);
        });

    /// <summary>Two implementations give the same polynomial for random data.</summary>
    public static Law Agree(Fitter fitter, Fitter reference) =>
        Agree("The two implementations agree", fitter, reference);

    /// <summary>Aᵀ A = I, for any code that gives the matrix A of an inner product and a space.</summary>
    public static Law IsOrthonormal(Func<InnerProduct, PolynomialSpace, Matrix<double>> matrixOf) =>
        new("The basis is orthonormal", Sound, test =>
        {
            Matrix<double> a = matrixOf(test.ToProblem().InnerProduct, test.Space);
            if (a.ColumnCount != test.Space.Size)
            {
                return double.PositiveInfinity;
            }

            return (a.TransposeThisAndMultiply(a) - Matrix<double>.Build.DenseIdentity(a.ColumnCount)).InfinityNorm();
        });

    /// <summary>
    /// On <see cref="FitCases.Adversarial"/> cases, a polynomial of the space comes back between the nodes, relative to
    /// the larger of 1 and its values, or else the report has a warning.
    /// </summary>
    public static Law IsRightOrWarns(Func<Problem, PolynomialSpace, Approximant> fit) =>
        new("A fit is right between the nodes or has a warning", Accurate, FitCases.Adversarial, test =>
        {
            KnownPolynomial truth = TruthOf(test);
            Approximant result = fit(test.ToProblem(truth), test.Space);
            Nodes points = test.PointsBetweenNodes();
            double[] expected = truth.Evaluate(Operator.Value, points);
            double unit = Math.Max(1, expected.Max(Math.Abs));
            return result.Report.Warnings.IsEmpty
                ? Examination.Compare(Operator.Value, points, expected, result.Evaluate(points), _ => unit)
                : Discrepancy.None;
        });

    internal static Fitter FitterIn<T>(NumberKind<T> numbers) =>
        (problem, space) =>
        {
            var steps = ReferencePipeline.Steadied(ReferencePipeline.Recurse(ReferencePipeline.Enumerate(space)));
            ReferenceFit<T> fit = ReferencePipeline
                .Orthogonalize(steps, ReferenceRows.Of(numbers, problem.InnerProduct))
                .Solve(problem.Data);
            return (op, points) => Array.ConvertAll(fit.Evaluate(op, points), numbers.ToDouble);
        };

    private static Law Of(string name, Func<FitCase, Discrepancy> measure) => new(name, Sound, FitCases.Wide, measure);

    private static Law Agree(string name, Fitter fitter, Fitter reference) => Of(name, test =>
        {
            var exam = new Examination(test, test.ToProblem());
            double[][] actual = exam.Ask(fitter(exam.Problem, exam.Space));
            return exam.Compare(exam.Ask(reference(exam.Problem, exam.Space)), actual);
        });

    private static KnownPolynomial TruthOf(FitCase test) =>
        KnownPolynomial.Random(test.Space, Layouts.NodesOf(test), test.Seed);

    private static double[] AtNodes(Evaluator fit, Condition rows)
    {
        double[] values = Examination.Answer(fit, rows.Operator, rows.Nodes);
        int bad = Array.FindIndex(values, value => !double.IsFinite(value));
        return bad < 0
            ? values
            : throw new InvalidOperationException(
                Examination.Evidence(rows.Operator, rows.Nodes.Row(bad), "finite", values[bad])
            );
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
