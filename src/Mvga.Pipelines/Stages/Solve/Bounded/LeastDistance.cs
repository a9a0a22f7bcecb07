using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve.Bounded;

/// <summary>The shortest z with C z ≥ d, by the dual active-set method of Goldfarb and Idnani.</summary>
/// <remarks>
/// From z = 0 it enforces the most violated inequality, and on the way releases those whose multipliers reach zero. So
/// z is always the best point for the active inequalities, and is the answer as soon as no other is violated.
/// </remarks>
internal sealed class LeastDistance
{
    /// <summary>
    /// A normal that keeps less of its length than this, beside its shares, depends on the active ones.
    /// </summary>
    private const double Dependent = 1e-13;

    /// <summary>A share below this fraction of all is rounding error.</summary>
    private const double NegligibleShare = 1e-11;

    /// <summary>
    /// Each unknown takes a few exchanges in practice; only a cycle among rounding errors takes this many.
    /// </summary>
    private const int MostExchangesPerUnknown = 200;

    /// <summary>In scratch memory, since the whole search runs in the constructor.</summary>
    private readonly Block _normals;
    private readonly double[] _lengths;
    private readonly double[] _wanted;
    private readonly double[] _tolerances;
    private readonly List<int> _active = [];
    private readonly List<double> _multipliers = [];
    private readonly UpdatedQr _qr;

    /// <param name="rows">C.</param>
    /// <param name="wanted">d.</param>
    /// <param name="tolerances">For each row, the shortfall that counts as none.</param>
    /// <param name="suspects">Rows to try first, such as were active in a like problem.</param>
    /// <param name="cancellation">Checked at every exchange.</param>
    public LeastDistance(
        Block rows,
        double[] wanted,
        double[] tolerances,
        int[] suspects,
        CancellationToken cancellation
    )
    {
        using Scratch.Scope scope = Scratch.Open();
        _lengths = Elimination.LengthsOf(rows);
        _normals = rows.Transposed();
        _wanted = new double[rows.Rows];
        _tolerances = new double[rows.Rows];
        for (int row = 0; row < rows.Rows; row++)
        {
            _normals.ColumnRange(row, 1).Scale(1 / _lengths[row]);
            _wanted[row] = wanted[row] / _lengths[row];
            _tolerances[row] = tolerances[row] / _lengths[row];
        }

        _qr = new UpdatedQr(rows.Columns, Math.Min(rows.Rows, rows.Columns));
        Point = Block.Zeros(rows.Columns, 1);
        int most = MostExchangesPerUnknown * (rows.Columns + 1);
        foreach (int row in suspects.Where(row => Contradiction is null && IsViolated(row)))
        {
            Enforce(row);
        }

        for (int exchange = 0; exchange < most && Contradiction is null && MostViolated() is { } row; exchange++)
        {
            cancellation.ThrowIfCancellationRequested();
            Enforce(row);
        }
    }

    /// <summary>z.</summary>
    public Block Point { get; }

    /// <summary>The proof that no z meets them, or null.</summary>
    public IReadOnlyList<Multiple>? Contradiction { get; private set; }

    /// <summary>The rows that hold z back.</summary>
    public IReadOnlyList<int> Active => _active;

    private double ShortfallOf(int row) => _wanted[row] - Reached(_normals.ColumnRange(row, 1))[0, 0];

    private bool IsViolated(int row) => ShortfallOf(row) > _tolerances[row] + (RoundingLevel.OfFit * Point.SafeNorm());

    private Block Reached(Block normals) => Folding.Dots(normals, Point.Column(0));

    private int? MostViolated()
    {
        using Scratch.Scope scope = Scratch.Open();
        Block reached = Reached(_normals);
        double worst = RoundingLevel.OfFit * Point.SafeNorm();
        int? found = null;
        for (int row = 0; row < _wanted.Length; row++)
        {
            double violation = _wanted[row] - reached[row, 0] - _tolerances[row];
            if (violation > worst && !_active.Contains(row))
            {
                worst = violation;
                found = row;
            }
        }

        return found;
    }

    /// <summary>Raises the multiplier of one inequality until it holds.</summary>
    private void Enforce(int row)
    {
        Block normal = _normals.ColumnRange(row, 1);
        double multiplier = 0;
        while (true)
        {
            using Scratch.Scope scope = Scratch.Open();
            Block direction = normal.Copy();
            Block components = _qr.ProjectOut(direction);
            double[] shares = [.. Triangular.Solve(_qr.R, components.Copy(), Workers.Serial).Column(0)];
            double allShares = 1 + shares.Sum(Math.Abs);
            double length = direction.Norm();
            bool canMove = length > Dependent * allShares && _active.Count < Point.Rows;
            double shortfall = ShortfallOf(row);

            double fullStep = canMove ? Math.Max(shortfall, 0) / (length * length) : double.PositiveInfinity;
            (int released, double partialStep) = FirstReleased(shares, NegligibleShare * allShares);
            if (!canMove && released < 0)
            {
                ExcuseOrRefute(row, shortfall, shares, allShares);
                return;
            }

            double step = Math.Min(fullStep, partialStep);
            multiplier += step;
            RowScaling.Apply(Point, direction, canMove ? step : 0, [], Into.Add);
            for (int k = 0; k < shares.Length; k++)
            {
                _multipliers[k] = Math.Max(0, _multipliers[k] - (step * shares[k]));
            }

            if (released < 0 || fullStep <= partialStep)
            {
                _qr.Append(direction, components);
                _active.Add(row);
                _multipliers.Add(multiplier);
                return;
            }

            _qr.Remove(released);
            _active.RemoveAt(released);
            _multipliers.RemoveAt(released);
        }
    }

    /// <summary>
    /// The active inequality whose multiplier reaches zero first, or −1, and the step at which it does.
    /// </summary>
    private (int Position, double Step) FirstReleased(double[] shares, double negligible)
    {
        int position = -1;
        double least = double.PositiveInfinity;
        for (int k = 0; k < shares.Length; k++)
        {
            if (shares[k] > negligible && _multipliers[k] / shares[k] < least)
            {
                position = k;
                least = _multipliers[k] / shares[k];
            }
        }

        return (position, least);
    }

    /// <summary>
    /// The active inequalities hold this one back. Either rounding explains its shortfall, or none can hold.
    /// </summary>
    private void ExcuseOrRefute(int row, double shortfall, double[] shares, double allShares)
    {
        double explained = _tolerances[row] + (Dependent * allShares * Point.SafeNorm());
        List<Multiple> proof = [new(row, 1 / _lengths[row])];
        for (int k = 0; k < shares.Length; k++)
        {
            explained += Math.Abs(shares[k]) * _tolerances[_active[k]];
            if (-shares[k] > NegligibleShare * allShares)
            {
                proof.Add(new Multiple(_active[k], -shares[k] / _lengths[_active[k]]));
            }
        }

        if (shortfall <= explained)
        {
            _tolerances[row] = Math.Max(_tolerances[row], 2 * shortfall);
        }
        else
        {
            Contradiction = proof;
        }
    }
}
