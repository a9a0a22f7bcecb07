using System.Collections.Immutable;
using System.Globalization;
using System.Text;
using MathNet.Numerics.LinearAlgebra;
using Mvga.Assessment.Reports;
using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Results;
using Mvga.Stages.Enumerate;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;
using static System.FormattableString;

namespace Mvga;

/// <summary>A fit as a sum of coefficients times monomials in the user's own coordinates.</summary>
/// <remarks>
/// Immutable. The conversion runs in extended precision; it is evaluating this form in double precision that loses
/// <see cref="DigitsLost"/>.
/// </remarks>
public sealed class MonomialForm
{
    /// <summary>A formula never changes a term by more than this fraction of the polynomial's largest value.</summary>
    private const double Negligible = 1e-13;

    /// <summary>A little less than the decimal exponent at which a double underflows.</summary>
    private const double ExponentRange = 300;

    private const int FewestDigits = 6;

    /// <summary>
    /// Any decimal of this many digits survives as a double. With more, the shortest exact text is used.
    /// </summary>
    private const int SafeDigits = 15;

    private readonly Model _model;
    private readonly Scales _scales;
    private readonly ReportFacts _facts;

    /// <summary>For each coefficient, the change that the formula may make in it.</summary>
    private readonly double[] _allowances;

    internal MonomialForm(Model model, Scales scales, ReportFacts facts)
    {
        using Scratch.Scope scope = Scratch.Open();
        _model = model;
        _scales = scales;
        _facts = facts;
        Monomials = Enumeration.Of(model.Space);
        (Block members, bool[] isOpen) = MembersInMonomials();
        Block unscaled = Stacks.Combine(members, model.Coefficients);
        Coefficients = [.. unscaled.High.Scale(model.Scale).Column(0)];
        StandardErrors = [.. ErrorsOf(members, isOpen)];

        double[] logSizes = [.. Monomials.Select(monomial => LogOfLargest(monomial, model.Support.Box))];
        RequireRepresentable(logSizes);
        double[] rounding = CoefficientRounding.Of(model, facts, members);
        double allTerms = 0;
        _allowances = new double[Monomials.Count];
        for (int i = 0; i < _allowances.Length; i++)
        {
            allTerms += Math.Pow(10, Math.Log10(Math.Abs(Coefficients[i])) + logSizes[i]);
            double besidePeak = Negligible * Math.Pow(10, Math.Log10(model.Peak) - logSizes[i]);
            _allowances[i] = rounding[i] < besidePeak ? rounding[i] : besidePeak;
        }

        DigitsLost = model.Peak > 0 ? Math.Max(0, Math.Log10(allTerms / model.Peak)) : 0;
    }

    /// <summary>The monomials, in the order of the coefficients.</summary>
    public MonomialBasis Monomials { get; }

    /// <summary>One for each monomial.</summary>
    /// <remarks>
    /// In one variable they run from the constant up, as those of MathNet's <c>Fit.Polynomial</c> do.
    /// </remarks>
    public ImmutableArray<double> Coefficients { get; }

    /// <summary>The standard error of each coefficient, under the assumptions of <see cref="Prediction"/>.</summary>
    /// <remarks>
    /// It is infinite for a coefficient that the data leaves open. All are NaN if the fit is not plain least squares,
    /// or has neither degrees of freedom nor known sigmas.
    /// </remarks>
    public ImmutableArray<double> StandardErrors { get; }

    /// <summary>
    /// How many of a double's 16 digits can cancel when this form is evaluated within the range of the nodes.
    /// </summary>
    /// <remarks>
    /// It is log₁₀ of the sum of the terms' largest sizes, over the polynomial's largest size at the nodes.
    /// </remarks>
    public double DigitsLost { get; }

    /// <summary>
    /// The coefficient of one monomial: <c>Coefficient(2, 1)</c> is that of x²y. It is 0 outside the space.
    /// </summary>
    public double Coefficient(params int[] exponents) => Entry(Coefficients, exponents);

