using Mvga.Expansions;
using Mvga.Outlines;

namespace Mvga.Questions.Integrals;

/// <summary>The pieces of a boundary that a test selects: wholly, or else in part.</summary>
internal sealed class Selection
{
    /// <summary>
    /// The test is not asked this near to the edge of a piece, in its parameters. A test such as y &lt; 1e-9 is meant
    /// for one side, and not for the slivers of its neighbours that pass it too.
    /// </summary>
    private const double Edge = 1e-5;

    /// <summary>The points at which a curve or a surface is tested. A part that lies between them is missed.</summary>
    private const int CurveSteps = 4096;
    private const int SurfaceProbes = 4096;

    /// <summary>More curves than this share the steps of so many.</summary>
    private const int FewCurves = 64;

    /// <summary>Halving a surface so often separates the halves and quarters that tests usually select.</summary>
    private const int MostHalvings = 2;

    private readonly Func<double[], bool> _where;

    public Selection(Piece[] pieces, Func<double[], bool> where)
    {
        _where = where;
        foreach (Piece piece in pieces)
        {
            if (piece.Cell.Dimension == 1)
            {
                AddCurve(piece, Math.Clamp(FewCurves * CurveSteps / pieces.Length, FewCurves, CurveSteps));
            }
            else
            {
                AddSurface(piece, piece.Cell.Dimension == 2 ? MostHalvings : 0);
            }
        }
    }

    public List<Piece> Whole { get; } = [];

    public List<Piece> Partial { get; } = [];

    private bool Selects(Piece piece, double[] parameters) => _where([.. piece.At(parameters).Point]);

    private void AddCurve(Piece piece, int steps)
    {
        Cell tested = piece.Cell.Enlarged(-Edge);
        double Parameter(double t) => tested.At(0, (2 * t) - 1);
        bool IsSelected(double t) => Selects(piece, [Parameter(t)]);

        double[] cuts =
        [
            piece.Cell.Low[0],
            .. Bisection.Changes(steps, IsSelected).Select(Parameter),
            piece.Cell.High[0],
        ];
        for (int i = IsSelected(0) ? 1 : 2; i < cuts.Length; i += 2)
        {
            Whole.Add(piece with { Cell = new Cell([cuts[i - 1]], [cuts[i]]) });
        }
    }

    private void AddSurface(Piece piece, int halvings)
    {
        Cell tested = piece.Cell.Enlarged(-Edge);
        double[][] probes = Probes.Crowded(tested.Dimension, tested.Dimension == 0 ? 1 : SurfaceProbes);
        int selected = probes.Count(probe => Selects(piece, tested.At(probe)));
        if (selected == probes.Length)
        {
            Whole.Add(piece);
        }
        else if (selected > 0 && halvings == 0)
        {
            Partial.Add(piece);
        }
        else if (selected > 0)
        {
            foreach (Piece part in piece.Halves(0).SelectMany(half => half.Halves(1)))
            {
                AddSurface(part, halvings - 1);
            }
        }
    }
}
