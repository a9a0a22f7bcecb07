using System.Collections.Immutable;

namespace Mvga.Data;

/// <summary>A text file of rows and columns, whose encoding, separator, decimal mark and header are found from the file itself.</summary>
/// <remarks>It holds no rows and no open file; each read goes through the file again. A fault in the file is an <see cref="InvalidDataException"/> that gives the line and the column.</remarks>
public sealed class Table
{
    private readonly TextFile _file;
    private readonly Layout _layout;

    private Table(TextFile file, Layout layout) => (_file, _layout) = (file, layout);

    /// <summary>The names in the header. A column without one has its number, counted from 1.</summary>
    public ImmutableArray<string> ColumnNames => [.. _layout.Names];

    /// <summary>Reads the start of a file to find its layout.</summary>
    public static Table Open(string path, TableOptions? options = null)
    {
        var file = new TextFile(path);
        return new Table(file, Layout.Of(file, options ?? TableOptions.Default));
    }

    /// <summary>Writes points and a fit's values there as CSV, with every digit. A failed write leaves any old file whole.</summary>
    /// <remarks>
    /// After the coordinates and the value come its standard error, if the fit has degrees of freedom, and 1 or 0 for whether
    /// the data supports the point. A name that a spreadsheet would take for a formula or a number gets a leading apostrophe.
    /// </remarks>
    /// <param name="path">The file to write.</param>
    /// <param name="fit">The model.</param>
    /// <param name="points">Where to evaluate it.</param>
    /// <param name="names">One for each axis, and then one for the value.</param>
    public static void WritePredictions(string path, Approximant fit, Nodes points, params string[] names) =>
        PredictionFile.Write(path, fit, points, names);

    /// <summary>All rows, as one problem.</summary>
    public TableRows Read(ColumnRoles roles) => ReadChunks(roles, int.MaxValue).Single();

    /// <summary>The rows a chunk at a time, for <see cref="Pipeline.FitStream(IEnumerable{Problem}, int, FitOptions?)"/>. Each enumeration reads the file again.</summary>
    public IEnumerable<TableRows> ReadChunks(ColumnRoles roles, int rowsPerChunk = 50_000)
    {
        ArgumentNullException.ThrowIfNull(roles);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rowsPerChunk);
        return TableRows.Read(_file, _layout, roles, rowsPerChunk);
    }

    /// <summary>Some columns as points, one for each row: where to predict, for instance. No cell of them may be empty.</summary>
    public Nodes ReadNodes(params string[] columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        using var reader = new NumberReader(_file, _layout, Array.ConvertAll(columns, _layout.IndexOf));
        List<double[]> rows = [];
        while (reader.MoveNext())
        {
            rows.Add(
                Array.IndexOf(reader.Numbers, double.NaN) is var missing and >= 0
                    ? throw reader.Problem(missing, "the number is missing.")
                    : [.. reader.Numbers]
            );
        }

        return Nodes.FromRows([.. rows]);
    }

    /// <summary>The file's name and its columns.</summary>
    public override string ToString() => $"{Path.GetFileName(_file.Path)}: {string.Join(", ", _layout.Names)}";
}
