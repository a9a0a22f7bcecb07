using Mvga.Numerics;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Estimation;

/// <summary>A solution in one trial space, held against its PDE at fresh nodes.</summary>
internal sealed class TrialSolution
{
    /// <summary>
    /// The gain at about a ten-thousandth from a resonance, which a wave that is not resolved may hide.
    /// </summary>
    private const double UnseenGain = 1e4;

    private readonly DampedSystem _system;
    private readonly Block _coefficients;
    private readonly FitOptions _options;
    private readonly FreshConditions.Outcome _check;

    public TrialSolution(TrialSpace space, FitOptions options)
    {
        _options = options;
        Space = space;
        _system = new DampedSystem(new Discretization(space, space.Features.Statement, options), options.Workers);
        _coefficients = _system.Solve();
        Amplification = _system.Amplification();
        Fresh = new FreshConditions(space);
        _check = Fresh.Check(ResidualsOf, space.HighestDegree, PossibleAmplification);
        Values = ValuesAt(Fresh.Points);
    }

    public TrialSpace Space { get; }

    /// <summary>As measured in this space.</summary>
    public Amplification Amplification { get; }

    /// <summary>Whether the space is too small to show how much the <see cref="FreeSolutions"/> amplify.</summary>
    public bool MayHideGain => Space.Features.FreeSolutions.MayExceed(Amplification.Gain, Space.HighestDegree);

    /// <summary>The amplification with what the space may hide.</summary>
    public Amplification PossibleAmplification => MayHideGain ? Amplification.AtLeast(UnseenGain) : Amplification;

    public FreshConditions Fresh { get; }

    /// <summary>See <see cref="FreshConditions.Effects"/>.</summary>
    public double[] Effects => _check.Effects;

    /// <summary>See <see cref="FreshConditions.Outcome.Misfit"/>.</summary>
    public double Misfit => _check.Misfit;

    /// <summary>The solution at <see cref="FreshConditions.Points"/>.</summary>
    public double[] Values { get; }

    /// <summary>See <see cref="Discretization.Floats"/>.</summary>
    public bool Floats => _system.Rows.Floats;

    public double[] ValuesAt(Nodes points) => Apply(Members.ValuesAt(points));

    /// <summary>
    /// The largest difference from other values at the fresh points, less any constant that is not determined.
    /// </summary>
    public double DistanceTo(double[] values)
    {
        double[] differences = [.. Values.Zip(values, (mine, other) => mine - other)];
        return Floats ? (differences.Max() - differences.Min()) / 2 : Block.ColumnOf(differences).Largest();
    }

    /// <summary>The solution as a result, with its fresh residuals, and as yet no estimate or warnings.</summary>
    public Approximant ToApproximant()
    {
        Approximant solution = new EnrichedBasis(_system, _options).Conclude(_coefficients, _system.Rows.Conditions);
        return solution.Checked(_check.Residuals, []);
    }

    private double[] Apply(RowBlock rows) =>
        Members.Times(_system.Rows.Family, rows, _coefficients, _options.Workers).Column(0).ToArray();

    private double[] ResidualsOf(Condition condition) =>
        [.. Apply(condition.Rows).Zip(condition.DataArray, (value, wanted) => value - wanted)];
}
