using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Mvga.Benchmarks;

/// <summary>A table in arrays, with the ways from there to one fitted value.</summary>
internal sealed class SmallTable
{
    private readonly double[][] _columns;
    private readonly double[] _values;
    private readonly double[] _point;
    private readonly int _degree;
    private readonly int[][] _powers;

    public SmallTable(Spread spread, int rows, int inputs, int degree, bool isNoisy = true)
    {
        Nodes nodes = spread.In(Workloads.Cube(inputs), rows, degree, seed: rows + degree);
        double[] noise = isNoisy ? Workloads.RandomNumbers(rows) : new double[rows];
        _columns = [.. Enumerable.Range(0, inputs).Select(nodes.Column)];
        _values = [.. nodes.Sample(p => Workloads.Smooth([p[0], p.Sum()])).Zip(noise, (y, e) => y + (e / 10))];
        _point = [.. Enumerable.Repeat(0.1, inputs)];
        _degree = degree;
        _powers = [.. PolynomialSpace.TotalDegree(inputs, degree).Enumerate().Select(term => term.ToArray())];
    }

    private Problem Problem => Problem.Of(Condition.Values(Nodes.FromColumns(_columns), _values));

    /// <summary>30 to 200 rows, 1 to 3 inputs and degrees 3 to 6, with at least 1.5 rows for each term.</summary>
    public static IEnumerable<SmallTable> All() =>
        from inputs in (int[])[1, 2, 3]
        from rows in (int[])[30, 80, 200]
        from degree in (int[])[3, 6]
        from spread in Enum.GetValues<Spread>()
        where rows >= 1.5 * PolynomialSpace.TotalDegree(inputs, degree).Size
        select new SmallTable(spread, rows, inputs, degree);

    public double ByMvga() => Pipeline.Fit(Problem, _degree, Workloads.Options).EvaluateAt(_point);

    public double WithWarnings()
    {
        Approximant fit = Pipeline.Fit(Problem, _degree, Workloads.Options);
        return fit.EvaluateAt(_point) + fit.Report.Warnings.Length;
    }

    public double ByDefaultFit() => Pipeline.Fit(Problem, Workloads.Options).EvaluateAt(_point);

    /// <summary>Its own polynomial fit in one variable, and otherwise its QR on a matrix of monomials.</summary>
    public double ByMathNet()
    {
        if (_columns.Length == 1)
        {
            return Polynomial.Evaluate(_point[0], Fit.Polynomial(_columns[0], _values, _degree));
        }

        Matrix<double> design = Matrix<double>.Build.Dense(_values.Length, _powers.Length, Monomial);
        Vector<double> coefficients = design.QR().Solve(Vector<double>.Build.Dense(_values));
        return coefficients.Select((c, term) => c * Math.Pow(_point[0], _powers[term].Sum())).Sum();
    }

    public override string ToString() => $"{_values.Length} rows, {_columns.Length} inputs, degree {_degree}";

    private double Monomial(int row, int term)
    {
        double product = 1;
        for (int axis = 0; axis < _columns.Length; axis++)
        {
            for (int power = 0; power < _powers[term][axis]; power++)
            {
                product *= _columns[axis][row];
            }
        }

        return product;
    }
}
