namespace Mvga.Tool;

/// <summary>What is written besides the model.</summary>
/// <param name="Residuals">Whether each row's residual is.</param>
/// <param name="Json">Whether the report is, as JSON.</param>
/// <param name="Picture">Whether the picture is.</param>
/// <param name="Points">Where to predict, if anywhere.</param>
internal sealed record Extras(bool Residuals, bool Json, bool Picture, Nodes? Points);
