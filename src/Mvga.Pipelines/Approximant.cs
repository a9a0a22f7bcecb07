using System.Collections.Concurrent;
using Mvga.Numerics;
using Mvga.Persistence;

namespace Mvga;

/// <summary>A fitted polynomial with its report: the result of the solve stage.</summary>
/// <remarks>Immutable and safe to share between threads. It holds the recurrence and the coefficients, and neither the nodes nor the data.</remarks>
public sealed class Approximant
{
    private readonly int _maxThreads;
    private ConcurrentDictionary<int, Jet>? _jets;

    internal Approximant(Model model, FitReport report, int maxThreads) =>
        (Model, Report, _maxThreads) = (model, report, maxThreads);

    /// <summary>The polynomials among which the fit chose; it gives the dimension and the degree.</summary>
    public PolynomialSpace Space => Model.Basis.Space;

    /// <summary>The rank, the residuals and the warnings. Read it before trusting the fit.</summary>
    public FitReport Report { get; }

    internal Model Model { get; }

    private Workers Workers => new(_maxThreads, CancellationToken.None);

    /// <summary>Reads a model that <see cref="Save(string)"/> wrote, in this version or an earlier one.</summary>
    /// <exception cref="InvalidDataException">The file is not a model, is damaged, or comes from a later version.</exception>
    public static Approximant Load(string path)
    {
        using FileStream file = File.OpenRead(path);
        Approximant fit = Load(file);
        return file.ReadByte() < 0
            ? fit
            : throw new InvalidDataException("The model file is oversized: it goes on after the end of the model.");
    }

    /// <summary>Reads one model from the stream's position, and leaves the stream open just after it.</summary>
    /// <exception cref="InvalidDataException">The bytes are not a model, are damaged, or come from a later version.</exception>
    public static Approximant Load(Stream stream) => ModelFile.Read(stream);

    /// <summary>The value at each point.</summary>
    public double[] Evaluate(Nodes points) => Evaluate(Operator.Value, points);

    /// <summary>An operator applied to the polynomial, at each point.</summary>
    public double[] Evaluate(Operator op, Nodes points) => Evaluation.Apply(Model, op, points, Workers);

    /// <summary>The value and all partial derivatives up to an order, in one pass: order 2 gives value, gradient and Hessian.</summary>
    public DerivativeStack EvaluateDerivatives(Nodes points, int order) =>
        Evaluation.Derivatives(Model, points, order, Workers);

    /// <summary>The value at one point, given as an array or, from F#, coordinate by coordinate.</summary>
    public double EvaluateAt(params double[] point) =>
        EvaluateAt(new ReadOnlySpan<double>(point ?? throw new ArgumentNullException(nameof(point))));

    /// <summary>The value at one point. After the first call on a thread it allocates nothing.</summary>
    public double EvaluateAt(params ReadOnlySpan<double> point)
    {
        double value = 0;
        EvaluateAt(point, 0, new Span<double>(ref value));
        return value;
    }

    /// <summary>Writes the value and all partial derivatives up to an order at one point. After the first call on a thread it allocates nothing.</summary>
    /// <param name="point">One coordinate for each axis.</param>
    /// <param name="order">The highest total order.</param>
    /// <param name="derivatives">Exactly one place for each derivative, in the order of <see cref="DerivativeStack.Derivatives"/>: the value, then the gradient, and so on.</param>
    public void EvaluateAt(ReadOnlySpan<double> point, int order, Span<double> derivatives)
    {
        Jet jet = LazyInitializer
            .EnsureInitialized(ref _jets)
            .GetOrAdd(
                order,
                static (order, dimension) =>
                    Jet.Covering(dimension, DerivativeStack.DerivativesUpTo(dimension, order, 1)),
                Space.Dimension
            );
        Require.That(
            derivatives.Length == jet.Planes,
            $"There are {derivatives.Length} places for the {jet.Planes} derivatives up to order {order}."
        );
        Evaluation.AtPoint(Model, jet, point, derivatives);
    }

    /// <summary>The value at each point, with its standard error and a confidence band.</summary>
    public Prediction Predict(Nodes points, double confidence = 0.95) => Predict(Operator.Value, points, confidence);

    /// <summary>An operator applied to the polynomial at each point, with its standard error and a confidence band.</summary>
    public Prediction Predict(Operator op, Nodes points, double confidence = 0.95) =>
        new(this, op, points, confidence, Workers);

    /// <summary>For each point, whether the data supports the value there.</summary>
    /// <remarks>
    /// It does if the point is within the range of the nodes, give or take 2%; if its standard error is at most about twice
    /// that at the worst node; and if all equally good fits agree there. A point in a large hole, or off the surface on which
    /// all nodes lie, is not supported.
    /// </remarks>
    public bool[] IsSupported(Nodes points) => Extrapolation.IsSupported(Model.Basis, points, Workers);

    /// <summary>The same polynomial as coefficients of monomials in the user's coordinates. At high degree that form loses digits; the result says how many.</summary>
    public MonomialForm ToMonomials() => new(Model, Report.ResidualStandardDeviation);

    /// <summary>Writes the model and its report to a file. If that fails, any file that was there is left whole.</summary>
    public void Save(string path) => AtomicFile.Write(path, Save);

    /// <summary>Writes the model and its report at the stream's position, and leaves the stream open.</summary>
    public void Save(Stream stream) => ModelFile.Write(stream, this);

    /// <summary>The same fit with another cap on the threads that evaluation uses.</summary>
    public Approximant WithMaxThreads(int maxThreads) =>
        new(Model, Report, FitOptions.Default.WithMaxThreads(maxThreads).MaxThreads);

    /// <summary>The space, the rank and the number of warnings.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"polynomial of {Space}, rank {Report.Rank}, {Report.Warnings.Length} warning{(Report.Warnings.Length == 1 ? "" : "s")}"
        );

    internal Approximant And(FitWarning warning) =>
        new(Model, Report.With(Report.FreshResiduals, [.. Report.Warnings, warning]), _maxThreads);

    /// <summary>The same fit after a check all over its domain. That replaces the guess at oscillation, whose midpoints may lie outside the domain.</summary>
    internal Approximant Checked(IEnumerable<ConditionResidual> freshResiduals, IEnumerable<FitWarning> warnings) =>
        new(
            Model,
            Report.With(
                freshResiduals,
                [.. Report.Warnings.Where(warning => warning.Kind != WarningKind.Oscillation), .. warnings]
            ),
            _maxThreads
        );
}
