using Mvga.Bases;
using Mvga.Numerics;

namespace Mvga.Stages.Solve;

/// <summary>The covariance of a least-squares fit, whose root is the triangular T that makes B T orthonormal.</summary>
/// <param name="Factor">T, with a zero row and column for each silent member.</param>
/// <param name="Fixed">See <see cref="Covariance.Fixed"/>.</param>
internal sealed record LeastSquaresCovariance(Block Factor, Block Fixed) : Covariance(Fixed)
{
    public override bool[] IsSilent { get; } = Basis.SilentIn(Factor);

    public override Block TimesRoot(Block rows) => rows.TimesUpper(Factor, Workers.Serial);
}
