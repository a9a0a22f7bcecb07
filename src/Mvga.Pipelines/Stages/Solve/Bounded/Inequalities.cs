using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve.Bounded;

/// <summary>Rows of bounds as inequalities on the coefficients of the members.</summary>
/// <remarks>Each is turned to read "at least", and scaled to length 1, so that units do not matter.</remarks>
internal sealed class Inequalities
{
    /// <summary>A bound beyond this many times the data is as good as infinite, and could overflow.</summary>
    private const double Remote = 1e150;

    private readonly DenseRows _rows;

    /// <summary>The sign of each row over its length.</summary>
    private readonly double[] _factors;

    public Inequalities(Family family, ChosenRows[] parts, double scale, Workers workers)
    {
        _rows = new DenseRows(family, parts, scale, workers);
        _factors = Elimination.LengthsOf(_rows.Members);
        for (int row = 0; row < Count; row++)
        {
            _factors[row] = (int)_rows.ConditionOf(row).Rows.Side / _factors[row];
            if (!(Math.Abs(_rows.Wanted[row, 0]) <= Remote))
            {
                _rows.Wanted.RowRange(row, 1).Clear()[0, 0] = Math.CopySign(Remote, _rows.DataOf(row));
            }
        }
    }

    public int Count => _rows.Count;

    /// <summary>Writes the last of the scaled rows, times a matrix with a row for each member.</summary>
    public void WriteLast(Block target, Block root, Workers workers)
    {
        int first = Count - target.Rows;
        Dense.Multiply(target, _rows.Members.High.RowRange(first, target.Rows), root, Into.Replace, workers);
        RowScaling.Apply(target, target, 1, _factors.AsSpan(first), Into.Replace);
    }

    /// <summary>By how much a fit falls short of each scaled row. It is negative where there is slack.</summary>
    public double[] Shortfalls(Block coefficients) =>
        [.. _rows.Residuals(coefficients).Zip(_factors, (residual, factor) => residual * factor)];

    /// <summary>For each row, the shortfall that rounding explains in a fit of this norm.</summary>
    public double[] Tolerances(double size)
    {
        double ofFit = RoundingLevel.OfFit * size;
        double[] tolerances = new double[Count];
        for (int row = 0; row < Count; row++)
        {
            // With 32 digits a bound holds on its own scale, however large the other data is.
            double factor = Math.Abs(_factors[row]);
            double ofData = RoundingLevel.OfComputedData * factor / _rows.UnitOf(row);
            double allowed = _rows.Members.IsExtended ? Math.Clamp(ofData, RoundingLevel.OfFit * ofFit, ofFit) : ofFit;
            tolerances[row] = allowed + (RoundingLevel.OfFit * factor * Math.Abs(_rows.Wanted[row, 0]));
        }

        return tolerances;
    }

    /// <summary>The names of rows that cannot all hold, and of the exact rows that have a part in that.</summary>
    public string Names(IReadOnlyList<Multiple> proof, Constraints constraints)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block combination = Scratch.Take(_rows.Members.Columns, 1).Clear();
        double total = proof.Sum(multiple => multiple.Factor);
        foreach ((int row, double factor) in proof)
        {
            Block members = _rows.Members.RowRange(row, 1).Transposed();
            RowScaling.Apply(combination, members, _factors[row] * factor / total, [], Into.Add);
        }

        string names = _rows.Names([.. proof.Select(multiple => multiple.Row)]);
        string exact = constraints.NamesIn(combination);
        return exact.Length > 0 ? $"{names}, given the exact {exact}" : names;
    }
}
