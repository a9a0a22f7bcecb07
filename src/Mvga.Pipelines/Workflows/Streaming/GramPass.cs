using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Diagnostics;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Workflows.Streaming;

/// <summary>
/// The second pass: sums the Gram matrix of the sample's basis over all rows, and Bᵀ b. If the basis proves poor on the
/// whole, the rows that it suits worst join the sample and the pass is made again.
/// </summary>
/// <param name="Basis">Orthonormal on the sample.</param>
/// <param name="Quality">Of the sample.</param>
/// <param name="Sample">The rows on which the basis was built.</param>
/// <param name="Census">The totals of the first pass.</param>
/// <param name="Repairs">How often the sample was extended.</param>
/// <param name="HasGrown">Whether the last repair raised the rank; true before any.</param>
internal sealed record GramPass(
    Basis Basis,
    BasisQuality Quality,
    RowBlock[] Sample,
    Totals Census,
    int Repairs,
    bool HasGrown
) : Pass
{
    private const int MostRepairs = 8;

    /// <summary>The sums lose the square of this, which the residual passes then win back.</summary>
    private const double TolerableConditioning = 300;

    /// <summary>The members at a corner of the box stand for the whole basis.</summary>
    public override IEnumerable<double> Fingerprint
    {
        get
        {
            using Scratch.Scope scope = Scratch.Open();
            Block corner = Block.ColumnOf(Census.Box!.High).AsRow();
            Block members = Basis.Family.StackAt(corner, Jet.OfValue(corner.Columns));
            return [Scale, .. members.Transposed().Column(0)];
        }
    }

    private double Scale => Dense.PowerOfTwoNear(Census.LargestData);

    public static GramPass On(
        PolynomialSpace space,
        RowBlock[] sample,
        Totals census,
        FitOptions options,
        GramPass? previous
    )
    {
        JudgedBasis judged = Fitting.BasisFor(space, new InnerProduct(sample), options.StandingFor(census.Rows));
        judged.Values.Release();
        bool hasGrown =
            previous is null
            || judged.Basis.Rank > previous.Basis.Rank
            || judged.Basis.Family.Size > previous.Basis.Family.Size;
        return new GramPass(
            judged.Basis,
            judged.Quality,
            sample,
            census,
            previous is null ? 0 : previous.Repairs + 1,
            hasGrown
        );
    }

    public override Totals Add(Totals totals, Batch batch, FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        var stacks = MemberValues.On(batch.Problem.InnerProduct, Basis.Family);
        var misfits = new Misfits(stacks, Basis);
        var data = new RightHandSide(batch.Problem.Conditions, Scale);
        (Block gram, double[]? moments) = stacks.Gram(options.Workers, misfits.Visit, data);
        var swept = new Totals(totals.PlanId)
        {
            Gradient = moments ?? Residuals.Of(stacks, data, null, options.Workers).Gradient,
            DataNorm = data.Norm(),
        };
        return (totals with { Sample = misfits.AddWorstTo(totals.Sample, batch.Problem) }).Merge(
            swept with
            {
                Gram = gram.Keep().Array,
                LargestDeviation = misfits.LargestDeviation,
            }
        );
    }

    public override (Pass? Next, Approximant? Fit) Conclude(Totals totals, FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        int size = Basis.Family.Size;
        Block gram = new(totals.Gram, 0, size, size, size),
            factor = InverseCholesky.Of(gram, options.Workers, Basis.IsSilent);
        double conditioning = Basis.Rank == 0 ? 1 : InverseCholesky.Conditioning(gram, factor);
        bool lacksMembers = Misfits.ShowMissingMembers(totals.Sample);
        if (Repairs < MostRepairs && (!(conditioning <= TolerableConditioning) || (lacksMembers && HasGrown)))
        {
            return (
                On(Basis.Space, [.. Sample, .. totals.Sample.ToBlocks(standsForAll: false)], Census, options, this),
                null
            );
        }

        Require.That(
            double.IsFinite(conditioning),
            $"No basis from a sample suits all rows, even after {Repairs} repairs: the nodes or weights are too uneven for this degree. Lower the degree."
        );
        var basis = new Basis(
            Basis.Space,
            Basis.Family,
            factor.Keep(),
            new Support(Census.Box!, totals.LargestDeviation)
        );
        FitWarning? doubt =
            !lacksMembers && conditioning <= TolerableConditioning
                ? null
                : new(
                    WarningKind.PoorSample,
                    FormattableString.Invariant(
                        $"The basis was built on a sample that, even after repair, suits the other rows poorly: its condition number on all is {conditioning:0e0}{(lacksMembers ? ", and it lacks polynomials that they can see" : "")}. The fit may not be the least-squares one. Lower the degree, or use Pipeline.Fit."
                    )
                );
        var constraints = new Constraints(
            basis,
            new RightHandSide([.. Census.Exact.Select(row => row.ToCondition())], Scale)
        );
        var first = Refinement.First(basis, constraints, totals.Gradient, totals.DataNorm);
        return (
            new ResidualPass(
                basis,
                Quality with
                {
                    Loss = OrthogonalityLoss.OnGram(gram, factor),
                },
                constraints,
                first,
                Scale,
                doubt
            ),
            null
        );
    }
}
