using System.Text;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>
/// The files of one fit, each named after the table and the column that was fitted. One that is not wanted is null.
/// </summary>
internal sealed class OutputFiles
{
    private const int MostLetters = 100;

    /// <summary>File systems allow a name 255 bytes, and the endings need some.</summary>
    private const int MostBytes = 230;

    public OutputFiles(string folder, string tablePath, Layout layout, ColumnRoles roles, Extras extras)
    {
        int column = layout.Find(roles.Columns)[roles.Coordinates.Length];
        string table = TableNameOf(tablePath);
        string stem = StemOf(table, layout.Names[column]);

        // Columns such as σ/m and σ*m would share a stem, so the later one adds its number.
        if (layout.Names[..column].Any(name => StemOf(table, name).Equals(stem, StringComparison.OrdinalIgnoreCase)))
        {
            stem += $"~{ColumnName.OfPosition(column)}";
        }

        string? PathIf(bool isWanted, string ending) => isWanted ? Path.Combine(folder, stem + ending) : null;
        Model = Path.Combine(folder, stem + ".mvga");
        Predictions = PathIf(extras.Points is not null, "-predictions.csv");
        Residuals = PathIf(extras.Residuals, "-residuals.csv");
        Report = PathIf(extras.Json, "-report.json");
        Picture = PathIf(extras.Picture, ".png");
    }

    public string Model { get; }

    public string? Predictions { get; }

    public string? Residuals { get; }

    public string? Report { get; }

    public string? Picture { get; }

    public void Check(string?[] inputs)
    {
        string?[] paths = [Model, Predictions, Residuals, Report];
        foreach (string path in paths.OfType<string>())
        {
            Destination.Check(path, inputs);
        }

        // A picture that cannot be written fails no fit, but it must not replace an input either.
        if (Picture is not null)
        {
            Destination.CheckIsNoInput(Picture, inputs);
        }
    }

    private static string TableNameOf(string path)
    {
        if (path == TableFlags.StandardInput)
        {
            return "stdin";
        }

        return Path.GetFileNameWithoutExtension(
            path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path
        );
    }

    private static string StemOf(string table, string column)
    {
        static char Safe(char letter) => char.IsLetterOrDigit(letter) || letter is '-' or '.' ? letter : '_';

        string stem = string.Concat($"{table}-{column}".Take(MostLetters).Select(Safe));
        while (Encoding.UTF8.GetByteCount(stem) > MostBytes)
        {
            stem = stem[..^1];
        }

        return stem;
    }
}
