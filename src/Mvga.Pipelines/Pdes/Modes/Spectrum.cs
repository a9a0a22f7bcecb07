using System.Numerics;
using Mvga.Functions;
using Mvga.Numerics;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Estimation;
using Mvga.Pdes.Fields;
using Mvga.Pdes.Solving;
using static System.FormattableString;

namespace Mvga.Pdes.Modes;

/// <summary>The eigenvalues that were asked for in one space, held against fresh nodes and the space before.</summary>
internal sealed class Spectrum : IRefinable<Spectrum>
{
    /// <summary>
    /// Nearness to the shift orders the eigenvalues a little otherwise, so this many more must converge.
    /// </summary>
    public const int Spare = 2;

    /// <summary>
    /// Eigenvalues that agree to this share, or to within their misfits, are one multiple eigenvalue.
    /// </summary>
    private const double Multiple = 1e-12;

    private const double Rounding = 1e-14;

    /// <summary>A relative error below this that stops falling has met rounding.</summary>
    private const double Settled = 1e-8;

    /// <summary>An imaginary part this many times the change between two spaces is no error of theirs.</summary>
    private const double ClearlyComplex = 100;

    /// <summary>The weights of the rows alone can give an eigenvalue a condition number up to about this.</summary>
    private const double WellConditioned = 100;

    private readonly ModeSearch _search;
    private readonly Pencil _pencil;
    private readonly FreshResiduals _fresh;
    private readonly Linearization[] _shifted;
    private readonly Linearization[] _masses;
    private readonly Expansion _block;
    private readonly Complex[] _all;
    private readonly Complex[] _values;
    private readonly Expansion _modes;
    private readonly Misfit[] _misfits;
    private readonly Misfit _ofLandscape;
    private readonly double[] _errors;
    private readonly double[] _conditions;
    private readonly double _progress;

    public Spectrum(ModeSearch search, Pencil pencil, Spectrum? coarse)
    {
        _search = search;
        _pencil = pencil;
        _shifted = Array.ConvertAll(Basis.Fresh, at =>
            at.Rule.Finite(at.At(Sites.Uniform(0), pencil.Shift), at.Sites.Nodes)
        );
        _masses = Array.ConvertAll(Basis.Fresh, Pencil.MassOf);
        _fresh = new FreshResiduals(pencil.System, _shifted);

        // The iteration goes further than the tolerance, so that its own error does not count.
        RitzPairs pairs = pencil.Iteration.Run(
            search.Count + Spare,
            coarse is null ? default : pencil.Sources(coarse._block),
            Math.Max(search.Tolerance / 100, Rounding)
        );
        _block = new Expansion(Basis, pairs.Coefficients);
        _all = Array.ConvertAll(pairs.Values, theta => pencil.Shift + (1 / theta));
        int[] chosen =
        [
            .. Enumerable.Range(0, search.Count + Spare).OrderBy(i => search.Rank(_all[i])).Take(search.Count),
        ];
        _values = Array.ConvertAll(chosen, i => _all[i]);
        _conditions = Array.ConvertAll(chosen, i => pairs.Conditions[i]);

        // A mode that the space cannot follow would leave no trace in the others. But the response to an even load has
        // a peak wherever a mode can live, so it must be resolved too. It is the last column.
        static double[] One(Slot slot) => Sites.Uniform(slot.Derivative.Order == 0 ? 1 : 0)(slot);
        Block landscape = pencil.System.Solve(pencil.Masses.Select(mass => mass.Apply(One)));
        double[] columns = [.. chosen.SelectMany(i => pairs.Coefficients.Column(i).ToArray()), .. landscape.Column(0)];
        _modes = new Expansion(Basis, new Block(columns, 0, Basis.Size, chosen.Length + 1, Basis.Size));
        double[] peaks = Normalize(_modes);
        State[] states = _modes.StatesAt(Basis.Fresh.SelectMany(at => at.Slots));
        _misfits =
        [
            .. _values.Select((value, mode) => MisfitOf(states[mode], value.Real - pencil.Shift, states[mode])),
        ];
        _ofLandscape = MisfitOf(states[^1], 1 / peaks[^1], One);
        _errors = [.. _values.Select((_, mode) => ErrorOf(mode, coarse))];

        double error = Enumerable.Range(0, _values.Length).Max(mode => _errors[mode] / SizeOf(mode));
        double target = Basis.Space.MayHideGain ? Trial.Wary(search.Tolerance) : search.Tolerance;
        Standing = new Standing(
            Basis.Size,
            MaySkip ? Math.Max(error, Math.Min(_ofLandscape.Unmagnified, 1)) : error,
            MaySkip ? 0 : target,
            Settled
        )
        {
            Work = pencil.System.Work,
            IsAsymptotic = error < Refine.Unresolved && Basis.Space.Plan.Mesh is null,
            Residual = _misfits.Max(misfit => misfit.Unmagnified),
        };
        _progress = coarse is null ? 0 : Standing.Residual / coarse.Standing.Residual;
    }

