namespace Mvga.Selection;

/// <summary>Ranks the degrees by how well they predict the nodes that are left out.</summary>
internal sealed class DegreeRanking
{
    /// <summary>
    /// A higher degree must lower the deviance by this much, which one needless term does one time in twenty.
    /// </summary>
    public const double Evidence = 2;

    /// <summary>It needs this much more if it has terms that no left-out node can test.</summary>
    private const double EvidenceForUntested = 6;

    /// <summary>A degree that the nodes do not determine must predict them this many times better.</summary>
    private const double WorthAmbiguity = 3;

    private readonly Problem _problem;
    private readonly NestedFits _fits;
    private readonly PredictionSums[] _sums;
    private readonly FactorLevels _levels;

    /// <summary>For each degree; lower is better, and infinite rules it out.</summary>
    private readonly double[] _scores;

    public DegreeRanking(Problem problem, NestedFits fits, PredictionSums[] sums)
    {
        _problem = problem;
        _fits = fits;
        _sums = sums;
        _levels = new FactorLevels(problem);
        _scores = [.. Enumerable.Range(0, fits.Count).Select(ScoreOf)];
    }

    /// <summary>The typical error at a left-out node, in the user's units.</summary>
    public double ErrorOf(int degree) =>
        degree < _fits.Count && _fits.MeetsConstraints[degree]
            ? _fits.Scale * _sums[degree].Error
            : double.PositiveInfinity;

    /// <summary>The terms of a deficient degree that the levels of the factors determine, or null.</summary>
    public PolynomialSpace? WithinLevels(int degree) =>
        _fits.IsDeficient(degree) ? _levels.SpaceWithin(degree, _fits.Sizes[degree]) : null;

    /// <summary>Goes up through the degrees, and moves to each that is clearly better. Null if none is left.</summary>
    public int? Best(Func<int, bool> isAllowed)
    {
        int? best = null;
        foreach (int degree in Enumerable.Range(0, _scores.Length).Where(isAllowed))
        {
            double margin = Evidence + (_sums[degree].SaturatedNodes > 0 ? EvidenceForUntested : 0);
            double toBeat = best is { } known ? _scores[known] - margin : double.PositiveInfinity;
            if (_scores[degree] < toBeat)
            {
                best = degree;
            }
        }

        return best;
    }

    /// <summary>The higher degrees, up to a limit, that lower the deviance of a degree by some evidence.</summary>
    public IEnumerable<int> BetterThan(int degree, int limit, double evidence) =>
        Enumerable
            .Range(degree + 1, Math.Max(limit - degree, 0))
            .Where(higher => _scores[higher] < _scores[degree] - evidence);

    private double ScoreOf(int degree)
    {
        if (!double.IsFinite(ErrorOf(degree)) || IsUnseen(degree))
        {
            return double.PositiveInfinity;
        }

        if (!_fits.IsDeficient(degree))
        {
            return _sums[degree].Deviance();
        }

        // Any other deficient fit is arbitrary away from the nodes, and must make up for that at them.
        double handicap = WithinLevels(degree) is null ? _sums[degree].DevianceOfFactor(WorthAmbiguity) : 0;
        return _sums[degree].Deviance() + EvidenceForUntested + handicap;
    }

    /// <summary>Whether no measured row depends on a fit of this degree, as slopes do not on a constant.</summary>
    private bool IsUnseen(int degree) =>
        degree + 1 < _fits.Count
        && _problem
            .Conditions.Where(condition => !condition.IsExact)
            .All(condition => condition.Rows.Terms.All(term => term.Derivative.Order > degree));
}
