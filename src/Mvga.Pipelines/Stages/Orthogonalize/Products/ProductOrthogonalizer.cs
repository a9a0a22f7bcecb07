using Mvga.Bases;
using Mvga.Bases.Products;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize.Blocked;

namespace Mvga.Stages.Orthogonalize.Products;

/// <summary>Builds members from products of one-variable polynomials, which span any list of terms.</summary>
internal static class ProductOrthogonalizer
{
    /// <summary>
    /// Each round resolves four digits of ill conditioning, so these are more than any precision can use.
    /// </summary>
    private const int MostRounds = 24;

    /// <summary>The products as they are. Where the nodes fill a box, they are nearly orthonormal already.</summary>
    public static Construction Plain(
        Recurrence recurrence,
        RowLayout layout,
        Box box,
        bool extended,
        FitOptions options
    )
    {
        options.Report("orthogonalize", 1, recurrence.Size);
        using Scratch.Scope scope = Scratch.Open();
        Block sample = layout.SampleOfNodes(FrameChoice.SampleSize);
        double magnitude = 1 / Dense.PowerOfTwoNear(new JetNorm(layout, box).OfOne);
        var family = ProductFamily.On(recurrence.Factors(), sample, magnitude, extended);
        int[] levelEnds = Array.ConvertAll(recurrence.Levels, level => level.End);
        bool[] isSilent = new bool[family.Size];
        isSilent[0] = recurrence.Space.HasConstant && layout.NormOfConstant(box) == 0;
        options.Report("orthogonalize", recurrence.Size, recurrence.Size);
        return new Construction(new MemberValues(layout, family), null, isSilent, levelEnds, Weakest: 1);
    }

    /// <summary>
    /// Gram–Schmidt on the products, in rounds of one Gram matrix each, until they are nearly orthonormal.
    /// </summary>
    /// <remarks>A product that depends on the earlier ones leaves a silent member.</remarks>
    public static Construction Mixed(Construction products, double tolerance, Plan plan, FitOptions options)
    {
        RowLayout layout = products.Values.Layout;
        Family source = products.Values.Family;
        Require.Memory(
            TileStore.SizeOf(source.Size, source.Size, extended: true),
            $"A basis of {source.Size} chosen terms",
            "Choose fewer terms."
        );
        GramSchmidt mixing = plan.RankFrom is { } even
            ? new GramSchmidt(even.Basis.IsSilent, source.IsExtended, tolerance: 0)
            : new GramSchmidt(products.IsSilent, source.IsExtended, tolerance);
        MemberValues values = products.Values;
        for (int round = 0; round < MostRounds; round++)
        {
            using Scratch.Scope scope = Scratch.Open();
            options.Report("orthogonalize", mixing.Settled, source.Size);
            mixing.Improve(values.Gram(options.Workers).Gram, options);
            values = new MemberValues(layout, new MixedFamily(source, mixing.Mix));
            if (mixing.Settled == source.Size)
            {
                break;
            }
        }

        return products with
        {
            Values = values,
            IsSilent = mixing.IsSilent,
            Weakest = mixing.Weakest,
        };
    }
}