    public Standing Standing { get; }

    private Discretization Basis => _pencil.System.Basis;

    private bool MaySkip => _ofLandscape.Total > 3 * Refine.Unresolved * Math.Max(1, _pencil.System.Gain);

    public Spectrum? Finer()
    {
        int count = _values.Length + (MaySkip ? 1 : 0);
        Expansion wanting = _modes with { Coefficients = _modes.Coefficients.ColumnRange(0, count) };
        TrialSpace? next = Growth.After(
            wanting,
            _pencil.System.Balance.Scales,
            [.. _misfits.Append(_ofLandscape).Take(count)],
            _progress
        );
        return next is null ? null : new Spectrum(_search, _search.PencilOn(next, MaySkip ? null : _values), this);
    }

    /// <summary>The modes as results, with their estimates and warnings.</summary>
    public IEnumerable<Mode> Modes()
    {
        Expansion modes = Separated();
        Normalize(modes);
        FitWarning? rough = Diagnosis.RoughCoefficient(Basis.Analysis, Basis.Analysis.Dimension == 1);
        foreach (
            (int mode, Approximant[] functions) in Outcome
                .Functions(_pencil.System, modes, [.. _values.Select(value => value.Real)])
                .Index()
        )
        {
            string doubt = MaySkip
                ? "The coefficients have a detail that was not resolved, so an eigenvalue may have been skipped. "
                : Invariant($"The eigenvalue {_values[mode].Real:G10} has an error of about {_errors[mode]:0e0}, so ")
                    + Invariant($"the tolerance {_search.Tolerance:0.#e0} was not met. ");
            FitWarning? missed =
                _errors[mode] <= _search.Tolerance * SizeOf(mode) && !MaySkip
                    ? null
                    : new FitWarning(
                        WarningKind.NotConverged,
                        doubt
                            + "This is the best that was found. Ask for fewer modes or for less accuracy, or "
                            + "use finite elements."
                    );

            // A residual mixes in the neighbouring eigenfunctions, and more so the nearer their eigenvalues are.
            double gap = _all.Where(other => !AreOne(mode, other))
                .Select(other => (_values[mode] - other).Magnitude)
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
            double error = _misfits[mode].Total * Math.Max(1, FromShift(mode) / gap);
            ConditionResidual[] fresh = FreshResiduals.Summaries(Basis.Fresh, _misfits[mode].Residuals);
            Approximant[] judged = Array.ConvertAll(functions, function =>
                function.Judged(fresh, error, [.. new[] { missed, rough }.OfType<FitWarning>()])
            );
            yield return new Mode(
                _values[mode].Real,
                _errors[mode],
                new SolvedEquations(Basis.Analysis.Statement, judged)
            );
        }
    }

