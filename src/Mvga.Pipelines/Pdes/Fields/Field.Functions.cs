using Mvga.Pdes.Fields;

namespace Mvga;

// The usual functions, each with its derivative.
public abstract partial class Field
{
    /// <summary>The exponential at each point.</summary>
    public static Field Exp(Field field) => new Composed(Math.Exp, Exp, Given(field));

    /// <summary>The natural logarithm at each point.</summary>
    public static Field Log(Field field) => new Composed(Math.Log, x => 1 / x, Given(field));

    /// <summary>A power at each point.</summary>
    public static Field Pow(Field field, double exponent) =>
        exponent switch
        {
            0 => 1,
            1 => Given(field),
            _ => new Composed(x => Math.Pow(x, exponent), x => exponent * Pow(x, exponent - 1), Given(field)),
        };

    /// <summary>The square root at each point.</summary>
    public static Field Sqrt(Field field) => Pow(field, 0.5);

    /// <summary>The absolute value at each point.</summary>
    public static Field Abs(Field field) => new Composed(Math.Abs, Sign, Given(field));

    /// <summary>The sine at each point.</summary>
    public static Field Sin(Field field) => new Composed(Math.Sin, Cos, Given(field));

    /// <summary>The cosine at each point.</summary>
    public static Field Cos(Field field) => new Composed(Math.Cos, x => -Sin(x), Given(field));

    /// <summary>The tangent at each point.</summary>
    public static Field Tan(Field field) => new Composed(Math.Tan, x => Pow(Cos(x), -2), Given(field));

    /// <summary>The inverse sine at each point.</summary>
    public static Field Asin(Field field) => new Composed(Math.Asin, x => Pow(1 - (x * x), -0.5), Given(field));

    /// <summary>The inverse cosine at each point.</summary>
    public static Field Acos(Field field) => new Composed(Math.Acos, x => -Pow(1 - (x * x), -0.5), Given(field));

    /// <summary>The inverse tangent at each point.</summary>
    public static Field Atan(Field field) => new Composed(Math.Atan, x => 1 / (1 + (x * x)), Given(field));

    /// <summary>The hyperbolic sine at each point.</summary>
    public static Field Sinh(Field field) => new Composed(Math.Sinh, Cosh, Given(field));

    /// <summary>The hyperbolic cosine at each point.</summary>
    public static Field Cosh(Field field) => new Composed(Math.Cosh, Sinh, Given(field));

    /// <summary>The hyperbolic tangent at each point.</summary>
    public static Field Tanh(Field field) => new Composed(Math.Tanh, x => Pow(Cosh(x), -2), Given(field));

    private static Composed Sign(Field field) => new(x => Math.CopySign(1, x), _ => 0, field);
}
