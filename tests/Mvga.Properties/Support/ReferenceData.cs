using System.Globalization;

namespace Mvga.Properties;

/// <summary>Public data that is not part of the project, found through the variable MVGA_REFERENCE_DATA.</summary>
internal static class ReferenceData
{
    public static string? Folder =>
        Environment.GetEnvironmentVariable("MVGA_REFERENCE_DATA") is { Length: > 0 } folder ? folder : null;

    public static string? ReasonToSkip =>
        Folder is null ? "Set MVGA_REFERENCE_DATA to the folder of reference data." : null;

    public static string PathOf(string name) => Path.Combine(Folder!, name);

    /// <summary>The numbers of a plain CSV file with a header.</summary>
    public static double[][] RowsOf(string name)
    {
        static double[] Parse(string line) =>
            Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));

        return [.. File.ReadLines(PathOf(name)).Skip(1).Select(Parse)];
    }
}

/// <summary>A fact that shows as skipped without the reference data.</summary>
public sealed class ReferenceFactAttribute : FactAttribute
{
    public ReferenceFactAttribute() => Skip = ReferenceData.ReasonToSkip;
}

/// <summary>A theory that shows as skipped without the reference data.</summary>
public sealed class ReferenceTheoryAttribute : TheoryAttribute
{
    public ReferenceTheoryAttribute() => Skip = ReferenceData.ReasonToSkip;
}
