using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Assessment;

/// <summary>How far rounding errors have carried the computed members from true polynomials.</summary>
internal sealed class Drift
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

    private readonly Lazy<(double Size, Block[] Samples)> _errors;

    public Drift(double size, Block[] samples) => _errors = new((size, samples));

    private Drift(Func<(double, Block[])> measure) => _errors = new(measure);

    /// <summary>The largest error in A, relative to a typical entry.</summary>
    public double Size => _errors.Value.Size;

    /// <summary>The errors in B at some rows, on that scale; empty if they are not known.</summary>
    public Block[] Samples => _errors.Value.Samples;

    /// <summary>The drift of a basis on the rows that it was built on. It is measured when it is first read.</summary>
    public static Drift Of(Orthogonalization orthogonal, InnerProduct rows)
    {
        if (orthogonal.PaperFactors is { } factors)
        {
            return OfStoredColumns(factors, orthogonal.Values, rows);
        }

        // The members at all nodes are not needed, and must not be kept alive.
        (Basis basis, RowLayout layout) = (orthogonal.Basis, orthogonal.Values.Layout);
        double[][] leverages = orthogonal.Leverages.OfRows;
        bool isBuiltOrthonormal = orthogonal.Conditioning is null;
        return new Drift(() => AtSomeNodes(basis, layout, leverages, isBuiltOrthonormal));
    }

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

    private static (double Size, Block[] Samples) AtSomeNodes(
        Basis basis,
        RowLayout layout,
        double[][] leverages,
        bool isBuiltOrthonormal
    )
    {
        double size = 0;
        var samples = new Block[layout.Groups.Length];
        for (int index = 0; index < samples.Length; index++)
        {
            using Scratch.Scope scope = Scratch.Open();
            NodeGroup group = layout.Groups[index];
            int[] nodes =
            [
                .. Leverages.Greatest(leverages[index], NodesOfEachKind),
                .. StratifiedSample.Of(group.Nodes.Count, NodesOfEachKind),
            ];
            var tile = new Tile(group.Subset(nodes, 1), 0, nodes.Length);
            Block errors = tile.RowsOf(basis.Family.RoundingErrorsAt(tile.Points(), tile.Jet));

            // A column has norm 1, so its typical entry is one over the root of its length.
            samples[index] = errors.Scale(Math.Sqrt(layout.RowCount)).Keep();

            // Where the members are not orthonormal themselves, T magnifies their errors as it cancels them.
            Block inA = isBuiltOrthonormal ? errors : errors.TimesUpper(basis.Factor, Workers.Serial);
            size = Math.Max(size, inA.Largest());
        }

        return (size, samples);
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
