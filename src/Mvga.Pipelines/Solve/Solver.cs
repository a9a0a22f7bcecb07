using Mvga.Kernels;

namespace Mvga;

/// <summary>The solve stage, for the data of one problem.</summary>
internal sealed class Solver(Problem problem, FitOptions options) : IDataAtHand
{
    private const double Epsilon = 1.0 / (1L << 52);

    private readonly RightHandSide _data = RightHandSide.Of(problem);
    private Sweeper? _atZero;
    private (AuditedBasis Basis, Approximant Fit)? _tried;

    public IMemberSums SumsOver(MemberStacks stacks) => _atZero = new Sweeper(stacks, _data, null);

    public bool Suffices(AuditedBasis drifting)
    {
        _tried = (drifting, Solve(drifting, null));
        return !_tried.Value.Fit.Report.DriftHarms;
    }

    public Approximant Solve(AuditedBasis audited, ArnoldiFactors? reference)
    {
        if (_tried is var (tried, fit) && tried == audited)
        {
            return fit;
        }

        (Basis basis, Workers workers) = (audited.Basis, options.Workers);
        options.Report("solve", 0, problem.RowCount);
        var constraints = new Constraints(basis, _data);
        Sweep sweep = _atZero is { Result: { } summed } && _atZero.Stacks == audited.Stacks ? summed : Sweep.Of(audited.Stacks, _data, null, workers);
        var solution = Refinement.First(basis, constraints, reference is null ? sweep : sweep with { Gradient = FromStoredRows(reference) });

        // Where rows differ in size, the small ones gain from steps that are negligible for the whole.
        bool areRowsAlike = constraints.Rows.IsEmpty && Array.TrueForAll(audited.Stacks.Layout.Groups, group => group is { IsPlain: true, Jet.Planes: 1 });
        double tolerance = basis.Recipe.IsExtended ? 1e-26 : areRowsAlike ? 16 * Epsilon : Epsilon;
        while (true)
        {
            sweep = Sweep.Of(audited.Stacks, _data, solution.Coefficients, workers);
            if (reference is not null || solution.Next(basis, constraints, sweep, tolerance) is not { } better)
            {
                break;
            }

            solution = better;
        }

        options.Report("solve", problem.RowCount, problem.RowCount);
        IEnumerable<(string, bool, Tally)> conditions = problem.Conditions.Zip(sweep.Tallies, (condition, tally) => (condition.Name, condition.IsExact, tally));
        return Conclude(basis, audited.Findings, constraints, solution, _data.Scale, [.. conditions], options.MaxThreads);
    }

    /// <summary>Packs a finished solution with its report.</summary>
    public static Approximant Conclude(
        Basis basis, Findings findings, Constraints constraints, Refinement solution, double scale, (string Name, bool IsExact, Tally Tally)[] conditions, int maxThreads)
    {
        constraints.RequireMet(solution.Coefficients, solution.Size, basis.Space);
        Block coefficients = solution.Coefficients.Keep();
        if (basis.IsSilent[0])
        {
            // No row sees the constant, so it can be set to give mean zero over the rows, however the basis was built.
            coefficients[0, 0] -= conditions.Sum(condition => condition.Tally.Sum) / conditions.Sum(condition => condition.Tally.Count) / basis.Recipe.Start;
        }

        var model = new Model(basis, coefficients, scale, constraints.Projection.Directions, scale * conditions.Max(condition => condition.Tally.Peak));
        bool driftHarms = findings.Drift.Harms(solution.Coefficients, solution.Size, Math.Sqrt(conditions.Sum(condition => condition.Tally.Squares)));
        return new Approximant(model, Reporting.Of(model, findings, driftHarms, conditions), maxThreads);
    }

    /// <summary>Aᵀ b as the paper has it, from the stored columns rather than their replay.</summary>
    private double[] FromStoredRows(ArnoldiFactors reference)
    {
        double[] b = Array.ConvertAll(problem.Data.ToArray(), value => value / _data.Scale);
        return Array.ConvertAll(reference.Columns, column => PaperArnoldi.Dot(column.A, b));
    }
}
