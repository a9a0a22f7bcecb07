using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Driver;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;
using static System.FormattableString;

namespace Mvga.Streaming;

/// <summary>The second pass: sums the Gram matrix of the sample's basis over all rows, and Bᵀ b.</summary>
/// <remarks>
/// If the basis proves poor on the whole, the rows that it suits worst join the sample, and the pass is repeated.
/// </remarks>
/// <param name="Basis">Orthonormal on the sample.</param>
/// <param name="Quality">Of that basis.</param>
/// <param name="Sample">The rows on which it was built.</param>
/// <param name="Survey">What the first pass gathered.</param>
internal sealed record GramPass(Basis Basis, BasisQuality Quality, RowBlock[] Sample, Survey Survey) : Pass
{
    private const int MostRepairs = 8;

    /// <summary>The sums lose the square of this, which the residual passes then win back.</summary>
    private const double TolerableConditioning = 300;

    /// <summary>Members with at most this condition number on the sample are used as they are.</summary>
    private const double NearlyOrthonormal = 30;

    /// <summary>
    /// A largest deviation that is known within this factor will do: a supported point may have twice it.
    /// </summary>
    private const double DeviationSlack = 1.8;

    /// <summary>The members at a corner of the box stand for the whole basis.</summary>
    public override IEnumerable<double> Fingerprint
    {
        get
        {
            using Scratch.Scope scope = Scratch.Open();
            Block corner = Block.ColumnOf(Survey.Box.High).AsRow();
            Block members = Basis.Family.StackAt(corner, Jet.OfValue(corner.Columns));
            return [Survey.Exact.Scale, .. members.Transposed().Column(0)];
        }
    }

    /// <summary>How often the sample was extended.</summary>
    private int Repairs { get; init; }

    /// <summary>Whether the last repair raised the rank; true before any.</summary>
    private bool HasGrown { get; init; } = true;

    /// <summary>The pass for a basis that is built here, on a sample.</summary>
    public static GramPass On(PolynomialSpace space, RowBlock[] sample, Survey survey, FitOptions options)
    {
        JudgedBasis judged = Fitting.BasisFor(
            space,
            new InnerProduct(sample),
            options,
            new BasisUse { RowsInAll = survey.Rows }
        );
        judged.Values.Release();
        Basis basis = judged.Basis;
        if (judged.Orthogonal.Conditioning is null or <= NearlyOrthonormal || basis.Rank < space.Size)
        {
            return new GramPass(basis, judged.Quality, sample, survey);
        }

        // The Gram matrix of all rows could not bear such members, so the sample's T becomes a part of them.
        using Scratch.Scope scope = Scratch.Open();
        var family = new MixedFamily(basis.Family, basis.Factor);
        Drift drift = judged.Quality.Drift;
        Block[] errors = Array.ConvertAll(drift.Samples, rows => rows.TimesUpper(basis.Factor, Workers.Serial).Keep());
        var orthonormal = new Basis(space, family, Basis.IdentityFactor(basis.IsSilent), basis.Support);
        return new GramPass(orthonormal, judged.Quality with { Drift = new Drift(drift.Size, errors) }, sample, survey);
    }

    public override Totals Add(Totals totals, Batch batch, FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        (Problem problem, RightHandSide data) = Survey.Prepare(batch);
        var values = MemberValues.On(problem.InnerProduct, Basis.Family);
        var worstRows = new WorstRows(values, Basis);
        GramSums sums = values.Gram(options.Workers, worstRows.Measure, data);
        var ofBatch = new Totals(totals.PlanId)
        {
            Gram = sums.Gram.Keep().Array,
            Gradient = sums.Moments ?? Residuals.Of(values, data, null, options.Workers).Gradient,
            DataNorm = data.Norm(),
            LargestDeviation = worstRows.LargestLength,
        };
        return totals.Merge(ofBatch) with { Sample = worstRows.AddTo(totals.Sample, problem) };
    }

    public override Outcome Conclude(Totals totals, FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        int size = Basis.Family.Size;
        var gram = new Block(totals.Gram, 0, size, size, size);
        Block factor = InverseCholesky.Of(gram, options.Workers, Basis.IsSilent);
        double conditioning = Whitening.ConditioningOf(gram, factor);
        bool isWellConditioned = conditioning <= TolerableConditioning;
        bool lacksMembers = WorstRows.ShowMissingMembers(totals.Sample);
        RowBlock[] knownRows = [.. Sample, .. totals.Sample.ToBlocks(standsForAll: false)];
        if (Repairs < MostRepairs && (!isWellConditioned || (lacksMembers && HasGrown)))
        {
            return new Outcome(Repaired(knownRows, options), null);
        }

        Require.That(
            double.IsFinite(conditioning),
            $"No basis from a sample suits all rows, even after {Repairs} repairs: the nodes or weights are too "
                + $"uneven for this degree. Lower the degree."
        );

        // The pass measured the members without T, which was not known yet. That bounds the deviation from both sides.
        var known = RowLayout.Of(knownRows, size);
        double atMost = totals.LargestDeviation * Whitening.NormOf(factor, []);
        double atLeast = Math.Max(
            Basis.Rank == 0 ? 0 : totals.LargestDeviation / Whitening.NormOfRows(gram),
            ResidualPass.LargestDeviationOn(new MemberValues(known, Basis.Family), factor, options.Workers)
        );
        Basis basis = Basis with { Factor = factor.Keep(), Support = new Support(Survey.Box, atLeast) };

        var start = Refinement.Start(basis, Constraints.Of(basis, Survey.Exact, options.Workers), totals.DataNorm);
        var next = new ResidualPass
        {
            Source = this with { Quality = Quality with { Loss = OrthogonalityLoss.OnGram(gram, factor) } },
            Refined = start.Next(totals.Gradient),
            MeasuresDeviation = atMost > DeviationSlack * atLeast,
            Doubt = isWellConditioned && !lacksMembers ? null : PoorSample(conditioning, lacksMembers),
        };
        return new Outcome(next, null);
    }

    private static FitWarning PoorSample(double conditioning, bool lacksMembers)
    {
        string lack = lacksMembers ? ", and it lacks polynomials that they can see" : "";
        return new FitWarning(
            WarningKind.PoorSample,
            "The basis was built on a sample that, even after repair, suits the other rows poorly: its condition "
                + Invariant($"number on all is {conditioning:0e0}{lack}. The fit may not be the least-squares one. ")
                + "Lower the degree, or use Pipeline.Fit."
        );
    }

    private GramPass Repaired(RowBlock[] largerSample, FitOptions options)
    {
        options = Basis.Family.IsExtended ? options.WithPrecision(Precision.Extended) : options;
        GramPass next = On(Basis.Space, largerSample, Survey, options);
        bool hasGrown = next.Basis.Rank > Basis.Rank || next.Basis.Family.Size > Basis.Family.Size;
        return next with { Repairs = Repairs + 1, HasGrown = hasGrown };
    }
}
