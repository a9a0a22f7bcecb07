using System.Runtime.InteropServices;
using Mvga.Bases;
using Mvga.Bases.Arnoldi;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize.Blocked;

/// <summary>The members found so far, at every node, and the passes over them.</summary>
/// <remarks>
/// A member is stored exactly as its step computes it and is never corrected afterwards, so evaluation reproduces it to
/// the bit. What orthogonality it lacks is measured in the next pass and made up by the triangular factor T. That does
/// the work of a second Gram–Schmidt pass, at no cost for each node.
/// </remarks>
internal sealed class GrowingBasis
{
    private readonly RowLayout _layout;
    private readonly Frame _frame;
    private readonly Workers _workers;
    private readonly bool _isExtended;
    private readonly double _constant;
    private readonly JetNorm _jetNorm;

    private readonly TileStore _stacks;

    /// <summary>Bᵀ B and T, each with room for all members.</summary>
    private readonly Block _gram;
    private readonly Block _factor;

    private readonly List<RecurrenceStep> _steps = [];
    private readonly List<bool> _isSilent = [];

    /// <summary>
    /// How many members have their stacks, their row of Bᵀ B, and their column of T. Each lags the last.
    /// </summary>
    private int _computed;
    private int _measured;
    private int _factored;

    /// <summary>Starts with the constant. The two square matrices are taken from the caller's scratch scope.</summary>
    public GrowingBasis(RowLayout layout, Frame frame, Box box, int capacity, bool extended, FitOptions options)
    {
        _layout = layout;
        _frame = frame;
        _workers = options.Workers;
        _isExtended = extended;
        _stacks = new TileStore(layout, capacity, extended);
        _gram = Scratch.Take(capacity, capacity);
        _factor = Scratch.Take(capacity, capacity);
        _jetNorm = new JetNorm(layout, box);

        double normOfOne = layout.NormOfConstant(box);
        _constant = 1 / (normOfOne > 0 ? normOfOne : _jetNorm.OfOne);
        _isSilent.Add(normOfOne == 0);
    }

    /// <summary>Adds one tile's share to some sums, given the stack of all members so far.</summary>
    private delegate void TileSum(Tile tile, MappedPoints points, Block members, Block sums);

    public int Count => _isSilent.Count;

    /// <summary>For each member, whether L misses it. Such a member serves only as a parent.</summary>
    public ReadOnlySpan<bool> IsSilent => CollectionsMarshal.AsSpan(_isSilent);

    public int Rank => IsSilent.Count(false);

    /// <summary>Adds members. The next pass computes them at the nodes, and must come before the next call.</summary>
    public void Append(RecurrenceStep step, bool silent)
    {
        _steps.Add(step.Keep());
        _isSilent.AddRange(Enumerable.Repeat(silent, step.Count));
    }

    /// <summary>One pass: the G-inner products of raw candidates.</summary>
    public InnerProducts Measure(CandidateGroup[] groups, int windowStart) => Measure(groups, windowStart, null);

    /// <summary>One pass: the G-inner products of combinations, which are first formed at the nodes.</summary>
    public InnerProducts Measure(RecurrenceStep polynomials) =>
        Measure(polynomials.Groups, polynomials.WindowStart, polynomials);

    /// <summary>One pass: inner products in the jet norm, with the members up to the last silent one.</summary>
    public InnerProducts MeasureJets(RecurrenceStep polynomials)
    {
        int window = IsSilent.LastIndexOf(true) + 1;
        int count = polynomials.Count;
        void AddTile(Tile tile, MappedPoints points, Block members, Block sum)
        {
            Block rows = _jetNorm.RowsOf(tile, Form(polynomials, points, members));
            Block windowRows = _jetNorm.RowsOf(tile, members.ColumnRange(0, window));
            Block transposed = rows.TransposedAndPadded();
            Product.Apply(sum.ColumnRange(0, window), transposed, windowRows, Into.Add);
            Dense.AddLower(sum.ColumnRange(window, count), transposed, rows);
        }

        Block sums = Pass(Tuning.Padded(count), window + count, AddTile).RowRange(0, count);
        return new InnerProducts(sums.ColumnRange(0, window), sums.ColumnRange(window, count).Symmetrize(), default);
    }

    /// <summary>T for the members from the start of a window on, as of the last pass.</summary>
    public Block WindowFactor(int windowStart)
    {
        if (windowStart > 0)
        {
            int size = Count - windowStart;
            Block gram = _gram.Slice(windowStart, size, windowStart, size);
            return InverseCholesky.Of(gram, _workers, IsSilent[windowStart..]);
        }

        // The factor of all members only gains columns.
        int added = Count - _factored;
        Block factor = _factor.Slice(0, Count, 0, Count);
        factor.ColumnRange(_factored, added).Clear();
        factor.Slice(_factored, added, 0, _factored).Clear();
        InverseCholesky.Extend(factor, _gram.Slice(_factored, added, 0, Count), IsSilent[_factored..], _workers);
        _factored = Count;
        return factor;
    }

    /// <summary>One pass for the last members, and then T for all of them, on the heap.</summary>
    public Block FinalFactor()
    {
        Measure([], 0);
        return WindowFactor(0).Keep();
    }

