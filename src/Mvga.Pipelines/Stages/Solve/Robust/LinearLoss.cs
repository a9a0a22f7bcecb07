using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve.Robust;

/// <summary>The least sum of absolute residuals, or the least largest one, with a lower bound from the dual.</summary>
/// <remarks>
/// If Aᵀ ν + Cᵀ λ = 0 and λ ≥ 0, then νᵀ (r − A z) ≥ νᵀ r + λᵀ d for every z within the bounds. Divided by the dual
/// norm of ν, that is a loss below which no polynomial of the space can go.
/// </remarks>
internal sealed class LinearLoss
{
    /// <summary>A program is solved when the loss and its lower bound agree to this fraction.</summary>
    private const double Tolerance = 1e-14;

    /// <summary>A gap beyond this fraction, and beyond rounding, is a failure to converge.</summary>
    private const double TolerableGap = 1e-7;

    /// <summary>A point counts only if it misses no bound by more than this fraction of the largest residual.</summary>
    private const double Feasible = 1e-11;

    /// <summary>Residuals up to this many times the typical one leave the program digits enough for all rows.</summary>
    private const double ResolvedRange = 1e4;

    /// <summary>
    /// Otherwise the program is solved again, with the residuals cut down to this fraction of the largest.
    /// </summary>
    private const double Zoom = 1e-6;

    private const int MostSteps = 200;

    private readonly ReducedProblem _problem;
    private readonly bool _isMinimax;

    /// <summary>The residuals r before any cut, and the shortfalls d, in units of the largest cut residual.</summary>
    private readonly double[] _residuals;
    private readonly double[] _shortfalls;

    /// <summary>r as the program sees it.</summary>
    private readonly double[] _cut;

    /// <summary>The bounds that a correction could reach.</summary>
    private readonly int[] _nearBounds;

    private readonly LinearProgram _program;

    private LinearLoss(ReducedProblem problem, Loss loss, double[] residuals, double[] shortfalls, double unit)
    {
        _problem = problem;
        _isMinimax = loss == Loss.Largest;
        _residuals = Array.ConvertAll(residuals, residual => residual / unit);
        _shortfalls = Array.ConvertAll(shortfalls, shortfall => Math.Min(shortfall / unit, 0));
        _cut = Array.ConvertAll(_residuals, residual => Math.Clamp(residual, -1, 1));

        // A correction that does not raise the loss is at most twice as long as the sum of the residuals.
        using Scratch.Scope scope = Scratch.Open();
        double[] squares = [.. problem.Feasible.Rows.RowSquares().Column(0)];
        bool IsNear(int bound) => -_shortfalls[bound] < 2.0 * _cut.Length * Math.Sqrt(squares[bound]);
        _nearBounds = [.. Enumerable.Range(0, shortfalls.Length).Where(IsNear)];
        _program = _isMinimax ? MinimaxProgram() : AbsoluteProgram();
    }

    /// <summary>The rows of the program that stand for data; those of the bounds follow.</summary>
    private int DataRows => _isMinimax ? 2 * _cut.Length : _cut.Length;

    /// <param name="problem">The rows. Unless they are orthonormal, the lower bound is 0.</param>
    /// <param name="loss">Absolute or largest.</param>
    /// <param name="start">Coefficients within the bounds.</param>
    public static LossFit Minimize(ReducedProblem problem, Loss loss, Block start)
    {
        Block coefficients = start;
        double[] residuals = problem.ResidualsOf(coefficients);
        double unit = Block.ColumnOf(residuals).Largest();
        double lowerBound = 0;
        while (unit > 0)
        {
            var round = new LinearLoss(problem, loss, residuals, problem.Feasible.Shortfalls(coefficients), unit);
            (Block correction, double proven) = round.Solve();
            coefficients = problem.Feasible.Nearest(problem.Feasible.Moved(coefficients, correction.Scale(unit)));
            lowerBound = Math.Max(lowerBound, unit * proven);
            residuals = problem.ResidualsOf(coefficients);

            // Only the sign of an outlier counts in the sum, so cutting it down gives the other rows their digits.
            double typical = Math.Max(ReducedProblem.MedianSize(residuals), problem.RoundingOf(coefficients));
            bool isResolved = loss == Loss.Largest || !(unit > ResolvedRange * typical);
            unit = isResolved ? 0 : Zoom * unit;
        }

        double value = ValueOf(residuals, loss == Loss.Largest);
        double rounding = problem.RoundingOf(coefficients) * (loss == Loss.Largest ? 1 : residuals.Length);
        bool hasConverged = value - lowerBound <= (TolerableGap * value) + rounding;
        return new LossFit(coefficients, hasConverged) { Value = value, LowerBound = Math.Min(lowerBound, value) };
    }

    private static double ValueOf(double[] residuals, bool isLargest) =>
        isLargest ? Block.ColumnOf(residuals).Largest() : residuals.Sum(Math.Abs);

