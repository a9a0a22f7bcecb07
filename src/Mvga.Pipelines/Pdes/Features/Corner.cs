using System.Numerics;
using Mvga.Bases.Singular;
using Mvga.Outlines;

namespace Mvga.Pdes.Features;

/// <summary>A point where two pieces of a plane boundary meet, with what the solution is like there.</summary>
internal sealed class Corner
{
    /// <summary>Values on the two sides that differ by more than this share of the data make a jump.</summary>
    private const double LeastJump = 1e-11;

    /// <summary>
    /// A cut goes on while it keeps this share of the clearance that it would have between straight sides.
    /// </summary>
    private const double Clearance = 0.5;

    /// <summary>A cut that is clear for this many times the domain's radius has left it for good.</summary>
    private const double Beyond = 3;

    /// <summary>The way of a cut is tried from this share of the corner's scale on. No other wall is so near.</summary>
    private const double CutStart = 0.01;

    public Corner(Region region, BoundaryPiece incoming, BoundaryPiece outgoing)
    {
        IEnumerable<BoundaryPiece> others = region.Pieces.Where(piece => piece != incoming && piece != outgoing);
        double shorterSide = Math.Min(incoming.Arc.Length, outgoing.Arc.Length);

        // Where the domain touches itself, another piece passes through the corner.
        double nearestWall = others
            .Select(piece => piece.Arc.DistanceTo(outgoing.Arc.Start))
            .Where(distance => distance > BoundaryPiece.Margin * shorterSide)
            .DefaultIfEmpty(shorterSide)
            .Min();
        Scale = Math.Min(shorterSide, 2 * nearestWall);

        var first = CornerSide.Of(region, outgoing, 0);
        var second = CornerSide.Of(region, incoming, 1);
        LocalPlane plane = PlaneOf(region, outgoing);

        // A linear map keeps an angle on its side of π, and a cusp a cusp.
        double drawn = Loop.AngleBetween(incoming.Arc, outgoing.Arc);
        double turn = Outlines.Plane.Turn(plane.OfVector(first.Ray), plane.OfVector(second.Ray));
        Angle = turn + (Math.Tau * Math.Round((drawn - turn) / Math.Tau));
        Plane = plane.InUnitsOf(plane.OfVector(first.Ray).Unit() * Complex.FromPolarCoordinates(1, Angle / 2));

        double Obliquity(CornerSide side) => (plane.OfVector(side.Derivative) / plane.OfVector(side.Ray)).Phase;
        Phase = Obliquity(first) - Obliquity(second);
        InnerScale = Math.Clamp(Math.Min(first.RobinLength, second.RobinLength), BoundaryPiece.Margin * Scale, Scale);
        IsPlain = first.IsPlain && second.IsPlain;
        HasExponents = first.IsSimple && second.IsSimple && region.Equation?.Order == 2;
        HasJump =
            first.Value is { } one
            && second.Value is { } other
            && Math.Abs(one - other) > LeastJump * (first.Size + second.Size);
        CutLength = region.HasSingularTerms ? ClearLength(region.Shape, region.Radius) : 0;
    }

    /// <summary>Whether the powers that the solution has here are known. Otherwise poles must do.</summary>
    public bool HasExponents { get; }

    /// <summary>
    /// How far a branch cut may run along the negative axis and stay well outside the shape: infinity if for ever, and
    /// 0 if there is no room, as where the shape touches itself.
    /// </summary>
    public double CutLength { get; }

    public Complex Point => Plane.Origin;

    /// <summary>
    /// The coordinate in which the equation is isotropic here and the domain lies about the positive axis.
    /// </summary>
    public LocalPlane Plane { get; }

    /// <summary>The angle ω inside the domain, in that coordinate.</summary>
    public double Angle { get; }

    /// <summary>
    /// The power zᵅ can meet both conditions with zero data if αω differs from this by a multiple of π.
    /// </summary>
    public double Phase { get; }

    /// <summary>See <see cref="CornerSide.IsPlain"/>.</summary>
    public bool IsPlain { get; }

    public bool HasJump { get; }

    /// <summary>
    /// About how far the corner's own expansion holds: to the next corner, or to its image in a wall.
    /// </summary>
    public double Scale { get; }

    /// <summary>
    /// The distance at which a Robin condition turns from giving u to giving its slope, if less than the scale.
    /// </summary>
    public double InnerScale { get; }

    private double ClearLength(Shape shape, double radius)
    {
        const double Growth = 1.1;
        Outline outline = shape.Outline!;
        double stretch = (Plane.PointAt(-Scale) - Point).Magnitude / Scale;
        double start = CutStart * Scale / stretch;
        double end = Beyond * radius / stretch;
        double widest = outline.DistanceTo(Plane.PointAt(-start));
        if (widest <= outline.Tolerance || shape.Contains(Plane.PointAt(-start).ToPoint()))
        {
            return 0;
        }

        // The steps below could pass over a thin wall, so the first crossing is found exactly.
        var ray = new Segment(Plane.PointAt(-start), Plane.PointAt(-end));
        double crossing = outline
            .Arcs.SelectMany(arc => ray.Meetings(arc, outline.Tolerance))
            .Select(point => Plane.Of(point).Magnitude)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

        double best = start;
        double opening = widest / start;
        for (double length = start; length < Math.Min(crossing, end); length *= Growth)
        {
            double clearance = outline.DistanceTo(Plane.PointAt(-length));
            if (clearance < Clearance * opening * length)
            {
                return best;
            }

            if (clearance > widest)
            {
                best = length;
                widest = clearance;
            }
        }

        return double.IsFinite(crossing) ? best : double.PositiveInfinity;
    }

    /// <summary>
    /// The coefficients are taken at the corner itself, unless they degenerate or have no value there.
    /// </summary>
    private static LocalPlane PlaneOf(Region region, BoundaryPiece outgoing)
    {
        Complex corner = outgoing.Arc.Start;
        if (region.Equation is not { HasUniformAnisotropy: false, IsElliptic: true })
        {
            return region.Principal.PlaneAbout(corner);
        }

        return new PrincipalPart(region.TermsJustInside([outgoing.At(1e-9)]), 0).PlaneAbout(corner);
    }
}
