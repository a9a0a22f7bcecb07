using System.Collections.Immutable;
using System.Numerics;
using Mvga.Functions;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Estimation;
using Mvga.Pdes.Features;
using Mvga.Pdes.Fields;
using Mvga.Pdes.Solving;

namespace Mvga.Pdes.Modes;

/// <summary>Which eigenvalues are wanted, and the shift about which to look for them.</summary>
internal sealed class ModeSearch
{
    private const int MostModes = 100;

    /// <summary>
    /// The shift's distance, in units of the domain's own eigenvalue. A round number could be an eigenvalue.
    /// </summary>
    private const double Offset = 0.37;

    /// <summary>
    /// Below the coefficients' own bound, eigenvalues are sought from so many shifts, each 8 times as far.
    /// </summary>
    private const int Soundings = 7;

    private readonly Analysis _analysis;
    private readonly double? _near;

    /// <summary>+1 if the spectrum runs up to infinity, and −1 if it runs down.</summary>
    private readonly int _sign = 1;

    private double _shift;

    private ModeSearch(Discretization basis, double? near, int count, double tolerance)
    {
        _analysis = basis.Analysis;
        _near = near;
        Count = count;
        Tolerance = tolerance;
        Linearization[] fields = Array.ConvertAll(basis.Fresh, at => at.At(Sites.Uniform(0)));
        Linearization[] masses = Array.ConvertAll(basis.Fresh, Pencil.MassOf);
        RequireEigenproblem(basis, fields, masses);

        // The leading terms of A and B give the domain's own eigenvalue, and the way in which the spectrum runs.
        int rule = Array.FindIndex(masses, mass => mass.Slopes.Count > 0);
        Slot weighed = masses[rule].Slopes.Keys.MaxBy(slot => slot.Derivative.Order);
        double radius = basis.Fresh[rule].Region.Radius;
        double Leading(Linearization field)
        {
            (Slot slot, double[] slope) = field
                .Slopes.OrderByDescending(term =>
                    (
                        term.Key.Derivative.Order,
                        term.Key.Unknown == weighed.Unknown,
                        term.Key.Derivative.ToArray().Max()
                    )
                )
                .First();
            return slope.Average()
                * (slot.Derivative.Order % 4 == 2 ? -1 : 1)
                / Math.Pow(radius, slot.Derivative.Order);
        }

        double own = Leading(fields[rule]) / Leading(masses[rule]);
        bool isInside = basis.Fresh[rule].Rule.IsEquation && double.IsNormal(own);
        Unit = isInside ? Math.Abs(own) : 1 / radius;
        _sign = isInside ? Math.Sign(own) : 1;
        Require.That(
            near is not null || _sign > 0,
            $"The eigenvalues fall without end, as those of Δ do, so none is lowest. Reverse the sign of the operator."
        );

        // Few eigenvalues lie beyond the least ratio of the terms in u itself, and with the maximum principle none
        // does.
        double Ratio(double measure, int node) =>
            measure > 0 && masses[rule].Slopes[weighed][node] is not 0 and var mass
                ? _sign * fields[rule].Slopes[weighed][node] / mass
                : double.PositiveInfinity;
        double floor = isInside && weighed.Derivative.Order == 0 ? basis.Fresh[rule].Measures.Select(Ratio).Min() : 0;
        _shift = _sign * (floor - (Offset * Unit));
        if (near is not { } value || _sign * value < floor - Unit || (floor > Unit && _sign * value < floor))
        {
            Sound(basis);
        }

        _shift = near is { } wanted && _sign * (wanted - _shift) > 0 ? wanted - (_sign * Offset * Unit) : _shift;
    }

    public int Count { get; }

    public double Tolerance { get; }

    /// <summary>About the least eigenvalue that the leading terms alone would have.</summary>
    public double Unit { get; }

