using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Orthogonalize.Blocked;
using Mvga.Stages.Orthogonalize.Products;
using Mvga.Stages.Orthogonalize.Reference;

namespace Mvga.Stages.Orthogonalize;

/// <summary>The orthogonalize stage, under one plan: build members, and make them orthonormal on all rows.</summary>
/// <param name="recurrence">The steps to take.</param>
/// <param name="innerProduct">The rows.</param>
/// <param name="options">For threads, progress and cancellation.</param>
internal sealed class Orthogonalizing(Recurrence recurrence, InnerProduct innerProduct, FitOptions options)
{
    /// <summary>Past this, members that were meant to be orthonormal get a factor T after all.</summary>
    /// <remarks>Below it, their drift is the larger error.</remarks>
    private const double TolerableLoss = 2e-13;

    /// <summary>
    /// Up to this condition number, one Gram matrix leaves a loss of orthogonality of at most about 1e-12.
    /// </summary>
    private const double WellConditioned = 100;

    /// <summary>
    /// A basis for one solve may be this many times worse conditioned, and lose the square of that. Refinement makes
    /// up for it in the coefficients, and their covariance keeps ten digits.
    /// </summary>
    private const double SlackOfOneSolve = 10;

    /// <summary>Beyond this, a sample has missed some part of the nodes.</summary>
    private const double WorstForSample = 30;

    /// <summary>Beyond this, products cancel too many digits in the polynomials that they combine to.</summary>
    private const double WorstProducts = 1e4;

    /// <summary>
    /// Beyond this, the rank is in doubt, and only Arnoldi's method on the rows themselves can tell it.
    /// </summary>
    private const double WorstOfFullRank = 1e9;

    private readonly Box _box = Box.Around(innerProduct);
    private FrameChoice? _frame;

    public RowLayout Layout { get; } = RowLayout.Of(innerProduct.Blocks, recurrence.Size);

    private FrameChoice Frame => _frame ??= FrameChoice.For(Layout, _box, mayMixAxes: recurrence.IsTotalDegree);

    /// <summary>The basis, or null if the plan takes a shortcut that these rows do not allow.</summary>
    /// <param name="plan">The algorithm and its shortcuts.</param>
    /// <param name="data">
    /// The only data that the basis will meet, if that is known. It rides along in a Gram matrix.
    /// </param>
    public Orthogonalization? Run(Plan plan, RightHandSide? data)
    {
        if (plan.Algorithm == Algorithm.Reference)
        {
            return ReferenceOrthogonalizer.Orthogonalize(recurrence, innerProduct, options);
        }

        if (Build(plan) is not { } built)
        {
            return null;
        }

        double slack = data is null ? 1 : SlackOfOneSolve;
        Orthogonalization? result = built.IsOrthonormal ? AsBuilt(built, slack) : null;
        result ??= Whitened(built, plan, data, slack);
        if (result is null)
        {
            built.Values.Release();
        }

        return result;
    }

    private static double WorstConditioningOf(Plan plan)
    {
        if (plan.Algorithm == Algorithm.Products)
        {
            return WorstProducts;
        }

        return plan.UsesSample && !plan.UsesValues ? WorstForSample : WorstOfFullRank;
    }

    /// <summary>The members of a plan on all rows.</summary>
    private Construction? Build(Plan plan)
    {
        if (plan.Algorithm != Algorithm.BlockedArnoldi)
        {
            Construction products = ProductOrthogonalizer.Plain(recurrence, Layout, _box, plan.IsExtended, options);
            bool mixes = plan.Algorithm == Algorithm.MixedProducts;
            return mixes ? ProductOrthogonalizer.Mixed(products, Frame.Tolerance, plan, options) : products;
        }

        RowLayout rows = StandInRows.For(plan, Layout, recurrence.Size);
        Construction? built = BlockedArnoldi.Build(recurrence, rows, Frame, _box, plan, options);
        if (built is null || rows == Layout)
        {
            return built;
        }

        built.Values.Release();
        var values = new MemberValues(Layout, built.Values.Family);

        // Members with derivatives cost more to compute again than to keep.
        bool isKept = plan is { UsesValues: true, UsesSample: false };
        return built with { Values = isKept ? values.Stored(options.Workers) : values, IsOrthonormal = false };
    }

    /// <summary>Members that were built to be orthonormal, or null if they prove not to be.</summary>
    private Orthogonalization? AsBuilt(Construction built, double slack)
    {
        Block factor = built.Factor ?? Basis.IdentityFactor(built.IsSilent);
        var leverages = new Leverages(built.Values, built.IsSilent);
        double loss = OrthogonalityLoss.OnRows(built.Values, factor, leverages, options.Workers);
        bool isOrthonormal = built.Factor is not null || loss <= slack * slack * TolerableLoss;
        return isOrthonormal ? Result(built, factor, leverages, loss, leverages.LargestLengths()) : null;
    }

    /// <summary>Any members with their T, or null if they are too ill conditioned for their plan.</summary>
    private Orthogonalization? Whitened(Construction built, Plan plan, RightHandSide? data, double slack)
    {
        // Second derivatives of members that were built for values are never well conditioned.
        bool isHopeless = plan.UsesValues && innerProduct.Order > 1;
        Whitening? qr = isHopeless ? null : Whitening.ByGram(built.Values, built.IsSilent, data, options.Workers);
        double worst = WorstConditioningOf(plan);
        if (qr is null || (qr.Conditioning > slack * WellConditioned && qr.Conditioning <= worst))
        {
            qr = Whitening.ByReflections(built.Values, built.IsSilent, options.Workers);
        }

        if (!(qr.Conditioning <= worst))
        {
            return null;
        }

        double[] deviations = Deviations.Largest(built.Values, qr.Factor, qr.Leverages, options.Workers);
        return Result(built, qr.Factor, qr.Leverages, qr.Loss, deviations) with
        {
            Conditioning = qr.Conditioning,
            Moments = qr.Moments,
        };
    }

    private Orthogonalization Result(
        Construction built,
        Block factor,
        Leverages leverages,
        double loss,
        double[] deviations
    )
    {
        var basis = new Basis(recurrence.Space, built.Values.Family, factor, new Support(_box, deviations.Max()));
        return new Orthogonalization(basis, built.Values, built.LevelEnds, leverages, loss)
        {
            Weakest = built.Weakest,
            Thinness = built.Thinness,
            LargestDeviations = deviations,
        };
    }
}
