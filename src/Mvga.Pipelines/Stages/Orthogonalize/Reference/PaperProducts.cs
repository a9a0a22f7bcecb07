using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>
/// The paper's algorithms for chosen terms, where column i of K is a product of one-variable polynomials.
/// </summary>
internal static class PaperProducts
{
    /// <summary>Algorithm 1, with the products as its candidates.</summary>
    public static PaperFactors Fit(Family products, PaperRows rows, FitOptions options)
    {
        double[][] k = rows.Stack.Of(products);
        List<PaperColumn> columns = [];
        for (int i = 0; i < k.Length; i++)
        {
            options.Report("orthogonalize", i, k.Length);
            var origin = new PaperOrigin(i, Axis: 0, Parent: 0);
            var size = new CandidateSize(InRows: rows.SizeOf(rows.Stack.One()), InStack: Math.Sqrt(rows.Nodes.Count));
            PaperColumn next = PaperArnoldi.Orthogonalize(origin, k[i], size, columns, rows);

            // No product depends on another, so one that vanishes can stay as a silent column.
            bool vanishes = next.Kind == ColumnKind.Vanishing;
            columns.Add(
                vanishes ? next with { Q = new double[k[i].Length], A = new double[columns[0].A.Length] } : next
            );
        }

        return new PaperFactors(columns, []);
    }

    /// <summary>Algorithm 2 as a family: Q = K R̃⁻¹, by substitution in the coefficients of the products.</summary>
    public static MixedFamily FamilyOf(Family products, PaperColumn[] columns)
    {
        var mix = Block.Zeros(products.Size, columns.Length);
        for (int i = 0; i < columns.Length; i++)
        {
            Block column = mix.ColumnRange(i, 1);
            column[columns[i].Origin.Monomial, 0] = 1;
            Product.Apply(column, mix.ColumnRange(0, i), Block.ColumnOf(columns[i].R[..i]), Into.Subtract);
            column.Scale(1 / columns[i].R[i]);
        }

        return new MixedFamily(products, mix);
    }
}
