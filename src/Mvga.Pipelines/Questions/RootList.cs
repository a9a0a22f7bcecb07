using System.Collections;
using System.Collections.Immutable;
using System.Globalization;
using Mvga.Questions;

namespace Mvga;

/// <summary>The points at which a curve takes a level, in ascending order. A multiple root is listed once.</summary>
public sealed class RootList : IReadOnlyList<double>
{
    private readonly double[] _roots;

    internal RootList(double[] roots, bool isEverywhere, IEnumerable<FitWarning> warnings)
    {
        _roots = roots;
        IsEverywhere = isEverywhere;
        Warnings = [.. warnings];
    }

    /// <summary>The number of roots.</summary>
    public int Count => _roots.Length;

    /// <summary>
    /// Whether the curve equals the level all over the interval. The list is then empty, and has a warning.
    /// </summary>
    public bool IsEverywhere { get; }

    /// <summary>
    /// Those of the fit; then a root or an interval that the data does not support, or a stretch that is level.
    /// </summary>
    public ImmutableArray<FitWarning> Warnings { get; }

    /// <summary>A root, counted from the lowest.</summary>
    public double this[int index]
    {
        get
        {
            Require.Index(index, Count, "root");
            return _roots[index];
        }
    }

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => ((IEnumerable<double>)_roots).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The roots and the warnings.</summary>
    public override string ToString()
    {
        string roots = string.Join(", ", _roots.Select(root => root.ToString("G10", CultureInfo.InvariantCulture)));
        return AnswerWarnings.Describe($"{(IsEverywhere ? "every point" : $"[{roots}]")}", Warnings);
    }
}
