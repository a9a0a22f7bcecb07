using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>The rows of a problem that must hold exactly.</summary>
/// <remarks>
/// They are part of the inner product too, which changes nothing once they hold. They are first reduced to equivalent
/// orthonormal equations in the precision of the members, so that rows at crowded nodes are all enforced.
/// </remarks>
internal sealed class Constraints
{
    /// <summary>A row should hold to this fraction of its own data.</summary>
    private const double OwnScale = 1e-10;

    /// <summary>Where extended precision is not to be had, it must hold to this fraction.</summary>
    private const double OwnScaleInDoubles = 1e-6;

    /// <summary>The shortest remainder that 32 digits resolve well.</summary>
    private const double ExtendedPivot = 1e-26;

    /// <summary>A pivot may magnify the rounding of the exact data up to this fraction of the largest datum.</summary>
    private const double MagnifiedRounding = 1e-6;

    private readonly Freedom _freedom;
    private readonly int _rank;
    private readonly DenseRows _exact;
    private readonly Elimination _elimination;
    private readonly Block _reducedMembers;
    private readonly Block _reducedData;
    private readonly Projection _projection;

    /// <param name="freedom">How the fit can move. Steps and directions are in its z.</param>
    /// <param name="data">Conditions, of which only the exact ones are read.</param>
    /// <param name="workers">The threads to use, and the way to cancel.</param>
    public Constraints(Freedom freedom, RightHandSide data, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Family family = freedom.Family;
        _freedom = freedom;
        _exact = new DenseRows(family, [.. ChosenRows.Of(data.Conditions, rows => rows.IsExact)], data.Scale, workers);
        foreach ((int member, bool isSilent) in (IsEmpty ? [] : freedom.SilentMembers()).Index())
        {
            // What these rows show of a silent member is rounding error.
            _exact.Members.ColumnRange(member, isSilent ? 1 : 0).Clear();
            _rank += isSilent ? 0 : 1;
        }

        _elimination = new Elimination(_exact.Members, _exact.Wanted, LeastPivot(), workers);
        _reducedMembers = Block.Zeros(_elimination.Rank, family.Size, family.IsExtended);
        _reducedData = Block.Zeros(_elimination.Rank, 1, family.IsExtended);
        _elimination.Directions.TransposeTo(_reducedMembers);
        _elimination.Wanted.TransposeTo(_reducedData);
        _projection = new Projection(_reducedMembers.High.Times(freedom.Root, workers), workers);
    }

    /// <summary>Orthonormal columns that span the directions which the rows fix.</summary>
    public Block Directions => _projection.Directions;

    private bool IsEmpty => _exact.Count == 0;

    /// <summary>The exact rows among some conditions, or null if there are none.</summary>
    public static Constraints? Of(Basis basis, RightHandSide data, Workers workers) =>
        data.Conditions.Any(condition => condition.IsExact) ? new Constraints(Freedom.Of(basis), data, workers) : null;

    /// <summary>Adds to a step the least that makes the rows hold after it.</summary>
    /// <param name="step">A z, which for least squares is in the coefficients of A.</param>
    /// <param name="coefficients">Of the members, before the step.</param>
    public void Enforce(Block step, Block coefficients)
    {
        if (_elimination.Rank > 0)
        {
            using Scratch.Scope scope = Scratch.Open();
            _projection.Enforce(step, DenseRows.ResidualsOf(_reducedMembers, _reducedData, coefficients).Column(0));
        }
    }

    /// <summary>Removes what a step left of the rows' residuals, which is in proportion to that step.</summary>
    /// <param name="coefficients">Of the members. They are changed in place.</param>
    public void Restore(Block coefficients)
    {
        if (_elimination.Rank > 0)
        {
            using Scratch.Scope scope = Scratch.Open();
            Block step = Scratch.Take(_freedom.Root.Columns, 1).Clear();
            Enforce(step, coefficients);
            RowScaling.Apply(coefficients, _freedom.Root.Times(step, Workers.Serial), 1, [], Into.Add);
        }
    }

    /// <summary>Judges a solution. It throws, naming the rows, if they plainly contradict each other.</summary>
    /// <param name="coefficients">Of the members.</param>
    /// <param name="size">The norm of the data or of the fit, whichever is larger.</param>
    public ConstraintVerdict Judge(Block coefficients, double size)
    {
        if (IsEmpty)
        {
            return default;
        }

        double[] residuals = _exact.Residuals(coefficients);
        int[] conflict = ConstraintCheck.Conflict(_elimination, residuals, size);
        Require.That(conflict.Length == 0, $"{Describe(conflict)}");

        bool isRankDoubtful = _elimination.IsRankDoubtful && _elimination.Rank < _rank;
        int[] missed = ConstraintCheck.MissedOnOwnScale(_exact, _elimination, residuals, size, OwnScale);
        bool needsMoreDigits = missed.Length > 0 || (isRankDoubtful && _freedom.Family.Dimension == 1);
        if (missed.Length > 0 && !_freedom.Family.IsExtended)
        {
            missed = ConstraintCheck.MissedOnOwnScale(_exact, _elimination, residuals, size, OwnScaleInDoubles);
        }

        return new ConstraintVerdict(missed.Length > 0 ? Describe(missed) : null, needsMoreDigits, isRankDoubtful);
    }

    /// <summary>The names of the exact rows that make up a row of B, given as a column; empty if none does.</summary>
    public string NamesIn(Block combination)
    {
        using Scratch.Scope scope = Scratch.Open();
        return _exact.Names(ConstraintCheck.Involved(_elimination, _elimination.SharesIn(combination).Column(0)));
    }

    /// <summary>How nearly dependent a row may be, and still be enforced.</summary>
    /// <remarks>
    /// On a line, rows at distinct nodes are truly independent. In more variables the nodes may be meant to lie on a
    /// curve, and a short remainder is then the rounding of their coordinates.
    /// </remarks>
    private double LeastPivot()
    {
        if (!_freedom.Family.IsExtended || _freedom.Family.Dimension > 1)
        {
            return Elimination.Dependent;
        }

        double least = ExtendedPivot;
        foreach ((int row, double length) in Elimination.LengthsOf(_exact.Members).Index())
        {
            double rounding = RoundingLevel.Epsilon * Math.Abs(_exact.Wanted[row, 0]) / length;
            least = Math.Max(least, rounding / MagnifiedRounding);
        }

        return least;
    }

    /// <summary>The error for a row that is missed, which is followed by those on which it depends.</summary>
    private string Describe(int[] rows)
    {
        string names = _exact.Names(rows);
        if (rows.Length > 1)
        {
            return $"These exact constraints contradict each other for polynomials of {_freedom.Space}: {names}. "
                + "Remove one, or raise the degree.";
        }

        if (!_elimination.Pivots.Contains(rows[0]))
        {
            return $"No polynomial of {_freedom.Space} meets the exact constraint {names}. "
                + "Raise the degree, or remove the constraint.";
        }

        string remedy = _freedom.Family.IsExtended
            ? "Weight the large rows by the inverse of their size."
            : "Build the basis with Precision.Extended.";
        return $"An exact constraint is lost in the rounding of far larger data: {names}. {remedy}";
    }
}
