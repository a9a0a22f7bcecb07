using System.Collections.Concurrent;
using System.Collections.Immutable;
using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Persistence;
using Mvga.Results;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;

namespace Mvga;

/// <summary>A fitted function with its report: the result of the solve stage.</summary>
/// <remarks>
/// Immutable and safe to share between threads. It holds the basis and the coefficients, and of the nodes only a
/// histogram for each input and their correlations. A fit of up to 4,096 rows keeps those rows until it needs that, and
/// its report.
/// </remarks>
public sealed partial class Approximant
{
    private readonly SavedModel _contents;
    private readonly int _maxThreads;

    /// <summary>Answers in place of the model, if that was made on logarithms.</summary>
    private readonly ScaledFit? _scaled;

    /// <summary>The jet of each order that was asked for at a single point.</summary>
    private ConcurrentDictionary<int, Jet>? _jets;

    /// <summary>Made at the first single point. Threads that race to make it make equal ones.</summary>
    private PointEvaluator? _pointEvaluator;

    internal Approximant(Model model, ReportFacts facts, int maxThreads)
        : this(new SavedModel(model, new FitReport(facts)), maxThreads) { }

    internal Approximant(SavedModel contents, int maxThreads)
    {
        _contents = contents;
        _maxThreads = maxThreads;
        if (contents.Scales is { } scales)
        {
            _scaled = new ScaledFit(new Approximant(contents with { Scales = null }, maxThreads), scales);
        }
    }

    /// <summary>The polynomials among which the fit chose; it gives the dimension and the degree.</summary>
    public PolynomialSpace Space => Model.Space;

    /// <summary>The rank, the residuals and the warnings. Read it before trusting the fit.</summary>
    public FitReport Report => _contents.Report;

    /// <summary>The lowest corner of the box around the nodes.</summary>
    public ImmutableArray<double> Low => [.. Corner(Math.Min)];

    /// <summary>
    /// The highest corner of that box. It equals the lowest on an axis along which the nodes do not vary.
    /// </summary>
    public ImmutableArray<double> High => [.. Corner(Math.Max)];

    /// <summary>For each axis, whether the fit is a polynomial in the input or in its logarithm.</summary>
    /// <remarks>Points, derivatives and answers are in the user's own units on any scale.</remarks>
    public ImmutableArray<AxisScale> InputScales => [.. Scales.Inputs.Select(scale => scale.Kind)];

    /// <summary>Whether the polynomial gives the value or its logarithm.</summary>
    public AxisScale ValueScale => Scales.Value.Kind;

    /// <summary>The name of each axis, from <see cref="WithNames"/>; empty if none were given.</summary>
    public ImmutableArray<string> InputNames => [.. _contents.InputNames];

    /// <summary>The name of the fitted quantity, from <see cref="WithNames"/>; null if none was given.</summary>
    public string? ValueName => _contents.ValueName;

    /// <summary>The model in its own coordinates, which <see cref="Scales"/> leads to.</summary>
    internal Model Model => _contents.Model;

    internal Scales Scales => _contents.Scales ?? Scales.Linear(Space.Dimension);

    /// <summary>The fit in the model's own coordinates: this one, unless it has a logarithmic scale.</summary>
    internal Approximant Unscaled => _scaled?.Inner ?? this;

    internal NodeSummary? NodeSummary => _contents.NodeSummary?.Value;

    /// <summary>Where one piece of a line ends and the next starts. Most fits are of one piece.</summary>
    internal double[] Breaks => (Model.Family as PiecewiseFamily)?.Breaks ?? [];

    /// <summary>
    /// Whether the fit is a polynomial of its space in the user's units, at least between its breaks.
    /// </summary>
    internal bool IsPolynomial =>
        _scaled is null
        && Array.TrueForAll((Model.Family as PiecewiseFamily)?.Pieces ?? [Model.Family], piece => piece.IsPolynomial);

    internal Workers Workers => new(_maxThreads, CancellationToken.None);

    /// <summary>Reads a model that <see cref="Save(string)"/> wrote, in this version or an earlier one.</summary>
    /// <exception cref="InvalidDataException">
    /// The file is not a model, is damaged, or comes from a later version.
    /// </exception>
    public static Approximant Load(string path)
    {
        using FileStream file = File.OpenRead(path);
        Approximant fit = Load(file);
        if (file.ReadByte() >= 0)
        {
            throw new InvalidDataException("The model file is oversized: it goes on after the end of the model.");
        }

        return fit;
    }

    /// <summary>Reads one model from the stream's position, and leaves the stream open just after it.</summary>
    /// <exception cref="InvalidDataException">
    /// The bytes are not a model, are damaged, or come from a later version.
    /// </exception>
    public static Approximant Load(Stream stream) => new(ModelFile.Read(stream), int.MaxValue);

    /// <summary>The value at each point.</summary>
    public double[] Evaluate(Nodes points) => Evaluate(Operator.Value, points);

    /// <summary>An operator applied to the fit, at each point.</summary>
    public double[] Evaluate(Operator op, Nodes points) =>
        _scaled?.Evaluate(op, points) ?? Evaluation.Apply(Model, op, points, Workers);

