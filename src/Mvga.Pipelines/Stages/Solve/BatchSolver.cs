using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;

namespace Mvga.Stages.Solve;

/// <summary>
/// The solve stage for many columns of data at once, so that each pass over the rows is a matrix product.
/// </summary>
/// <remarks>It takes the steps of <see cref="Solver"/>, in double precision and without exact constraints.</remarks>
internal sealed class BatchSolver
{
    /// <summary>The fraction of the data's norm that a further step would have to gain to be worth its pass.</summary>
    private const double Tolerance = 8 * RoundingLevel.Epsilon;

    /// <summary>The first step fits one in this many members. That takes most of smooth data at little cost.</summary>
    private const int GuessFraction = 8;

    private const int MostSteps = 4;

    private readonly Orthogonalization _orthogonal;
    private readonly RightHandSide[] _data;
    private readonly Workers _workers;

    /// <summary>A column for each output. Only the first <see cref="_used"/> rows can be other than zero.</summary>
    private readonly Block _coefficients;
    private int _used;

    private BatchSolver(Orthogonalization orthogonal, RightHandSide[] data, Workers workers)
    {
        _orthogonal = orthogonal;
        _data = data;
        _workers = workers;
        _coefficients = Scratch.Take(orthogonal.Basis.Family.Size, data.Length).Clear();
    }

    private MemberValues Values => _orthogonal.Values;

    public static bool Suits(Orthogonalization orthogonal, InnerProduct rows) =>
        orthogonal.PaperFactors is null
        && !orthogonal.Basis.Family.IsExtended
        && !rows.Blocks.Any(block => block.IsExact);

    public static Solution[] Solve(Orthogonalization orthogonal, RightHandSide[] data, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        var solver = new BatchSolver(orthogonal, data, workers);
        double[] norms = new double[data.Length];
        workers.For(data.Length, solver.WorkFor(GuessFraction), output => norms[output] = data[output].Norm());

        int size = orthogonal.Basis.Family.Size;
        solver.Step((size + GuessFraction - 1) / GuessFraction);
        for (int step = 0; step < MostSteps; step++)
        {
            // A step is wrong by about its length times the loss of orthogonality.
            double[] lengths = solver.Step(size);
            if (
                lengths
                    .Zip(norms, (length, norm) => orthogonal.LossOfOrthogonality * length <= Tolerance * norm)
                    .All(done => done)
            )
            {
                break;
            }
        }

        return solver.Conclude(norms);
    }

    private double WorkFor(int members) => (double)Values.Layout.StackRows * members * _data.Length;

    /// <summary>
    /// Adds Aᵀ r to the coefficients of the first members, and gives the length of each output's step.
    /// </summary>
    private double[] Step(int members)
    {
        using Scratch.Scope scope = Scratch.Open();
        void AddTile(int index, Block sum)
        {
            Tile tile = Values.Layout[index];
            Block stack = Values[index];
            Block residuals = ResidualsOf(tile, PolynomialsOn(stack));
            Product.Apply(sum, residuals.TransposedAndPadded(), tile.RowsOf(stack.ColumnRange(0, members)), Into.Add);
        }

        Block gradients = Scratch.Take(Tuning.Padded(_data.Length), members).Clear();
        _workers.Sum(gradients, Values.Layout.TileCount, WorkFor(members), AddTile);

        Block factor = _orthogonal.Basis.Factor.Slice(0, members, 0, members);
        Block steps = gradients.RowRange(0, _data.Length).TimesUpper(factor, _workers).Transposed();
        Dense.MultiplyUpper(_coefficients.RowRange(0, members), factor, steps, Into.Add, _workers);
        _used = members;
        return [.. Enumerable.Range(0, _data.Length).Select(output => steps.ColumnRange(output, 1).Norm())];
    }

    /// <summary>The stack of each output's polynomial.</summary>
    private Block PolynomialsOn(Block members) =>
        members.ColumnRange(0, _used).Times(_coefficients.RowRange(0, _used), Workers.Serial);

    private Block ResidualsOf(Tile tile, Block polynomials)
    {
        Block residuals = Scratch.Take(tile.RowCount, _data.Length);
        for (int output = 0; output < _data.Length; output++)
        {
            for (int set = 0; set < tile.Group.Sets.Length; set++)
            {
                Block target = tile.Part(residuals, set).ColumnRange(output, 1);
                _data[output].Write(target, tile.Group.Sets[set].Condition, tile.First);
            }
        }

        RowScaling.Apply(residuals, tile.RowsOf(polynomials), 1, [], Into.Subtract);
        return residuals;
    }

    /// <summary>
    /// One more pass evaluates the polynomials at all nodes. Each output's residuals follow from that.
    /// </summary>
    private Solution[] Conclude(double[] norms)
    {
        RowLayout layout = Values.Layout;
        Tile[] groups = Array.ConvertAll(layout.Groups, group => new Tile(group, 0, group.Nodes.Count));
        Block[] stacks = Array.ConvertAll(groups, whole => Scratch.Take(whole.StackRows, _data.Length));
        void EvaluateTile(int index)
        {
            Tile tile = layout[index];
            int group = layout.GroupOf(index);
            Block polynomials = PolynomialsOn(Values[index]);
            for (int plane = 0; plane < tile.Jet.Planes; plane++)
            {
                Block target = groups[group].Part(stacks[group], plane).RowRange(tile.First, tile.Count);
                RowScaling.Apply(target, tile.Part(polynomials, plane), 1, [], Into.Replace);
            }
        }

        _workers.For(layout.TileCount, WorkFor(_used), EvaluateTile);
        var solutions = new Solution[_data.Length];
        _workers.For(solutions.Length, WorkFor(_used), i => solutions[i] = SolutionOf(i, norms[i], groups, stacks));
        return solutions;
    }

    private Solution SolutionOf(int output, double norm, Tile[] groups, Block[] stacks)
    {
        Basis basis = _orthogonal.Basis;
        RightHandSide data = _data[output];
        var sums = new ResidualSums[data.Conditions.Count];
        double[][] rows = [.. data.Conditions.Select(_ => Array.Empty<double>())];
        foreach ((Tile group, Block stack) in groups.Zip(stacks))
        {
            Block polynomial = stack.ColumnRange(output, 1);
            Block residuals = data.On(group, extended: false);
            RowScaling.Apply(residuals, group.RowsOf(polynomial), 1, [], Into.Subtract);
            ResidualSums[] bySet = Residuals.SumsOf(group, data, polynomial, residuals, basis.Family.Magnitude);
            for (int set = 0; set < bySet.Length; set++)
            {
                int condition = group.Group.Sets[set].Condition;
                sums[condition] = bySet[set];
                rows[condition] = [.. group.Part(residuals, set).Column(0)];
            }
        }

        var refined = new Refinement(_coefficients.ColumnRange(output, 1), norm, LastChange: 0, MostSteps);
        var none = new Constraints(basis, data, Workers.Serial);
        ConditionSums[] conditions = ConditionSums.Of(data, new Residuals([], sums));
        return Solution.Of(basis, none, refined, data.Scale, conditions) with { RowResiduals = rows };
    }
}
