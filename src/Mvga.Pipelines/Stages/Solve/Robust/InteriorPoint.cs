using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve.Robust;

/// <summary>Mehrotra's predictor–corrector method for a <see cref="LinearProgram"/>, one step at a time.</summary>
/// <remarks>
/// Row i has a slack s and, if it is elastic, an excess v, with M x + v − s = h. Its multiplier u has the room
/// w = price − u. The dual equation is Mᵀ u = g, and each step shrinks all the products s u and v w together.
/// </remarks>
internal sealed class InteriorPoint
{
    /// <summary>The part of the way to the boundary that a step may go.</summary>
    private const double StepFraction = 0.995;

    private readonly LinearProgram _program;
    private readonly Workers _workers;
    private readonly double[] _slacks;
    private readonly double[] _excesses;
    private readonly double[] _rooms;

    /// <param name="program">The program.</param>
    /// <param name="start">The first x. It is overwritten.</param>
    /// <param name="margin">A typical size of h − M x, by which the start keeps away from the boundary.</param>
    /// <param name="multiplier">A typical multiplier.</param>
    /// <param name="workers">The threads to use.</param>
    public InteriorPoint(LinearProgram program, Block start, double margin, double multiplier, Workers workers)
    {
        _program = program;
        _workers = workers;
        Point = start;
        double[] reached = TallMatrix.Apply(program.Rows, start, workers);
        Multipliers = new double[reached.Length];
        _slacks = new double[reached.Length];
        _excesses = new double[program.ElasticRows];
        _rooms = new double[program.ElasticRows];
        for (int i = 0; i < reached.Length; i++)
        {
            double slack = reached[i] - program.Wanted[i];
            _slacks[i] = Math.Max(slack, 0) + margin;
            Multipliers[i] = multiplier * margin / _slacks[i];
            if (i < program.ElasticRows)
            {
                _excesses[i] = Math.Max(-slack, 0) + margin;
                Multipliers[i] = LinearProgram.Price / 2;
                _rooms[i] = LinearProgram.Price / 2;
            }
        }
    }

    /// <summary>x.</summary>
    public Block Point { get; }

    /// <summary>u.</summary>
    public double[] Multipliers { get; }

    /// <summary>The sum of the products, which is the duality gap once both sets of equations hold.</summary>
    public double Complementarity =>
        _slacks.Zip(Multipliers, (s, u) => s * u).Sum() + _excesses.Zip(_rooms, (v, w) => v * w).Sum();

    public void Step()
    {
        using Scratch.Scope scope = Scratch.Open();
        int count = _slacks.Length;
        double[] weights = new double[count];
        double[] misses = TallMatrix.Apply(_program.Rows, Point, _workers);
        for (int i = 0; i < count; i++)
        {
            bool isElastic = i < _excesses.Length;
            weights[i] = 1 / ((_slacks[i] / Multipliers[i]) + (isElastic ? _excesses[i] / _rooms[i] : 0));
            misses[i] = _program.Wanted[i] - misses[i] + _slacks[i] - (isElastic ? _excesses[i] : 0);
        }

        var system = new NewtonSystem(weights, misses, TallMatrix.Factor(_program.Rows, weights, 0, _workers));

        // The predictor aims at products of zero. The nearer it gets, the less the corrector needs to centre.
        Direction predictor = Newton(system, target: 0, earlier: null);
        double gap = Complementarity;
        double centring = Math.Pow(ComplementarityAfter(predictor) / gap, 3);
        Direction corrector = Newton(system, centring * gap / (count + _excesses.Length), predictor);

        double primal = Math.Min(1, StepFraction * PrimalReach(corrector));
        double dual = Math.Min(1, StepFraction * DualReach(corrector));
        RowScaling.Apply(Point, corrector.Point, primal, [], Into.Add);
        Advance(_slacks, corrector.Slacks, primal);
        Advance(_excesses, corrector.Excesses, primal);
        Advance(Multipliers, corrector.Multipliers, dual);
        Advance(_rooms, corrector.Multipliers, -dual);
    }

