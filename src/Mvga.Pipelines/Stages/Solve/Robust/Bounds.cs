using MathNet.Numerics.Statistics;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve.Bounded;

namespace Mvga.Stages.Solve.Robust;

/// <summary>The bounds of a problem as inequalities on the coefficients of the members.</summary>
/// <remarks>
/// Each is turned to read "at least", and scaled to length 1, so that neither weights nor units matter.
/// </remarks>
internal sealed class Bounds
{
    /// <summary>A bound beyond this many times the data is as good as infinite, and could overflow.</summary>
    private const double Remote = 1e150;

    /// <summary>A bound with less slack than this fraction of the fit's norm holds with equality.</summary>
    private const double Touching = 1e-10;

    private readonly DenseRows _rows;
    private readonly RightHandSide _data;
    private readonly PolynomialSpace _space;

    /// <summary>The sign of each row over its length.</summary>
    private readonly double[] _factors;

    /// <summary>The size against which rounding is measured if the bounds press the fit to zero.</summary>
    private readonly double _typicalDatum;

    /// <param name="basis">The basis of the fit.</param>
    /// <param name="data">All conditions.</param>
    /// <param name="workers">The threads to use.</param>
    public Bounds(Basis basis, RightHandSide data, Workers workers)
    {
        _data = data;
        _space = basis.Space;
        _typicalDatum = data.Conditions.Any(condition => condition.IsBound) ? TypicalDatumOf(data) : 0;
        _rows = new DenseRows(
            basis.Family,
            [.. ChosenRows.Of(data.Conditions, condition => condition.IsBound)],
            data.Scale,
            workers
        );
        _factors = Elimination.LengthsOf(_rows.Members);
        for (int row = 0; row < Count; row++)
        {
            _factors[row] = (int)_rows.ConditionOf(row).Rows.Side / _factors[row];
            double wanted = _rows.Wanted[row, 0];
            if (!(Math.Abs(wanted) <= Remote))
            {
                _rows.Wanted.RowRange(row, 1).Clear()[0, 0] = Math.CopySign(Remote, _rows.DataOf(row));
            }
        }
    }

    public int Count => _rows.Count;

    /// <summary>The scaled rows times a matrix with a row for each member, on the heap.</summary>
    public Block Times(Block root, Workers workers)
    {
        Block product = Dense.Multiply(
            Block.Zeros(Count, root.Columns),
            _rows.Members.High,
            root,
            Into.Replace,
            workers
        );
        RowScaling.Apply(product, product, 1, _factors, Into.Replace);
        return product;
    }

    /// <summary>By how much a fit falls short of each scaled bound. It is negative where there is slack.</summary>
    public double[] Shortfalls(Block coefficients)
    {
        double[] shortfalls = _rows.Residuals(coefficients);
        for (int row = 0; row < Count; row++)
        {
            shortfalls[row] *= _factors[row];
        }

        return shortfalls;
    }

    /// <summary>For each bound, the shortfall that rounding explains.</summary>
    public double[] Tolerances(Block coefficients)
    {
        double ofFit = RoundingLevel.OfFit * SizeOf(coefficients);
        double[] tolerances = new double[Count];
        for (int row = 0; row < Count; row++)
        {
            double factor = Math.Abs(_factors[row]);
            double ofData = RoundingLevel.OfComputedData * factor / _rows.UnitOf(row);

            // With 32 digits a bound holds on its own scale, however large the other data is.
            double allowed = coefficients.IsExtended ? Math.Clamp(ofData, RoundingLevel.OfFit * ofFit, ofFit) : ofFit;
            tolerances[row] = allowed + (RoundingLevel.OfFit * factor * Math.Abs(_rows.Wanted[row, 0]));
        }

        return tolerances;
    }

    /// <summary>Whether a fit meets every bound, to rounding.</summary>
    public bool AreMetBy(Block coefficients) =>
        Shortfalls(coefficients).Zip(Tolerances(coefficients)).All(bound => bound.First <= bound.Second);

    /// <summary>Whether a fit meets every bound to the digits by which it counts as active.</summary>
    public bool AreNearlyMetBy(Block coefficients)
    {
        double touching = Touching * SizeOf(coefficients);
        return Shortfalls(coefficients)
            .Zip(Tolerances(coefficients))
            .All(bound => bound.First <= bound.Second + touching);
    }

    /// <summary>How many bounds hold with equality, or not at all.</summary>
    public int CountActive(Block coefficients)
    {
        double touching = Touching * SizeOf(coefficients);
        return Shortfalls(coefficients).Count(shortfall => shortfall >= -touching);
    }

    /// <summary>The same sums, with the violations of each bound in its place.</summary>
    public ConditionSums[] AddViolations(ConditionSums[] conditions, Block coefficients)
    {
        double[] residuals = _rows.Residuals(coefficients);
        ConditionSums[] all = [.. conditions];
        int row = 0;
        foreach ((int index, Condition bound) in _data.Conditions.Index().Where(entry => entry.Item.IsBound))
        {
            var violations = Block.Zeros(bound.Nodes.Count, 1);
            for (int node = 0; node < violations.Rows; node++)
            {
                violations[node, 0] = Math.Max(0, (int)bound.Rows.Side * residuals[row++]) / bound.Rows.Weight(node);
            }

            var sums = new ResidualSums
            {
                Count = violations.Rows,
                Norm = violations.SafeNorm(),
                Largest = violations.Largest(),
            };
            all[index] = new ConditionSums(bound.Name, IsExact: true, sums);
        }

        return all;
    }

    /// <summary>
    /// The error that names bounds which cannot all hold, and the exact rows that have a part in that.
    /// </summary>
    public ArgumentException Contradiction(IReadOnlyList<Multiple> proof, Constraints constraints)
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
        string given = exact.Length > 0 ? $", given the exact {exact}" : "";
        string fault =
            proof.Count > 1
                ? $"These bounds contradict each other for polynomials of {_space}:"
                : $"No polynomial of {_space} meets the bound";
        return new ArgumentException($"{fault} {names}{given}. Relax or remove one, or raise the degree.");
    }

    /// <summary>The median size of the weighted data but for zeros, in units of the scale; 0 if all are zero.</summary>
    private static double TypicalDatumOf(RightHandSide data)
    {
        double[] weighted = Problem.Of([.. data.Conditions]).Data.ToArray();
        return weighted.Where(datum => datum != 0).Select(Math.Abs).DefaultIfEmpty().Median() / data.Scale;
    }

    private double SizeOf(Block coefficients) => Math.Max(coefficients.SafeNorm(), _typicalDatum);
}
