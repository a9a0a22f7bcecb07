using Mvga.Numerics;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Fields;
using Mvga.Stages.Solve;

namespace Mvga.Pdes.Solving;

/// <summary>All rules, linearized about one state, as weighted rows that the solve stage has factored.</summary>
internal sealed class LinearSystem
{
    /// <summary>Measurements together weigh this beside each equation, which so holds almost exactly.</summary>
    private const double MeasuredWeight = 0.01;

    /// <summary>About so many points of each unknown show its size to the solve stage.</summary>
    private const int Probes = 400;

    private readonly int[] _firstRows;
    private readonly double[][] _sizes;
    private readonly double[][] _weights;
    private readonly Lazy<(double Gain, double[] Residuals)> _weakest;

    /// <param name="basis">The functions and the nodes.</param>
    /// <param name="fields">Each rule, linearized.</param>
    /// <param name="scales">The size of each unknown.</param>
    public LinearSystem(Discretization basis, Linearization[] fields, double[] scales)
    {
        Basis = basis;
        Fields = [.. basis.Rules.Zip(fields, (at, field) => at.Rule.Finite(field, at.Sites.Nodes))];
        Balance = new Balance(basis, fields, scales);
        _sizes = [.. basis.Rules.Zip(fields, (at, field) => at.Fold(Balance.SizesOf(at, field)))];
        _weights = Weights();
        Floats = Array.ConvertAll(basis.Analysis.Unknowns, IsFloating);

        // One row for each unknown comes first, and gives it a mean near zero if nothing else sets its level.
        _firstRows =
        [
            .. Enumerable
                .Range(0, fields.Length + 1)
                .Select(count => scales.Length + basis.Rules.Take(count).Sum(at => at.RowCount)),
        ];
        Block probes = ProbeRows();
        int ordinary = _firstRows[basis.Rules.Count(at => at.Rule.Weights is null)];
        Solver = new DampedSystem(
            RowCount,
            matrix => Write(WithGauges(matrix, probes), fields),
            ordinary,
            probes,
            basis.Workers
        );
        _weakest = new(Solver.WeakestMode);
    }

    public Discretization Basis { get; }

    public Linearization[] Fields { get; }

    public Balance Balance { get; }

    public DampedSystem Solver { get; }

    public int RowCount => _firstRows[^1];

    /// <summary>
    /// See <see cref="Functions.Standing.Work"/>. Making a row costs about as much as 200 more columns.
    /// </summary>
    public double Work => RowCount * Math.Pow(Basis.Size + 200, 2) / 3;

    /// <summary>For each unknown, whether no row sees a constant in it, as in a pure Neumann problem.</summary>
    public bool[] Floats { get; }

    /// <summary>
    /// How much the problem can magnify a residual: about 1 if it is well posed, and huge if it is not.
    /// </summary>
    public double Gain => _weakest.Value.Gain;

    /// <summary>The error that a residual of the operator's own size, all over one rule, could cause.</summary>
    public double GainOf(int rule)
    {
        double[] sizes = Basis.Rules[rule].IsDiscrete ? _sizes[rule] : Balance.WholeSizesOf(Fields[rule]);
        return Gain
            * sizes
                .Select(
                    (size, row) =>
                        Math.Abs(_weakest.Value.Residuals[_firstRows[rule] + row]) * _weights[rule][row] * size
                )
                .Sum();
    }

    /// <summary>A weighted column, from a number for each node of each rule.</summary>
    public double[] Weighted(IEnumerable<double[]> perNode) =>
        [
            .. new double[Floats.Length],
            .. perNode.SelectMany(
                (values, rule) => Basis.Rules[rule].Fold(values).Zip(_weights[rule], (value, weight) => value * weight)
            ),
        ];

    /// <summary>The coefficients at which the linear parts give a number for each node of each rule.</summary>
    public Block Solve(IEnumerable<double[]> perNode) => Solver.Solve(Block.ColumnOf(Weighted(perNode)));

    /// <summary>Adds the rows of some operators, one for each rule, with the weights of this system.</summary>
    public Block Write(Block matrix, Linearization[] fields)
    {
        foreach ((int rule, Collocated at) in Basis.Rules.Index())
        {
            Block rows = matrix.RowRange(_firstRows[rule], at.RowCount);
            if (at.Rule.Integral is null)
            {
                Basis.AddRows(rows, fields[rule].Terms(), _weights[rule]);
                continue;
            }

            var integrand = Block.Zeros(at.Measures.Length, Basis.Size);
            Basis.AddRows(integrand, fields[rule].Terms(), at.Sites.Filled(_weights[rule][0]));
            for (int member = 0; member < Basis.Size; member++)
            {
                rows[0, member] = at.Fold(integrand.Column(member).ToArray())[0];
            }
        }

        return matrix;
    }

    /// <summary>Rows are divided by their sizes. Measurements keep the proportions that they were given.</summary>
    private double[][] Weights()
    {
        double[] Measured(Collocated at, int rule) =>
            at.Rule.Kind == RuleKind.Measured
                ? [.. at.Rule.Weights!.Zip(_sizes[rule], (weight, size) => weight * size)]
                : [];

        double norm = Block.ColumnOf([.. Basis.Rules.SelectMany(Measured)]).SafeNorm();
        double[] Of(Collocated at, int rule) =>
            (at.Rule.Kind == RuleKind.Measured, Basis.Analysis.Statement.HasAbsoluteWeights) switch
            {
                (true, true) => at.Factors,
                (true, false) => Vectors.Times(MeasuredWeight / norm, at.Rule.Weights!),
                _ => [.. at.Factors.Zip(_sizes[rule], (factor, size) => factor / size)],
            };
        return [.. Basis.Rules.Select(Of)];
    }

    private bool IsFloating(Unknown unknown)
    {
        double[] Constant(Slot slot) =>
            Sites.Uniform(slot.Unknown == unknown && slot.Derivative.Order == 0 ? 1 : 0)(slot);
        return Array.TrueForAll(Fields, field => !field.Apply(Constant).AsSpan().ContainsAnyExcept(0.0));
    }

    /// <summary>The members at some points of each unknown in turn, as shares of its size.</summary>
    private Block ProbeRows()
    {
        const int LongestStride = 8;
        int[][] picks = Array.ConvertAll(Basis.Points, points =>
        {
            int stride = Math.Min(1 + (points.Nodes.Count / Probes), LongestStride);
            return Enumerable.Range(0, points.Nodes.Count).Reverse().Where((_, i) => i % stride == 0).ToArray();
        });
        var probes = Block.Zeros(picks.Sum(nodes => nodes.Length), Basis.Size);
        int first = 0;
        foreach ((int unknown, Slot points) in Basis.Points.Index())
        {
            Term values = new(
                points.Unknown,
                points.Nodes.Subset(picks[unknown]),
                [new BoundTerm(points.Derivative, 1 / Balance.Scales[unknown], null)]
            );
            Basis.AddRows(
                probes.RowRange(first, values.Nodes.Count),
                [values],
                Array.ConvertAll(picks[unknown], node => Basis.Importances[unknown][node])
            );
            first += values.Nodes.Count;
        }

        return probes;
    }

    private Block WithGauges(Block matrix, Block probes)
    {
        foreach (int unknown in Enumerable.Range(0, Floats.Length).Where(unknown => Floats[unknown]))
        {
            for (int member = Basis.FirstOf(unknown); member < Basis.FirstOf(unknown + 1); member++)
            {
                matrix[unknown, member] = probes.Column(member).ToArray().Average();
            }
        }

        return matrix;
    }
}
