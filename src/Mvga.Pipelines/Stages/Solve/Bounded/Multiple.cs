namespace Mvga.Stages.Solve.Bounded;

/// <summary>One inequality's part in a positive combination that reads 0 ≥ 1, and so proves a contradiction.</summary>
internal readonly record struct Multiple(int Row, double Factor);
