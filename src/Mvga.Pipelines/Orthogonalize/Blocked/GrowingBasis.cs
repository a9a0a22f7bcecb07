using System.Runtime.InteropServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>
/// The members found so far, at every node, and the passes over them. A member is stored exactly as its step computes
/// it and is never corrected afterwards, so evaluation reproduces it to the bit. What orthogonality it lacks is
/// measured in the next pass and made up by a triangular factor T: the second Gram–Schmidt pass, at no cost per node.
/// </summary>
internal sealed class GrowingBasis
{
    private readonly RowLayout _layout;
    private readonly Frame _frame;
    private readonly Workers _workers;
    private readonly bool _isExtended;
    private readonly double _start;
    private readonly JetNorm _jetNorm;
    private readonly TileStore _stacks;
    private readonly Block _gram;
    private readonly Block _factor;
    private readonly List<Step> _steps = [];
    private readonly List<bool> _isSilent = [];
    private int _computed;
    private int _measured;
    private int _factored;

    /// <summary>Starts with the constant. The two square matrices are taken from the caller's scratch scope.</summary>
    public GrowingBasis(RowLayout layout, Frame frame, Box box, int capacity, bool extended, Workers workers)
    {
        (_layout, _frame, _workers, _isExtended) = (layout, frame, workers, extended);
        _stacks = new TileStore(layout, capacity, extended);
        _gram = Scratch.Take(capacity, capacity);
        _factor = Scratch.Take(capacity, capacity);
        _jetNorm = new JetNorm(layout, box);
        double normOfOne = layout.Groups.Aggregate(0.0, (norm, group) =>
            double.Hypot(norm, group.NormOf(group.Terms.Where(term => term.Plane == 0), box))
        );
        _start = 1 / (normOfOne > 0 ? normOfOne : _jetNorm.OfOne);
        _isSilent.Add(normOfOne == 0);
    }

    public int Count => _isSilent.Count;

    /// <summary>For each member, whether L misses it. Such a member only breeds candidates.</summary>
    public ReadOnlySpan<bool> IsSilent => CollectionsMarshal.AsSpan(_isSilent);

    public int Rank => IsSilent.Count(false);

    /// <summary>Adds members. They are computed at the nodes during the next pass, which must come before the next call.</summary>
    public void Append(Step step, bool silent)
    {
        _steps.Add(step.Keep());
        _isSilent.AddRange(Enumerable.Repeat(silent, step.Count));
    }

    /// <summary>One pass: the G-inner products of raw candidates.</summary>
    public Overlap Measure(Run[] runs, int windowStart) => Measure(runs, windowStart, null);

    /// <summary>One pass: the G-inner products of combinations, which are formed at the nodes, so that small ones are seen accurately.</summary>
    public Overlap Measure(Step polynomials) => Measure(polynomials.Runs, polynomials.WindowStart, polynomials);

    /// <summary>T for the members from <paramref name="windowStart"/> on, as of the last pass.</summary>
    public Block WindowFactor(int windowStart)
    {
        if (windowStart > 0)
        {
            return InverseCholesky.Of(
                _gram.Slice(windowStart, Count - windowStart, windowStart, Count - windowStart),
                _workers,
                IsSilent[windowStart..]
            );
        }

        Block factor = _factor.Slice(0, Count, 0, Count);
        factor.ColumnRange(_factored, Count - _factored).Clear();
        factor.Slice(_factored, Count - _factored, 0, _factored).Clear();
        InverseCholesky.Extend(
            factor,
            _gram.Slice(_factored, Count - _factored, 0, Count),
            IsSilent[_factored..],
            _workers
        );
        _factored = Count;
        return factor;
    }

    /// <summary>One pass: inner products in the jet norm, among combinations and with the members up to the last silent one.</summary>
    public Overlap MeasureJets(Step polynomials)
    {
        int window = IsSilent.LastIndexOf(true) + 1,
            count = polynomials.Count;
        Block sums = Scratch.Take(Tuning.Padded(count), window + count).Clear();
        Pass(sums, (tile, site, stack, sum) =>
        {
            Block rows = _jetNorm.RowsOf(tile, Form(polynomials, site, stack)),
                left = rows.TransposedAndPadded();
            Product.Apply(
                sum.ColumnRange(0, window),
                left,
                _jetNorm.RowsOf(tile, stack.ColumnRange(0, window)),
                Into.Add
            );
            Dense.AddLower(sum.ColumnRange(window, count), left, rows);
        });
        return new Overlap(sums.Slice(0, count, 0, window), sums.Slice(0, count, window, count).Symmetrize(), default);
    }

