using Mvga.Bases;
using Mvga.Bases.Arnoldi;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Recurse;

namespace Mvga.Stages.Orthogonalize.Blocked;

/// <summary>G-Arnoldi a level at a time. Comments give the step numbers of the algorithm in docs/method.md.</summary>
/// <remarks>
/// Only <see cref="GrowingBasis"/> visits the nodes. Here a polynomial is a column of coefficients on the candidates
/// and the earlier members, and all that is known of it are its inner products.
/// </remarks>
internal sealed class BlockedArnoldi
{
    /// <summary>A Gram matrix resolves lengths down to about this fraction of the longest.</summary>
    private const double Resolution = 1e-4;

    /// <summary>Silent members get no factor T, so they are taken only where one pass makes them orthonormal.</summary>
    private const double SilentResolution = 1e-2;

    /// <summary>No inner product controls the errors of silent members, so they must be at least this long.</summary>
    private const double ShortestSilent = 1e-7;

    /// <summary>A length counts as real if it is this many times what is known to be rounding error.</summary>
    private const double NoiseMargin = 100;

    /// <summary>Each round gains at least the resolution, so these are more than any precision can use.</summary>
    private const int MostRounds = 12;

    private readonly RowLayout _layout;
    private readonly Plan _plan;
    private readonly Workers _workers;
    private readonly GrowingBasis _basis;
    private readonly List<RecurrenceStep> _relations = [];

    /// <summary>The number of members up to and including each level so far.</summary>
    private readonly List<int> _levelEnds = [1];

    /// <summary>The length below which a remainder is taken for rounding error.</summary>
    private double _tolerance;

    /// <summary>The shortest remainder that became a member.</summary>
    private double _weakest = 1;

    private BlockedArnoldi(GrowingBasis basis, RowLayout layout, double tolerance, Plan plan, Workers workers)
    {
        _basis = basis;
        _layout = layout;
        _tolerance = tolerance;
        _plan = plan;
        _workers = workers;
    }

    /// <summary>Builds the members, or gives null if the plan takes a shortcut that these rows do not allow.</summary>
    public static Construction? Build(
        Recurrence recurrence,
        RowLayout layout,
        FrameChoice frame,
        Box box,
        Plan plan,
        FitOptions options
    )
    {
        using Scratch.Scope scope = Scratch.Open();

        // Step 1: start with the constant.
        int capacity = (int)Math.Min(recurrence.Size, layout.StackRows);
        var basis = new GrowingBasis(layout, frame.Frame, box, capacity, plan.IsExtended, options);
        var arnoldi = new BlockedArnoldi(basis, layout, frame.Tolerance, plan, options.Workers);
        return arnoldi.AddLevels(recurrence.Levels, options) is { } built
            ? built with
            {
                Thinness = frame.Thinness,
            }
            : null;
    }

    private Construction? AddLevels(Level[] levels, FitOptions options)
    {
        int size = levels[^1].End;
        bool hasAllInnerProducts = !_plan.UsesSample && !_plan.UsesValues;
        for (int index = 1; index < levels.Length; index++)
        {
            Level level = levels[index];
            options.Report("orthogonalize", level.FirstTerm, size);

            // Step 2: the candidates, and the window of members to project against.
            CandidateGroup[] candidates = CandidatesOf(level);
            bool isShort = _plan.UsesThreeTerms && level.HasThreeTerms;
            int windowStart = isShort ? StartOf(levels[index - 1].FirstParentLevel) : 0;
            hasAllInnerProducts &= windowStart == 0;

            // Steps 3 to 8.
            if (CandidateGroup.CountOf(candidates) > 0 && !AddLevel(candidates, windowStart, level.Size))
            {
                _basis.Abandon();
                return null;
            }

            _levelEnds.Add(_basis.Count);
        }

        // Step 9: T has grown with every level, and one more pass gives its last columns.
        Block? factor = hasAllInnerProducts ? _basis.FinalFactor() : null;
        options.Report("orthogonalize", size, size);
        MemberValues values = _basis.Finish([.. _relations]);
        return new Construction(values, factor, _basis.IsSilent.ToArray(), [.. _levelEnds], _weakest)
        {
            IsOrthonormal = true,
        };
    }

    /// <summary>Every parent times every variable. The redundancy averages rounding errors out.</summary>
    private CandidateGroup[] CandidatesOf(Level level)
    {
        int firstParent = StartOf(level.FirstParentLevel);
        var groups = new CandidateGroup[level.LastAxis - level.FirstAxis + 1];
        for (int i = 0; i < groups.Length; i++)
        {
            groups[i] = new CandidateGroup(level.FirstAxis + i, firstParent, _basis.Count - firstParent);
        }

        return groups;
    }

    private int StartOf(int level) => level == 0 ? 0 : _levelEnds[level - 1];

