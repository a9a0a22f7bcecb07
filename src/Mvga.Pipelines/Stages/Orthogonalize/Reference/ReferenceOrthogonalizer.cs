using Mvga.Bases;
using Mvga.Bases.Arnoldi;
using Mvga.Bases.Products;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>Runs the paper's algorithm, and puts its result in the form that the later stages take.</summary>
internal static class ReferenceOrthogonalizer
{
    public static Orthogonalization Orthogonalize(Recurrence recurrence, InnerProduct innerProduct, FitOptions options)
    {
        RequireMemory(recurrence.Size, innerProduct);
        var rows = new PaperRows(innerProduct);
        ProductFamily? products = recurrence.IsArnoldi ? null : ProductsOf(recurrence, rows.Nodes);
        PaperFactors found = products is null
            ? PaperArnoldi.Fit(recurrence, rows, options)
            : PaperProducts.Fit(products, rows, options);
        PaperColumn[] columns = [.. found.Columns];
        Require.That(
            columns.All(column => column.R.All(double.IsFinite)),
            $"The reference orthogonalizer overflows on these nodes, weights and coefficients. "
                + $"Rescale them, or use the blocked one."
        );

        Family family = products is null
            ? FamilyOf(found, innerProduct.Dimension)
            : PaperProducts.FamilyOf(products, columns);
        var values = MemberValues.On(innerProduct, family);
        bool[] isSilent = Array.ConvertAll(columns, column => column.IsSilent);
        var leverages = new Leverages(values, isSilent);
        options.Workers.For(values.Layout.TileCount, values.Work, tile => leverages.Measure(tile, values[tile]));

        double[] deviations = leverages.LargestLengths();
        var support = new Support(Box.Around(innerProduct), deviations.Max());
        var basis = new Basis(recurrence.Space, values.Family, Basis.IdentityFactor(isSilent), support);
        int[] levelEnds = Array.ConvertAll(recurrence.Levels, level =>
            columns.Count(column => column.Origin.Monomial < level.End)
        );
        return new Orthogonalization(basis, values, levelEnds, leverages, LossOf(columns))
        {
            Weakest = Weakest(columns),
            LargestDeviations = deviations,
            PaperFactors = new ArnoldiFactors(recurrence.Monomials, rows.Nodes, columns, family as MixedFamily),
        };
    }

    private static void RequireMemory(int size, InnerProduct innerProduct)
    {
        double derivatives = PolynomialSpace.SizeOf(innerProduct.Dimension, innerProduct.Order);
        int nodes = innerProduct.Blocks.Select(block => block.Nodes).Distinct().Sum(set => set.Count);
        double numbersPerColumn = (derivatives * nodes) + innerProduct.RowCount + (2.0 * size);
        Require.Memory(
            numbersPerColumn * size,
            "The reference orthogonalizer",
            "Lower the degree, or use the blocked one."
        );
    }

    private static ProductFamily ProductsOf(Recurrence recurrence, Nodes nodes)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block points = new Tile(NodeGroup.OfValues(nodes), 0, nodes.Count).Points();
        return ProductFamily.On(recurrence.Factors(), points, magnitude: 1, isExtended: false);
    }

    private static ArnoldiFamily FamilyOf(PaperFactors found, int dimension)
    {
        double start = 1 / found.Columns[0].R[0];
        RecurrenceStep[] steps = [.. found.Columns.Skip(1).Select(column => StepOf(column, 1))];

        // A relation is scaled as its candidate would be if that were as large as the constant at every node.
        double sizeOfConstant = PaperArnoldi.Norm(found.Columns[0].Q);
        RecurrenceStep[] relations = [.. found.Vanishing.Select(column => StepOf(column, sizeOfConstant))];
        return new ArnoldiFamily(Frame.Identity(dimension), start, steps, relations, isExtended: false);
    }

    /// <summary>Steps 4 to 6 of Algorithm 2 as one combination.</summary>
    private static RecurrenceStep StepOf(PaperColumn column, double size)
    {
        double diagonal = column.R[^1] / size;
        double[] mix = [.. column.R[..^1].Select(entry => -entry / diagonal), 1 / diagonal];
        return new RecurrenceStep(
            [new CandidateGroup(column.Origin.Axis, column.Origin.Parent, 1)],
            0,
            Block.ColumnOf(mix)
        );
    }

    private static double Weakest(PaperColumn[] columns) =>
        columns
            .Where(column => !column.IsSilent)
            .Select(column => column.R[^1] / PaperArnoldi.Norm(column.R))
            .DefaultIfEmpty(1)
            .Min();

    /// <summary>See <see cref="OrthogonalityLoss"/>; here it is that of the stored columns.</summary>
    private static double LossOf(PaperColumn[] columns)
    {
        double[][] a = [.. columns.Where(column => !column.IsSilent).Select(column => column.A)];
        if (a.Length == 0)
        {
            return 0;
        }

        using Scratch.Scope scope = Scratch.Open();
        Block probe = Dense.Probe(a.Length);
        double[] image = new double[a[0].Length];
        for (int j = 0; j < a.Length; j++)
        {
            RowScaling.Apply(Block.ColumnOf(image), Block.ColumnOf(a[j]), probe[j, 0], [], Into.Add);
        }

        double[] difference = [.. a.Select((column, j) => PaperArnoldi.Dot(column, image) - probe[j, 0])];
        return PaperArnoldi.Norm(difference) / probe.Norm();
    }
}
