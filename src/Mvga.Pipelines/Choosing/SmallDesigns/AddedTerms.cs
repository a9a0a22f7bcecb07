using MathNet.Numerics.Distributions;

namespace Mvga.Choosing.SmallDesigns;

/// <summary>The F test of the terms that one fit has beyond another of the same rows.</summary>
/// <param name="Left">The part of the smaller fit's sum of squares that the larger one leaves.</param>
/// <param name="Chance">How often needless terms would leave as little.</param>
internal readonly record struct AddedTerms(double Left, double Chance)
{
    private const double Significance = 0.01;

    public bool AreSignificant => Chance < Significance;

    public static AddedTerms Between(FitReport smaller, FitReport larger)
    {
        long added = smaller.DegreesOfFreedom - larger.DegreesOfFreedom;
        if (larger.DegreesOfFreedom <= 0 || added <= 0 || smaller.RSquared >= 1)
        {
            return new AddedTerms(Left: 1, Chance: 1);
        }

        // If the added terms are noise, the part that is left has a beta distribution.
        double ratio = larger.ResidualStandardDeviation / smaller.ResidualStandardDeviation;
        double left = ratio * ratio * larger.DegreesOfFreedom / smaller.DegreesOfFreedom;
        return new AddedTerms(left, Beta.CDF(larger.DegreesOfFreedom / 2.0, added / 2.0, left));
    }
}
