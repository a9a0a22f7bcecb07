using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Diagnostics.Swings;

/// <summary>
/// The members of a basis at a few points between its nodes. They spare most fits the search for a swing.
/// </summary>
/// <remarks>
/// The points lie on chords from the outermost nodes and those of high leverage. A polynomial that is large in a gap
/// is large over much of it, so their deviation shows a gap even if none of them is at its worst place.
/// </remarks>
internal sealed class Probes
{
    /// <summary>One probe for this many nodes adds a few per cent to a fit.</summary>
    private const int NodesPerProbe = 48;
    private const int MostStrips = 6;

    /// <summary>
    /// A fit is calm only if no probe is farther beyond the range of the data than this part of its spread.
    /// </summary>
    private const double SlightOvershoot = 0.05;

    /// <summary>More is allowed if a few nodes without values give the range, since they miss its ends.</summary>
    private const double OvershootOfSample = 0.15;

    /// <summary>Nor may any datum be missed by more than this part.</summary>
    private const double GrossResidual = 0.3;

    /// <summary>
    /// Nor may the noise or the last terms of the series typically move a probe by more than this part.
    /// </summary>
    private const double SlightDoubt = 0.04;

    /// <summary>
    /// That last test is needless if the probes are held about as firmly as the nodes, and those firmly.
    /// </summary>
    private const double MildAmplification = 1.25;
    private const double FirmDeviation = 0.7;
    private const int DenseNodesPerMember = 3;

    /// <summary>Past this, the worst place may be one at which rounding errors show.</summary>
    private const double GreatAmplification = 1e3;

    private readonly RowLayout _layout;
    private readonly Support _support;
    private readonly List<NodeAddress> _landmarks;

    /// <summary>
    /// The members at each probe, and then at some nodes that have no value, whose fit widens the range.
    /// </summary>
    private readonly Block _members;
    private readonly int _count;
    private readonly double _deviation;

    private NodeCloud? _cloud;
    private bool? _hasEmptySpace;

    public Probes(Orthogonalization orthogonal, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Basis basis = orthogonal.Basis;
        _layout = orthogonal.Values.Layout;
        _support = basis.Support;
        int onChords =
            Tuning.Strip * (int)Math.Min(1 + (_layout.NodeCount / (NodesPerProbe * Tuning.Strip)), MostStrips);
        int inGaps = basis.Family.Dimension == 1 ? Tuning.Strip : 0;
        _count = onChords + inGaps;
        _landmarks = NodeAddress.OnFaces(_layout, _support.Box);
        AddHighLeverages(orthogonal.Leverages, onChords);

        bool hasAllValues = Array.TrueForAll(_layout.Groups, NodeAddress.HasValues);
        Block points = Scratch.Take(hasAllValues ? _count : 2 * _count, basis.Family.Dimension);
        WriteChords(points.RowRange(0, onChords));
        if (inGaps > 0)
        {
            WriteMiddlesOfGaps(points.RowRange(onChords, inGaps));
        }

        if (!hasAllValues)
        {
            WriteNodes(points.RowRange(_count, _count));
            MoveOutOfVoids(points.RowRange(0, _count));
        }

        Jet jet = _layout.HasDerivatives ? Jet.OfValue(points.Columns) : _layout.Groups[0].Jet;
        _members = basis.Family.StackAt(points, jet).Keep();
        Block orthonormal = _members.High.RowRange(0, _count).TimesUpper(basis.Factor, workers);
        Amplification = Math.Sqrt(orthonormal.Scale(1 / _support.LargestDeviation).RowSquares().Largest());
        _deviation = Math.Max(Amplification, 1) * _support.LargestDeviation;
    }

    /// <summary>How much more an error in the data grows at the worst probe than at any node.</summary>
    public double Amplification { get; }

    /// <summary>The nodes of the basis, gathered when they are first needed.</summary>
    public NodeCloud Cloud => _cloud ??= new NodeCloud(_layout, _support.Box, _landmarks);

    /// <summary>Only if the nodes leave a gap or a hole is a calm fit worth a search for a peak.</summary>
    private bool HasEmptySpace => _hasEmptySpace ??= EmptySpace.Exists(_layout, _support.Box, _landmarks);

