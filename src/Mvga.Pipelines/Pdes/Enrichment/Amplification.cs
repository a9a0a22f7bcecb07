namespace Mvga.Pdes.Enrichment;

/// <summary>How much a PDE can magnify a residual, which is measured in the units of u.</summary>
/// <remarks>
/// It is about 1 for a well-posed problem, large near a resonance, and huge if the solution is not unique.
/// </remarks>
/// <param name="Gain">The largest value of any function whose weighted residuals have length 1.</param>
/// <param name="OfCondition">
/// How much of that function a residual of size 1 all over each condition can bring out.
/// </param>
internal sealed record Amplification(double Gain, double[] OfCondition)
{
    public Amplification AtLeast(double gain) =>
        new(Math.Max(Gain, gain), Array.ConvertAll(OfCondition, own => Math.Max(own, gain)));
}
