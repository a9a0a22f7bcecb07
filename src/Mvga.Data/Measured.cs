namespace Mvga.Data;

/// <summary>A column of data for one operator, and any column with its standard deviations.</summary>
internal sealed record Measured(string Column, Operator Operator, string? Sigma);
