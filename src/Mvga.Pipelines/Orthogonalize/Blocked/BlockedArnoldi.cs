using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>G-Arnoldi a level at a time: multiply, project out, and keep the leading directions of what remains.</summary>
internal sealed class BlockedArnoldi
{
    /// <summary>A Gram matrix resolves lengths down to about this fraction of the longest. Shorter ones need another pass.</summary>
    private const double Resolution = 1e-4;

    /// <summary>Silent members get no factor T, so they are taken only where one pass makes them orthonormal.</summary>
    private const double SilentResolution = 1e-2;

    private const int MostRounds = 12;

    private readonly RowLayout _layout;
    private readonly Plan _plan;
    private readonly Workers _workers;
    private readonly GrowingBasis _basis;
    private readonly long _greatestRank;
    private readonly List<Step> _relations = [];
    private double _tolerance;
    private double _weakest = 1;

    private BlockedArnoldi(RowLayout layout, FrameChoice frame, Box box, int size, Plan plan, Workers workers)
    {
        _greatestRank = Math.Min(layout.RowCount, layout.StackRows);
        (_layout, _plan, _workers, _tolerance) = (layout, plan, workers, frame.Tolerance);
        _basis = new GrowingBasis(
            layout,
            frame.Frame,
            box,
            (int)Math.Min(size, layout.StackRows),
            plan.IsExtended,
            workers
        );
    }

    /// <summary>Builds the basis, or gives null if the plan takes a shortcut that these rows do not allow.</summary>
    public static Construction? Build(
        PolynomialSpace space,
        RowLayout layout,
        FrameChoice frame,
        Box box,
        Plan plan,
        FitOptions options
    )
    {
        using Scratch.Scope scope = Scratch.Open();
        return new BlockedArnoldi(layout, frame, box, space.Size, plan, options.Workers).Build(space, options);
    }

    private Construction? Build(PolynomialSpace space, FitOptions options)
    {
        List<int> levelEnds = [1];
        int firstParent = 0,
            earlierParent = 0,
            enumerated = 1;
        bool wasBanded = false;
        foreach (Level level in Level.Of(space))
        {
            options.Report("orthogonalize", enumerated, space.Size);
            int known = _basis.Count,
                windowStart = _plan.IsBanded && level.CanBeBanded ? earlierParent : 0;
            firstParent = level.HasAllAsParents ? 0 : firstParent;
            Run[] candidates = _plan.IsLean
                ? level.OneProductEach(known, levelEnds.Count)
                : level.AllProducts(firstParent, known - firstParent);
            if (known > firstParent && !AddLevel(candidates, windowStart, level.Size))
            {
                _basis.Abandon();
                return null;
            }

            (earlierParent, firstParent, enumerated, wasBanded) = (
                firstParent,
                known,
                enumerated + level.Size,
                wasBanded || windowStart > 0
            );
            levelEnds.Add(_basis.Count);
        }

        Block? factor = null;
        if (!wasBanded && !_plan.UsesSubset && !_plan.IsLean)
        {
            _basis.Measure([], 0);
            factor = _basis.WindowFactor(0).Keep();
        }

        options.Report("orthogonalize", space.Size, space.Size);
        return new Construction(
            _basis.Finish([.. _relations]),
            factor,
            _basis.IsSilent.ToArray(),
            [.. levelEnds],
            _weakest
        );
    }

