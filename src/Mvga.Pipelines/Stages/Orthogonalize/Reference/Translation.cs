using Mvga.Bases;
using Mvga.Bases.Arnoldi;
using Mvga.Bases.Products;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>One run of the reference in some kind of number, with its R̃ rewritten as a family.</summary>
internal sealed class Translation<T>
{
    /// <summary>The nodes are doubles in either precision, so they lie on a curve only to within their rounding.</summary>
    private const double Negligible = 1e-11;

    private readonly NumberKind<T> _numbers;
    private readonly ReferenceBasis<T> _basis;
    private readonly Nodes _nodes;

    /// <summary>The run with the recurrence's own parents, whose matrices users compare with theirs.</summary>
    private readonly Lazy<ReferenceBasis<T>> _asPrinted;

    /// <summary>Where some term has no parent, these stand in for all monomials, being far better conditioned.</summary>
    private readonly ProductFamily? _products;

    public Translation(NumberKind<T> numbers, Recurrence recurrence, InnerProduct innerProduct, FitOptions options)
    {
        _numbers = numbers;
        ReferenceRows<T> rows = ReferenceRows.Of(numbers, innerProduct);
        _nodes = NodesOf(rows.Stacks);
        ReferenceStep[] steps = recurrence.ReferenceSteps();
        if (Array.Exists(steps, step => step.Parents.IsEmpty && step.Monomial.Order > 0))
        {
            using Scratch.Scope scope = Scratch.Open();
            Block points = new Tile(NodeGroup.OfValues(_nodes), 0, _nodes.Count).Points();
            _products = ProductFamily.On(recurrence.Factors(), points, magnitude: 1, IsExtended);
            steps = Array.ConvertAll(steps, step => step with { Parents = [] });
        }

        ReferenceBasis<T> Run(ReferenceStep[] taken, Action<int>? progress) =>
            new Arnoldi<T>(taken, rows, Negligible) { StandIns = _products is null ? null : StacksOfProducts }.Run(
                progress
            );

        // With the paper's parents, degree 30 on a triangle can lose 29 digits. Whoever asks for 32 wants to keep them.
        bool steadies = IsExtended && !recurrence.HasOwnAxes;
        _basis = Run(steadies ? [.. ReferencePipeline.Steadied(steps)] : steps, done =>
            options.Report("orthogonalize", done, steps.Length)
        );
        _asPrinted = steadies ? new(() => Run(steps, progress: null)) : new(_basis);
    }

    private bool IsExtended => _numbers.Digits > NumberKind.Real.Digits;

    public ArnoldiFactors Factors()
    {
        // No product depends on another, so one that vanishes stays as a silent member.
        Column<T>[] members = _products is null ? _basis.Kept : _basis.All;
        double[] Project(double[] b)
        {
            var c = new Queue<double>(Rounded(_basis.Project(Array.ConvertAll(b, _numbers.From))));
            return Array.ConvertAll(members, member => member.Kind == ColumnKind.Vanishing ? 0 : c.Dequeue());
        }

        return new ArnoldiFactors(
            () => Rounded(_asPrinted.Value.Q()),
            () => Rounded(_asPrinted.Value.RTilde()),
            (points, order) =>
                Rounded(_asPrinted.Value.Evaluate(new Stacks<T>(_numbers, ReferenceRows.In(_numbers, points), order)))
        )
        {
            Nodes = _nodes,
            Monomials = _basis.Monomials,
            Breakdowns =
            [
                .. _basis
                    .All.Where(column => !column.IsOrthonormal)
                    .Select(column => new Breakdown(
                        _basis.Steps[column.Step].Monomial,
                        column.Kind == ColumnKind.Silent
                    )),
            ],
            Family = _products is null ? RecurrenceFamily() : MixOf(_products),
            Members = Array.ConvertAll(members, MemberOf),
            Project = Project,
        };
    }

    private PaperMember MemberOf(Column<T> column) =>
        new(
            column.Step,
            IsSilent: !column.IsOrthonormal,
            A: column.IsOrthonormal ? Rounded(column.A) : new double[_basis.Rows.Count],
            Share: _numbers.Magnitude(column.R[^1]) / _numbers.Length(column.R)
        );