    private static void Advance(double[] values, double[] changes, double length)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] += length * changes[i];
        }
    }

    /// <summary>The longest step that keeps all values positive.</summary>
    private static double Reach(double[] values, double[] changes, double sign)
    {
        double reach = double.PositiveInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            if (sign * changes[i] < 0)
            {
                reach = Math.Min(reach, values[i] / Math.Abs(changes[i]));
            }
        }

        return reach;
    }

    private double PrimalReach(Direction step) =>
        Math.Min(Reach(_slacks, step.Slacks, 1), Reach(_excesses, step.Excesses, 1));

    private double DualReach(Direction step) =>
        Math.Min(Reach(Multipliers, step.Multipliers, 1), Reach(_rooms, step.Multipliers, -1));

    private double ComplementarityAfter(Direction step)
    {
        double primal = Math.Min(1, PrimalReach(step));
        double dual = Math.Min(1, DualReach(step));
        double sum = 0;
        for (int i = 0; i < _slacks.Length; i++)
        {
            sum += (_slacks[i] + (primal * step.Slacks[i])) * (Multipliers[i] + (dual * step.Multipliers[i]));
        }

        for (int i = 0; i < _excesses.Length; i++)
        {
            sum += (_excesses[i] + (primal * step.Excesses[i])) * (_rooms[i] - (dual * step.Multipliers[i]));
        }

        return sum;
    }

    /// <summary>
    /// Newton's step toward products that equal a target, with the second-order terms of an earlier step.
    /// </summary>
    private Direction Newton(NewtonSystem system, double target, Direction? earlier)
    {
        // First the changes in s and v that would give the target if u stayed as it is.
        double[] slacks = new double[_slacks.Length];
        double[] excesses = new double[_excesses.Length];
        double[] multipliers = new double[_slacks.Length];
        for (int i = 0; i < slacks.Length; i++)
        {
            double secondOrder = earlier is null ? 0 : earlier.Slacks[i] * earlier.Multipliers[i];
            slacks[i] = ((target - secondOrder) / Multipliers[i]) - _slacks[i];
            multipliers[i] = system.Weights[i] * (system.Misses[i] + slacks[i]);
        }

        for (int i = 0; i < excesses.Length; i++)
        {
            double secondOrder = earlier is null ? 0 : -earlier.Excesses[i] * earlier.Multipliers[i];
            excesses[i] = ((target - secondOrder) / _rooms[i]) - _excesses[i];
            multipliers[i] -= system.Weights[i] * excesses[i];
        }

        Block point = MeetDualEquation(system, multipliers);
        for (int i = 0; i < slacks.Length; i++)
        {
            slacks[i] -= _slacks[i] * multipliers[i] / Multipliers[i];
        }

        for (int i = 0; i < excesses.Length; i++)
        {
            excesses[i] += _excesses[i] * multipliers[i] / _rooms[i];
        }

        return new Direction(point, slacks, excesses, multipliers);
    }

    /// <summary>
    /// The change in x whose effect on the change in u makes Mᵀ u = g. The second pass refines the first.
    /// </summary>
    private Block MeetDualEquation(NewtonSystem system, double[] changes)
    {
        Block total = Scratch.Take(Point.Rows, 1).Clear();
        double[] after = new double[changes.Length];
        for (int pass = 0; pass < 2; pass++)
        {
            Multipliers.CopyTo(after, 0);
            Advance(after, changes, 1);
            Block missed = TallMatrix.ApplyTransposed(_program.Rows, after);
            RowScaling.Apply(missed, _program.Cost, 1, [], Into.Subtract);
            Block step = TallMatrix.SolveNormal(system.Triangle, missed);
            RowScaling.Apply(total, step, 1, [], Into.Add);
            Block moved = Block.ColumnOf(TallMatrix.Apply(_program.Rows, step, _workers));
            RowScaling.Apply(Block.ColumnOf(changes), moved, 1, system.Weights, Into.Subtract);
        }

        return total;
    }

    /// <summary>The weights W of a step, what the rows' equations lack, and the R with Rᵀ R = Mᵀ W M.</summary>
    private sealed record NewtonSystem(double[] Weights, double[] Misses, Block Triangle);

    /// <summary>Changes in x, s, v and u.</summary>
    private sealed record Direction(Block Point, double[] Slacks, double[] Excesses, double[] Multipliers);
}
