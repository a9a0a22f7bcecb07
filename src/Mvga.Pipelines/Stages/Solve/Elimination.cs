using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>
/// Gram–Schmidt with pivoting on linear equations: it picks independent ones, and makes them orthonormal.
/// </summary>
/// <remarks>
/// Every equation is first scaled to length 1, so that neither weights nor units matter. Pivots are chosen in batches,
/// which makes most of the work matrix products. The reduced equations are combinations of the given ones to the
/// precision in which those came.
/// </remarks>
internal sealed class Elimination
{
    /// <summary>
    /// An equation that keeps no more of its length depends on the pivots, as far as doubles can tell.
    /// </summary>
    public const double Dependent = 1e-11;

    /// <summary>
    /// Remainders that fall by this factor in one step show a dependence. Crowded nodes fall by less.
    /// </summary>
    private const double SuddenDrop = 1e-9;

    /// <summary>A last fall by less than this leaves it open whether the other equations are dependent.</summary>
    private const double ClearDrop = 1e-7;

    /// <summary>A pivot keeps at least this fraction of the longest remainder, which keeps the shares small.</summary>
    private const double PivotThreshold = 0.5;

    private const int BatchSize = 64;

    private readonly int _unknowns;
    private readonly Workers _workers;
    private readonly List<int> _pivots = [];
    private readonly Block _reduced;

    /// <summary>A column for each equation: its components along the reduced ones.</summary>
    private readonly Block _components;

    private double _shortestPivot = 1;

    /// <param name="rows">The coefficients of each equation, in either precision.</param>
    /// <param name="wanted">Their right-hand sides, which ride along; it may have no columns.</param>
    /// <param name="leastPivot">How far below <see cref="Dependent"/> to follow remainders that fall gradually.</param>
    /// <param name="workers">The threads to use.</param>
    public Elimination(Block rows, Block wanted, double leastPivot, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        int most = Math.Min(rows.Rows, rows.Columns);
        _unknowns = rows.Columns;
        _workers = workers;
        _reduced = Block.Zeros(_unknowns + wanted.Columns, most, rows.IsExtended);
        _components = Block.Zeros(most, rows.Rows);
        Lengths = LengthsOf(rows);

        Block remainders = ScaledColumns(rows, wanted);
        while (Rank < most)
        {
            double[] lengths = Remaining(remainders);
            if (leastPivot < Dependent && lengths.Max() <= Dependent)
            {
                // The rounding of the first projections is longer than what remains by now.
                ProjectAll(remainders, 0);
                lengths = Remaining(remainders);
            }

            double longest = lengths.Max();
            bool fallsGradually = longest > leastPivot && longest > SuddenDrop * _shortestPivot;
            if (!(longest > Dependent || fallsGradually))
            {
                IsRankDoubtful = longest > ClearDrop * _shortestPivot;
                break;
            }

            int known = Rank;
            foreach (int pivot in ChooseBatch(remainders, lengths, most - known))
            {
                Append(pivot, remainders.ColumnRange(pivot, 1));
            }

            ProjectAll(remainders, known);
        }

        Triangle = Block.Zeros(Rank, Rank);
        for (int k = 0; k < Rank; k++)
        {
            _components.Column(_pivots[k])[..Rank].CopyTo(Triangle.Column(k));
        }
    }

    /// <summary>The length of each equation's coefficients, or 1 if all are zero.</summary>
    public double[] Lengths { get; }

    /// <summary>The independent equations.</summary>
    public IReadOnlyList<int> Pivots => _pivots;

    public int Rank => _pivots.Count;

    /// <summary>Whether equations were left out with no clear gap between them and the pivots.</summary>
    public bool IsRankDoubtful { get; }

    /// <summary>The coefficients of the reduced equations, as orthonormal columns.</summary>
    public Block Directions => _reduced.Slice(0, _unknowns, 0, Rank);

    /// <summary>The right-hand sides of the reduced equations, with a column for each equation.</summary>
    public Block Wanted => _reduced.Slice(_unknowns, _reduced.Rows - _unknowns, 0, Rank);

    /// <summary>The upper triangular R for which the scaled pivots are the columns of Directions × R.</summary>
    public Block Triangle { get; }

    /// <summary>The length of each row, or 1 if it is zero.</summary>
    public static double[] LengthsOf(Block rows)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block columns = rows.Transposed();
        double[] lengths = new double[rows.Rows];
        for (int row = 0; row < lengths.Length; row++)
        {
            double length = Reflection.LengthOf(columns.ColumnRange(row, 1));
            lengths[row] = length > 0 ? length : 1;
        }

