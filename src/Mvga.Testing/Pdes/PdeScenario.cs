using Mvga.Testing.Pdes;
using static System.FormattableString;

namespace Mvga.Testing;

/// <summary>A PDE as a user might pose and solve it, with a solution from a closed form or a series.</summary>
/// <remarks>
/// The problems have holes, corners, local sources, resonances, degenerate edges and higher orders, in any units, and a
/// few have a mistake in their statement. Immutable.
/// </remarks>
public sealed class PdeScenario
{
    /// <summary>A solution is wrong if it errs by this share of the true range.</summary>
    private const double WrongShare = 0.01;

    private static readonly Func<Random, Placement, KnownPde>[] Kinds =
    [
        HoleProblems.Well,
        HoleProblems.Fin,
        HoleProblems.Cable,
        HoleProblems.Keyway,
        HoleProblems.Heater,
        HoleProblems.Shell,
        CornerProblems.Bar,
        CornerProblems.Sector,
        CornerProblems.HeatedArc,
        CornerProblems.PerforatedPolygon,
        OperatorProblems.Drum,
        OperatorProblems.Pipe,
        OperatorProblems.Rod,
        OperatorProblems.Plate,
        OperatorProblems.Wall,
        OperatorProblems.Manufactured,
        OperatorProblems.Pellet,
        (random, _) => UnitProblems.Wire(random),
        (random, _) => UnitProblems.Wedge(random),
        (random, _) => UnitProblems.Spine(random),
    ];

    private readonly int _seed;
    private readonly Placement _placement;
    private readonly KnownPde _known;

    private PdeScenario(int seed)
    {
        var random = new Random(seed);
        _seed = seed;
        var placement = Placement.Draw(random);
        _known = Kinds[(uint)seed % Kinds.Length](random, placement);
        _placement = _known.IsPlaced ? placement : Placement.None;
        if (random.Next(2) == 0)
        {
            Degree = random.Next(4, Pde.Domain.Dimension == 3 ? 9 : 25);
        }
        else
        {
            Tolerance = Math.Pow(10, -random.Next(3, _known.MostDigits + 1));
        }
    }

    /// <summary>The statement.</summary>
    public Pde Pde => _known.Pde;

    /// <summary>The degree for <see cref="Pde.Solve"/>, or null if there is a <see cref="Tolerance"/>.</summary>
    public int? Degree { get; }

    /// <summary>The tolerance for <see cref="Pde.SolveTo"/>, or null if there is a <see cref="Degree"/>.</summary>
    public double? Tolerance { get; }

    /// <summary>
    /// The same seed always gives the same scenario. Consecutive seeds go through the kinds of problem.
    /// </summary>
    public static PdeScenario FromSeed(int seed) => new(seed);

    /// <summary>The true solution at a point.</summary>
    public double Exact(double[] point) => _known.Exact(_placement.ToUnit(point));

    /// <summary>Solves at the degree, or to the tolerance.</summary>
    public Approximant Solve() => Degree is { } degree ? Pde.Solve(degree) : Pde.SolveTo(Tolerance!.Value);

    /// <summary>Solves, and judges the solution.</summary>
    public Trial Run() => Judge(Solve());

    /// <summary>Holds a solution against the truth, inside, on the boundary and at each small detail.</summary>
    /// <remarks>It is wrong if it errs by 1% of the true range, or misses its tolerance.</remarks>
    public Trial Judge(Approximant solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        var points = Nodes.FromRows([
            .. NodeSets.Random(Pde.Domain, 400, _seed).ToRows(),
            .. NodeSets.Boundary(Pde.Domain, 150, seed: _seed).Nodes.ToRows(),
            .. _known.Landmarks.Select(_placement.Place),
        ]);
        double[] truth = points.Sample(Exact);
        double error = solution
            .Evaluate(points)
            .Zip(truth, (found, exact) => Math.Abs(found - exact))
            .Aggregate(Math.Max);
        double ofRange = WrongShare * (truth.Max() - truth.Min());
        double asked = (Tolerance ?? double.PositiveInfinity) * truth.Max(Math.Abs);
        return new Trial(ToString(), error, Math.Min(ofRange, asked), solution.Report.Warnings);
    }

    /// <summary>The seed, the problem, its scale, and how it is solved.</summary>
    public override string ToString()
    {
        string method = Degree is null ? Invariant($"to {Tolerance:0e0}") : Invariant($"at degree {Degree}");
        return Invariant($"PDE {_seed}: {Invariant(_known.Description)}, at scale {_placement.Scale:G2}, {method}");
    }
}
