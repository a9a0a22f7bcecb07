using System.Collections.Immutable;
using Mvga.Questions;

namespace Mvga;

/// <summary>An integral of a fit, with an estimate of its error. It converts to its value.</summary>
public sealed class Integral : IFormattable
{
    internal Integral(double value, double errorEstimate, IEnumerable<FitWarning> warnings)
    {
        Value = value;
        ErrorEstimate = errorEstimate;
        Warnings = [.. warnings];
    }

    /// <summary>The integral.</summary>
    public double Value { get; }

    /// <summary>The absolute error of the quadrature. It leaves out the error of the fit itself.</summary>
    public double ErrorEstimate { get; }

    /// <summary>Those of the fit; then a missed tolerance, or a region that the data does not support.</summary>
    public ImmutableArray<FitWarning> Warnings { get; }

    /// <summary>The value alone.</summary>
    public static implicit operator double(Integral integral) =>
        integral?.Value ?? throw new ArgumentNullException(nameof(integral));

    /// <summary>The value, the error estimate and the warnings.</summary>
    public override string ToString() => AnswerWarnings.Describe($"{Value:G15} ± {ErrorEstimate:0e0}", Warnings);

    /// <summary>The value alone in a numeric format; with no format, the whole description.</summary>
    public string ToString(string? format, IFormatProvider? formatProvider) =>
        format is null ? ToString() : Value.ToString(format, formatProvider);
}
