using Mvga.Expansions;

namespace Mvga.Questions.Extremes;

/// <summary>What is minimized: the fit, or for a maximum its negative.</summary>
internal sealed record Objective(Approximant Fit, int Sign)
{
    /// <summary>A quicker form of the same polynomial, sign included, for work on one point at a time.</summary>
    public PowerSeries? StandIn { get; init; }

    public bool IsPolynomial => Fit.IsPolynomial;

    public double[] Values(Nodes points) => Array.ConvertAll(Fit.Evaluate(points), value => Sign * value);

    public Candidate At(double[] point) => new(point, StandIn?.Value(point) ?? Sign * Fit.EvaluateAt(point));

    public double[] Gradient(double[] point)
    {
        double[] derivatives = new double[point.Length + 1];
        if (StandIn is not null)
        {
            StandIn.Gradient(point, derivatives.AsSpan(1));
            return derivatives[1..];
        }

        Fit.EvaluateAt(point, 1, derivatives);
        return Array.ConvertAll(derivatives[1..], slope => Sign * slope);
    }

    /// <summary>The ends and the turning points of a path, whose parameter runs over a cell of one dimension.</summary>
    /// <param name="path">The point at a parameter.</param>
    /// <param name="range">The parameters.</param>
    /// <param name="degree">The degree of a polynomial along the path, or any large number.</param>
    public IEnumerable<Candidate> Along(Func<double, double[]> path, Cell range, int degree)
    {
        double[] OnPath(Nodes parameters)
        {
            double[][] points = Array.ConvertAll(parameters.Columns[0], t => path(t));
            return StandIn is null
                ? Values(Nodes.Of(Fit.Space.Dimension, points))
                : Array.ConvertAll(points, point => StandIn.Value(point));
        }

        double[] turns = TurningPoints.Of(OnPath, range, IsPolynomial ? degree : int.MaxValue, Fit.Model.Peak);
        return turns.Zip(OnPath(new Nodes([turns])), (t, value) => new Candidate(path(t), value));
    }
}
