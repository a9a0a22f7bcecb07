using Mvga.Outlines;

namespace Mvga.Pdes.Features;

/// <summary>Cuts the loops of a plane boundary wherever a condition starts or ends, or its data has a break.</summary>
internal sealed class BoundaryCutter(Region region)
{
    /// <summary>A second search, for a condition that the first did not meet, is this many times finer.</summary>
    private const int Finer = 32;

    /// <summary>
    /// A test that changes more often along one arc is flickering with rounding, and holds all along.
    /// </summary>
    private const int MostChanges = 128;

    /// <summary>An overlap or a gap up to this share of an arc comes from the tolerances in the user's tests.</summary>
    private const double ToleratedOverlap = 2e-4;

    /// <summary>A whole ellipse starts anew here, since users put their changes at round angles.</summary>
    private const double Seam = 0.1370;

    /// <summary>The pieces of each loop, in order.</summary>
    public BoundaryPiece[][] Cut(Outline outline)
    {
        BoundaryPiece[][] loops = Array.ConvertAll(outline.Loops, loop => Cut(loop, region.SamplesPerArc));
        int met = loops.SelectMany(loop => loop).SelectMany(piece => piece.Assignment.Rules).Distinct().Count();
        return met == region.Conditions.Length
            ? loops
            : Array.ConvertAll(outline.Loops, loop => Cut(loop, Finer * region.SamplesPerArc));
    }

    private static bool IsSliver(Stretch stretch, List<Stretch> all)
    {
        double width = stretch.To - stretch.From;
        Rule[] rules = stretch.Assignment.Rules;
        bool Extends(Stretch other) =>
            other.To - other.From > ToleratedOverlap
            && other.Assignment.Rules.Length > 0
            && other.Assignment.Rules.All(rules.Contains);
        bool isOverlapOrGap = rules.Length == 0 || all.Exists(Extends);
        return width <= (isOverlapOrGap ? ToleratedOverlap : BoundaryPiece.Margin);
    }

    private BoundaryPiece[] Cut(Loop loop, int steps)
    {
        if (loop.Arcs is not [Arc whole])
        {
            return [.. loop.Arcs.SelectMany(arc => Pieces(arc, Stretches(arc, steps)))];
        }

        Arc turned = whole.Part(Seam, Seam + 1);
        List<Stretch> stretches = Stretches(turned, steps);

        // A lone break keeps the seam, or it would be no corner between two pieces.
        if (stretches.Count > 2 && stretches[0].Assignment.Rules.SequenceEqual(stretches[^1].Assignment.Rules))
        {
            stretches[0] = stretches[0] with { From = stretches[^1].From - 1 };
            stretches.RemoveAt(stretches.Count - 1);
        }

        return [.. Pieces(turned, stretches)];
    }

    private static IEnumerable<BoundaryPiece> Pieces(Arc arc, List<Stretch> stretches) =>
        stretches.Select(stretch => new BoundaryPiece(arc.Part(stretch.From, stretch.To), stretch.Assignment));

    private List<Stretch> Stretches(Arc arc, int steps) =>
        [.. WithoutSlivers(ByCondition(arc, steps)).SelectMany(stretch => ByData(arc, stretch))];

    private List<Stretch> ByCondition(Arc arc, int steps)
    {
        SortedSet<double> cuts = [0, 1];
        region.Cancellation.ThrowIfCancellationRequested();
        IEnumerable<Func<double[], bool>?> tests = region.Conditions.Select(rule => rule.Where);
        foreach (Func<double[], bool> where in tests.Concat(region.Statement.OpenParts).OfType<Func<double[], bool>>())
        {
            double[] changes = [.. Bisection.Changes(steps, t => where(arc.At(t).ToPoint())).Take(MostChanges + 1)];
            cuts.UnionWith(changes.Length > MostChanges ? [] : changes);
        }

        Stretch Between(double from, double to)
        {
            double[][] probes =
            [
                .. Enumerable.Range(1, 7).Select(i => arc.At(double.Lerp(from, to, i / 8.1)).ToPoint()),
            ];
            return new Stretch(from, to, Assignment.At(region, probes));
        }

        return [.. cuts.Zip(cuts.Skip(1), Between)];
    }

    /// <summary>Gives each sliver to its neighbours, half to each.</summary>
    private static List<Stretch> WithoutSlivers(List<Stretch> all)
    {
        List<Stretch> kept = all.FindAll(stretch => !IsSliver(stretch, all));
        double[] ends = [0, .. kept.Zip(kept.Skip(1), (before, after) => (before.To + after.From) / 2), 1];
        return [.. kept.Select((stretch, i) => stretch with { From = ends[i], To = ends[i + 1] })];
    }

    private IEnumerable<Stretch> ByData(Arc arc, Stretch stretch)
    {
        var piece = new BoundaryPiece(arc.Part(stretch.From, stretch.To), stretch.Assignment);
        IEnumerable<double> breaks = piece.Scans(region).SelectMany(scan => scan.Places());
        double from = stretch.From;
        foreach (double t in breaks.Order())
        {
            double cut = double.Lerp(stretch.From, stretch.To, t);
            if (Math.Min(cut - from, stretch.To - cut) > BoundaryPiece.Margin)
            {
                yield return new Stretch(from, cut, stretch.Assignment);
                from = cut;
            }
        }

        yield return stretch with
        {
            From = from,
        };
    }

    /// <summary>A range of an arc's parameter.</summary>
    private sealed record Stretch(double From, double To, Assignment Assignment);
}