    /// <summary>The worst swing of a solution on this basis, or null if it is calm.</summary>
    public Swing? FindSwing(Solution solution, Problem problem, Scrutiny scrutiny, Workers workers)
    {
        var range = DataRange.Of(problem, _support.Box);
        if (solution.Model.Space.Degree == 0)
        {
            // A constant cannot swing, but one heavy row can hold it at one end of the data.
            IEnumerable<ResidualSums> residuals = solution.Conditions.Select(condition => condition.Sums);
            var lost = LostDatum.In(solution.Model, problem, residuals, range, scrutiny, workers);
            return lost?.ToSwing(solution.Model, range) ?? MissedPeakOf(solution, problem, range, scrutiny, workers);
        }

        return IsCalm(solution, problem, range)
            ? MissedPeakOf(solution, problem, range, scrutiny, workers) ?? SlopeSwingOf(solution, problem, workers)
            : Oscillation.Find(solution, Survey.Of(problem, Cloud, solution), problem, scrutiny, workers);
    }

    private Swing? MissedPeakOf(Solution solution, Problem problem, DataRange range, Scrutiny scrutiny, Workers workers)
    {
        bool isPossible = MissedPeak.IsPossible(Survey.TypicalResidualOf(problem, solution), range);
        if (!scrutiny.MindsShortcuts || !isPossible || !HasEmptySpace)
        {
            return null;
        }

        Model model = solution.Model;
        double[] fitted = Evaluation.Apply(model, Operator.Value, Nodes.Of(Cloud.Dimension, Cloud.Points), workers);
        return MissedPeak.Of(model, new Comparison(model, Survey.Of(problem, Cloud, solution), fitted), workers);
    }

    private Swing? SlopeSwingOf(Solution solution, Problem problem, Workers workers)
    {
        SlopeData[] slopes = SlopeData.Of(problem);
        return SlopeSwing.IsPossible(solution, slopes) ? SlopeSwing.Of(solution.Model, slopes, Cloud, workers) : null;
    }

    private bool IsCalm(Solution solution, Problem problem, DataRange range)
    {
        using Scratch.Scope scope = Scratch.Open();
        Model model = solution.Model;
        ReadOnlySpan<double> values = Stacks.Combine(_members, model.Coefficients).High.Scale(model.Scale).Column(0);
        range = range.Including(values[_count..]);
        DataRange probed = DataRange.Empty.Including(values[.._count]);
        double allowed = values.Length > _count ? OvershootOfSample : SlightOvershoot;
        bool staysInRange = Math.Max(range.Overshoot(probed.Low), range.Overshoot(probed.High)) <= allowed;
        bool meetsData = LargestResidual(solution, problem) <= GrossResidual * range.Spread;
        bool hasEquation = Array.Exists(_layout.Groups, NodeAddress.HasEquation);
        bool isHeld = values.Length == _count || Leeway.Score(solution, hasEquation, _deviation, range) < 1;
        if (!staysInRange || !meetsData || !isHeld || !(Amplification <= GreatAmplification))
        {
            return false;
        }

        // A probe on the flank of a gap sees only about the root of the amplification in its middle.
        double worstDeviation = _deviation * Math.Max(Amplification, 1);
        return (IsFirmAtNodes(model.Family.Size) && Amplification <= MildAmplification)
            || DoubtfulCoefficient(solution) * worstDeviation <= SlightDoubt * range.Spread;
    }

    /// <summary>Whether no node is so loosely held that it would be a poor standard for the points beside it.</summary>
    private bool IsFirmAtNodes(int members)
    {
        if (_layout.Groups is [{ IsPlainValues: true }])
        {
            return _deviation <= FirmDeviation;
        }

        // The fit at a node without a value counts as data, however loosely it is held.
        long valueless = _layout
            .Groups.Where(group => !NodeAddress.HasValues(group))
            .Sum(group => (long)group.Nodes.Count);
        return 2 * valueless > _layout.NodeCount && valueless >= DenseNodesPerMember * members;
    }

    private static double LargestResidual(Solution solution, Problem problem)
    {
        double largest = 0;
        for (int index = 0; index < problem.Conditions.Length; index++)
        {
            RowBlock rows = problem.Conditions[index].Rows;
            if (DataRange.AreValues(rows))
            {
                largest = Math.Max(largest, solution.Conditions[index].Sums.Largest / Math.Abs(rows.Terms[0].Constant));
            }
        }

        return solution.Model.Scale * largest;
    }

