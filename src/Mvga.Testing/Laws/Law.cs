using FsCheck;
using FsCheck.Fluent;

namespace Mvga.Testing;

/// <summary>
/// A fitted polynomial, from any implementation: it applies an operator at points, as
/// <see cref="Approximant.Evaluate(Operator, Nodes)"/> does.
/// </summary>
public delegate double[] Evaluator(Operator op, Nodes points);

/// <summary>The code under test: it fits a problem in a space.</summary>
public delegate Evaluator Fitter(Problem problem, PolynomialSpace space);

/// <summary>
/// Something that must hold of a fit in every case: an error that stays within a bound. Take ours from
/// <see cref="Laws"/>.
/// </summary>
public sealed class Law
{
    private readonly Func<FitCase, Discrepancy> _measure;

    /// <summary>A law of your own.</summary>
    /// <param name="name">What holds, as a sentence for the message of a failure.</param>
    /// <param name="bound">The largest error allowed.</param>
    /// <param name="error">Measures by how much a case breaks the law.</param>
    /// <param name="cases">What to try; by default <see cref="FitCases.WellConditioned"/>.</param>
    public Law(string name, double bound, Func<FitCase, double> error, Arbitrary<FitCase>? cases = null)
        : this(name, bound, cases ?? FitCases.WellConditioned, test => new Discrepancy(error(test), Evidence: "")) =>
        ArgumentNullException.ThrowIfNull(error);

    internal Law(string name, double bound, Arbitrary<FitCase> cases, Func<FitCase, Discrepancy> measure)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (!(bound >= 0))
        {
            throw new ArgumentException($"The bound is {bound}; it cannot be negative.");
        }

        Name = name;
        Bound = bound;
        Cases = cases;
        _measure = measure;
    }

    /// <summary>What holds, in words.</summary>
    public string Name { get; }

    /// <summary>The largest error with which a case passes.</summary>
    public double Bound { get; }

    private Arbitrary<FitCase> Cases { get; }

    /// <summary>The error in one case, for replaying a failure.</summary>
    public double ErrorIn(FitCase test) => _measure(test ?? throw new ArgumentNullException(nameof(test))).Error;

    /// <summary>The same law with another bound, for code that is meant to be more or less accurate.</summary>
    public Law WithBound(double bound) => new(Name, bound, Cases, _measure);

    /// <summary>The same law on other cases, such as only those that the code under test supports.</summary>
    public Law WithCases(Arbitrary<FitCase> cases) =>
        new(Name, Bound, cases ?? throw new ArgumentNullException(nameof(cases)), _measure);

    /// <summary>The law as an FsCheck property, for a test runner of your choice.</summary>
    /// <remarks>It fails by an exception, since runners show that where some drop a label.</remarks>
    public Property ToProperty() => Prop.ForAll(Cases, test => ThrowIf(FailureIn(test)));

    /// <summary>Like <see cref="FindFailure"/>, but it throws an <see cref="InvalidOperationException"/> that tells of it.</summary>
    public void Check(int count = 100, int seed = 0) => ThrowIf(FindFailure(count, seed));

    /// <summary>Tries some cases, the same ones for the same seed, and shrinks the first that fails.</summary>
    /// <remarks>A <see cref="TimeoutException"/> is not shrunk, since each try could wait as long again.</remarks>
    /// <returns>The simplest failure that was found, or null if the law held.</returns>
    public LawFailure? FindFailure(int count = 100, int seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);

        // Each law draws cases of its own, so that together they try more.
        var source = new Rnd(Name.Aggregate((ulong)seed, (hash, letter) => (31 * hash) + letter));
        LawFailure? FirstAmong(IEnumerable<FitCase> cases) =>
            cases.Select(FailureIn).OfType<LawFailure>().FirstOrDefault();

        LawFailure? failure = FirstAmong(Cases.Generator.Sample(count, source, size: 100));
        while (failure is { Cause: not TimeoutException } && FirstAmong(Cases.Shrinker(failure.Case)) is { } simpler)
        {
            failure = simpler;
        }

        return failure;
    }

    /// <summary>How the law fails in one case, or null if it holds. An exception is a failure, unless it cancels.</summary>
    public LawFailure? FailureIn(FitCase test)
    {
        ArgumentNullException.ThrowIfNull(test);
        try
        {
            (double error, string evidence) = _measure(test);
            string verdict = FormattableString.Invariant($"The error is {error:0.0e0}, and the bound {Bound:0.0e0}.");
            return error <= Bound ? null : new LawFailure(Name, test, $"{evidence} {verdict}".TrimStart(), cause: null);
        }
        catch (Exception cause) when (cause is not OperationCanceledException)
        {
            return new LawFailure(Name, test, cause.Message, cause);
        }
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    private static void ThrowIf(LawFailure? failure)
    {
        if (failure is not null)
        {
            throw new InvalidOperationException(failure.ToString(), failure.Cause);
        }
    }
}

/// <summary>By how much a case breaks a law, and where that shows.</summary>
internal readonly record struct Discrepancy(double Error, string Evidence)
{
    public static Discrepancy None => new(0, "");

    /// <summary>The one with the largest error. A NaN is larger than any.</summary>
    public static Discrepancy Worst(IEnumerable<Discrepancy> all) =>
        all.DefaultIfEmpty(None).MaxBy(each => double.IsNaN(each.Error) ? double.PositiveInfinity : each.Error);
}
