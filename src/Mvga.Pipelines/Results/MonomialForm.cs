using System.Collections.Immutable;
using System.Globalization;
using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Enumerate;
using Mvga.Stages.Solve;

namespace Mvga;

/// <summary>A fit as a sum of coefficients times monomials in the user's own coordinates.</summary>
/// <remarks>Immutable. The conversion runs in extended precision; it is evaluating this form in double precision that loses <see cref="DigitsLost"/>.</remarks>
public sealed class MonomialForm
{
    /// <summary>A term that never reaches this fraction of the polynomial's size is rounding error.</summary>
    private const double Negligible = 1e-13;

    private readonly double[] _largestTerms;
    private readonly double _peak;

    /// <summary>The coefficients are the Taylor coefficients at the origin, which is what a jet holds.</summary>
    internal MonomialForm(Model model, double residualStandardDeviation)
    {
        using Scratch.Scope scope = Scratch.Open();
        Monomials = Enumeration.Of(model.Space);
        Family family = model.Family;
        var jet = Jet.Covering(family.Dimension, Monomials);
        Block members = family.StackAt(Block.Zeros(1, family.Dimension), jet, extended: true),
            taylor = Stacks.Combine(members, model.Coefficients);
        double[] sensitivities = model.Covariance.StandardErrors(members);
        Coefficients = [.. Monomials.Select(monomial => model.Scale * taylor[jet.PlaneOf(monomial), 0])];
        StandardErrors =
        [
            .. Monomials.Select(monomial => residualStandardDeviation * sensitivities[jet.PlaneOf(monomial)]),
        ];
        Require.That(
            Coefficients.All(double.IsFinite),
            $"The monomial coefficients of this fit of {Monomials.Space} are too large for double precision. Lower the degree, or shift and scale the coordinates."
        );

        Box box = model.Support.Box;
        double LogarithmOf(MultiIndex monomial) =>
            Enumerable
                .Range(0, box.Dimension)
                .Sum(axis =>
                    monomial[axis] == 0
                        ? 0
                        : monomial[axis] * Math.Log10(box.Magnitude(axis) > 0 ? box.Magnitude(axis) : 1)
                );
        _largestTerms =
        [
            .. Monomials.Zip(Coefficients, (monomial, coefficient) =>
                Math.Pow(10, Math.Log10(Math.Abs(coefficient)) + LogarithmOf(monomial))
            ),
        ];
        _peak = model.Peak;
        DigitsLost = _peak > 0 ? Math.Max(0, Math.Log10(_largestTerms.Sum() / _peak)) : 0;

        // A coefficient that underflows takes its whole term with it.
        double headroom = 300 + Math.Min(Math.Log10(_peak), Math.Log10(family.Magnitude));
        int lost = Monomials.ToList().FindIndex(monomial => LogarithmOf(monomial) > headroom);
        Require.That(
            lost < 0 || _peak == 0,
            $"The coefficient of the monomial {Monomials[lost]} is too small for double precision. Lower the degree, or scale the coordinates."
        );
    }

    /// <summary>The monomials, in the order of the coefficients.</summary>
    public MonomialBasis Monomials { get; }

    /// <summary>One for each monomial. In one variable they run from the constant up, as those of MathNet's <c>Fit.Polynomial</c> do.</summary>
    public ImmutableArray<double> Coefficients { get; }

    /// <summary>The standard error of each coefficient, under the assumptions of <see cref="Prediction"/>; NaN if the fit has no degrees of freedom.</summary>
    public ImmutableArray<double> StandardErrors { get; }

    /// <summary>How many of a double's 16 decimal digits can cancel when this form is evaluated within the range of the nodes.</summary>
    /// <remarks>It is log₁₀ of the sum of the largest sizes of the terms over the largest size of the polynomial at the nodes.</remarks>
    public double DigitsLost { get; }

    /// <summary>The coefficient of one monomial: <c>Coefficient(2, 1)</c> is that of x²y. It is 0 for a monomial outside the space.</summary>
    public double Coefficient(params int[] exponents) => Entry(Coefficients, exponents);

    /// <summary>The standard error of one coefficient; 0 for a monomial outside the space.</summary>
    public double StandardError(params int[] exponents) => Entry(StandardErrors, exponents);

    /// <summary>The polynomial as text, such as <c>1.5 - 2*x + 0.25*x^2*y</c>, with every digit that matters. Terms at the level of rounding error are left out.</summary>
    /// <param name="variables">A name for each axis; by default x, y and z, or x0, x1, … in more than three dimensions.</param>
    public string ToFormula(params string[] variables)
    {
        ArgumentNullException.ThrowIfNull(variables);
        int dimension = Monomials.Space.Dimension;
        string[] names =
            variables.Length > 0
                ? variables
                :
                [
                    .. Enumerable
                        .Range(0, dimension)
                        .Select(axis => dimension <= 3 ? $"{"xyz"[axis]}" : FormattableString.Invariant($"x{axis}")),
                ];
        Require.That(names.Length == dimension, $"There are {names.Length} names for {dimension} variables.");
        string[] terms =
        [
            .. Enumerable
                .Range(0, Monomials.Count)
                .Where(i => _largestTerms[i] > Negligible * _peak)
                .Select(i => Term(i, names)),
        ];
        string sum = string.Concat(terms);
        return terms.Length == 0 ? "0" : (sum[1] == '-' ? "-" : "") + sum[3..];
    }

    /// <summary>The formula with the default names.</summary>
    public override string ToString() => ToFormula();

    private double Entry(ImmutableArray<double> entries, int[] exponents) =>
        Monomials.IndexOf(MultiIndex.Of(exponents)) is var index and >= 0 ? entries[index] : 0;

    private string Term(int index, string[] names)
    {
        MultiIndex monomial = Monomials[index];
        int digits = (int)Math.Clamp(Math.Ceiling(Math.Log10(_largestTerms[index] / (Negligible * _peak))), 1, 17);
        string number = Math.Abs(Coefficients[index])
            .ToString(FormattableString.Invariant($"G{Math.Max(digits, 6)}"), CultureInfo.InvariantCulture);
        IEnumerable<string> powers = names
            .Index()
            .Where(axis => monomial[axis.Index] > 0)
            .Select(axis =>
                monomial[axis.Index] == 1
                    ? axis.Item
                    : FormattableString.Invariant($"{axis.Item}^{monomial[axis.Index]}")
            );
        return (Coefficients[index] < 0 ? " - " : " + ")
            + string.Join('*', number == "1" && monomial.Order > 0 ? powers : [number, .. powers]);
    }
}