    private ArnoldiFamily RecurrenceFamily()
    {
        int[] kept = Array.ConvertAll(_basis.Kept, column => column.Step);

        // Steps 4 to 6 of Algorithm 2 as one combination.
        RecurrenceStep StepOf(Column<T> column, double size)
        {
            T diagonal = _numbers.Divide(column.R[^1], _numbers.From(-size));
            (int axis, int parent) = _basis.Steps[column.Step].Parents[0];
            return new RecurrenceStep(
                [new CandidateGroup(axis, Array.BinarySearch(kept, parent), 1)],
                0,
                BlockOf([_numbers.Divided([.. column.R[..^1], _numbers.From(-1)], diagonal)])
            );
        }

        // A relation is scaled as its candidate would be if that were as large as the constant at every node.
        Column<T> constant = _basis.Kept[0];
        double sizeOfConstant = _numbers.Length(constant.Q);
        IEnumerable<Column<T>> dropped = _basis.All.Where(column =>
            column is { Kind: ColumnKind.Vanishing, R: not [] }
        );
        return new ArnoldiFamily(
            Frame.Identity(_nodes.Dimension),
            start: 1 / _numbers.ToDouble(constant.R[0]),
            steps: [.. _basis.Kept.Skip(1).Select(column => StepOf(column, 1))],
            relations: [.. dropped.Select(column => StepOf(column, sizeOfConstant))],
            IsExtended
        );
    }

    /// <summary>Q = K R̃⁻¹, by substitution in the coefficients of the products.</summary>
    private MixedFamily MixOf(ProductFamily products)
    {
        var mix = new T[products.Size][];
        foreach (Column<T> column in _basis.All)
        {
            T[] w = _numbers.Zeros(products.Size);
            w[column.Step] = _numbers.From(1);
            for (int j = 0; j < column.R.Length - 1; j++)
            {
                _numbers.SubtractMultiple(w, column.R[j], mix[_basis.Kept[j].Step]);
            }

            mix[column.Step] = _numbers.Divided(w, column.R[^1]);
        }

        return new MixedFamily(products, BlockOf(mix));
    }

    private T[][] StacksOfProducts(Stacks<T> stacks)
    {
        using Scratch.Scope scope = Scratch.Open();
        var jet = Jet.Covering(_nodes.Dimension, stacks.Derivatives);
        var tile = new Tile(new NodeGroup(NodesOf(stacks), jet, []), 0, stacks.NodeCount);
        Block taylor = _products!.StackAt(tile.Points(), jet);
        T Entry(int row, int member)
        {
            T factorial = _numbers.From(jet.Derivatives[row / stacks.NodeCount].Factorial);
            T low = _numbers.Multiply(factorial, _numbers.From(IsExtended ? taylor.Low[row, member] : 0));
            return _numbers.MultiplyAdd(factorial, _numbers.From(taylor[row, member]), low);
        }

        T[] ColumnOf(int member) => [.. Enumerable.Range(0, taylor.Rows).Select(row => Entry(row, member))];
        return [.. Enumerable.Range(0, taylor.Columns).Select(ColumnOf)];
    }

    private Block BlockOf(T[][] columns)
    {
        var block = Block.Zeros(columns[0].Length, columns.Length, IsExtended);
        foreach ((int j, T[] column) in columns.Index())
        {
            double[] high = Rounded(column);
            high.CopyTo(block.Column(j));
            if (IsExtended)
            {
                Rounded([.. column.Zip(high, (x, part) => _numbers.Subtract(x, _numbers.From(part)))])
                    .CopyTo(block.Low.Column(j));
            }
        }

        return block;
    }

    private Nodes NodesOf(Stacks<T> stacks) => new(Rounded(stacks.X));

    private double[] Rounded(T[] vector) => Array.ConvertAll(vector, _numbers.ToDouble);

    private double[][] Rounded(T[][] columns) => Array.ConvertAll(columns, Rounded);
}
