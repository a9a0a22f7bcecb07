using System.Runtime.CompilerServices;
using Mvga.Compiling;

namespace Mvga;

/// <summary>
/// A fit as short polynomials on patches of a domain. Get one from <see cref="FitCompilation.Compile"/>.
/// </summary>
/// <remarks>
/// Immutable and safe to share between threads. Outside the domain, and very near a singular corner, it calls the fit.
/// The tolerance holds for values. Gradients are those of the patches, and have two or three digits fewer.
/// </remarks>
public sealed class CompiledFit
{
    private readonly Approximant _fit;
    private readonly Patchwork _patchwork;
    private readonly Patch?[] _patches;
    private readonly int _dimension;

    /// <summary>
    /// The patch of a curve that needs only one, with its ends. Finding it would cost more than using it.
    /// </summary>
    private readonly CurvePatch? _curve;
    private readonly double _low;
    private readonly double _high;

    internal CompiledFit(Approximant fit, Domain domain, double tolerance, Patchwork patchwork)
    {
        Domain = domain;
        Tolerance = tolerance;
        _fit = fit;
        _patchwork = patchwork;
        _patches = patchwork.Patches;
        _dimension = domain.Dimension;
        _curve = patchwork.IsOnePatch ? _patches[^1] as CurvePatch : null;
        _low = patchwork.Bounds.Low[0];
        _high = patchwork.Bounds.High[0];
    }

    /// <summary>Where it is quick.</summary>
    public Domain Domain { get; }

    /// <summary>The most by which a value differs from the fit's.</summary>
    public double Tolerance { get; }

    /// <summary>The value of a curve. It allocates nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EvaluateAt(double x) => _curve is not null && x >= _low && x <= _high ? _curve.Value(x) : Search(x);

    /// <summary>The value of a surface. It allocates nothing.</summary>
    public double EvaluateAt(double x, double y) => EvaluateAt([x, y]);

    /// <summary>The value in three variables. It allocates nothing.</summary>
    public double EvaluateAt(double x, double y, double z) => EvaluateAt([x, y, z]);

    /// <summary>The value at one point, given as an array or, from F#, coordinate by coordinate.</summary>
    public double EvaluateAt(params double[] point)
    {
        ArgumentNullException.ThrowIfNull(point);
        return EvaluateAt(new ReadOnlySpan<double>(point));
    }

    /// <summary>The value at one point. It allocates nothing.</summary>
    public double EvaluateAt(params ReadOnlySpan<double> point) =>
        PatchAt(point) is { } patch ? patch.Value(point) : _fit.EvaluateAt(point);

    /// <summary>Writes the gradient at one point, and returns the value there. It allocates nothing.</summary>
    /// <param name="point">One coordinate for each axis.</param>
    /// <param name="gradient">One place for each axis.</param>
    public double EvaluateGradientAt(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Patch? patch = PatchAt(point);
        if (gradient.Length != _dimension)
        {
            throw new ArgumentException(
                $"There are {gradient.Length} places for a gradient in dimension {_dimension}."
            );
        }

        return patch?.Gradient(point, gradient) ?? GradientOfFit(point, gradient);
    }

    /// <summary>The value at each point, on the calling thread.</summary>
    public double[] Evaluate(Nodes points)
    {
        Require.SameDimension(points.Dimension, _dimension);
        double[] values = new double[points.Count];
        if (_curve is not null && IsBetweenEnds(points.Columns[0]))
        {
            _curve.Values(points.Columns[0], values);
            return values;
        }

        int[][] groups = _patchwork.Group(points);
        for (int index = 0; index < groups.Length; index++)
        {
            _patches[index]?.Values(points.Columns, groups[index], values);
        }

        int[] rest = groups[Patchwork.None];
        if (rest.Length > 0)
        {
            Scatter(_fit.Evaluate(points.Subset(rest)), rest, values);
        }

        return values;
    }

    /// <summary>The value and the first derivatives at each point, on the calling thread.</summary>
    public DerivativeStack EvaluateGradients(Nodes points)
    {
        Require.SameDimension(points.Dimension, _dimension);
        MultiIndex[] derivatives = DerivativeStack.DerivativesUpTo(_dimension, 1, points.Count);
        double[][] layers = Array.ConvertAll(derivatives, _ => new double[points.Count]);
        int[][] groups = _patchwork.Group(points);
        for (int index = 0; index < groups.Length; index++)
        {
            _patches[index]?.Gradients(points.Columns, groups[index], layers);
        }

        int[] rest = groups[Patchwork.None];
        if (rest.Length > 0)
        {
            DerivativeStack fromFit = _fit.EvaluateDerivatives(points.Subset(rest), 1);
            for (int layer = 0; layer < layers.Length; layer++)
            {
                Scatter(fromFit[derivatives[layer]], rest, layers[layer]);
            }
        }

        return new DerivativeStack(points, derivatives, layers);
    }

    /// <summary>
    /// The source of one C99 function that needs no header or library, such as <c>double name(double x, double y)</c>.
    /// It has no fit to fall back on, and returns NaN instead.
    /// </summary>
    /// <param name="name">The name of the function.</param>
    /// <param name="inputNames">A name for each input, or none for x0, x1 and so on.</param>
    /// <exception cref="ArgumentException">A name is repeated, is no identifier of C, or is reserved there.</exception>
    public string ToC(string name, params string[] inputNames)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(inputNames);
        string[] inputs = CNames.Checked(name, [.. inputNames], _dimension);
        return new CFunction(_patchwork, Tolerance, _fit.Scales, _fit.Unscaled.IsPolynomial).Write(name, inputs);
    }

    /// <summary>The domain, the tolerance and the size.</summary>
    public override string ToString()
    {
        int count = _patches.Length - 1;
        int terms = _patches.Sum(patch => patch?.Series.Terms.Length ?? 0);
        string patches = count == 1 ? "patch" : "patches";
        return FormattableString.Invariant($"fit on {Domain} to {Tolerance:G3}: {count} {patches}, {terms} terms");
    }

    private static void Scatter(double[] source, int[] rows, double[] target)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            target[rows[i]] = source[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Patch? PatchAt(ReadOnlySpan<double> point)
    {
        if (point.Length != _dimension)
        {
            Require.SameDimension(point.Length, _dimension);
        }

        return _patches[_patchwork.Find(point)];
    }

    /// <summary>Kept out of line, so that the caller's loop holds Horner's rule alone.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Search(double x) => EvaluateAt([x]);

    private double GradientOfFit(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Span<double> derivatives = stackalloc double[_dimension + 1];
        _fit.EvaluateAt(point, 1, derivatives);
        derivatives[1..].CopyTo(gradient);
        return derivatives[0];
    }

    private bool IsBetweenEnds(double[] coordinates)
    {
        foreach (double x in coordinates)
        {
            if (x < _low || x > _high)
            {
                return false;
            }
        }

        return true;
    }
}
