using MathNet.Numerics.Statistics;
using Mvga.Outlines;

namespace Mvga.Pdes.Features;

/// <summary>Finds where a highest derivative drops out of an equation, as on an axis or at the tip of a fin.</summary>
/// <remarks>Each term is held against its own size inside, so the units of the axes play no part.</remarks>
internal sealed class Degeneracy
{
    /// <summary>A coefficient vanishes where it is below this share of its median.</summary>
    private const double Vanishing = 1e-3;

    /// <summary>
    /// If the equation was divided by that coefficient, the term's share of the operator falls to this of its median.
    /// </summary>
    private const double Outgrown = 1e-6;

    private const int PointsInside = 64;

    /// <summary>A line is searched for a change of sign in this many steps.</summary>
    private const int Steps = 256;

    private readonly Operator _operator;
    private readonly Shape _shape;
    private readonly double[] _lengths;

    /// <summary>The highest derivatives along single axes; none if the coefficients are constant.</summary>
    private readonly Typical[] _principal = [];

    /// <param name="op">The operator of the equation.</param>
    /// <param name="shape">Its domain.</param>
    /// <param name="equation">Its scan.</param>
    /// <param name="lengths">See <see cref="PdeFeatures.Lengths"/>.</param>
    public Degeneracy(Operator op, Shape shape, EquationScan equation, double[] lengths)
    {
        _operator = op;
        _shape = shape;
        _lengths = lengths;
        if (equation.HasConstantCoefficients || equation.Order == 0)
        {
            return;
        }

        double[][] inside = Filling.Of(shape, PointsInside, new Halton(shape.Dimension, seed: 3));
        BoundTerm[] terms = op.Bind(Nodes.Of(shape.Dimension, inside));
        IEnumerable<int> nodes = Enumerable.Range(0, inside.Length);
        Typical TypicalOf(BoundTerm term) =>
            new(
                term.Derivative,
                nodes.Select(node => Math.Abs(term.At(node))).Median(),
                nodes.Select(node => ShareOf(term, terms, node)).Median()
            );
        _principal = [.. terms.Where(term => term.Derivative.ToArray().Max() == equation.Order).Select(TypicalOf)];
        TurningPoints = shape.Dimension == 1 ? FindTurningPoints() : [];
    }

    /// <summary>On a line, the points inside at which the leading coefficient changes sign.</summary>
    public double[] TurningPoints { get; } = [];

    /// <summary>Those of some points of the boundary at which the equation degenerates.</summary>
    public BoundaryPoint[] Among(BoundaryPoint[] boundary)
    {
        if (_principal.Length == 0 || boundary.Length == 0)
        {
            return [];
        }

        BoundTerm[] terms = _operator.Bind(JustInside(boundary));
        bool DropsOut(Typical typical, int node)
        {
            BoundTerm term = Array.Find(terms, bound => bound.Derivative == typical.Derivative);
            return Math.Abs(term.At(node)) < Vanishing * typical.Coefficient
                || ShareOf(term, terms, node) < Outgrown * typical.Share;
        }

        return [.. boundary.Where((_, node) => _principal.Any(typical => DropsOut(typical, node)))];
    }

    /// <summary>Points just inside the boundary, where every coefficient has a value.</summary>
    public Nodes JustInside(BoundaryPoint[] boundary) =>
        Nodes.Of(_shape.Dimension, boundary.Select(point => Rim.JustInside(_shape, point.Surface)));

    private double ShareOf(BoundTerm term, BoundTerm[] all, int node) =>
        OperatorSize.Of([term], node, _lengths) / OperatorSize.Of(all, node, _lengths);

    private double[] FindTurningPoints()
    {
        double PlaceOf(double t) => _shape.Chart.Apply([(1 - (1.0 / Steps)) * ((2 * t) - 1)])[0];
        double LeadingAt(double x) =>
            _shape.Contains([x]) ? _operator.Bind(Nodes.FromColumns([x]))[^1].At(0) : double.NaN;

        // A place just beside the change, since a source may have no value at the very point.
        double step = Rim.Depth * _lengths[0];
        bool Vanishes(double x) => Math.Abs(LeadingAt(x)) < Vanishing * _principal[0].Coefficient;
        IEnumerable<double> changes = Bisection.Changes(Steps - 1, t => LeadingAt(PlaceOf(t) + step) > 0);
        return [.. changes.Select(t => PlaceOf(t) + (2 * step)).Where(Vanishes)];
    }

    /// <summary>
    /// The medians, over the domain, of a term's coefficient and of its share of the operator's size.
    /// </summary>
    private sealed record Typical(MultiIndex Derivative, double Coefficient, double Share);
}