    private bool AddLevel(Run[] candidates, int windowStart, int size)
    {
        using Scratch.Scope scope = Scratch.Open();
        int end = (int)Math.Min(_basis.Count + size, _layout.StackRows),
            full = _basis.Count + size;
        Overlap overlap = _basis.Measure(candidates, windowStart);
        Step scaled = Remainder.Of(candidates, windowStart, Normalize(overlap, candidates)),
            remainder = scaled;
        for (int round = 0; round < MostRounds; round++)
        {
            double floor = Math.Max(
                _tolerance,
                Resolution * (round == 0 ? Math.Max(overlap.LargestNorm, 1) : overlap.LargestNorm)
            );
            remainder = remainder.ProjectOut(overlap, _basis.WindowFactor(windowStart), _workers);
            int most = (int)Math.Min(Math.Min(end - _basis.Count, remainder.Count), _greatestRank - _basis.Rank);
            var directions = LeadingDirections.Of(overlap.Gram, most, floor, _workers);
            if (_plan.NeedsFullRank && (directions.Count < size || (_plan.IsLean && !directions.Loadings.IsEmpty)))
            {
                return false;
            }

            AddVisible(remainder, directions);
            if (_basis.Count == full)
            {
                return true;
            }

            remainder =
                directions.Count == 0 ? remainder : remainder.Combined(directions.Complement(_workers), _workers);
            if (directions.Count == 0 && floor <= _tolerance)
            {
                break;
            }

            overlap = _basis.Measure(remainder);
        }

        // Rounding errors grow from level to level, and what was just rejected shows how large they are by now.
        _tolerance = Math.Min(Math.Max(_tolerance, 100 * overlap.LargestNorm), FrameChoice.GreatestTolerance);
        remainder = _layout.HasDerivatives ? AddSilent(remainder, scaled, end) : remainder;
        if (_basis.Count < full)
        {
            _relations.Add(remainder.Combined(Dense.Probe(remainder.Count), _workers).Keep());
        }

        return true;
    }

    /// <summary>Scales the candidates so that the rounding errors of each are about those of a polynomial of norm 1.</summary>
    private ReadOnlySpan<double> Normalize(Overlap overlap, Run[] candidates)
    {
        Span<double> factors = Scratch.Take(overlap.Gram.Rows, 1).Column(0);
        factors.Fill(1);
        if (overlap.Sizes.IsEmpty)
        {
            return factors;
        }

        int i = 0;
        foreach (Run run in candidates)
        {
            for (int parent = run.FirstParent; parent < run.FirstParent + run.Count; parent++, i++)
            {
                // All that L sees of a candidate may be rounding error, unless it sees only the slopes of a coordinate, which are exact.
                double size = Math.Max(Math.Sqrt(overlap.Sizes[i, 0]), parent == 0 && _basis.IsSilent[0] ? 0 : 1);
                factors[i] = size > 0 ? 1 / size : 1;
            }
        }

        overlap.Rescale(factors);
        return factors;
    }

    private void AddVisible(Step remainder, LeadingDirections directions)
    {
        if (directions.Count == 0)
        {
            return;
        }

        // L cannot see silent parts, so nothing else would stop them from growing.
        Step members = remainder.Combined(directions.Combinations, _workers);
        _basis.Append(
            _basis.Rank == _basis.Count
                ? members
                : members.ProjectOut(_basis.MeasureJets(members), _basis.SilentFactor(), _workers),
            silent: false
        );
        _weakest = Math.Min(_weakest, directions.Weakest);
    }

    /// <summary>Of a remainder that L does not see, keeps the directions that still show in some carried derivative.</summary>
    private Step AddSilent(Step remainder, Step candidates, int end)
    {
        double tolerance = Math.Max(1e-7, 100 * _tolerance) * _basis.MeasureJets(candidates).LargestNorm;
        for (int round = 0; round < MostRounds && _basis.Count < end; round++)
        {
            Overlap overlap = _basis.MeasureJets(remainder);
            double floor = Math.Max(tolerance, SilentResolution * overlap.LargestNorm);
            remainder = remainder.ProjectOut(overlap, _basis.SilentFactor(), _workers);
            var directions = LeadingDirections.Of(
                overlap.Gram,
                Math.Min(end - _basis.Count, remainder.Count),
                floor,
                _workers
            );
            if (directions.Count > 0)
            {
                _basis.Append(remainder.Combined(directions.Combinations, _workers), silent: true);
                remainder = remainder.Combined(directions.Complement(_workers), _workers);
            }
            else if (floor <= tolerance)
            {
                break;
            }
        }

        return remainder;
    }
}
