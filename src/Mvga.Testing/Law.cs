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
    private readonly Func<FitCase, double> _error;

    /// <summary>A law of your own.</summary>
    /// <param name="name">What holds, as a sentence for the message of a failure.</param>
    /// <param name="bound">The largest error allowed.</param>
    /// <param name="error">Measures by how much a case breaks the law.</param>
    /// <param name="cases">What to try; by default <see cref="FitCases.WellConditioned"/>.</param>
    public Law(string name, double bound, Func<FitCase, double> error, Arbitrary<FitCase>? cases = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(error);
        if (!(bound >= 0))
        {
            throw new ArgumentException($"The bound is {bound}; it cannot be negative.");
        }

        Name = name;
        Bound = bound;
        Cases = cases ?? FitCases.WellConditioned;
        _error = error;
    }

    /// <summary>What holds, in words.</summary>
    public string Name { get; }

    /// <summary>The largest error with which a case passes.</summary>
    public double Bound { get; }

    private Arbitrary<FitCase> Cases { get; }

    /// <summary>The error in one case, for replaying a failure.</summary>
    public double ErrorIn(FitCase test) => _error(test ?? throw new ArgumentNullException(nameof(test)));

    /// <summary>The same law with another bound, for code that is meant to be more or less accurate.</summary>
    public Law WithBound(double bound) => new(Name, bound, _error, Cases);

    /// <summary>The same law on other cases, such as only those that the code under test supports.</summary>
    public Law WithCases(Arbitrary<FitCase> cases) =>
        new(Name, Bound, _error, cases ?? throw new ArgumentNullException(nameof(cases)));

    /// <summary>The law as an FsCheck property, for a test runner of your choice.</summary>
    public Property ToProperty() => Prop.ForAll(Cases, HoldsIn);

    /// <summary>
    /// Tries some cases, the same ones for the same seed. If one fails, throws with the simplest failing case, its
    /// error and the bound.
    /// </summary>
    public void Check(int count = 100, int seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);

        // FsCheck's generator takes a seed and an odd increment. This one, from the golden ratio, is the usual choice.
        const ulong Increment = 0x9E3779B97F4A7C15;
        Config quiet = Config.QuickThrowOnFailure.WithQuietOnSuccess(true);
        FsCheck.Check.One(quiet.WithMaxTest(count).WithReplay((uint)seed, Increment), ToProperty());
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    private Property HoldsIn(FitCase test)
    {
        double error = _error(test);
        string label = FormattableString.Invariant($"{Name}: the error is {error:0.0e0}, and the bound {Bound:0.0e0}");
        return (error <= Bound).Label(label);
    }
}
