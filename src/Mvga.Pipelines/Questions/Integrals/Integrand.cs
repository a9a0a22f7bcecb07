using System.Numerics;
using Mvga.Bases;
using Mvga.Expansions;
using Mvga.Stages.Evaluate;

namespace Mvga.Questions.Integrals;

/// <summary>An operator applied to a fit, at points that may have normals.</summary>
internal sealed class Integrand
{
    /// <summary>The rounding of a fit's value, beside its largest, with a margin.</summary>
    private const double RoundingOfValues = 1e-14;

    /// <summary>What is no polynomial is first taken for one of so many more degrees, and refined from there.</summary>
    private const int ExtraDegrees = 12;

    /// <summary>Stands for the degree of a model with singular terms, about which its space says nothing.</summary>
    private const int SingularDegree = 16;

    private readonly Approximant _fit;
    private readonly Func<SurfacePoint[], Operator> _operatorAt;
    private readonly int _extraDegrees;
    private readonly double _rounding;

    /// <param name="fit">The fit.</param>
    /// <param name="operatorAt">The operator for some points.</param>
    /// <param name="sample">Points of the region, at which to examine the operator.</param>
    public Integrand(Approximant fit, Func<SurfacePoint[], Operator> operatorAt, SurfacePoint[] sample)
    {
        _fit = fit;
        _operatorAt = operatorAt;
        Nodes nodes = NodesOf(sample);
        BoundTerm[] terms = operatorAt(sample).Bind(nodes);
        bool varies = Array.Exists(terms, term => term.PerNode is not null);
        _extraDegrees = varies || !IsOfPolynomial ? ExtraDegrees : 0;

        double LargestCoefficient(BoundTerm term) => Enumerable.Range(0, nodes.Count).Max(i => Math.Abs(term.At(i)));

        // On a logarithmic scale each value is rounded beside its own size.
        double size = Scales.Value.IsLog ? fit.Evaluate(nodes).Min(Math.Abs) : fit.Model.Peak;
        _rounding = RoundingOfValues * size * terms.Sum(term => LargestCoefficient(term) * Growth(term.Derivative));
    }

    /// <summary>Whether the fit is a polynomial. The operator's coefficients may still be anything.</summary>
    public bool IsOfPolynomial => _fit.IsPolynomial;

    public Scales Scales => _fit.Scales;

    public double[] Breaks => _fit.Breaks;

    public IEnumerable<Complex> Corners => SingularCorners.Of(_fit.Model.Family);

    public PolynomialSpace Space => _fit.Space;

    /// <summary>The total degree for which to choose a rule.</summary>
    public int Degree => Raised(Space.Degree);

    public int DegreeOf(int axis) => Raised(Space.DegreeOf(axis));

    public double[] At(SurfacePoint[] points) =>
        points.Length == 0 ? [] : _fit.Evaluate(_operatorAt(points), NodesOf(points));

    /// <summary>The error that rounding may cause in the integral over a region of some measure.</summary>
    public double RoundingOver(double measure) => _rounding * measure;

    /// <summary>The sum of a rule, whose points have their weights as their measures.</summary>
    public Estimate Apply(IEnumerable<SurfacePoint> rule)
    {
        const int Batch = 16_384;

        List<Estimate> sums = [];
        foreach (SurfacePoint[] points in rule.Chunk(Batch))
        {
            Estimate Term(SurfacePoint point, double value) =>
                new(point.Measure * value, 0, point.Measure * Math.Abs(value), RoundingOver(point.Measure));
            sums.Add(Estimate.Sum([.. points.Zip(At(points), Term)]));
        }

        return Estimate.Sum([.. sums]);
    }

    private int Raised(int degree) => (_fit.Unscaled.IsPolynomial ? degree : SingularDegree) + _extraDegrees;

    private Nodes NodesOf(SurfacePoint[] points) => Nodes.Of(Space.Dimension, points.Select(point => point.Point));

    /// <summary>
    /// About how much a derivative magnifies rounding: the degree over the extent of the data, for each order.
    /// </summary>
    private double Growth(MultiIndex derivative)
    {
        Box box = _fit.Model.Support.Box;
        double growth = 1;
        for (int axis = 0; axis < derivative.Dimension; axis++)
        {
            Scale scale = Scales.Inputs[axis];
            double length = box.Length(axis) * scale.Stretch(scale.Outward(box.High[axis]));
            growth *= Math.Pow((DegreeOf(axis) + 1) / length, derivative[axis]);
        }

        return growth;
    }
}
