using System.Text;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>Names the files of a fit after its table and the column that was fitted.</summary>
internal static class FileStem
{
    private const int MostLetters = 100;

    /// <summary>File systems allow a name 255 bytes, and the endings need some.</summary>
    private const int MostBytes = 230;

    public static string Of(string tablePath, Layout layout, ColumnRoles roles)
    {
        string unpacked = tablePath.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? tablePath[..^3] : tablePath;
        string table = tablePath == TableFlags.StandardInput ? "stdin" : Path.GetFileNameWithoutExtension(unpacked);
        int column = layout.Find(roles.Columns)[roles.Coordinates.Length];
        string stem = Of(table, layout.Names[column]);

        // Columns such as σ/m and σ*m would share a stem, so the later one adds its number.
        bool isTaken = layout
            .Names[..column]
            .Any(name => Of(table, name).Equals(stem, StringComparison.OrdinalIgnoreCase));
        return isTaken ? $"{stem}~{column + 1}" : stem;
    }

    private static string Of(string table, string column)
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