    /// <summary>The standard error of one coefficient; 0 for a monomial outside the space.</summary>
    public double StandardError(params int[] exponents) => Entry(StandardErrors, exponents);

    /// <summary>The covariance matrix of the coefficients, in their order, as a new matrix.</summary>
    /// <remarks>
    /// A coefficient that the data leaves open has an infinite variance, and NaN for its covariances.
    /// </remarks>
    /// <exception cref="ArgumentException">The <see cref="StandardErrors"/> are NaN; the message says why.</exception>
    public Matrix<double> Covariance()
    {
        string? reason = _facts.WhyNotLeastSquares;
        Require.That(reason is null, $"A covariance matrix needs plain least squares, and this fit {reason}.");
        Require.That(_facts.WhyNoErrors is null, $"{_facts.WhyNoErrors}");

        using Scratch.Scope scope = Scratch.Open();
        (Block members, bool[] isOpen) = MembersInMonomials();
        Block spread = _model.Covariance.Spread(members).Scale(_facts.Noise);
        var products = Block.Zeros(Monomials.Count, Monomials.Count);
        Product.Apply(products, spread, spread.Transposed(), Into.Replace);
        for (int i = 0; i < isOpen.Length; i++)
        {
            if (isOpen[i])
            {
                products.RowRange(i, 1).Scale(double.NaN);
                products.Column(i).Fill(double.NaN);
                products[i, i] = double.PositiveInfinity;
            }
        }

        return Matrix<double>.Build.Dense(products.Rows, products.Columns, products.Array);
    }

    /// <summary>The polynomial as text, such as <c>1.5 - 2*x + 0.25*x^2*y</c>, with every digit that matters.</summary>
    /// <remarks>
    /// A term or a digit is left out only if it is rounding error, so small values stay true. Logarithmic scales show
    /// as in <c>exp(1.5 - 2*ln(x)^2)</c>.
    /// </remarks>
    /// <param name="variables">A name for each axis; by default x, y and z, or x0, x1, … in more dimensions.</param>
    public string ToFormula(params string[] variables)
    {
        ArgumentNullException.ThrowIfNull(variables);
        int dimension = Monomials.Space.Dimension;
        string[] names = variables.Length > 0 ? variables : DefaultNames(dimension);
        Require.That(names.Length == dimension, $"There are {names.Length} names for {dimension} variables.");
        names = [.. names.Select((name, axis) => Logarithm(_scales.Inputs[axis], name))];

        var formula = new StringBuilder();
        for (int i = 0; i < Monomials.Count; i++)
        {
            if (Math.Abs(Coefficients[i]) > _allowances[i])
            {
                formula.Append(SignOf(Coefficients[i], isFirst: formula.Length == 0)).Append(Term(i, names));
            }
        }

        string sum = formula.Length == 0 ? "0" : formula.ToString();
        return _scales.Value.IsLog ? $"{SignOf(_scales.Value.Sign, isFirst: true)}exp({sum})" : sum;
    }

    /// <summary>The formula with the default names.</summary>
    public override string ToString() => ToFormula();

    private static string[] DefaultNames(int dimension)
    {
        string[] letters = ["x", "y", "z"];
        return dimension <= letters.Length
            ? letters[..dimension]
            : [.. Enumerable.Range(0, dimension).Select(axis => Invariant($"x{axis}"))];
    }

    private static string Logarithm(Scale scale, string name) =>
        scale.IsLog ? $"ln({SignOf(scale.Sign, isFirst: true)}{name})" : name;

    private static string SignOf(double coefficient, bool isFirst) =>
        (IsNegative: coefficient < 0, isFirst) switch
        {
            (true, true) => "-",
            (true, false) => " - ",
            (false, true) => "",
            (false, false) => " + ",
        };

