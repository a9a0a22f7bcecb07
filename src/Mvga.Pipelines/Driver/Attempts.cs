using Mvga.Assessment;
using Mvga.Stages.Orthogonalize;

namespace Mvga.Driver;

/// <summary>The basis that one plan gave.</summary>
/// <param name="Orthogonal">The basis.</param>
/// <param name="Drift">Its rounding errors.</param>
/// <param name="IsFinal">Whether this basis is good for any data, or no later plan exists.</param>
internal sealed record Attempt(Orthogonalization Orthogonal, Drift Drift, bool IsFinal)
{
    public JudgedBasis Judged => new(Orthogonal, BasisQuality.Of(Orthogonal, Drift));
}

/// <summary>
/// Runs the orthogonalize stage under one plan after another, and passes on the bases that are sound.
/// </summary>
internal static class Attempts
{
    /// <summary>Arnoldi's members drift less than products cancel, so that shortcut may cost next to nothing.</summary>
    private const double TolerableProductDrift = 2e-12;

    /// <summary>Up to this drift, T suits the true polynomials too, so that a sharpened basis can keep it.</summary>
    private const double CurableDrift = 1e-6;

    /// <summary>
    /// The orthogonalize stage as users chain it. The members are kept at the nodes for later solves.
    /// </summary>
    public static OrthonormalBasis Orthogonalize(Recurrence recurrence, InnerProduct rows, FitOptions? options)
    {
        options ??= FitOptions.Default;
        JudgedBasis basis = Final(recurrence, rows, options, new BasisUse { IsForSolves = true });
        basis = basis with { Orthogonal = basis.Orthogonal with { Values = basis.Values.Stored(options.Workers) } };
        return new OrthonormalBasis(recurrence, rows, basis, options.MaxThreads);
    }

    /// <summary>The first basis that is good for any data.</summary>
    public static JudgedBasis Final(Recurrence recurrence, InnerProduct rows, FitOptions options, BasisUse use) =>
        Of(recurrence, rows, options, use).FirstOrDefault(attempt => attempt.IsFinal)?.Judged ?? throw Overflow();

    public static ArgumentException Overflow() =>
        new(
            "The basis overflows double precision on these nodes, weights and coefficients. "
                + "Rescale them, or lower the degree.",
            new OverflowException()
        );

    /// <summary>The bases in order of cost. Each is released when the next is asked for.</summary>
    public static IEnumerable<Attempt> Of(Recurrence recurrence, InnerProduct rows, FitOptions options, BasisUse use)
    {
        Require.That(
            recurrence.Dimension == rows.Dimension,
            $"The space has dimension {recurrence.Dimension}, but the nodes have dimension {rows.Dimension}."
        );
        var stage = new Orthogonalizing(recurrence, rows, options);
        List<Plan> plans = Planning.For(recurrence, stage.Layout, options, use);
        foreach ((int index, Plan plan) in plans.Index())
        {
            if (stage.Run(plan, use.Data) is not { } orthogonal)
            {
                continue;
            }

            if (DespiteUnevenRows(orthogonal, stage, recurrence, rows, options) is { } rebuilt)
            {
                yield return rebuilt;
                yield break;
            }

            var drift = Drift.Of(orthogonal, rows);
            if (IsSound(plan, orthogonal, drift))
            {
                // Under derivatives, Arnoldi's method on the rows themselves would drift more than members for values.
                bool isCurable = plan.UsesValues && drift.Size <= CurableDrift;
                bool isFinal = index == plans.Count - 1 || isCurable || drift.Size <= Drift.Harmless;
                bool canBeSharpened = isCurable && options.Precision == Precision.Automatic;
                yield return new Attempt(orthogonal with { CanBeSharpened = canBeSharpened }, drift, isFinal);
            }

            orthogonal.Values.Release();
        }
    }

    private static bool IsSound(Plan plan, Orthogonalization orthogonal, Drift drift) =>
        plan.Algorithm switch
        {
            Algorithm.Reference => true,
            Algorithm.Products => drift.Size <= TolerableProductDrift,
            _ => double.IsFinite(orthogonal.LossOfOrthogonality),
        };

    /// <summary>
    /// Takes the place of a basis whose lack of rank comes from weights or units alone; otherwise null.
    /// </summary>
    /// <remarks>
    /// What small rows see of a polynomial is lost beside what large ones see. So the rank is found on the same rows
    /// made even, and the basis is built again in extended precision, with that rank taken on trust.
    /// </remarks>
    private static Attempt? DespiteUnevenRows(
        Orthogonalization found,
        Orthogonalizing stage,
        Recurrence recurrence,
        InnerProduct rows,
        FitOptions options
    )
    {
        bool isNarrow = BasisQuality.RankMarginOf(found) is not null;
        bool isInDoubt = isNarrow || found.Basis.Rank < recurrence.Size;
        bool mayRebuild = options.Orthogonalizer == Orthogonalizer.Blocked && options.Precision != Precision.Standard;
        if (!isInDoubt || !mayRebuild || RowSizes.Evened(rows) is not { } evenRows)
        {
            return null;
        }

        if (Of(recurrence, evenRows, options, use: default).FirstOrDefault()?.Orthogonal is not { } even)
        {
            return null;
        }

        even.Values.Release();
        Plan plan = Planning.ForUnevenRows(recurrence, even);
        bool agrees = even.Basis.Rank == found.Basis.Rank && isNarrow == (BasisQuality.RankMarginOf(even) is not null);
        if (agrees || stage.Run(plan, data: null) is not { } rebuilt)
        {
            return null;
        }

        // Rows that differ by more than 32 digits can bear leave nothing but rounding, and the first basis stands.
        var drift = Drift.Of(rebuilt, rows);
        if (rebuilt.Basis.Rank != even.Basis.Rank || !(drift.Size + rebuilt.LossOfOrthogonality <= Drift.Ruinous))
        {
            rebuilt.Values.Release();
            return null;
        }

        found.Values.Release();
        return new Attempt(rebuilt with { Weakest = even.Weakest }, drift, IsFinal: true);
    }
}
