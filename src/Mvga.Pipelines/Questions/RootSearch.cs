using Mvga.Expansions;
using static System.FormattableString;

namespace Mvga.Questions;

/// <summary>
/// Between two turning points a curve crosses a level at most once, and bisection finds where. A turning point or an
/// end that lies at the level, to rounding, is a root as well.
/// </summary>
internal sealed class RootSearch(Approximant fit, double level)
{
    private const double Epsilon = 2.2e-16;

    /// <summary>Turning points at the level, over more than this share of the interval, are no isolated root.</summary>
    private const double WideStretch = 1e-3;

    /// <summary>Enough for the last bit of any root that is not within 1e-20 of the interval's length from 0.</summary>
    private const int MostHalvings = 120;

    private readonly List<double> _roots = [];
    private readonly List<Bracket> _brackets = [];
    private readonly List<FitWarning> _warnings = [.. fit.Report.Warnings];

    /// <summary>The level on the model's scale. It is NaN, and never taken, if it has no logarithm.</summary>
    private readonly double _level = fit.Scales.Value.Inward(level);

    /// <summary>
    /// How far from the level rounding may leave a fit that should touch it. Rounding a node moves its value by the
    /// slope, which grows with the degree.
    /// </summary>
    private double Rounding => Epsilon * 4 * (4 + fit.Space.Degree) * Math.Max(fit.Model.Peak, Math.Abs(_level));

    public RootList In(Shape interval)
    {
        double[] turns = TurningPoints.Of(fit, Cell.Around(interval));
        double[] heights = [.. turns.Zip(Heights(turns), Settled)];
        bool isEverywhere = Array.TrueForAll(heights, IsLevel);
        if (isEverywhere)
        {
            Warn(
                Invariant(
                    $"The fit equals {level:G6} all over the interval, so every point is a root and none is listed."
                )
            );
        }
        else
        {
            Separate(turns, heights);
            Bisect();
        }

        double[][] points = [.. _roots.Order().Select(root => new[] { root })];
        _warnings.AddRange(
            AnswerWarnings.AboutAnswer(
                fit,
                "root",
                points,
                DomainSample.Inside(interval, fit.Scales, AnswerWarnings.SampleCount)
            )
        );
        return new RootList([.. points.Select(point => point[0])], isEverywhere, _warnings);
    }

    private double[] Heights(double[] points) =>
        Array.ConvertAll(fit.Unscaled.Evaluate(fit.Scales.Inward(new Nodes([points]))), value => value - _level);

    /// <summary>
    /// Pieces meet only to within the fit's error, so a smaller step must not pass for more crossings.
    /// </summary>
    private double Settled(double x, double height)
    {
        bool isAtBreak =
            Array.BinarySearch(fit.Breaks, x) >= 0 || Array.BinarySearch(fit.Breaks, Math.BitIncrement(x)) >= 0;
        return isAtBreak && Math.Abs(height) <= fit.Report.ErrorEstimate ? 0 : height;
    }

    private bool IsLevel(double height) => Math.Abs(height) <= Rounding;

    private void Warn(string message) => _warnings.Add(new FitWarning(WarningKind.Undetermined, message));

    /// <summary>
    /// Takes in turn each pair of points that are clear of the level, with those at the level between them.
    /// </summary>
    private void Separate(double[] turns, double[] heights)
    {
        int before = -1;
        for (int after = 0; after <= turns.Length; after++)
        {
            if (after < turns.Length && IsLevel(heights[after]))
            {
                continue;
            }

            double[] touching = turns[(before + 1)..after];
            if (before < 0 || after == turns.Length)
            {
                _roots.AddRange(before < 0 ? touching.Take(1) : touching.TakeLast(1));
            }
            else if (heights[before] < 0 != heights[after] < 0)
            {
                _brackets.Add(
                    heights[before] < 0 ? new(turns[before], turns[after]) : new(turns[after], turns[before])
                );
            }
            else if (touching.Length > 0)
            {
                _roots.Add((touching[0] / 2) + (touching[^1] / 2));
            }

            if (touching.Length > 0 && touching[^1] - touching[0] > WideStretch * (turns[^1] - turns[0]))
            {
                Warn(
                    Invariant($"From {touching[0]:G6} to {touching[^1]:G6} the fit equals {level:G6} to rounding. ")
                        + "One root is listed for that whole stretch."
                );
            }

            before = after;
        }
    }

    /// <summary>Halves all brackets together, so that the fit is evaluated in bulk.</summary>
    private void Bisect()
    {
        List<Bracket> open = _brackets;
        for (int halving = 1; open.Count > 0; halving++)
        {
            double[] heights = Heights([.. open.Select(bracket => bracket.Middle)]);
            List<Bracket> halves = [];
            foreach ((Bracket bracket, double height) in open.Zip(heights))
            {
                double middle = bracket.Middle;
                if (height == 0 || middle == bracket.Under || middle == bracket.Over || halving == MostHalvings)
                {
                    _roots.Add(middle);
                }
                else
                {
                    halves.Add(height < 0 ? bracket with { Under = middle } : bracket with { Over = middle });
                }
            }

            open = halves;
        }
    }

    /// <summary>A point at which the fit is under the level, and one at which it is over.</summary>
    private readonly record struct Bracket(double Under, double Over)
    {
        /// <summary>Halving would never land on 0 itself, where many a curve has a root.</summary>
        public double Middle => Math.Sign(Under) * Math.Sign(Over) < 0 ? 0 : (Under / 2) + (Over / 2);
    }
}
