using System.Numerics;

namespace Mvga.Outlines;

/// <summary>
/// A closed chain of arcs, with the shape to its left: anticlockwise outside, and clockwise around a hole.
/// </summary>
internal sealed record Loop(Arc[] Arcs)
{
    /// <summary>Tangents within this angle of opposite make a cusp, whose side the tangents cannot tell.</summary>
    private const double Cusp = 1e-6;

    /// <summary>How far along its arcs, as a share of the shorter, the side of a cusp shows.</summary>
    private const double BeyondCusp = 1e-3;

    /// <summary>The area enclosed, which is negative for a hole.</summary>
    public double Area => Arcs.Sum(arc => arc.AreaAbout(Arcs[0].Start));

    public bool IsHole => Area < 0;

    /// <summary>
    /// The angle inside the shape where one arc ends and the next starts, from 0 to 2π; π if they are tangent.
    /// </summary>
    public static double AngleBetween(Arc incoming, Arc outgoing)
    {
        double turn = Plane.Turn(incoming.Velocity(1), outgoing.Velocity(0));
        if (Math.PI - Math.Abs(turn) > Cusp)
        {
            return Math.PI - turn;
        }

        double distance = BeyondCusp * Math.Min(incoming.Length, outgoing.Length);
        Complex arriving = incoming.End - incoming.At(1 - (distance / incoming.Velocity(1).Magnitude));
        Complex leaving = outgoing.At(distance / outgoing.Velocity(0).Magnitude) - outgoing.Start;
        return Plane.Cross(arriving, leaving) >= 0 ? 0 : Math.Tau;
    }

    /// <summary>The angle inside the shape at the start of an arc.</summary>
    public double AngleAt(int arc) => AngleBetween(Arcs[(arc + Arcs.Length - 1) % Arcs.Length], Arcs[arc]);

    public Loop Reversed() => new([.. Arcs.Reverse().Select(arc => arc.Reversed())]);
}