    /// <summary>Adds the members of one level. False if a shortcut met a deficiency.</summary>
    private bool AddLevel(CandidateGroup[] groups, int windowStart, int size)
    {
        using Scratch.Scope scope = Scratch.Open();
        int fullCount = _basis.Count + size;
        bool isRankKnown = _plan.RankFrom is not null;
        long greatestRank = GreatestRank();

        // Step 3: one pass over the nodes gives the inner products of the candidates.
        InnerProducts products = _basis.Measure(groups, windowStart);
        RecurrenceStep candidates = Remainder.Of(
            groups,
            windowStart,
            Normalize(products, groups),
            extended: isRankKnown
        );
        RecurrenceStep remainder = candidates;
        double longest = Math.Max(products.LargestNorm, 1);
        for (int round = 0; round < MostRounds; round++)
        {
            // Step 4: extend T by the members that the pass measured, and project all earlier members out.
            remainder = remainder.ProjectOut(products, _basis.WindowFactor(windowStart), _workers);

            // Step 5: the leading directions of what remains, as far as this Gram matrix resolves them.
            long roomInRank = greatestRank - _basis.Rank;
            double tolerance = isRankKnown && roomInRank > 0 ? 0 : _tolerance;
            double shortest = Math.Max(tolerance, Resolution * longest);
            int most = (int)Math.Min(Math.Min(RoomUntil(fullCount), remainder.Count), roomInRank);
            var directions = LeadingDirections.Of(products.Gram, most, shortest, _workers);

            if (_plan.NeedsFullRank && directions.Count < size)
            {
                return false;
            }

            // Step 6: they are the new members.
            AddMembers(remainder, directions);
            if (_basis.Count == fullCount)
            {
                return true;
            }

            // Step 7: form what is left at the nodes, where it is seen afresh at its own scale, and go round again.
            if (directions.Count > 0)
            {
                remainder = remainder.Combined(directions.Complement(_workers), _workers);
            }
            else if (shortest <= tolerance)
            {
                break;
            }

            products = _basis.Measure(remainder);
            longest = products.LargestNorm;
        }

        // Step 8: a breakdown.
        RecordBreakdown(candidates, remainder, products.LargestNorm, fullCount);
        return true;
    }

    /// <summary>The most that the rank can be at the end of the present level.</summary>
    private long GreatestRank()
    {
        if (_plan.RankFrom is not { } even)
        {
            return Math.Min(_layout.RowCount, _layout.StackRows);
        }

        return even.Basis.IsSilent.AsSpan(0, even.LevelEnds[_levelEnds.Count]).Count(false);
    }

    /// <summary>
    /// Scales the candidates so that the rounding errors of each are about those of a polynomial of norm 1.
    /// </summary>
    /// <returns>The factor on each candidate.</returns>
    private ReadOnlySpan<double> Normalize(InnerProducts products, CandidateGroup[] groups)
    {
        Span<double> factors = Scratch.Take(products.Gram.Rows, 1).Column(0);
        factors.Fill(1);
        if (products.TermSquares.IsEmpty)
        {
            return factors;
        }

        int candidate = 0;
        foreach (CandidateGroup group in groups)
        {
            for (int parent = group.FirstParent; parent < group.FirstParent + group.Count; parent++)
            {
                // A candidate inherits the errors of a parent of norm 1, so it is never scaled up. The exception is a
                // coordinate times a silent constant: it has no errors, and only units set its size.
                bool isCoordinate = parent == 0 && _basis.IsSilent[0];
                double uncancelledNorm = Math.Sqrt(products.TermSquares[candidate, 0]);
                double size = isCoordinate ? uncancelledNorm : Math.Max(uncancelledNorm, 1);
                factors[candidate++] = size > 0 ? 1 / size : 1;
            }
        }

        products.Rescale(factors);
        return factors;
    }

    private void AddMembers(RecurrenceStep remainder, LeadingDirections directions)
    {
        if (directions.Count == 0)
        {
            return;
        }

        RecurrenceStep members = remainder.Combined(directions.Combinations, _workers);
        if (_basis.Rank < _basis.Count)
        {
            // L cannot see silent parts, so nothing else would stop them from growing.
            members = members.ProjectOut(_basis.MeasureJets(members), _basis.SilentFactor(), _workers);
        }

        _basis.Append(members, silent: false);
        _weakest = Math.Min(_weakest, directions.Weakest);
    }

    /// <summary>
    /// Sorts a remainder that L does not see into silent members, and polynomials that vanish at the nodes.
    /// </summary>
    private void RecordBreakdown(RecurrenceStep candidates, RecurrenceStep remainder, double length, int fullCount)
    {
        // Rounding errors grow from level to level, and what was just rejected shows how large they are by now.
        _tolerance = Math.Min(Math.Max(_tolerance, NoiseMargin * length), FrameChoice.GreatestTolerance);
        if (_layout.HasDerivatives)
        {
            remainder = AddSilentMembers(candidates, remainder, fullCount);
        }

        if (_basis.Count < fullCount)
        {
            // One random combination stands for all that vanish, and later shows whether a point is off their surface.
            _relations.Add(remainder.Combined(Dense.Probe(remainder.Count), _workers).Keep());
        }
    }

    /// <summary>
    /// Steps 4 to 7 again in the jet norm: keeps the directions that show in some carried derivative.
    /// </summary>
    /// <returns>What is left.</returns>
    private RecurrenceStep AddSilentMembers(RecurrenceStep candidates, RecurrenceStep remainder, int fullCount)
    {
        double candidateLength = _basis.MeasureJets(candidates).LargestNorm;
        double tolerance = Math.Max(ShortestSilent, NoiseMargin * _tolerance) * candidateLength;
        for (int round = 0; round < MostRounds && RoomUntil(fullCount) > 0; round++)
        {
            InnerProducts products = _basis.MeasureJets(remainder);
            double shortest = Math.Max(tolerance, SilentResolution * products.LargestNorm);
            remainder = remainder.ProjectOut(products, _basis.SilentFactor(), _workers);
            int most = Math.Min(RoomUntil(fullCount), remainder.Count);
            var directions = LeadingDirections.Of(products.Gram, most, shortest, _workers);
            if (directions.Count > 0)
            {
                _basis.Append(remainder.Combined(directions.Combinations, _workers), silent: true);
                remainder = remainder.Combined(directions.Complement(_workers), _workers);
            }
            else if (shortest <= tolerance)
            {
                break;
            }
        }

        return remainder;
    }

    /// <summary>How many more members a level can have. There are never more members than a stack has rows.</summary>
    private int RoomUntil(int fullCount) => (int)Math.Min(fullCount, _layout.StackRows) - _basis.Count;
}
