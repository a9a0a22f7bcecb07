using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>A generous estimate of the error of a fit at a point, from the terms that it leaves out.</summary>
/// <remarks>
/// The coefficient of the next orthonormal member is at most the norm of the residuals. But if the nodes cannot see
/// that member, as when each level of a grid is interpolated, the residuals are blind. Then only a small tail shows
/// that the series has converged.
/// </remarks>
/// <param name="solution">The fit.</param>
/// <param name="cloud">Its nodes.</param>
/// <param name="typicalMiss">The root mean square of its residuals at those, without their weights.</param>
internal sealed class ErrorBound(Solution solution, NodeCloud cloud, double typicalMiss)
{
    /// <summary>The terms that a converging series leaves out add up to less than this many times its last.</summary>
    private const double SeriesMargin = 10;

    /// <summary>Where rounding has grown most, the last terms are nearly all of it.</summary>
    private const double RoundingMargin = 1.5;

    /// <summary>In a gap, the next member can exceed the deviation by this many times the amplification.</summary>
    private const double GapMargin = 100;

    /// <summary>With this many nodes for each member, and two more, the residuals can show further terms.</summary>
    private const double NodesPerMember = 1.5;

    /// <summary>An axis needs this many more levels than its degree for the next two degrees to show.</summary>
    private const int SpareLevels = 3;

    /// <summary>
    /// Levels are counted along the axes. A slanted grid would pass, but seldom has as few lines as this degree.
    /// </summary>
    private const int LowDegree = 3;

    private bool? _hasLevelsToSpare;

    private Model Model => solution.Model;

    private bool HasNodesToSpare => cloud.CountInAll >= (NodesPerMember * Model.Rank) + 2;

    private bool HasLevelsToSpare => _hasLevelsToSpare ??= CountLevelsToSpare();

    /// <summary>Whether the last members end the series in every direction.</summary>
    /// <remarks>They do not if one variable stops at a lower power than the others.</remarks>
    public static bool IsTailTelling(Model model) =>
        model.Space.Dimension == 1 || (model.Space.IsTotalDegree && model.Family.Size == model.Space.Size);

    /// <param name="reading">The fit at the point.</param>
    /// <param name="isInRange">Whether its value is about within the range of the data.</param>
    public double At(Reading reading, bool isInRange)
    {
        double nextTerm = NextTermAt(reading, isInRange);
        double byTail = IsTailTelling(Model)
            ? SeriesMargin * Math.Max(nextTerm, reading.Tail)
            : double.PositiveInfinity;
        if (!HasNodesToSpare)
        {
            return byTail;
        }

        // A tame value that is held as firmly as at a node lies in no gap where a member could hide.
        if (isInRange && reading.Amplification <= 1)
        {
            return SeriesMargin * nextTerm;
        }

        // An amplification below 1 shows only that some light node is held more loosely still.
        double byResiduals = GapMargin * Math.Max(reading.Amplification, 1) * nextTerm;
        if (byResiduals >= byTail)
        {
            return byTail;
        }

        return HasLevelsToSpare ? byResiduals : byTail;
    }

    /// <summary>The same for a fit whose residuals are rounding.</summary>
    /// <remarks>
    /// The last terms of a series that has converged are rounding too, and show how far it has grown.
    /// </remarks>
    public double OfRoundingAt(Reading reading)
    {
        // An interpolant has no residuals to confirm that its series has converged.
        double margin = solution.DegreesOfFreedom > 0 ? RoundingMargin : SeriesMargin;
        double byTail = IsTailTelling(Model) ? margin * reading.Tail : double.PositiveInfinity;
        double bound = Math.Min(byTail, At(reading, isInRange: false));
        return HasNodesToSpare && HasLevelsToSpare ? Math.Min(bound, AfterEndOfSeries(reading)) : bound;
    }

    /// <summary>The bound for the exact degree of a polynomial, whose last terms are large and are no error.</summary>
    private double AfterEndOfSeries(Reading reading)
    {
        // In a gap the members grow geometrically, and symmetric data shows only in every other one.
        double growthOverTwoDegrees = Math.Pow(Math.Max(reading.Amplification, 1), 2.0 / Model.Space.Degree);
        return GapMargin * growthOverTwoDegrees * NextTermAt(reading, isInRange: false);
    }

    /// <summary>The most that the residuals allow of a member as large as those of the fit.</summary>
    private double NextTermAt(Reading reading, bool isInRange)
    {
        double byWeighted = Model.Scale * solution.ResidualNorm * reading.Deviation;

        // A few heavy rows can be interpolated, and then only the light ones show what is left out.
        return isInRange ? byWeighted : Math.Max(byWeighted, typicalMiss * reading.Amplification);
    }

    private bool CountLevelsToSpare()
    {
        PolynomialSpace space = Model.Space;
        IEnumerable<int> axes = Enumerable.Range(0, space.Dimension);
        return (space.Dimension == 1 || space.Degree <= LowDegree)
            && axes.All(axis => cloud.Levels(axis) >= space.DegreeOf(axis) + SpareLevels);
    }
}