    /// <summary>log₁₀ of the largest size of a monomial within the range of the nodes.</summary>
    private static double LogOfLargest(MultiIndex monomial, Box box)
    {
        double logarithm = 0;
        for (int axis = 0; axis < box.Dimension; axis++)
        {
            double magnitude = box.Magnitude(axis);
            logarithm += magnitude > 0 ? monomial[axis] * Math.Log10(magnitude) : 0;
        }

        return logarithm;
    }

    /// <summary>
    /// A row for each monomial with its coefficient in every member, and whether the data leaves it open.
    /// </summary>
    /// <remarks>They are the Taylor coefficients at the origin, which is what a jet holds.</remarks>
    private (Block Members, bool[] IsOpen) MembersInMonomials()
    {
        Family family = _model.Family;
        var jet = Jet.Covering(family.Dimension, Monomials);
        var origin = Block.Zeros(1, family.Dimension);
        Block stack = family.StackAt(origin, jet, extended: true);
        bool[] isPlaneOpen = Determinacy.Of(_model).OpenPlanes(origin, jet, stack);
        Block members = Scratch.Take(Monomials.Count, family.Size, extended: true);
        bool[] isOpen = new bool[Monomials.Count];
        for (int i = 0; i < isOpen.Length; i++)
        {
            int plane = jet.PlaneOf(Monomials[i]);
            RowScaling.Apply(members.RowRange(i, 1), stack.RowRange(plane, 1), 1, [], Into.Replace);
            isOpen[i] = isPlaneOpen[plane];
        }

        return (members, isOpen);
    }

    private double[] ErrorsOf(Block members, bool[] isOpen)
    {
        if (_facts.WhyNotLeastSquares is not null || _facts.WhyNoErrors is not null)
        {
            return Array.ConvertAll(isOpen, _ => double.NaN);
        }

        double[] errors = _model.Covariance.StandardErrors(members);
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] = isOpen[i] ? double.PositiveInfinity : _facts.Noise * errors[i];
        }

        return errors;
    }

    private void RequireRepresentable(double[] logSizes)
    {
        Require.That(
            Coefficients.All(double.IsFinite),
            $"The monomial coefficients of this fit of {Monomials.Space} are too large for double precision. "
                + $"Lower the degree, or shift and scale the coordinates."
        );

        // A coefficient that underflows takes its whole term with it.
        double headroom = ExponentRange + Math.Log10(Math.Min(_model.Peak, _model.Family.Magnitude));
        int lost = Array.FindIndex(logSizes, logSize => logSize > headroom);
        Require.That(
            lost < 0 || _model.Peak == 0,
            $"The coefficient of the monomial {Monomials[lost]} is too small for double precision. "
                + $"Lower the degree, or scale the coordinates."
        );
    }

    private double Entry(ImmutableArray<double> entries, int[] exponents)
    {
        int index = Monomials.IndexOf(MultiIndex.Of(exponents));
        return index >= 0 ? entries[index] : 0;
    }

    /// <summary>One term without its sign, such as <c>0.25*x^2*y</c>.</summary>
    private string Term(int index, string[] names)
    {
        MultiIndex monomial = Monomials[index];
        string number = Number(Math.Abs(Coefficients[index]), _allowances[index]);
        List<string> factors = number == "1" && monomial.Order > 0 ? [] : [number];
        for (int axis = 0; axis < names.Length; axis++)
        {
            if (monomial[axis] > 0)
            {
                factors.Add(monomial[axis] == 1 ? names[axis] : Invariant($"{names[axis]}^{monomial[axis]}"));
            }
        }

        return string.Join('*', factors);
    }

    /// <summary>The shortest text whose value is within an allowance of a number.</summary>
    private static string Number(double value, double allowance)
    {
        for (int digits = FewestDigits; digits <= SafeDigits; digits++)
        {
            string text = value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture);
            double rounded = double.Parse(text, CultureInfo.InvariantCulture);
            if (Math.Abs(rounded - value) <= allowance + (RoundingLevel.Epsilon * value))
            {
                return rounded.ToString(CultureInfo.InvariantCulture);
            }
        }

        return value.ToString(CultureInfo.InvariantCulture);
    }
}
