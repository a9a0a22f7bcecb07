using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>Runs Mvga.Reference, and puts its result in the form that the later stages take.</summary>
internal static class ReferenceOrthogonalizer
{
    public static Orthogonalization Orthogonalize(Recurrence recurrence, InnerProduct innerProduct, FitOptions options)
    {
        // Whoever asks for the paper's algorithm gets the paper's doubles. A recurrence of the user's own did not ask.
        bool isExtended =
            options.Precision == Precision.Extended
            || options is { Precision: Precision.Automatic, Orthogonalizer: Orthogonalizer.Blocked };
        RequireMemory(recurrence.Size, innerProduct, isExtended);
        ArnoldiFactors factors = isExtended
            ? new Translation<DoubleDouble>(NumberKind.Extended, recurrence, innerProduct, options).Factors()
            : new Translation<double>(NumberKind.Real, recurrence, innerProduct, options).Factors();

        var values = MemberValues.On(innerProduct, factors.Family);
        bool[] isSilent = Array.ConvertAll(factors.Members, member => member.IsSilent);
        var leverages = new Leverages(values, isSilent);
        options.Workers.For(values.Layout.TileCount, values.Work, tile => leverages.Measure(tile, values[tile]));

        double[] deviations = leverages.LargestLengths();
        var support = new Support(Box.Around(innerProduct), deviations.Max());
        var basis = new Basis(recurrence.Space, values.Family, Basis.IdentityFactor(isSilent), support);
        int[] levelEnds = Array.ConvertAll(recurrence.Levels, level =>
            factors.Members.Count(member => member.Term < level.End)
        );
        PaperMember[] visible = Array.FindAll(factors.Members, member => !member.IsSilent);
        return new Orthogonalization(basis, values, levelEnds, leverages, LossOf(visible))
        {
            Weakest = visible.Select(member => member.Share).DefaultIfEmpty(1).Min(),
            LargestDeviations = deviations,
            PaperFactors = factors,
        };
    }

    private static void RequireMemory(int size, InnerProduct innerProduct, bool isExtended)
    {
        double derivatives = PolynomialSpace.SizeOf(innerProduct.Dimension, innerProduct.Order);
        int nodes = innerProduct.Blocks.Select(block => block.Nodes).Distinct().Sum(set => set.Count);
        double numbersPerColumn = (derivatives * nodes) + innerProduct.RowCount + (2.0 * size);
        Require.Memory(
            (((isExtended ? 2 : 1) * numbersPerColumn) + innerProduct.RowCount) * size,
            "The reference orthogonalizer",
            "Lower the degree, or use the blocked one."
        );
    }

    /// <summary>See <see cref="OrthogonalityLoss"/>; here it is that of the stored columns.</summary>
    private static double LossOf(PaperMember[] members)
    {
        if (members.Length == 0)
        {
            return 0;
        }

        using Scratch.Scope scope = Scratch.Open();
        Block probe = Dense.Probe(members.Length);
        double[] image = new double[members[0].A.Length];
        for (int j = 0; j < members.Length; j++)
        {
            NumberKind.Real.AddMultiple(image, probe[j, 0], members[j].A);
        }

        double[] difference = [.. members.Select((member, j) => NumberKind.Real.Dot(member.A, image) - probe[j, 0])];
        return NumberKind.Real.Length(difference) / probe.Norm();
    }
}