    /// <summary>The best correction that any step reached, and the best lower bound that any proved.</summary>
    private (Block Correction, double LowerBound) Solve()
    {
        InteriorPoint search = Start();
        var best = Block.Zeros(_problem.Unknowns, 1);
        double first = ValueOf(_cut, _isMinimax);
        double least = first;
        double proven = 0;
        double provenUncut = 0;
        for (int step = 0; step < MostSteps && least - proven > Tolerance * least; step++)
        {
            _problem.Options.Report("minimize", step, 0);
            search.Step();
            if (!double.IsFinite(search.Complementarity + search.Point.Norm()))
            {
                break;
            }

            Block correction = search.Point.RowRange(0, _problem.Unknowns);
            double value = ValueAfter(correction);
            if (value <= least)
            {
                least = value;
                best = correction.Keep();
            }

            (double ofCut, double ofUncut) = _problem.IsOrthonormal ? LowerBounds(search.Multipliers) : (0, 0);
            proven = ofCut > proven ? ofCut : proven;
            provenUncut = ofUncut > provenUncut ? ofUncut : provenUncut;
            if (search.Complementarity <= RoundingLevel.Epsilon * first)
            {
                break;
            }
        }

        return (best, provenUncut);
    }

    private InteriorPoint Start()
    {
        var start = Block.Zeros(_program.Rows.Columns, 1);
        if (!_isMinimax)
        {
            return new InteriorPoint(_program, start, margin: _cut.Average(Math.Abs), multiplier: 1, _problem.Workers);
        }

        start[_problem.Unknowns, 0] = 1;
        return new InteriorPoint(_program, start, margin: 1, multiplier: 1.0 / _cut.Length, _problem.Workers);
    }

    /// <summary>Minimize t subject to A z + t ≥ r and −A z + t ≥ −r.</summary>
    private LinearProgram MinimaxProgram()
    {
        int count = _cut.Length;
        int unknowns = _problem.Unknowns;
        Block rows = RowsWithBounds(unknowns + 1);
        RowScaling.Apply(rows.Slice(count, count, 0, unknowns), _problem.Rows, -1, [], Into.Replace);
        rows.Column(unknowns)[..DataRows].Fill(1);
        var cost = Block.Zeros(unknowns + 1, 1);
        cost[unknowns, 0] = 1;
        double[] wanted = [.. _cut, .. _cut.Select(r => -r), .. _nearBounds.Select(bound => _shortfalls[bound])];
        return new LinearProgram(rows, wanted, cost, ElasticRows: 0);
    }

    /// <summary>Minimize the sum of A z, with A z ≥ r at the <see cref="LinearProgram.Price"/>.</summary>
    private LinearProgram AbsoluteProgram()
    {
        Block cost = TallMatrix.ApplyTransposed(_problem.Rows, Array.ConvertAll(_cut, _ => 1.0)).Keep();
        double[] wanted = [.. _cut, .. _nearBounds.Select(bound => _shortfalls[bound])];
        Block rows = _nearBounds.Length == 0 ? _problem.Rows : RowsWithBounds(_problem.Unknowns);
        return new LinearProgram(rows, wanted, cost, ElasticRows: _cut.Length);
    }

    /// <summary>A matrix for the program, with A at its top and the near bounds at its bottom.</summary>
    private Block RowsWithBounds(int columns)
    {
        var rows = Block.Zeros(DataRows + _nearBounds.Length, columns);
        RowScaling.Apply(rows.Slice(0, _cut.Length, 0, _problem.Unknowns), _problem.Rows, 1, [], Into.Replace);
        for (int column = 0; column < _problem.Unknowns; column++)
        {
            for (int i = 0; i < _nearBounds.Length; i++)
            {
                rows[DataRows + i, column] = _problem.Feasible.Rows[_nearBounds[i], column];
            }
        }

        return rows;
    }

    /// <summary>The loss after a correction, or infinity if that breaks a bound.</summary>
    private double ValueAfter(Block correction)
    {
        double[] reached = TallMatrix.Apply(_problem.Feasible.Rows, correction, _problem.Workers);
        if (_nearBounds.Any(bound => reached[bound] < _shortfalls[bound] - Feasible))
        {
            return double.PositiveInfinity;
        }

        double[] left = [.. _cut];
        Dense.Multiply(Block.ColumnOf(left), _problem.Rows, correction, Into.Subtract, _problem.Workers);
        return ValueOf(left, _isMinimax);
    }

    /// <summary>What some multipliers prove, of the cut residuals and of the true ones.</summary>
    private (double OfCut, double OfUncut) LowerBounds(double[] multipliers)
    {
        using Scratch.Scope scope = Scratch.Open();
        int count = _cut.Length;
        double[] dual = new double[count];
        for (int i = 0; i < count; i++)
        {
            dual[i] = multipliers[i] - (_isMinimax ? multipliers[count + i] : 1);
        }

        // The dual equation holds only in the limit. Since Aᵀ A = I, one projection of ν makes it hold now.
        Block boundRows = _program.Rows.Slice(DataRows, _nearBounds.Length, 0, _problem.Unknowns);
        Block missed = TallMatrix.ApplyTransposed(_problem.Rows, dual);
        RowScaling.Apply(missed, TallMatrix.ApplyTransposed(boundRows, multipliers.AsSpan(DataRows)), 1, [], Into.Add);
        Dense.Multiply(Block.ColumnOf(dual), _problem.Rows, missed, Into.Subtract, _problem.Workers);

        double ofBounds = 0;
        for (int i = DataRows; i < multipliers.Length; i++)
        {
            ofBounds += multipliers[i] * _program.Wanted[i];
        }

        // With no more rows than unknowns only ν = 0 meets the equation, and what is left of it is rounding error.
        double dualNorm = Math.Max(ValueOf(dual, isLargest: !_isMinimax), 1);
        double Proven(double[] residuals) => (dual.Zip(residuals, (nu, r) => nu * r).Sum() + ofBounds) / dualNorm;
        return (Proven(_cut), Proven(_residuals));
    }
}
