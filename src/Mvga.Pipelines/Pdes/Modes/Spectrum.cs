using System.Numerics;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Estimation;

namespace Mvga.Pdes.Modes;

/// <summary>The eigenvalues of least size in one trial space, each held against its equation at fresh nodes.</summary>
internal sealed class Spectrum
{
    /// <summary>
    /// Eigenvalues that agree to this share, or to within their misfits, are one multiple eigenvalue.
    /// </summary>
    private const double Multiple = 1e-12;

    /// <summary>
    /// Nearness to the shift orders the eigenvalues a little otherwise than their size, so this many more must
    /// converge.
    /// </summary>
    public const int Spare = 2;

    private readonly DampedSystem _system;
    private readonly FitOptions _options;
    private readonly RitzPairs _pairs;
    private readonly FreshConditions _fresh;
    private readonly Amplification _amplification;
    private readonly Complex[] _all;
    private readonly Block _coefficients;
    private double[][][] _residuals = [];

    /// <param name="space">The functions.</param>
    /// <param name="shift">The σ for which L − σ is inverted.</param>
    /// <param name="count">The number of eigenvalues.</param>
    /// <param name="tolerance">For the iteration.</param>
    /// <param name="coarse">The spectrum in a smaller space, to start from.</param>
    /// <param name="options">For threads and cancellation.</param>
    public Spectrum(TrialSpace space, double shift, int count, double tolerance, Spectrum? coarse, FitOptions options)
    {
        _options = options;
        Shift = shift;
        PdeStatement pde = space.Features.Statement;
        var rows = new Discretization(space, pde with { Operator = pde.Operator - (shift * Operator.Value) }, options);
        _system = new DampedSystem(rows, options.Workers);
        var iteration = new SubspaceIteration(_system, options.Workers);
        Block start = coarse is null ? default : coarse.Apply(iteration.Rows, coarse._pairs.Coefficients);

        _pairs = iteration.Run(count + Spare, start, tolerance);
        _all = Array.ConvertAll(_pairs.Values, theta => shift + (1 / theta));
        int[] least = [.. Enumerable.Range(0, _all.Length).OrderBy(i => _all[i].Magnitude).Take(count)];
        Values = Array.ConvertAll(least, i => _all[i]);
        _coefficients = Block.Zeros(rows.Family.Size, count);
        for (int mode = 0; mode < count; mode++)
        {
            _pairs.Coefficients.Column(least[mode]).CopyTo(_coefficients.Column(mode));
        }

        _fresh = new FreshConditions(space);
        _amplification = _system.Amplification();
        Measure();
    }

    public double Shift { get; }

    public Complex[] Values { get; }

    /// <summary>
    /// For each eigenfunction, of peak 1, the error that its residuals would cause in a solution with the shift.
    /// </summary>
    public double[] Misfits { get; private set; } = [];

    /// <summary>The eigenfunctions as results, with their fresh residuals and error estimates.</summary>
    public Approximant[] Functions()
    {
        SeparateMultiples();
        Measure();
        var basis = new EnrichedBasis(_system, _options);
        Condition[] conditions = _system.Rows.Conditions;
        var functions = new Approximant[Values.Length];
        for (int mode = 0; mode < functions.Length; mode++)
        {
            Condition shifted = conditions[0];
            Operator own = shifted.Operator - ((Values[mode].Real - Shift) * Operator.Value);
            Condition equation = Condition
                .Of(own, shifted.Nodes, shifted.Data)
                .WithWeights(shifted.Weights)
                .WithName(shifted.Name);
            Approximant function = basis.Conclude(_coefficients.ColumnRange(mode, 1), [equation, .. conditions[1..]]);
            functions[mode] = function.With(
                function.Report.Facts with
                {
                    FreshResiduals = [.. _fresh.Summaries(_residuals[mode])],
                    ErrorEstimate = Misfits[mode] * Sensitivity(mode),
                }
            );
        }

        return functions;
    }

    /// <summary>
    /// What an error is judged beside: the eigenvalue, or for one near zero, its distance from the shift.
    /// </summary>
    public double SizeOf(int mode) => Math.Max(Values[mode].Magnitude, (Values[mode] - Shift).Magnitude);

    private bool AreOne(int mode, Complex other) =>
        (Values[mode] - other).Magnitude <= Math.Max(Multiple, Misfits[mode]) * (Values[mode] - Shift).Magnitude;

    /// <summary>
    /// A residual mixes in the neighbouring eigenfunctions, and more so the nearer their eigenvalues are.
    /// </summary>
    private double Sensitivity(int mode)
    {
        double gap = _all.Where(other => !AreOne(mode, other))
            .Select(other => (Values[mode] - other).Magnitude)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        return Math.Max(1, (Values[mode] - Shift).Magnitude / gap);
    }

    private Block Apply(RowBlock rows, Block coefficients) =>
        Members.Times(_system.Rows.Family, rows, coefficients, _options.Workers);

    /// <summary>Scales each eigenfunction to a peak of 1, and finds its residuals.</summary>
    private void Measure()
    {
        Block values = Apply(Members.ValuesAt(_fresh.Points), _coefficients);
        for (int mode = 0; mode < Values.Length; mode++)
        {
            _coefficients.ColumnRange(mode, 1).Scale(1 / values.Column(mode).ToArray().MaxBy(Math.Abs));
        }

        Block[] residuals = Array.ConvertAll(_fresh.Conditions, condition => Apply(condition.Rows, _coefficients));
        Block inside = Apply(Members.ValuesAt(_fresh.Conditions[0].Nodes), _coefficients);
        _residuals = new double[Values.Length][][];
        for (int mode = 0; mode < Values.Length; mode++)
        {
            RowScaling.Apply(
                residuals[0].ColumnRange(mode, 1),
                inside.ColumnRange(mode, 1),
                Values[mode].Real,
                [],
                Into.Subtract
            );
            _residuals[mode] = Array.ConvertAll(residuals, block => block.Column(mode).ToArray());
        }

        Misfits = Array.ConvertAll(_residuals, ofMode => _fresh.Effects(ofMode, _amplification).Sum());
    }

    /// <summary>
    /// Makes the eigenfunctions of a multiple eigenvalue orthogonal over evenly spread points, by Gram–Schmidt.
    /// </summary>
    private void SeparateMultiples()
    {
        const int Points = 2000;
        using Scratch.Scope scope = Scratch.Open();
        Nodes spread = new NodePlacement(_system.Rows.Space, seed: 0).Spread(Points);
        Block values = Apply(Members.ValuesAt(spread), _coefficients);
        double Product(int left, int right) =>
            Vectors.Dot(values.Column(left).ToArray(), values.Column(right).ToArray());
        for (int mode = 0; mode < Values.Length; mode++)
        {
            foreach (int earlier in Enumerable.Range(0, mode).Where(earlier => AreOne(mode, Values[earlier])))
            {
                double component = Product(earlier, mode) / Product(earlier, earlier);
                RowScaling.Apply(
                    values.ColumnRange(mode, 1),
                    values.ColumnRange(earlier, 1),
                    component,
                    [],
                    Into.Subtract
                );
                RowScaling.Apply(
                    _coefficients.ColumnRange(mode, 1),
                    _coefficients.ColumnRange(earlier, 1),
                    component,
                    [],
                    Into.Subtract
                );
            }
        }
    }
}