        return lengths;
    }

    /// <summary>A column for each scaled equation, in scratch memory: its shares of the scaled pivots.</summary>
    public Block Shares() => Triangular.Solve(Triangle, _components.RowRange(0, Rank).Copy(), _workers);

    /// <summary>The shares of the scaled pivots in any combination of them, given as a column.</summary>
    public Block SharesIn(Block combination) =>
        Triangular.Solve(Triangle, Folding.Dots(Directions.High, combination.Column(0)), _workers);

    private Block ScaledColumns(Block rows, Block wanted)
    {
        Block columns = Scratch.Take(_reduced.Rows, rows.Rows, rows.IsExtended);
        rows.TransposeTo(columns.RowRange(0, _unknowns));
        wanted.TransposeTo(columns.RowRange(_unknowns, wanted.Columns));
        for (int row = 0; row < rows.Rows; row++)
        {
            columns.ColumnRange(row, 1).Scale(1 / Lengths[row]);
        }

        return columns;
    }

    private double[] Remaining(Block columns)
    {
        using Scratch.Scope scope = Scratch.Open();
        double[] squares = [.. Folding.Dots(columns.High.RowRange(0, _unknowns), []).Column(0)];
        return Array.ConvertAll(squares, Math.Sqrt);
    }

    /// <summary>The next pivots, by full pivoting on a copy of some of the longest remainders.</summary>
    private List<int> ChooseBatch(Block remainders, double[] lengths, int room)
    {
        using Scratch.Scope scope = Scratch.Open();
        double longest = lengths.Max();
        double shortest = PivotThreshold * longest;
        int[] eligible = [.. Enumerable.Range(0, lengths.Length).Where(row => lengths[row] >= shortest)];
        IEnumerable<int> spread = StratifiedSample.Of(eligible.Length, BatchSize).Select(i => eligible[i]);
        int[] candidates = [.. spread.Prepend(Array.IndexOf(lengths, longest)).Distinct()];
        Block batch = Scratch.Take(_unknowns, candidates.Length);
        for (int i = 0; i < candidates.Length; i++)
        {
            remainders.Column(candidates[i])[.._unknowns].CopyTo(batch.Column(i));
        }

        List<int> chosen = [];
        while (chosen.Count < room)
        {
            using Scratch.Scope inner = Scratch.Open();
            double[] left = Remaining(batch);
            int best = Array.IndexOf(left, left.Max());
            if (left[best] < shortest)
            {
                break;
            }

            chosen.Add(candidates[best]);
            Block direction = batch.ColumnRange(best, 1).Copy().Scale(1 / left[best]);
            Product.Apply(batch, direction, Folding.Dots(batch, direction.Column(0)).AsRow(), Into.Subtract);
        }

        return chosen;
    }

    /// <summary>Makes an equation a pivot. Projecting twice leaves it orthogonal to rounding.</summary>
    private void Append(int pivot, Block remainder)
    {
        using Scratch.Scope scope = Scratch.Open();
        for (int pass = 0; pass < 2; pass++)
        {
            Block along = Folding.Dots(Directions.High, remainder.Column(0)[.._unknowns]);
            Subtract(remainder, pivot, along, 0);
        }

        double length = remainder.RowRange(0, _unknowns).Norm();
        RowScaling.Apply(_reduced.ColumnRange(Rank, 1), remainder, 1 / length, [], Into.Replace);
        remainder.Clear();
        _components[Rank, pivot] = length;
        _shortestPivot = Math.Min(_shortestPivot, length);
        _pivots.Add(pivot);
    }

    /// <summary>Takes the reduced equations, from one on, out of all remainders.</summary>
    private void ProjectAll(Block remainders, int firstReduced)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block transposed = Directions.ColumnRange(firstReduced, Rank - firstReduced).Transposed();
        void ProjectPanel(int first, int count)
        {
            Block panel = remainders.ColumnRange(first, count);
            Block along = transposed.Times(panel.High.RowRange(0, _unknowns), Workers.Serial);
            Subtract(panel, first, along, firstReduced);
        }

        _workers.ForPanels(remainders.Columns, 2.0 * transposed.Rows * _unknowns * remainders.Columns, ProjectPanel);
    }

    /// <summary>Subtracts multiples of reduced equations from some remainders, and records them.</summary>
    private void Subtract(Block remainders, int firstEquation, Block along, int firstReduced)
    {
        Product.Apply(remainders, _reduced.ColumnRange(firstReduced, along.Rows), along, Into.Subtract);
        Block recorded = _components.Slice(firstReduced, along.Rows, firstEquation, along.Columns);
        RowScaling.Apply(recorded, along, 1, [], Into.Add);
    }
}
