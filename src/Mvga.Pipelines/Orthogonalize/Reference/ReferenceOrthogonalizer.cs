using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>Runs the paper's algorithm, and puts its result in the form that the later stages take.</summary>
internal static class ReferenceOrthogonalizer
{
    public static (AuditedBasis Basis, ArnoldiFactors Factors) Orthogonalize(
        Recurrence recurrence,
        InnerProduct innerProduct,
        FitOptions options
    )
    {
        PolynomialSpace space = recurrence.Space;
        double stackRows =
            PolynomialSpace.SizeOf(space.Dimension, innerProduct.Order)
            * innerProduct.Blocks.Select(block => block.Nodes).Distinct().Sum(nodes => nodes.Count);
        Require.Memory(
            (stackRows + innerProduct.RowCount + (2.0 * space.Size)) * space.Size,
            "The reference orthogonalizer",
            "Lower the degree, or use the blocked one."
        );
        var rows = new PaperRows(innerProduct);
        PaperColumn[] columns = [.. PaperArnoldi.Fit(recurrence, rows, options)];
        Require.That(
            columns.All(column => column.R.All(double.IsFinite)),
            $"The reference orthogonalizer overflows on these nodes, weights and coefficients. Rescale them, or use the blocked one."
        );

        var recipe = new Recipe(
            Frame.Identity(space.Dimension),
            1 / columns[0].R[0],
            [.. columns.Skip(1).Select(StepOf)],
            [],
            IsExtended: false
        );
        var stacks = new MemberStacks(RowLayout.Of(innerProduct.Blocks, columns.Length), recipe);
        var built = new Construction(
            stacks,
            null,
            Array.ConvertAll(columns, column => column.IsSilent),
            LevelEnds(space, columns),
            Weakest(columns)
        );
        var factor = Block.Zeros(columns.Length, columns.Length);
        for (int i = 0; i < columns.Length; i++)
        {
            factor[i, i] = columns[i].IsSilent ? 0 : 1;
        }

        var survey = new Survey(stacks, built.IsSilent);
        survey.VisitAll(factor, options.Workers);
        var audited = AuditedBasis.Of(
            space,
            built,
            factor,
            Box.Around(innerProduct),
            survey,
            new Drift(DriftOf(columns, stacks, innerProduct), []),
            options.Workers
        );
        return (
            audited with
            {
                Findings = audited.Findings with { Loss = LossOf(columns) },
            },
            new ArnoldiFactors(recurrence.Monomials, rows.Nodes, columns)
        );
    }

    /// <summary>Steps 4 to 6 of Algorithm 2 as one combination.</summary>
    private static Step StepOf(PaperColumn column)
    {
        double diagonal = column.R[^1];
        return new Step(
            [new Run(column.Axis, column.Parent, 1)],
            0,
            Block.ColumnOf([.. column.R[..^1].Select(entry => -entry / diagonal), 1 / diagonal])
        );
    }

    private static int[] LevelEnds(PolynomialSpace space, PaperColumn[] columns)
    {
        int enumerated = 1;
        return
        [
            1,
            .. Level
                .Of(space)
                .Select(level => enumerated += level.Size)
                .Select(end => columns.Count(column => column.Monomial < end)),
        ];
    }

    private static double Weakest(PaperColumn[] columns) =>
        columns
            .Where(column => !column.IsSilent)
            .Select(column => column.R[^1] / PaperArnoldi.Norm(column.R))
            .DefaultIfEmpty(1)
            .Min();

    /// <summary>The largest difference between the stored A and its replay, relative to a typical entry.</summary>
    private static double DriftOf(PaperColumn[] columns, MemberStacks stacks, InnerProduct innerProduct)
    {
        int[] firstRows = innerProduct.FirstRows();
        double largest = 0;
        stacks.ForRows(Workers.Serial, (condition, firstNode, rows) =>
        {
            for (int j = 0; j < columns.Length; j++)
            {
                for (int i = 0; i < rows.Rows; i++)
                {
                    largest = Math.Max(
                        largest,
                        Math.Abs(rows[i, j] - columns[j].A[firstRows[condition] + firstNode + i])
                    );
                }
            }
        });
        return largest * Math.Sqrt(innerProduct.RowCount);
    }

    private static double LossOf(PaperColumn[] columns)
    {
        using Scratch.Scope scope = Scratch.Open();
        double[][] a = [.. columns.Where(column => !column.IsSilent).Select(column => column.A)];
        Block probe = Dense.Probe(a.Length),
            image = Block.ColumnOf(new double[columns[0].A.Length]);
        for (int j = 0; j < a.Length; j++)
        {
            RowScaling.Apply(image, Block.ColumnOf(a[j]), probe[j, 0], [], Into.Add);
        }

        return a.Length == 0
            ? 0
            : PaperArnoldi.Norm([.. a.Select((column, j) => PaperArnoldi.Dot(column, image.Array) - probe[j, 0])])
                / probe.Norm();
    }
}
