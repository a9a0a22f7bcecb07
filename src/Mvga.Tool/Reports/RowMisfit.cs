namespace Mvga.Tool;

/// <summary>One measured number of a table beside what the fit gives.</summary>
internal sealed record RowMisfit(long Line, double[] Inputs, double Measured, double Predicted, double Weight)
{
    public double Residual => Measured - Predicted;
}
