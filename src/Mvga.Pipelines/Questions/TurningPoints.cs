using Mvga.Expansions;
using Mvga.Outlines;

namespace Mvga.Questions;

/// <summary>
/// Cuts an interval into stretches on which a function is monotone. Its extremes and roots follow from those.
/// </summary>
/// <remarks>
/// The interval is halved until a short Chebyshev series resolves the function on each piece. By Rolle's theorem the
/// sign changes of each derivative of that series separate those of the one below, so none can be missed.
/// </remarks>
internal static class TurningPoints
{
    /// <summary>The work on a piece grows as the cube of its degree.</summary>
    private const int PieceDegree = 32;

    /// <summary>A series this close to the function, beside its size, has resolved it.</summary>
    private const double Rounding = 1e-13;

    /// <summary>An error below this that halving no longer cuts by much is the function's own noise.</summary>
    private const double Noise = 1e-8;

    /// <summary>
    /// Values this many times the usual size hide, in their rounding, what happens at the usual size.
    /// </summary>
    private const double Huge = 100;

    /// <summary>Enough for the highest degree that a fit can have.</summary>
    private const int MostPieces = 16_384;

    /// <summary>
    /// The turning points of a curve, and both sides of each of its breaks. A change of scale keeps them, so they are
    /// those of the model.
    /// </summary>
    public static double[] Of(Approximant fit, Cell interval)
    {
        Approximant model = fit.Unscaled;
        int degree = model.IsPolynomial ? model.Space.Degree : int.MaxValue;
        DomainSample.FiniteValues(
            fit,
            new Nodes([
                [interval.Low[0], interval.High[0]],
            ])
        );
        IEnumerable<double> turns = interval
            .Inward(fit.Scales)
            .CutAt(fit.Breaks)
            .SelectMany(piece =>
                Of(points => DomainSample.FiniteValues(model, points), piece, degree, model.Model.Peak)
            );
        return [.. turns.Select(u => interval.PointAt([u], fit.Scales)[0]).Distinct().Order()];
    }

    /// <summary>
    /// Both ends and every point at which the slope changes sign, in order, among some harmless others.
    /// </summary>
    /// <param name="function">The values at nodes of one coordinate.</param>
    /// <param name="interval">A cell of one dimension.</param>
    /// <param name="degree">The degree if the function is a polynomial, and otherwise any large number.</param>
    /// <param name="size">The usual size of the function.</param>
    public static double[] Of(Func<Nodes, double[]> function, Cell interval, int degree, double size)
    {
        LowerSet terms = LowerSet.Tensor(Math.Min(degree, PieceDegree));
        SortedSet<double> points = [interval.Low[0], interval.High[0]];
        Queue<(Cell Cell, double ParentError)> open = new([(interval, double.PositiveInfinity)]);
        for (int pieces = 1; open.TryDequeue(out (Cell Cell, double ParentError) piece); pieces++)
        {
            Cell cell = piece.Cell;
            var expansion = Expansion.Of(function, terms, cell);
            double[] slope = Derivative(expansion.Series.Coefficients);
            bool isResolved = degree <= PieceDegree || IsResolved(expansion, piece.ParentError, size);
            bool isDone = isResolved && (Chebyshev.KeepsSign(slope) || !HidesDetail(expansion.Series, size));
            if (isDone || !cell.CanHalve(0) || IsTiny(cell, interval, isResolved) || pieces + open.Count >= MostPieces)
            {
                points.UnionWith(SignChanges(slope).Select(t => cell.At(0, t)));
                continue;
            }

            points.Add(cell.Center(0));
            Array.ForEach(cell.Halves(0), half => open.Enqueue((half, expansion.Error)));
        }

        return [.. points];
    }

    private static bool IsResolved(Expansion expansion, double parentError, double size)
    {
        double scale = Math.Max(size, Math.Abs(expansion.Series.Coefficients[0]) + expansion.Series.Swing());
        bool hasStalled = expansion.Error <= Noise * scale && expansion.Error >= parentError / 4;
        return expansion.Error <= Rounding * scale || hasStalled;
    }

    private static bool HidesDetail(Series series, double size) =>
        series.Swing() > Math.Max(Huge * size, Math.Abs(series.Coefficients[0]) / 2);

    /// <summary>Whether a piece is a mere point beside the interval, and so holds a jump or a singularity.</summary>
    private static bool IsTiny(Cell cell, Cell interval, bool isResolved) =>
        !isResolved && cell.HalfWidth(0) < Rounding * interval.HalfWidth(0);

    /// <summary>The derivative, scaled so that repeating this cannot overflow.</summary>
    private static double[] Derivative(double[] coefficients)
    {
        double largest = Math.Max(coefficients.Max(Math.Abs), double.Epsilon);
        double[] derivative = Array.ConvertAll(coefficients, coefficient => coefficient / largest);
        Chebyshev.Differentiate(derivative);
        return derivative.Length > 1 ? derivative[..^1] : derivative;
    }

    private static List<double> SignChanges(double[] coefficients)
    {
        List<double> changes = [];
        if (coefficients.Length == 1 || Chebyshev.KeepsSign(coefficients))
        {
            return changes;
        }

        bool IsNegative(double t) => Chebyshev.Sum(coefficients, t) < 0;
        double[] ends = [-1, .. SignChanges(Derivative(coefficients)), 1];
        for (int i = 1; i < ends.Length; i++)
        {
            if (IsNegative(ends[i - 1]) != IsNegative(ends[i]))
            {
                changes.Add(Bisection.Between(ends[i - 1], ends[i], IsNegative));
            }
        }

        return changes;
    }
}