    /// <summary>
    /// All partial derivatives up to an order, in one pass: order 2 gives value, gradient and Hessian.
    /// </summary>
    public DerivativeStack EvaluateDerivatives(Nodes points, int order)
    {
        Require.SameDimension(points.Dimension, Space.Dimension);
        var jet = Jet.Covering(
            points.Dimension,
            DerivativeStack.DerivativesUpTo(points.Dimension, order, points.Count)
        );
        return _scaled?.Derivatives(jet, points)
            ?? new DerivativeStack(points, jet.Derivatives, Evaluation.Derivatives(Model, points, jet, Workers));
    }

    /// <summary>The value at one point, given as an array or, from F#, coordinate by coordinate.</summary>
    public double EvaluateAt(params double[] point)
    {
        ArgumentNullException.ThrowIfNull(point);
        return EvaluateAt(new ReadOnlySpan<double>(point));
    }

    /// <summary>The value at one point. After the first call on a thread it allocates nothing.</summary>
    public double EvaluateAt(params ReadOnlySpan<double> point) =>
        _scaled is null ? (_pointEvaluator ??= new PointEvaluator(Model)).ValueAt(point) : _scaled.ValueAt(point);

    /// <summary>Writes all partial derivatives up to an order at one point.</summary>
    /// <remarks>After the first call on a thread it allocates nothing.</remarks>
    /// <param name="point">One coordinate for each axis.</param>
    /// <param name="order">The highest total order.</param>
    /// <param name="derivatives">
    /// Exactly one place for each derivative, in the order of <see cref="DerivativeStack.Derivatives"/>: the value,
    /// then the gradient, and so on.
    /// </param>
    public void EvaluateAt(ReadOnlySpan<double> point, int order, Span<double> derivatives)
    {
        Jet jet = LazyInitializer.EnsureInitialized(ref _jets).GetOrAdd(order, JetUpTo, Space.Dimension);
        Require.That(
            derivatives.Length == jet.Planes,
            $"There are {derivatives.Length} places for the {jet.Planes} derivatives up to order {order}."
        );
        if (_scaled is null)
        {
            Evaluation.AtPoint(Model, jet, point, derivatives);
        }
        else
        {
            _scaled.DerivativesAt(jet, point, derivatives);
        }
    }

    /// <summary>For each point, whether the data supports the value there.</summary>
    /// <remarks>
    /// It does if the point is within the range of the nodes, give or take 2%; if its standard error is at most about
    /// twice that at the worst node; and if all equally good fits agree there. A point in a large hole, or off the
    /// surface on which all nodes lie, is not supported.
    /// </remarks>
    public bool[] IsSupported(Nodes points) =>
        _scaled?.IsSupported(points) ?? Extrapolation.IsSupported(Model, points, Workers);

    /// <summary>
    /// Writes the model and its report to a file. If that fails, any file that was there is left whole.
    /// </summary>
    public void Save(string path) => AtomicFile.Write(path, Save);

    /// <summary>Writes the model and its report at the stream's position, and leaves the stream open.</summary>
    public void Save(Stream stream) => ModelFile.Write(stream, _contents);

    /// <summary>
    /// The same fit with names for its axes and its value, such as a table's columns. They are saved with it.
    /// </summary>
    public Approximant WithNames(IEnumerable<string> inputs, string value)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentException.ThrowIfNullOrWhiteSpace(value);
        string[] names = [.. inputs];
        Require.That(names.Length == Space.Dimension, $"There are {names.Length} names for {Space.Dimension} axes.");
        int blank = Array.FindIndex(names, string.IsNullOrWhiteSpace);
        Require.That(blank < 0, $"The name of axis {blank} is blank.");
        return new Approximant(_contents with { InputNames = names, ValueName = value }, _maxThreads);
    }

    /// <summary>The same fit with another cap on the threads that evaluation uses.</summary>
    public Approximant WithMaxThreads(int maxThreads) =>
        new(_contents, FitOptions.Default.WithMaxThreads(maxThreads).MaxThreads);

    /// <summary>The space, the rank and the number of warnings.</summary>
    public override string ToString()
    {
        int count = Report.Warnings.Length;
        string warnings = count == 1 ? "warning" : "warnings";
        string pieces = Breaks.Length > 0 ? FormattableString.Invariant($" in {Breaks.Length + 1} pieces") : "";
        string scales = _scaled is null ? "" : " on logarithmic scales";
        return FormattableString.Invariant(
            $"polynomial of {Space}{pieces}{scales}, rank {Report.Rank}, {count} {warnings}"
        );
    }

    /// <summary>
    /// A fit that was made on the natural logarithms of some inputs or of the values, as the same function in the
    /// user's own units. Its report stays as it is.
    /// </summary>
    internal Approximant OnScales(Scales scales) => new(_contents.On(scales), _maxThreads);

    /// <summary>The same fit with another report.</summary>
    internal Approximant With(ReportFacts facts) => new(_contents with { Report = new FitReport(facts) }, _maxThreads);

    /// <summary>The same report on a model that was amended.</summary>
    internal Approximant With(Model model) => new(_contents with { Model = model }, _maxThreads);

    /// <summary>The same fit with one more warning.</summary>
    internal Approximant And(FitWarning warning) => With(Report.Facts with { Warnings = Report.Warnings.Add(warning) });

    private IEnumerable<double> Corner(Func<double, double, double> pick) =>
        Scales.Original(Model.Support.Box.Low).Zip(Scales.Original(Model.Support.Box.High), pick);

    private static Jet JetUpTo(int order, int dimension) =>
        Jet.Covering(dimension, DerivativeStack.DerivativesUpTo(dimension, order, 1));
}
