using System.Collections.Immutable;
using Mvga.Questions;

namespace Mvga;

/// <summary>The least or the greatest value of a fit on a domain, and where it is taken.</summary>
public sealed class Extremum
{
    private readonly double[] _point;

    internal Extremum(double value, double[] point, double bound, IEnumerable<FitWarning> warnings)
    {
        Value = value;
        _point = [.. point];
        Bound = bound;
        Warnings = [.. warnings];
    }

    /// <summary>The value of the fit at <see cref="Point"/>.</summary>
    public double Value { get; }

    /// <summary>
    /// A point of the domain or its boundary, as a new array. Of several that are equally good, it is any one.
    /// </summary>
    public double[] Point => [.. _point];

    /// <summary>
    /// A value that the fit is proved, up to rounding, not to pass in the domain. Where it is close to
    /// <see cref="Value"/>, the extremum is certainly global. It is infinite where there can be no proof, as for
    /// a solution with singular terms.
    /// </summary>
    public double Bound { get; }

    /// <summary>
    /// Those of the fit; then a point or region that the data does not support, or a search that may have missed the
    /// best well.
    /// </summary>
    public ImmutableArray<FitWarning> Warnings { get; }

    /// <summary>The value, the point and the warnings.</summary>
    public override string ToString() => AnswerWarnings.Describe($"{Value:G10} at {Require.Point(_point)}", Warnings);
}
