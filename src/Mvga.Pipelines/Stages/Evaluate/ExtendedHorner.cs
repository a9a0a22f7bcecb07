using System.Runtime.CompilerServices;
using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Stages.Evaluate;

/// <summary>A curve in extended precision, as powers of the distance from the middle of its nodes.</summary>
/// <remarks>
/// Horner's rule to 32 digits costs one step for each degree, where the recurrence costs one for each pair of degrees.
/// While the terms cancel no more than eight digits, both round to the same double.
/// </remarks>
internal sealed class ExtendedHorner
{
    /// <summary>Up to this degree, the coefficients of the powers keep 24 of their 32 digits.</summary>
    private const int HighestDegree = 20;

    /// <summary>A value must be at least this fraction of the sum of the sizes of its terms.</summary>
    private const double LeastShare = 1e-8;

    /// <summary>Binary exponents within this leave room for the low parts of all products.</summary>
    private const int SafeExponent = 300;

    private readonly double _center;
    private readonly double _scale;

    /// <summary>From the highest power down.</summary>
    private readonly (double High, double Low)[] _coefficients;

    /// <summary>The size of the polynomial at the nodes, in units of the scale.</summary>
    private readonly double _peak;

    private ExtendedHorner(Model model, double center)
    {
        using Scratch.Scope scope = Scratch.Open();
        int degree = model.Space.Degree;
        var jet = Jet.Covering(1, [MultiIndex.Of(degree)]);
        Block taylor = Stacks.Combine(model.Family.StackAt(Block.ColumnOf([center]), jet), model.Coefficients);
        _center = center;
        _scale = model.Scale;
        _peak = model.Peak / model.Scale;
        _coefficients = [.. Enumerable.Range(0, degree + 1).Reverse().Select(k => (taylor[k, 0], taylor.Low[k, 0]))];
    }

    /// <summary>The series of a model, or null if it has none that is safe.</summary>
    public static ExtendedHorner? Of(Model model)
    {
        int degree = model.Space.Degree;
        if (model.Family is not { Dimension: 1, IsExtended: true, IsPolynomial: true } || degree > HighestDegree)
        {
            return null;
        }

        Box box = model.Support.Box;
        double powerExponent = degree * Math.Abs(Math.Log2(box.Length(0)));
        bool isInRange = powerExponent + Math.Abs(Math.Log2(model.Family.Magnitude)) < SafeExponent;
        return isInRange ? new ExtendedHorner(model, (box.Low[0] / 2) + (box.High[0] / 2)) : null;
    }

    /// <summary>
    /// Compensated Horner. False where too many digits cancel, as next to a root, or if x is not finite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryEvaluate(double x, out double value)
    {
        double t = x - _center;
        double tLow = SumError(x, -_center, t);
        (double sum, double error) = _coefficients[0];
        double sizes = Math.Abs(sum);
        foreach ((double high, double low) in _coefficients.AsSpan(1))
        {
            double product = sum * t;
            double next = product + high;
            double lost = Arithmetic.ProductError(sum, t, product) + SumError(product, high, next);
            error = Arithmetic.MultiplyAdd(error, t, Arithmetic.MultiplyAdd(sum, tLow, low) + lost);
            sizes = Arithmetic.MultiplyAdd(sizes, Math.Abs(t), Math.Abs(high));
            sum = next;
        }

        double rounded = sum + error;
        value = _scale * rounded;
        return Math.Abs(rounded) > LeastShare * (sizes + _peak) && double.IsFinite(t);
    }

    /// <summary>Knuth's two-sum: what rounding took from the sum of two numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumError(double left, double right, double sum)
    {
        double rightPart = sum - left;
        return left - (sum - rightPart) + (right - rightPart);
    }
}
