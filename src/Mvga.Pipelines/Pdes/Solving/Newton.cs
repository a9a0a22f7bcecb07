using Mvga.Functions;
using Mvga.Numerics;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Solving;

/// <summary>The solution in one space, by damped Newton steps. A linear problem takes one.</summary>
/// <remarks>
/// A step is shortened until the correction that the same matrix would make after it is smaller than the one before
/// it. That is Deuflhard's natural monotonicity, which no scaling of the equations changes. While corrections shrink
/// fast, the matrix is kept.
/// </remarks>
/// <param name="System">The last linearization.</param>
/// <param name="Solution">Where the last full step led.</param>
/// <param name="Correction">
/// The size of the next step, as a share of the scales; infinite if the steps did not settle.
/// </param>
/// <param name="Steps">The number of matrices that were factored.</param>
internal sealed record Newton(LinearSystem System, Expansion Solution, double Correction, int Steps)
{
    private const int MostSteps = 60;
    private const double ShortestStep = 1e-10;

    /// <summary>
    /// Steps below this length that do not grow are heading for a fold, beyond which there is no solution.
    /// </summary>
    private const double Short = 0.01;

    /// <summary>The matrix is kept while each correction is below this share of the last.</summary>
    private const double Fast = 0.2;

    /// <summary>A correction below this share of the solution is rounding.</summary>
    private const double Negligible = 1e-14;

    /// <summary>So is one below this share that stops falling.</summary>
    private const double Settled = 1e-7;

    /// <summary>One below this share of what least squares leaves does not matter in this space.</summary>
    private const double Immaterial = 0.01;

    public bool HasConverged => double.IsFinite(Correction);

    /// <param name="basis">The space.</param>
    /// <param name="start">Gives the first state in any slots.</param>
    /// <param name="scales">The size of each unknown.</param>
    public static Newton Solve(Discretization basis, Func<Slot[], State> start, double[] scales)
    {
        Slot[] slots = [.. basis.Rules.SelectMany(at => at.Slots).Distinct()];
        State state = basis.Analysis.IsLinear ? Sites.Uniform(0) : start(slots);
        List<double> lengths = [];
        while (true)
        {
            var system = new LinearSystem(basis, Array.ConvertAll(basis.Rules, at => at.At(state)), scales);
            double[][] data = Array.ConvertAll(system.Fields, field =>
                Vectors.Add(field.Apply(state), -1, field.Values)
            );
            var full = new Expansion(basis, system.Solve(data));
            if (basis.Analysis.IsLinear)
            {
                return new Newton(system, full, 0, 1);
            }

            // What least squares leaves of the linear problem is no part of a correction.
            basis.Analysis.Options.Report("Newton", lengths.Count + 1, 0);
            State end = full.StateAt(slots);
            double[][] left =
            [
                .. system.Fields.Zip(data, (field, wanted) => Vectors.Add(field.Apply(end), -1, wanted)),
            ];
            Block Excess(State at) =>
                system.Solve(basis.Rules.Zip(left, (rule, own) => Vectors.Add(rule.At(at).Values, -1, own)));

            double size = system.Solver.Peak(full.Coefficients);
            double settled = Math.Max(Settled * size, Immaterial * Block.ColumnOf(system.Weighted(left)).SafeNorm());
            double before = system.Solver.Peak(Excess(state));
            State next = end;
            Block excess = Excess(end);
            double after = system.Solver.Peak(excess);
            double length = 1;
            while (!(after <= Math.Max((1 - (length / 4)) * before, length * settled)) && length >= ShortestStep)
            {
                length /= after < 4 * before ? 2 : 8;
                next = Between(state, length, end, slots);
                after = system.Solver.Peak(Excess(next));
            }

            while (length == 1 && after > Negligible * size && after < Fast * before)
            {
                double[] corrected = Vectors.Add(full.Coefficients.Column(0).ToArray(), -1, excess.Column(0).ToArray());
                var closer = new Expansion(basis, Block.ColumnOf(corrected));
                State there = closer.StateAt(slots);
                excess = Excess(there);
                before = after;

                // Where large terms cancel, a correction can bring more rounding than it removes.
                if (system.Solver.Peak(excess) is var peak && peak < after)
                {
                    (full, next, after) = (closer, there, peak);
                }
            }

            lengths.Add(length);
            bool hasSettled = length == 1 && after <= settled;
            bool isStuck =
                length < ShortestStep || (lengths is [.., < Short and var first, < Short, var last] && last <= first);
            if (hasSettled || isStuck || lengths.Count >= Math.Clamp(Refine.Budget / system.Work, 2, MostSteps))
            {
                return new Newton(system, full, hasSettled ? after : double.PositiveInfinity, lengths.Count);
            }

            state = next;
        }
    }

    private static State Between(State from, double share, State to, Slot[] slots)
    {
        var values = slots.ToDictionary(
            slot => slot,
            slot => Vectors.Add(Vectors.Times(1 - share, from(slot)), share, to(slot))
        );
        return slot => values[slot];
    }
}
