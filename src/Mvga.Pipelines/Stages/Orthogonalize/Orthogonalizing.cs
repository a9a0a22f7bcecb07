using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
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

    private readonly Box _box = Box.Around(innerProduct);
    private FrameChoice? _frame;

    public RowLayout Layout { get; } = RowLayout.Of(innerProduct.Blocks, recurrence.Size);

    private FrameChoice Frame => _frame ??= FrameChoice.For(Layout, _box, mayMixAxes: recurrence.IsTotalDegree);

    /// <summary>The basis, or null if the plan takes a shortcut that these rows do not allow.</summary>
    /// <param name="plan">The algorithm and its shortcuts.</param>
    /// <param name="data">A column to ride along, if the plan makes a pass that the solve would have to repeat.</param>
    public Orthogonalization? Run(Plan plan, RightHandSide? data)
    {
        if (plan.IsReference)
        {
            return ReferenceOrthogonalizer.Orthogonalize(recurrence, innerProduct, options);
        }

        if (plan.UsesProducts)
        {
            Construction products = ProductOrthogonalizer.Plain(recurrence, Layout, _box, plan.IsExtended);
            return ByGramMatrix(
                plan.MixesProducts ? ProductOrthogonalizer.Mixed(products, Frame.Tolerance, options) : products,
                data
            );
        }

        RowLayout rows = plan.UsesSample ? Plan.SampleOf(Layout, recurrence.Size) : Layout;
        if (BlockedArnoldi.Build(recurrence, rows, Frame, _box, plan, options) is not { } built)
        {
            return null;
        }

        if (plan.UsesSample)
        {
            built.Values.Release();
            return ByGramMatrix(built with { Values = new MemberValues(Layout, built.Values.Family) }, data);
        }

        Block factor = built.Factor ?? Basis.IdentityFactor(built.IsSilent);
        var leverages = new Leverages(built.Values, built.IsSilent);
        double loss = OrthogonalityLoss.OnRows(built.Values, factor, leverages, options.Workers);
        bool isOrthonormal = built.Factor is not null || loss <= TolerableLoss;
        return isOrthonormal ? Result(built, factor, leverages, loss) : ByGramMatrix(built, null);
    }

    /// <summary>Cholesky QR: sums Bᵀ B over all rows, and takes T from it.</summary>
    private Orthogonalization ByGramMatrix(Construction built, RightHandSide? data)
    {
        using Scratch.Scope scope = Scratch.Open();
        var leverages = new Leverages(built.Values, built.IsSilent);
        GramSums sums = built.Values.Gram(options.Workers, leverages.Measure, data);
        Block factor = InverseCholesky.Of(sums.Gram, options.Workers, built.IsSilent).Keep();
        return Result(built, factor, leverages, OrthogonalityLoss.OnGram(sums.Gram, factor)) with
        {
            Conditioning = built.IsSilent.Contains(false) ? InverseCholesky.Conditioning(sums.Gram, factor) : 1,
            Moments = sums.Moments,
        };
    }

    private Orthogonalization Result(Construction built, Block factor, Leverages leverages, double loss)
    {
        double[] deviations = leverages.LargestLengths();
        var basis = new Basis(recurrence.Space, built.Values.Family, factor, new Support(_box, deviations.Max()));
        return new Orthogonalization(basis, built.Values, built.LevelEnds, leverages, loss)
        {
            Weakest = built.Weakest,
            Thinness = built.Thinness,
            LargestDeviations = deviations,
        };
    }
}
