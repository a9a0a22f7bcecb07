namespace Mvga.Functions;

/// <summary>An interval of a line that has a polynomial of its own.</summary>
internal sealed record Subinterval(double Low, double High, int Degree)
{
    /// <summary>Whether its data was searched for jumps and kinks.</summary>
    public bool IsScanned { get; init; }

    /// <summary>
    /// Whether its low end is that of a domain or a break of the data, where singularities and layers sit.
    /// </summary>
    public bool StartsAtEdge { get; init; } = true;

    /// <summary>The same for its high end.</summary>
    public bool EndsAtEdge { get; init; } = true;

    public double Width => High - Low;

    /// <summary>The point at a share of the way along it.</summary>
    public double At(double share) => Low + (share * Width);
}

/// <summary>
/// Pieces of a line, in order. One that does not settle gets a higher degree, and in the end is split.
/// </summary>
internal sealed class Mesh(Subinterval[] pieces)
{
    /// <summary>The degree at which one polynomial no longer serves a whole interval.</summary>
    private const int HighestAlone = 256;

    /// <summary>Pieces are split from this degree on, or from half of it if their trouble is at an edge.</summary>
    private const int Highest = 96;

    /// <summary>From this degree on the data is searched for breaks.</summary>
    private const int Moderate = 24;

    /// <summary>The degree on each side of a jump or a kink, where the data may well be simple.</summary>
    private const int Lowest = 8;

    /// <summary>A narrower piece than this share of its coordinates has too few distinct points.</summary>
    private const double Narrowest = 1e-11;

    /// <summary>
    /// The same, as a share of the whole line, which keeps derivatives from overflowing at the origin.
    /// </summary>
    private const double Deepest = 1e-40;

    private readonly double[] _lows = Array.ConvertAll(pieces, piece => piece.Low);

    public Subinterval[] Pieces => pieces;

    public int Size => pieces.Sum(piece => piece.Degree + 1);

    /// <summary>The pieces between some places, with a degree.</summary>
    public static IEnumerable<Subinterval> Between(IEnumerable<double> places, int degree)
    {
        List<double> ends = [];
        foreach (double place in places.Order())
        {
            if (ends is not [.., double last] || place - last > Narrowest * Math.Abs(place))
            {
                ends.Add(place);
            }
        }

        return ends.Zip(ends.Skip(1), (low, high) => new Subinterval(low, high, degree));
    }

    /// <summary>The position of the piece that holds a point. A break belongs to the piece on its right.</summary>
    public int IndexAt(double x)
    {
        int found = Array.BinarySearch(_lows, x);
        return found >= 0 ? found : Math.Max(~found - 1, 0);
    }

    /// <summary>The next mesh, or null if no piece changes.</summary>
    /// <param name="tails">For each piece that must improve, the end of its series; null for the others.</param>
    /// <param name="data">Functions, given as their values at some points, at whose jumps and kinks to split.</param>
    public Mesh? Refined(Tail?[] tails, Func<double[], double[][]> data)
    {
        Subinterval[] next =
        [
            .. pieces.SelectMany((piece, i) => tails[i] is { } tail ? Better(piece, tail, data) : [piece]),
        ];
        var refined = new Mesh(next);
        return next.Length > pieces.Length || refined.Size > Size ? refined : null;
    }

    private Subinterval[] Better(Subinterval piece, Tail tail, Func<double[], double[][]> data)
    {
        if (!piece.IsScanned && piece.Degree >= Moderate)
        {
            piece = piece with { IsScanned = true };
            double[] breaks = [.. Breaks.Along(piece, data).SelectMany(scan => scan.Places())];
            if (Between([piece.Low, .. breaks, piece.High], Lowest).ToArray() is [_, _, ..] parts)
            {
                return parts;
            }
        }

        tail = tail with { IsAtLow = tail.IsAtLow && piece.StartsAtEdge, IsAtHigh = tail.IsAtHigh && piece.EndsAtEdge };
        int highest = pieces.Length == 1 ? HighestAlone : Highest / (tail.IsAtLow || tail.IsAtHigh ? 2 : 1);
        if (piece.Degree < highest)
        {
            return [piece with { Degree = Math.Min(piece.Degree + Math.Max(2, piece.Degree / 2), HighestAlone) }];
        }

        double least = Math.Max(Narrowest * Math.Abs(piece.At(0.5)), Deepest * (pieces[^1].High - pieces[0].Low));
        return piece.Width * Tail.End > least ? [.. Split(piece, tail)] : [piece];
    }

    /// <summary>Cuts off each edge at which the trouble is, and otherwise halves.</summary>
    private static IEnumerable<Subinterval> Split(Subinterval piece, Tail tail)
    {
        const double Negligible = 0.05;

        // Only a caller sets so high a degree, and has its reasons.
        int least = piece.Degree > HighestAlone ? 2 * piece.Degree / 3 : 0;
        Subinterval Part(double from, double to, int degree) =>
            new(piece.At(from), to == 1 ? piece.High : piece.At(to), Math.Max(degree, least))
            {
                IsScanned = tail.IsAtLow || tail.IsAtHigh,
                StartsAtEdge = from == 0 && piece.StartsAtEdge,
                EndsAtEdge = to == 1 && piece.EndsAtEdge,
            };

        if (!tail.IsAtLow && !tail.IsAtHigh)
        {
            static int DegreeFor(double trouble) => trouble > Negligible ? Highest : Highest / 2;
            return [Part(0, 0.5, DegreeFor(tail.InLowHalf)), Part(0.5, 1, DegreeFor(1 - tail.InLowHalf))];
        }

        double[] cuts = [0, tail.IsAtLow ? Tail.End : 0, tail.IsAtHigh ? 1 - Tail.End : 1, 1];
        int[] degrees = [Highest / 2, Highest / 3, Highest / 2];
        return Enumerable
            .Range(0, 3)
            .Where(i => cuts[i] < cuts[i + 1])
            .Select(i => Part(cuts[i], cuts[i + 1], degrees[i]));
    }
}
