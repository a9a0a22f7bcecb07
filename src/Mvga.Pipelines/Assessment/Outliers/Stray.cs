namespace Mvga.Assessment.Outliers;

/// <summary>
/// A row as the least-squares fit of the others sees it. Residuals are weighted, in the data's scale.
/// </summary>
/// <param name="Row">Which row.</param>
/// <param name="Residual">By how much that fit misses it.</param>
/// <param name="Deviation">The standard deviation of that miss, if the rows have errors of size 1.</param>
internal readonly record struct Stray(RowIndex Row, double Residual, double Deviation)
{
    /// <summary>
    /// The miss without the part that is due to extrapolation. Its square is the row's share of the squares.
    /// </summary>
    public double Size => Math.Abs(Residual) / Deviation;
}
