using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Assessment;

/// <summary>How far rounding errors have carried the computed members from true polynomials.</summary>
/// <param name="Size">The largest error in A, relative to a typical entry.</param>
/// <param name="Samples">The errors in B at some rows, on that scale; empty if they are not known.</param>
internal sealed record Drift(double Size, Block[] Samples)
{
    /// <summary>A drift that harms no data.</summary>
    public const double Harmless = 5e-11;

    /// <summary>A drift that is not to be trusted with any data.</summary>
    public const double Ruinous = 1e-3;

    /// <summary>
    /// An error is lost among others if it is below either fraction, of the data or of its residuals.
    /// </summary>
    private const double BelowData = 1e-14;
    private const double BelowResiduals = 1e-3;

    /// <summary>
    /// Each group is tried at this many nodes of high leverage, and as many others: one strip in all.
    /// </summary>
    private const int NodesOfEachKind = Tuning.Strip / 2;

    /// <param name="orthogonal">The basis.</param>
    /// <param name="rows">The rows on which it was built.</param>
    public static Drift Of(Orthogonalization orthogonal, InnerProduct rows) =>
        orthogonal.PaperFactors is { } factors
            ? OfStoredColumns(factors, orthogonal.Values, rows)
            : AtSomeNodes(orthogonal);

    /// <summary>Whether the drift shows in one solution.</summary>
    /// <remarks>
    /// It need not: the members that drift are those of high degree, of which smooth data uses little.
    /// </remarks>
    public bool Harms(Solution solution)
    {
        if (Size <= Harmless)
        {
            return false;
        }

        if (!(Size <= Ruinous) || Samples.Length == 0)
        {
            return true;
        }

        using Scratch.Scope scope = Scratch.Open();
        double allowed = Math.Max(BelowData * solution.DataNorm, BelowResiduals * solution.ResidualNorm);
        return !Samples.All(errors => errors.Times(solution.Model.Coefficients, Workers.Serial).Largest() <= allowed);
    }

    private static Drift AtSomeNodes(Orthogonalization orthogonal)
    {
        RowLayout layout = orthogonal.Values.Layout;
        var samples = new Block[layout.Groups.Length];
        foreach ((int index, NodeGroup group) in layout.Groups.Index())
        {
            using Scratch.Scope scope = Scratch.Open();
            int[] nodes =
            [
                .. orthogonal.Leverages.Highest(index, NodesOfEachKind),
                .. StratifiedSample.Of(group.Nodes.Count, NodesOfEachKind),
            ];
            var tile = new Tile(group.Subset(nodes, 1), 0, nodes.Length);
            Block errors = orthogonal.Basis.Family.RoundingErrorsAt(tile.Points(), tile.Jet);

            // A column has norm 1, so its typical entry is one over the root of its length.
            samples[index] = tile.RowsOf(errors).Scale(Math.Sqrt(layout.RowCount)).Keep();
        }

        return new Drift(samples.Select(errors => LargestInA(errors, orthogonal)).Aggregate(Math.Max), samples);
    }

    /// <summary>
    /// Where the members are not orthonormal themselves, T magnifies their errors as it cancels them.
    /// </summary>
    private static double LargestInA(Block errors, Orthogonalization orthogonal)
    {
        using Scratch.Scope scope = Scratch.Open();
        bool isBuiltOrthonormal = orthogonal.Conditioning is null;
        Block inA = isBuiltOrthonormal ? errors : errors.TimesUpper(orthogonal.Basis.Factor, Workers.Serial);
        return inA.Largest();
    }

    /// <summary>
    /// The reference corrects its columns as it goes, so its drift is their distance from the replay.
    /// </summary>
    private static Drift OfStoredColumns(ArnoldiFactors factors, MemberValues replayed, InnerProduct rows)
    {
        int[] firstRows = rows.FirstRows();
        double largest = 0;
        void Compare(int condition, int firstNode, Block replay)
        {
            for (int member = 0; member < replay.Columns; member++)
            {
                ReadOnlySpan<double> stored = factors.Members[member].A.AsSpan(firstRows[condition] + firstNode);
                for (int row = 0; row < replay.Rows; row++)
                {
                    largest = Math.Max(largest, Math.Abs(replay[row, member] - stored[row]));
                }
            }
        }

        replayed.ForRows(Workers.Serial, Compare);
        return new Drift(largest * Math.Sqrt(rows.RowCount), []);
    }
}