    /// <summary>The counterpart of T for the jet norm, in which the silent members are orthonormal: it picks them out.</summary>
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
    public MemberStacks Finish(Step[] relations)
    {
        if (_computed < Count)
        {
            Pass(Scratch.Take(0, 0), (_, _, _, _) => { });
        }

        return new MemberStacks(_layout, new Recipe(_frame, _start, [.. _steps], relations, _isExtended), _stacks);
    }

    public void Abandon() => _stacks.Release();

    private static Block Form(Step polynomials, in Site site, Block stack)
    {
        Block formed = site.NewStack(polynomials.Count);
        polynomials.Apply(formed, stack, site);
        return formed.High;
    }

    private static void AddTermSquares(Block sums, Tile tile, Block stack)
    {
        Block scaled = Scratch.Take(tile.Count, stack.Columns);
        foreach (RowSet set in tile.Group.Sets)
        {
            foreach (RowTerm term in set.Terms)
            {
                RowScaling.Apply(
                    scaled,
                    tile.Part(stack, term.Plane),
                    term.Constant,
                    tile.FactorsOf(term),
                    Into.Replace
                );
                Folding.Apply(sums, scaled, []);
            }
        }
    }

    /// <summary>The sums have a row for each new member and polynomial, and columns for the window, the polynomials and their sizes.</summary>
    private Overlap Measure(Run[] runs, int windowStart, Step? polynomials)
    {
        int window = Count - windowStart,
            fresh = Count - _measured,
            count = polynomials?.Count ?? Step.CountOf(runs);
        int sized = polynomials is null && _layout.HasDerivatives ? count : 0;
        Block sums = Scratch.Take(Tuning.Padded(Math.Max(fresh + count, 1)), window + count + sized).Clear();
        Pass(sums, (tile, site, stack, sum) =>
        {
            Block formed = polynomials is null ? site.Multiply(stack, runs).High : Form(polynomials, site, stack);
            Block members = tile.RowsOf(stack.High.ColumnRange(windowStart, window)),
                rows = tile.RowsOf(formed);
            Block left = Dense.TransposedAndPadded(members.ColumnRange(window - fresh, fresh), rows);
            Dense.AddLower(sum.Slice(0, left.Rows, 0, window), left, members, above: window - fresh);
            Dense.AddLower(sum.Slice(0, left.Rows, window, count), left, rows, above: -fresh);
            if (sized > 0)
            {
                AddTermSquares(sum.Slice(0, Folding.Lanes, window + count, sized), tile, formed);
            }
        });
        RowScaling.Apply(
            _gram.Slice(_measured, fresh, windowStart, window),
            sums.Slice(0, fresh, 0, window),
            1,
            [],
            Into.Replace
        );
        _measured = Count;
        Block sizes = Folding.Totals(sums.Slice(0, Folding.Lanes, window + count, sized));
        return new Overlap(
            sums.Slice(fresh, count, 0, window),
            sums.Slice(fresh, count, window, count).Symmetrize(),
            sizes
        );
    }

    /// <summary>Visits every tile, first computing the members that were appended since the last pass.</summary>
    private void Pass(Block sums, Action<Tile, Site, Block, Block> body)
    {
        Step? pending = _computed < Count && _steps.Count > 0 ? _steps[^1] : null;
        double work =
            _layout.StackRows
            * (((double)sums.Rows * sums.Columns) + ((double?)pending?.Mix.Rows * pending?.Count ?? 0));
        _workers.Sum(sums, _layout.TileCount, work, (index, sum) =>
        {
            Tile tile = _layout[index];
            Site site = tile.In(_frame, _isExtended);
            Block stack = _stacks[index];
            if (_computed == 0)
            {
                site.WriteConstant(stack.ColumnRange(0, 1), _start);
            }

            pending?.Apply(stack.ColumnRange(Count - pending.Count, pending.Count), stack, site);
            body(tile, site, stack, sum);
        });
        _computed = Count;
    }
}
