using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Outliers;

/// <summary>
/// What leaving out any of a few rows does to a least-squares fit, from their part of the hat matrix H.
/// </summary>
/// <remarks>
/// Without the rows D, the fit misses them by (I − H_DD)⁻¹ r_D, and the squares fall by r_Dᵀ times that.
/// </remarks>
internal sealed class Deletion
{
    /// <summary>A row with 1 − h below this decides a part of the fit alone, so the others cannot judge it.</summary>
    private const double Saturated = 1e-10;

    private readonly RowIndex[] _rows;

    /// <summary>These rows of A, without the directions that exact rows fix.</summary>
    private readonly Block _spread;

    /// <summary>I − H, bordered by the residuals.</summary>
    private readonly double[,] _bordered;

    public Deletion(RowIndex[] rows, RowLayout layout, Solution solution)
    {
        using Scratch.Scope scope = Scratch.Open();
        _rows = rows;
        _spread = solution.Model.Covariance.Spread(MembersAt(rows, layout, solution.Model)).Keep();
        Block hat = _spread.Times(_spread.Transposed(), Workers.Serial);
        _bordered = new double[rows.Length + 1, rows.Length + 1];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < rows.Length; j++)
            {
                _bordered[i, j] = (i == j ? 1 : 0) - hat[i, j];
            }

            _bordered[i, Border] = solution.RowResiduals![rows[i].Condition][rows[i].Node];
            _bordered[Border, i] = _bordered[i, Border];
        }
    }

    private int Border => _rows.Length;

    /// <summary>
    /// For each count from 1, the further rows whose absence lowers the squares most, and by how much.
    /// </summary>
    /// <remarks>
    /// Every row is tried as the first, since two strays side by side hide each other from a greedy search.
    /// </remarks>
    /// <param name="known">How many of the first rows are left out already.</param>
    /// <param name="most">The greatest count.</param>
    public (int[] Positions, double Gain)[] BestSets(int known, int most)
    {
        var best = new (int[] Positions, double Gain)[most];
        Array.Fill(best, ([], 0));
        for (int first = known; first < _rows.Length; first++)
        {
            double[,] swept = Swept(Enumerable.Range(0, known));
            List<int> set = [];
            double gain = 0;
            for (int next = first; set.Count < most && GainOf(swept, next) > 0; next = MostGainful(swept))
            {
                gain += GainOf(swept, next);
                Sweep(swept, next);
                set.Add(next);
                if (gain > best[set.Count - 1].Gain)
                {
                    best[set.Count - 1] = ([.. set], gain);
                }
            }
        }

        return best;
    }

    /// <summary>Some of the rows, as the fit without all of them sees them.</summary>
    public Stray[] StraysAt(int[] positions)
    {
        double[,] swept = Swept(positions);
        return Array.ConvertAll(positions, i => new Stray(_rows[i], swept[i, Border], Math.Sqrt(-swept[i, i])));
    }

    /// <summary>The coefficients of the fit without some of the rows.</summary>
    public Block CoefficientsWithout(int[] positions, Block coefficients, Block factor)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block misses = Scratch.Take(_rows.Length, 1).Clear();
        foreach ((int position, Stray stray) in positions.Zip(StraysAt(positions)))
        {
            misses[position, 0] = stray.Residual;
        }

        Block pull = InverseCholesky.Expand(factor, Folding.Dots(_spread, misses.Column(0)));
        Block without = coefficients.Keep();
        RowScaling.Apply(without, pull, 1, [], Into.Subtract);
        return without;
    }

    /// <summary>These rows of B, in scratch memory.</summary>
    private static Block MembersAt(RowIndex[] rows, RowLayout layout, Model model)
    {
        Block members = Scratch.Take(rows.Length, model.Family.Size);
        foreach (NodeGroup group in layout.Groups)
        {
            int SetOf(int i) => Array.FindIndex(group.Sets, set => set.Condition == rows[i].Condition);

            int[] inGroup = [.. Enumerable.Range(0, rows.Length).Where(i => SetOf(i) >= 0)];
            if (inGroup.Length == 0)
            {
                continue;
            }

            var tile = new Tile(group.Subset(Array.ConvertAll(inGroup, i => rows[i].Node), 1), 0, inGroup.Length);
            Block ofTile = tile.RowsOf(model.Family.StackAt(tile.Points(), tile.Jet));
            foreach ((int node, int i) in inGroup.Index())
            {
                Block row = tile.Part(ofTile, SetOf(i)).RowRange(node, 1);
                RowScaling.Apply(members.RowRange(i, 1), row, 1, [], Into.Replace);
            }
        }

        return members;
    }

    /// <summary>The sweep operator: it eliminates one row, and leaves minus the inverse in the swept block.</summary>
    private static void Sweep(double[,] matrix, int k)
    {
        int size = matrix.GetLength(0);
        double pivot = matrix[k, k];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size && i != k; j++)
            {
                matrix[i, j] -= j == k ? 0 : matrix[i, k] * matrix[k, j] / pivot;
            }
        }

        for (int i = 0; i < size; i++)
        {
            matrix[i, k] /= pivot;
            matrix[k, i] = matrix[i, k];
        }

        matrix[k, k] = -1 / pivot;
    }

    private double[,] Swept(IEnumerable<int> positions)
    {
        double[,] swept = (double[,])_bordered.Clone();
        foreach (int position in positions)
        {
            Sweep(swept, position);
        }

        return swept;
    }

    /// <summary>By how much the squares fall without one more row; 0 if it is left out already, or cannot be.</summary>
    private double GainOf(double[,] swept, int i) =>
        swept[i, i] > Saturated ? swept[i, Border] * swept[i, Border] / swept[i, i] : 0;

    private int MostGainful(double[,] swept) => Enumerable.Range(0, _rows.Length).MaxBy(i => GainOf(swept, i));
}