    /// <param name="statement">Has <see cref="Field.Eigenvalue"/> in it.</param>
    /// <param name="near">The value to which the eigenvalues are to be nearest, or null for the lowest.</param>
    /// <param name="count">How many.</param>
    /// <param name="tolerance">For each, relative to its size.</param>
    /// <param name="options">For threads, progress and cancellation.</param>
    public static ImmutableArray<Mode> Run(
        Statement statement,
        double? near,
        int count,
        double tolerance,
        FitOptions? options
    )
    {
        Require.That(
            count is >= 1 and <= MostModes,
            $"The count of modes is {count}; it must be from 1 to the limit of {MostModes}."
        );
        Require.That(double.IsFinite(near ?? 0), $"The value to look near is {near}; it must be finite.");
        Search.RequireTolerance(tolerance);
        var analysis = new Analysis(statement, options);

        // The space must have room for twice the block of the iteration.
        int level = Plan.FirstLevel(analysis);
        while (
            PolynomialSpace.SizeOf(analysis.Dimension, level) < 2 * SubspaceIteration.BlockFor(count + Spectrum.Spare)
        )
        {
            level++;
        }

        var space = TrialSpace.First(analysis, level, isHarmonic: false);
        Require.That(
            space.Size >= 2 * (count + Spectrum.Spare),
            $"{count} modes need more functions than can be afforded in {analysis.Dimension} dimensions. Ask for fewer."
        );
        var basis = new Discretization(space);
        var search = new ModeSearch(basis, near, count, tolerance);
        return [.. Refine.From(new Spectrum(search, new Pencil(basis, search._shift), null)).Modes()];
    }

    /// <summary>The less this is, the sooner an eigenvalue comes.</summary>
    public double Rank(Complex value) => _near is { } near ? (value - near).Magnitude : value.Real;

    /// <summary>
    /// A larger space. A shift that lies far short of all eigenvalues moves up to them, once they are known.
    /// </summary>
    public Pencil PencilOn(TrialSpace space, Complex[]? known)
    {
        _analysis.Options.Report("modes", (long)space.Size, 0);
        if (known is not null && (_near is not { } near || _sign * (near - _shift) <= 0))
        {
            double first = known.Min(value => _sign * value.Real);
            double last = known.Max(value => _sign * value.Real);
            double gap = first - (_sign * _shift);
            _shift =
                gap > 0
                    ? _sign * (first - Math.Min(gap, Math.Max(last - first, Math.Max(gap / 10, Offset * Unit))))
                    : _shift;
        }

        return new Pencil(new Discretization(space), _shift);
    }

    /// <summary>
    /// Moves the shift beyond any eigenvalue that a boundary, a compression or a coupling puts farther out.
    /// </summary>
    private void Sound(Discretization basis)
    {
        const int Steps = 8;
        double start = _shift;
        for (int sounding = 0; sounding < Soundings; sounding++)
        {
            double shift = start - (_sign * Unit * Math.Pow(8, sounding));
            Complex nearest =
                shift + (1 / new Pencil(basis, shift).Iteration.Run(1, default, Refine.Unresolved, Steps).Values[0]);
            if (_sign * (nearest.Real - _shift) < 0 && nearest.Imaginary == 0)
            {
                _shift = nearest.Real + (Offset * (nearest.Real - start));
            }
        }
    }

    private void RequireEigenproblem(Discretization basis, Linearization[] fields, Linearization[] masses)
    {
        Require.That(_analysis.IsLinear, $"Modes needs equations that are linear in their unknowns.");
        Require.That(
            masses.Any(mass => mass.Slopes.Count > 0),
            $"Modes needs Field.Eigenvalue times an unknown in some equation or condition."
        );
        Require.That(
            _analysis.Scalar is not { Equation.IsElliptic: false },
            $"Modes needs an elliptic operator, such as -Δ."
        );
        foreach ((Collocated at, Linearization field, Linearization mass) in basis.Fresh.Zip(fields, masses))
        {
            int node = Array.FindIndex(field.Values, value => value != 0);
            string what = at.Rule.IsEquation ? $"source of the {at.Rule.Name}" : at.Rule.Name;
            Require.That(
                node < 0,
                $"Modes needs zero data, but the {what} gives {-field.Values[node]:G6} at "
                    + $"{Require.Point(at.Sites.Nodes.Row(node))}."
            );

            // B was found from a vast eigenvalue, so a square of that would show.
            Require.That(
                mass.Slopes.Values.All(slope => slope.All(entry => Math.Abs(entry) < 1e60)),
                $"Modes needs equations that are linear in Field.Eigenvalue."
            );
        }

        Require.That(
            !_analysis.Statement.HasMeasurements,
            $"Modes takes no measurements. Make a condition at given nodes exact."
        );
        if (ConditionCount.Of(_analysis)?.Fault() is { } fault)
        {
            throw new ArgumentException($"Modes needs complete boundary conditions. {fault.Message}");
        }
    }
}
