using Mvga.Numerics;
using Mvga.Numerics.Kernels;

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

        Basis basis = audited.Basis;
        options.Report("solve", 0, problem.RowCount);
        var constraints = new Constraints(basis, _data);
        (Refinement solution, Sweep sweep) = reference is null
            ? Refined(audited, constraints)
            : AsInPaper(audited, constraints, reference);
        options.Report("solve", problem.RowCount, problem.RowCount);
        IEnumerable<(string, bool, Tally)> conditions = problem.Conditions.Zip(sweep.Tallies, (condition, tally) =>
            (condition.Name, condition.IsExact, tally)
        );
        return Conclude(
            basis,
            audited.Findings,
            constraints,
            solution,
            _data.Scale,
            [.. conditions],
            options.MaxThreads
        );
    }

    /// <summary>Packs a finished solution with its report.</summary>
    public static Approximant Conclude(
        Basis basis,
        Findings findings,
        Constraints constraints,
        Refinement solution,
        double scale,
        (string Name, bool IsExact, Tally Tally)[] conditions,
        int maxThreads
    )
    {
        constraints.RequireMet(solution.Coefficients, solution.Size, basis.Space);
        Block coefficients = solution.Coefficients.Keep();
        if (basis.IsSilent[0])
        {
            // No row sees the constant, so it can be set to give mean zero over the rows, however the basis was built.
            coefficients[0, 0] -=
                conditions.Sum(condition => condition.Tally.Sum)
                / conditions.Sum(condition => condition.Tally.Count)
                / basis.Recipe.Start;
        }

        var model = new Model(
            basis,
            coefficients,
            scale,
            constraints.Projection.Directions,
            scale * conditions.Max(condition => condition.Tally.Peak)
        );
        bool driftHarms = findings.Drift.Harms(
            solution.Coefficients,
            solution.Size,
            Math.Sqrt(conditions.Sum(condition => condition.Tally.Squares))
        );
        return new Approximant(model, Reporting.Of(model, findings, driftHarms, conditions), maxThreads);
    }

    /// <summary>The solution and its residuals, in as few passes over the members as will give every digit.</summary>
    private (Refinement Solution, Sweep Sweep) Refined(AuditedBasis audited, Constraints constraints)
    {
        (Basis basis, MemberStacks stacks, double loss) = (audited.Basis, audited.Stacks, audited.Findings.Loss);

        // Where rows differ in size, the small ones gain from steps that are negligible for the whole.
        bool areRowsAlike =
            !basis.Recipe.IsExtended
            && constraints.Rows.IsEmpty
            && Array.TrueForAll(stacks.Layout.Groups, group => group is { IsPlain: true, Jet.Planes: 1 });
        double tolerance =
            basis.Recipe.IsExtended ? 1e-26
            : areRowsAlike ? 16 * Epsilon
            : Epsilon;

        // A step is wrong by about its length times the loss. Where that would call for a further pass, a guess shortens the step.
        Refinement solution = FirstStep(audited, constraints, guesses: areRowsAlike && loss > 2 * tolerance);
        while (true)
        {
            bool isSettled =
                constraints.Rows.IsEmpty
                && Math.Max(loss, Epsilon) * solution.LastChange <= tolerance / 2 * solution.Size;
            var sweep = Sweep.Of(stacks, _data, solution.Coefficients, options.Workers, members: isSettled ? 0 : null);
            if (isSettled || solution.Next(basis, constraints, sweep, tolerance) is not { } better)
            {
                return (solution, sweep);
            }

            solution = better;
        }
    }

    /// <summary>The guess is the fit by the first eighth of the members, which costs an eighth of a pass.</summary>
    private Refinement FirstStep(AuditedBasis audited, Constraints constraints, bool guesses)
    {
        using Scratch.Scope scope = Scratch.Open();
        (Basis basis, MemberStacks stacks) = (audited.Basis, audited.Stacks);
        int members = guesses ? (basis.Recipe.Size + 7) / 8 : basis.Recipe.Size;
        Sweep atZero =
            _atZero is { Result: { } summed } && _atZero.Stacks == stacks
                ? summed
                : Sweep.Of(stacks, _data, null, options.Workers, members);
        if (!guesses)
        {
            return Refinement.First(basis, constraints, atZero);
        }

        Block guess = InverseCholesky.Solve(
            basis.Factor.Slice(0, members, 0, members),
            Block.ColumnOf(atZero.Gradient[..members])
        );
        return Refinement.First(
            basis,
            constraints,
            guess,
            atZero.ResidualNorm,
            Sweep.Of(stacks, _data, guess, options.Workers)
        );
    }

    /// <summary>Aᵀ b from the stored columns rather than their replay, and no refinement.</summary>
    private (Refinement Solution, Sweep Sweep) AsInPaper(
        AuditedBasis audited,
        Constraints constraints,
        ArnoldiFactors reference
    )
    {
        double[] b = Array.ConvertAll(problem.Data.ToArray(), value => value / _data.Scale),
            gradient = Array.ConvertAll(reference.Columns, column => PaperArnoldi.Dot(column.A, b));
        var solution = Refinement.First(
            audited.Basis,
            constraints,
            Sweep.Of(audited.Stacks, _data, null, options.Workers, members: 0) with
            {
                Gradient = gradient,
            }
        );
        return (solution, Sweep.Of(audited.Stacks, _data, solution.Coefficients, options.Workers, members: 0));
    }
}