    /// <summary>
    /// The typical size of an orthonormal coefficient that is noise, or is among the last of the series.
    /// </summary>
    private static double DoubtfulCoefficient(Solution solution)
    {
        if (!ErrorBound.IsTailTelling(solution.Model) || Reading.TypicalTailOf(solution.Model) is not { } tail)
        {
            return double.PositiveInfinity;
        }

        return Math.Max(solution.Noise, tail);
    }

    /// <summary>Adds the node of highest leverage in each of some equal stretches of every group.</summary>
    private void AddHighLeverages(Leverages leverages, int chords)
    {
        const int ProbesPerStretch = 6;
        for (int group = 0; group < _layout.Groups.Length; group++)
        {
            ReadOnlySpan<double> ofNodes = leverages.OfRows[group];
            int length = 1 + (ofNodes.Length / (chords / ProbesPerStretch));
            for (int first = 0; first < ofNodes.Length; first += length)
            {
                ReadOnlySpan<double> stretch = ofNodes.Slice(first, Math.Min(length, ofNodes.Length - first));
                int highest = stretch.IndexOf(DataRange.Empty.Including(stretch).High);
                _landmarks.Add(new NodeAddress(_layout.Groups[group], first + Math.Max(highest, 0)));
            }
        }
    }

    /// <summary>Half of the chords join two landmarks, and half lead from one to any node.</summary>
    private void WriteChords(Block points)
    {
        for (int chord = 0; chord < points.Rows; chord++)
        {
            NodeAddress from = _landmarks[chord / 2 % _landmarks.Count];
            NodeAddress to =
                chord % 2 == 0
                    ? _landmarks[(int)(Mixing.Unit((ulong)chord) * _landmarks.Count)]
                    : NodeAddress.Random(_layout, (ulong)chord);
            double fraction = Chords.Fraction(chord);
            for (int axis = 0; axis < points.Columns; axis++)
            {
                points[chord, axis] = Chords.Along(from[axis], to[axis], fraction);
            }
        }
    }

    /// <summary>Chords can miss a gap. On a line the gaps are cheap to find, and the widest get a probe each.</summary>
    private void WriteMiddlesOfGaps(Block points)
    {
        const int MostSorted = 256;
        List<double> sorted = [_support.Box.Low[0], _support.Box.High[0]];
        foreach (NodeGroup group in _layout.Groups)
        {
            double[] coordinates = group.Nodes.Columns[0];
            foreach (int node in StratifiedSample.Of(coordinates.Length, MostSorted))
            {
                sorted.Add(coordinates[node]);
            }
        }

        sorted.Sort();
        double[] widths = new double[sorted.Count - 1];
        for (int gap = 0; gap < widths.Length; gap++)
        {
            widths[gap] = sorted[gap + 1] - sorted[gap];
        }

        int[] widest = Leverages.Greatest(widths, points.Rows);
        for (int row = 0; row < points.Rows; row++)
        {
            int gap = widest[row % widest.Length];
            points[row, 0] = Chords.Along(sorted[gap], sorted[gap + 1], 0.5);
        }
    }

    private void WriteNodes(Block points)
    {
        var valueless = new RowLayout(Array.FindAll(_layout.Groups, group => !NodeAddress.HasValues(group)), 1);
        for (int row = 0; row < points.Rows; row++)
        {
            var node = NodeAddress.Random(valueless, (ulong)row);
            for (int axis = 0; axis < points.Columns; axis++)
            {
                points[row, axis] = node[axis];
            }
        }
    }

    /// <summary>
    /// The solution of an equation is wild in the holes of its domain, and would never seem calm there.
    /// </summary>
    private void MoveOutOfVoids(Block points)
    {
        // On fewer nodes than this the search costs less than the shape of the region does.
        const int ManyNodes = 1500;
        if (_layout.NodeCount < ManyNodes)
        {
            return;
        }

        var region = new Region(Cloud, isShapeMeant: true);
        for (int row = 0; row < points.Rows; row++)
        {
            double[] point = [.. points.RowRange(row, 1).Transposed().Column(0)];
            double[] place = region.Contains(point) ? point : Cloud.Points[Cloud.Nearest(point).Node];
            Transposition.Apply(points.RowRange(row, 1), Block.ColumnOf(place));
        }
    }
}