    /// <summary>Scales each function to a peak of 1, and returns the peaks that they had.</summary>
    private double[] Normalize(Expansion functions)
    {
        double[] peaks = Array.ConvertAll(functions.StatesAt(Basis.Points), state =>
            Basis.Points.SelectMany(state.Invoke).MaxBy(Math.Abs) is not 0 and var peak ? peak : 1
        );
        Array.ForEach([.. peaks.Index()], peak =>
            functions.Coefficients.ColumnRange(peak.Index, 1).Scale(1 / peak.Item)
        );
        return peaks;
    }

    /// <summary>The misfit of (A − σB) u = factor × B load.</summary>
    private Misfit MisfitOf(State state, double factor, State load) =>
        _fresh.Of([
            .. _shifted.Zip(_masses, (shifted, mass) => Vectors.Add(shifted.Apply(state), -factor, mass.Apply(load))),
        ]);

    private double FromShift(int mode) => (_values[mode] - _pencil.Shift).Magnitude;

    /// <summary>What an error is judged beside: the eigenvalue, or for one near zero, the domain's own.</summary>
    private double SizeOf(int mode) => Math.Max(_values[mode].Magnitude, _search.Unit);

    private double ValueMisfit(int mode) => _misfits[mode].Total * FromShift(mode);

    private bool AreOne(int mode, Complex other) =>
        (_values[mode] - other).Magnitude <= Math.Max(Multiple * SizeOf(mode), ValueMisfit(mode));

    private double ErrorOf(int mode, Spectrum? coarse)
    {
        if (coarse is null)
        {
            return double.PositiveInfinity;
        }

        Complex value = _values[mode];
        double nearest = coarse._all.Min(other => (value - other).Magnitude);
        Require.That(
            Math.Abs(value.Imaginary) <= ClearlyComplex * (nearest + (Settled * SizeOf(mode))),
            $"The spectrum is not real: it has the eigenvalues {value.Real:G5} ± "
                + $"{Math.Abs(value.Imaginary):G5}i. Modes finds only real ones."
        );

        // Where the modes are nearly parallel, as in a strong flow, eigenvalues move far more than residuals suggest.
        double change = (value - coarse._values[mode]).Magnitude;
        double estimate =
            _conditions[mode] < WellConditioned
                ? Refine.Estimate(change, ValueMisfit(mode), coarse.ValueMisfit(mode))
                : change + (ValueMisfit(mode) * _conditions[mode] / WellConditioned);
        return Math.Max(estimate, Rounding * SizeOf(mode)) + Math.Abs(value.Imaginary);
    }

    /// <summary>The modes, with those of a multiple eigenvalue made orthogonal over evenly spread points.</summary>
    private Expansion Separated()
    {
        const int Points = 2000;
        Slot[] spread = Array.ConvertAll(Basis.Points, slot =>
            slot with
            {
                Nodes = Basis.Analysis.RegionOf(slot.Unknown.Domain).Spread(Points, seed: 0),
            }
        );
        double[][] values = Array.ConvertAll(_modes.StatesAt(spread), state =>
            spread.SelectMany(state.Invoke).ToArray()
        );
        Block columns = _modes.Coefficients.ColumnRange(0, _values.Length).Keep();
        for (int mode = 0; mode < _values.Length; mode++)
        {
            foreach (int earlier in Enumerable.Range(0, mode).Where(earlier => AreOne(mode, _values[earlier])))
            {
                double component =
                    Vectors.Dot(values[earlier], values[mode]) / Vectors.Dot(values[earlier], values[earlier]);
                values[mode] = Vectors.Add(values[mode], -component, values[earlier]);
                Numerics.Kernels.RowScaling.Apply(
                    columns.ColumnRange(mode, 1),
                    columns.ColumnRange(earlier, 1),
                    component,
                    [],
                    Into.Subtract
                );
            }
        }

        return new Expansion(Basis, columns);
    }
}