    /// <summary>
    /// The counterpart of T for the jet norm, in which the silent members are orthonormal: it picks them out.
    /// </summary>
    public Block SilentFactor()
    {
        Block factor = Dense.Identity(IsSilent.LastIndexOf(true) + 1);
        for (int i = 0; i < factor.Rows; i++)
        {
            factor[i, i] = IsSilent[i] ? 1 : 0;
        }

        return factor;
    }

    /// <summary>Computes any members that no pass has reached yet, and hands over the stacks.</summary>
    public MemberValues Finish(RecurrenceStep[] relations)
    {
        if (_computed < Count)
        {
            Pass(0, 0, (_, _, _, _) => { });
        }

        var family = new ArnoldiFamily(_frame, _constant, [.. _steps], relations, _isExtended);
        return new MemberValues(_layout, family, _stacks);
    }

    public void Abandon() => _stacks.Release();

    private static Block Form(RecurrenceStep polynomials, in MappedPoints points, Block members)
    {
        Block stack = points.NewStack(polynomials.Count);
        polynomials.Apply(stack, members, points);
        return stack.High;
    }

    private static void AddTermSquares(Block sums, Tile tile, Block stack)
    {
        Block scaled = Scratch.Take(tile.Count, stack.Columns);
        foreach (RowSet set in tile.Group.Sets)
        {
            foreach (RowTerm term in set.Terms)
            {
                Block plane = tile.Part(stack, term.Plane);
                RowScaling.Apply(scaled, plane, term.Constant, tile.FactorsOf(term), Into.Replace);
                Folding.Apply(sums, scaled, []);
            }
        }
    }

    /// <summary>One pass that measures the newest members and some polynomials together.</summary>
    /// <remarks>
    /// <code>
    ///                  window        polynomials   term squares
    /// newest members [ rows of BᵀB |             |               ]
    /// polynomials    [ WithWindow  | Gram        | partial sums  ]
    /// </code>
    /// </remarks>
    private InnerProducts Measure(CandidateGroup[] groups, int windowStart, RecurrenceStep? combinations)
    {
        int window = Count - windowStart;
        int newest = Count - _measured;
        int count = combinations?.Count ?? CandidateGroup.CountOf(groups);
        int squared = combinations is null && _layout.HasDerivatives ? count : 0;
        void AddTile(Tile tile, MappedPoints points, Block members, Block sum)
        {
            Block stack = combinations is null
                ? points.Multiply(members, groups).High
                : Form(combinations, points, members);
            Block rows = tile.RowsOf(stack);
            Block windowRows = tile.RowsOf(members.High.ColumnRange(windowStart, window));
            int older = window - newest;
            Block transposed = Dense.TransposedAndPadded(windowRows.ColumnRange(older, newest), rows);
            Block withWindow = sum.Slice(0, transposed.Rows, 0, window);
            Block withPolynomials = sum.Slice(0, transposed.Rows, window, count);

            // Each has a symmetric block, of which only the lower triangle is summed. The offset finds its diagonal.
            Dense.AddLower(withWindow, transposed, windowRows, above: older);
            Dense.AddLower(withPolynomials, transposed, rows, above: -newest);

            if (squared > 0)
            {
                AddTermSquares(sum.Slice(0, Folding.Lanes, window + count, squared), tile, stack);
            }
        }

        Block sums = Pass(Tuning.Padded(Math.Max(newest + count, 1)), window + count + squared, AddTile);
        Block newRows = sums.Slice(0, newest, 0, window);
        RowScaling.Apply(_gram.Slice(_measured, newest, windowStart, window), newRows, 1, [], Into.Replace);
        _measured = Count;
        return new InnerProducts(
            WithWindow: sums.Slice(newest, count, 0, window),
            Gram: sums.Slice(newest, count, window, count).Symmetrize(),
            TermSquares: Folding.Totals(sums.Slice(0, Folding.Lanes, window + count, squared))
        );
    }

    /// <summary>
    /// Sums a block over all tiles, first computing the members that were appended since the last pass.
    /// </summary>
    private Block Pass(int rows, int columns, TileSum addTile)
    {
        void VisitTile(int index, Block sum)
        {
            Tile tile = _layout[index];
            var points = new MappedPoints(_frame, tile.Jet, tile.Points(), _isExtended);
            Block members = _stacks[index];
            ComputeMembers(members, points);
            addTile(tile, points, members, sum);
        }

        Block sums = Scratch.Take(rows, columns).Clear();
        double pendingWork = _computed < Count && _steps.Count > 0 ? _steps[^1].Work : 0;
        double work = _layout.StackRows * (((double)rows * columns) + pendingWork);
        _workers.Sum(sums, _layout.TileCount, work, VisitTile);
        _computed = Count;
        return sums;
    }

    /// <summary>Fills in the members that the stack of one tile still lacks.</summary>
    private void ComputeMembers(Block members, in MappedPoints points)
    {
        if (_computed == 0)
        {
            Stacks.WriteConstant(members.ColumnRange(0, 1), points.Count, _constant);
        }

        int first = 1;
        foreach (RecurrenceStep step in _steps)
        {
            if (first >= _computed)
            {
                step.Apply(members.ColumnRange(first, step.Count), members, points);
            }

            first += step.Count;
        }
    }
}
