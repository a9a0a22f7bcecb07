using MathNet.Numerics.Statistics;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve.Bounded;

// How the parts of this folder work together:
//
// A FeasibleSet asks every question about a step z in the directions that the exact rows leave free. The bounds that it
// enforces so far are Inequalities, which read C z ≥ d, and LeastDistance finds the shortest z that meets them. The
// shortfalls d are measured afresh on the polynomial as it is evaluated, so each step also removes the last one's
// rounding. Then each Bound names the rows that the result still breaks, among its nodes or by a DomainSearch, and
// they join the others. That is the exchange method, and it ends when no more are found.

/// <summary>The coefficients that meet the exact rows and the bounds of a problem.</summary>
internal sealed class FeasibleSet
{
    /// <summary>A bound that keeps less of its length in the free directions is decided by the exact rows.</summary>
    private const double Decided = 1e-12;

    /// <summary>Where a fit touches a bound between nodes, each round leaves about a quarter of the dip.</summary>
    private const int MostRounds = 60;

    private readonly Freedom _freedom;
    private readonly double _scale;
    private readonly FitOptions _options;
    private readonly Workers _workers;
    private readonly Bound[] _bounds;

    /// <summary>The size against which rounding is measured if the bounds press the fit to zero.</summary>
    private readonly double _typicalDatum;

    private ChosenRows[] _enforced = [];
    private int[] _active = [];
    private Inequalities _inequalities;

    /// <param name="freedom">How the fit can move.</param>
    /// <param name="problem">With its exact rows and bounds.</param>
    /// <param name="scale">The unit of the coefficients.</param>
    /// <param name="options">For threads and cancellation.</param>
    public FeasibleSet(Freedom freedom, Problem problem, double scale, FitOptions options)
    {
        _freedom = freedom;
        _scale = scale;
        _options = options;
        _workers = options.Workers;
        Constraints = new Constraints(freedom, new RightHandSide(problem.Conditions, scale), _workers);
        Root = freedom.Beside(Constraints.Directions, _workers);
        IEnumerable<int> bounds = Enumerable
            .Range(0, problem.Conditions.Length)
            .Where(i => problem.Conditions[i].IsBound);
        _bounds = [.. bounds.Select(index => new Bound(problem, index, freedom.Family, scale, _workers))];
        _typicalDatum =
            problem.Data.ToArray().Where(datum => datum != 0).Select(Math.Abs).DefaultIfEmpty().Median() / scale;
        _inequalities = new Inequalities(freedom.Family, [], scale, _workers);
        Rows = Block.Zeros(0, Root.Columns);
    }

    public Constraints Constraints { get; }

    /// <summary>The coefficients of the members in each free direction.</summary>
    public Block Root { get; }

    /// <summary>C: the scaled bounds that are enforced so far, in the free directions.</summary>
    public Block Rows { get; private set; }

    /// <summary>The names of rows that a search could not make hold together, or null.</summary>
    /// <remarks>They contradict each other only if the free directions resolve them well.</remarks>
    public string? Conflict { get; private set; }

    /// <summary>Each bound at all its nodes, or at points all over its domain.</summary>
    public IEnumerable<Condition> BoundsAtNodes => _bounds.Select(bound => bound.AtNodes);

    /// <summary>d: by how much a fit falls short of each of <see cref="Rows"/>.</summary>
    public double[] Shortfalls(Block coefficients) => _inequalities.Shortfalls(coefficients);

    /// <summary>The coefficients after a step, with the exact rows enforced anew.</summary>
    public Block Moved(Block coefficients, Block step)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block moved = coefficients.Keep();
        RowScaling.Apply(moved, Root.Times(step, _workers), 1, [], Into.Add);
        Constraints.Restore(moved);
        return moved;
    }

    /// <summary>The nearest coefficients that meet the bounds which are enforced so far.</summary>
    public Block Nearest(Block coefficients)
    {
        // The second projection removes the rounding of the first.
        for (int pass = 0; pass < 2 && Conflict is null && !Holds(coefficients); pass++)
        {
            coefficients = Moved(coefficients, Shortest(Rows, Shortfalls(coefficients), coefficients));
        }

        return coefficients;
    }

    /// <summary>The shortest vector that meets those bounds, which may be given in other coordinates.</summary>
    public Block Shortest(Block rows, double[] shortfalls, Block coefficients)
    {
        double[] tolerances = _inequalities.Tolerances(SizeOf(coefficients));
        var search = new LeastDistance(rows, shortfalls, tolerances, _active, _options.Cancellation);
        _active = [.. search.Active];
        Conflict ??= search.Contradiction is { } proof ? _inequalities.Names(proof, Constraints) : null;
        return search.Point;
    }

    /// <summary>The least of some measure of the fit, within all bounds.</summary>
    /// <param name="start">The first coefficients.</param>
    /// <param name="minimize">From the last round's coefficients, the least within the bounds enforced so far.</param>
    public Block Minimize(Block start, Func<Block, Block> minimize)
    {
        Block coefficients = minimize(start);
        for (int round = 0; round < MostRounds && Conflict is null && EnforceBreachesOf(coefficients); round++)
        {
            coefficients = minimize(coefficients);
        }

        return coefficients;
    }

    /// <summary>How a fit meets the bounds.</summary>
    public BoundedFit Measure(Block coefficients)
    {
        double size = SizeOf(coefficients);
        BoundOutcome[] outcomes = Array.ConvertAll(_bounds, bound => bound.Measure(coefficients, size));
        return new BoundedFit(coefficients, Constraints, outcomes, Conflict)
        {
            ActiveBounds = Rows.Rows == 0 ? 0 : outcomes.Sum(outcome => outcome.Active),
        };
    }

    /// <summary>Enforces rows that a fit breaks from now on. False if rounding explains all of them.</summary>
    private bool EnforceBreachesOf(Block coefficients)
    {
        ChosenRows[] breaches = Array.ConvertAll(_bounds, bound => bound.Breaches(coefficients, SizeOf(coefficients)));
        if (Holds(new Inequalities(_freedom.Family, breaches, _scale, _workers), coefficients))
        {
            return false;
        }

        _options.Report("bound", _inequalities.Count, 0);
        using Scratch.Scope scope = Scratch.Open();
        _enforced = [.. _enforced, .. breaches];
        _inequalities = new Inequalities(_freedom.Family, _enforced, _scale, _workers);
        var rows = Block.Zeros(_inequalities.Count, Root.Columns);
        RowScaling.Apply(rows.RowRange(0, Rows.Rows), Rows, 1, [], Into.Replace);
        Block added = rows.RowRange(Rows.Rows, rows.Rows - Rows.Rows);
        _inequalities.WriteLast(added, Root, _workers);
        Block squares = added.RowSquares();
        double decided = Decided * Root.Largest();
        for (int row = 0; row < added.Rows; row++)
        {
            added.RowRange(row, squares[row, 0] <= decided * decided ? 1 : 0).Clear();
        }

        Rows = rows;
        return true;
    }

    private bool Holds(Block coefficients) => Holds(_inequalities, coefficients);

    private bool Holds(Inequalities rows, Block coefficients) =>
        rows.Shortfalls(coefficients).Zip(rows.Tolerances(SizeOf(coefficients))).All(row => row.First <= row.Second);

    private double SizeOf(Block coefficients) => Math.Max(coefficients.SafeNorm(), _typicalDatum);
}
