using Mvga.Bases.Tiles;

namespace Mvga.Stages.Orthogonalize;

/// <summary>Lists the plans worth trying. It looks at sizes alone, so every machine tries the same ones.</summary>
internal static class Planning
{
    /// <summary>In one variable, extended precision costs little up to this many entries of the stack.</summary>
    private const double CheapEntries = 1e6;

    /// <summary>
    /// Up to this degree, two levels are most of the basis, and the three-term recurrence saves nothing.
    /// </summary>
    private const int LowDegree = 6;

    /// <summary>
    /// Up to these degrees products are usually well conditioned: in four variables or more, and in three.
    /// </summary>
    private const int ProductDegree = 8;
    private const int ProductDegreeIn3D = 14;

    /// <summary>From this size on, members built for values save more than their two Gram matrices cost.</summary>
    private const int LargeBasis = 300;

    /// <summary>The plans, from the cheapest to the most accurate.</summary>
    /// <param name="recurrence">The terms.</param>
    /// <param name="layout">The rows.</param>
    /// <param name="options">The user's choices.</param>
    /// <param name="use">What the basis will serve.</param>
    public static List<Plan> For(Recurrence recurrence, RowLayout layout, FitOptions options, BasisUse use)
    {
        if (options.Orthogonalizer == Orthogonalizer.Reference || recurrence.HasOwnAxes)
        {
            return [new Plan(Algorithm.Reference)];
        }

        bool mayExtend = options.Precision != Precision.Standard;
        double entries = (double)Math.Max(layout.StackRows, use.RowsInAll) * recurrence.Size;
        bool isCheap = recurrence.Dimension == 1 && entries <= CheapEntries;
        bool startsExtended = options.Precision == Precision.Extended || (mayExtend && isCheap);
        if (!recurrence.IsArnoldi)
        {
            return
            [
                new Plan(Algorithm.Products) { IsExtended = startsExtended },
                new Plan(Algorithm.MixedProducts) { IsExtended = mayExtend },
            ];
        }

        var arnoldi = new Plan(Algorithm.BlockedArnoldi);
        List<Plan> plans = startsExtended ? [] : [.. Shortcuts(recurrence, layout, use), arnoldi];
        if (mayExtend)
        {
            plans.Add(arnoldi with { IsExtended = true });
        }

        return plans;
    }

    /// <summary>The plan for rows of very uneven size, given a basis of the same rows made even.</summary>
    public static Plan ForUnevenRows(Recurrence recurrence, Orthogonalization even) =>
        new(recurrence.IsArnoldi ? Algorithm.BlockedArnoldi : Algorithm.MixedProducts)
        {
            IsExtended = true,
            RankFrom = even,
        };

    private static IEnumerable<Plan> Shortcuts(Recurrence recurrence, RowLayout layout, BasisUse use)
    {
        if (SuitsProducts(recurrence, layout))
        {
            yield return new Plan(Algorithm.Products);
        }

        var arnoldi = new Plan(Algorithm.BlockedArnoldi);
        bool canSample = StandInRows.IsWorthSampling(layout, recurrence.Size);
        bool hasEnoughNodes = layout.NodeCount >= 2 * recurrence.Size;
        if (use.IsForSolves && layout.HasDerivatives && recurrence.Size >= LargeBasis && hasEnoughNodes)
        {
            yield return arnoldi with
            {
                UsesValues = true,
                UsesThreeTerms = true,
                UsesSample = canSample,
            };
        }

        bool hasThreeTerms = !layout.HasDerivatives && recurrence.Space.Degree > LowDegree;
        if (canSample)
        {
            yield return arnoldi with
            {
                UsesSample = true,
                UsesThreeTerms = hasThreeTerms,
            };
        }

        if (hasThreeTerms)
        {
            yield return arnoldi with
            {
                UsesThreeTerms = true,
            };
        }
    }

    /// <summary>In many variables a level has many candidates for each member, and the degree is low.</summary>
    private static bool SuitsProducts(Recurrence recurrence, RowLayout layout)
    {
        int degree = recurrence.Space.Degree;
        if (!recurrence.IsTotalDegree || recurrence.Dimension < 3)
        {
            return false;
        }

        if (recurrence.Dimension > 3)
        {
            return degree <= ProductDegree;
        }

        // Values alone have their three-term recurrence, and higher derivatives spoil the conditioning.
        int order = layout.Groups.Max(group => group.Jet.Derivatives[^1].Order);
        return order == 1 && degree <= ProductDegreeIn3D;
    }
}
