using System.Collections.Concurrent;
using System.Collections.Immutable;

namespace Mvga.Data;

// A table is read in four steps, each with its folder:
//   Sources  turns a file, an archive, a workbook or a stream into records that can be read again and again;
//   Cells    says what one cell means;
//   Layouts  finds the separator, the header and the shape of a row from the first records and the names asked for;
//   Rows     walks through all records, and makes each a row, a counted skip, or an error with its line.

/// <summary>
/// Rows and columns in a text file, a gzip archive or an Excel workbook. The encoding, separator, decimal mark and
/// header are found from the file itself.
/// </summary>
/// <remarks>
/// Each read goes through the file again. A fault in the file is an <see cref="InvalidDataException"/> that gives the
/// line and the column.
/// </remarks>
public sealed class Table
{
    private readonly TableOptions _options;

    /// <summary>One for each sheet that may be meant; a text file has one.</summary>
    private readonly Lazy<Head>[] _heads;

    private readonly ConcurrentDictionary<string, Layout> _layouts = new();

    private Table(Source[] sources, TableOptions options)
    {
        _options = options;
        _heads = Array.ConvertAll(sources, source => new Lazy<Head>(() => new Head(source, options)));
        ColumnNames = [.. LayoutFor([]).Names];
    }

    /// <summary>The names in the header. A column without one has its number, counted from 1.</summary>
    /// <remarks>This is the likeliest header. A read looks for its names in other lines above the rows too.</remarks>
    public ImmutableArray<string> ColumnNames { get; }

    /// <summary>Reads the start of a file to find its layout.</summary>
    public static Table Open(string path, TableOptions? options = null)
    {
        options ??= TableOptions.Default;
        return new Table(Source.InFile(path, options), options);
    }

    /// <summary>Reads a stream, such as standard input, by way of a temporary file. The stream stays open.</summary>
    /// <param name="stream">It is read to its end.</param>
    /// <param name="name">What messages call the table.</param>
    /// <param name="options">As for a file.</param>
    public static Table FromStream(Stream stream, string name, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        options ??= TableOptions.Default;
        return new Table(Source.InStream(stream, name, options), options);
    }

    /// <summary>
    /// Writes points and a fit's values there as CSV, with every digit. A failed write leaves any old file whole.
    /// </summary>
    /// <remarks>
    /// After the coordinates and the value come its standard error, if the fit has one, and 1 or 0 for whether
    /// the data supports the point. A name that a spreadsheet would take for a formula or a number gets a leading
    /// apostrophe.
    /// </remarks>
    /// <param name="path">The file to write.</param>
    /// <param name="fit">The model.</param>
    /// <param name="points">Where to evaluate it.</param>
    /// <param name="names">One for each axis, and then one for the value.</param>
    public static void WritePredictions(string path, Approximant fit, Nodes points, params string[] names) =>
        TableWriter.WritePredictions(path, fit, points, names);

    /// <summary>All rows, as one problem.</summary>
    public TableRows Read(ColumnRoles roles) => ReadChunks(roles, int.MaxValue).Single();

    /// <summary>
    /// The rows a chunk at a time, for <see cref="Pipeline.FitStream(IEnumerable{Problem}, int, FitOptions?)"/>. Each
    /// enumeration reads the file again.
    /// </summary>
    public IEnumerable<TableRows> ReadChunks(ColumnRoles roles, int rowsPerChunk = 50_000)
    {
        ArgumentNullException.ThrowIfNull(roles);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rowsPerChunk);
        return new ProblemReader(LayoutFor(roles.Columns), roles).Chunks(rowsPerChunk);
    }

    /// <summary>Some columns as points, such as where to predict. No cell of them may be empty.</summary>
    public Nodes ReadNodes(params string[] columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        if (columns.Length == 0)
        {
            throw new ArgumentException("There are 0 columns; points need at least 1.");
        }

        Layout layout = LayoutFor(columns);
        var reader = new RowReader(layout, layout.Find(columns), columns.Length, 0, skipsIncomplete: false);
        return Nodes.FromRows([.. reader.Rows().Select(_ => reader.Numbers.ToArray())]);
    }

    /// <summary>The file's name and its columns.</summary>
    public override string ToString() => $"{_heads[0].Value.Source.Name}: {ColumnName.Listed(ColumnNames)}";

    /// <summary>What the file calls the columns that have roles, in their order.</summary>
    internal string[] NamesOf(ColumnRoles roles)
    {
        Layout layout = LayoutFor(roles.Columns);
        return Array.ConvertAll(layout.Find(roles.Columns), column => layout.Names[column]);
    }

    /// <summary>The layout that the names of these columns point to.</summary>
    internal Layout LayoutFor(string[] wanted)
    {
        Array.ForEach(wanted, name => ArgumentNullException.ThrowIfNull(name));
        return _layouts.GetOrAdd(string.Join('\n', wanted), _ => FindLayout(wanted));
    }

    /// <summary>That of the first sheet with the names, or else with numbers, unless a later one has far more.</summary>
    private Layout FindLayout(string[] wanted)
    {
        string[] names = [.. wanted.Where(name => !Cell.IsWhole(name))];
        (Source Source, Outline Outline)? best = null;
        foreach (Head head in _heads.Select(head => head.Value))
        {
            Outline? outline = head.OutlineFor(wanted);
            if (outline is not null && names.Length > 0 && names.All(outline.HasName))
            {
                return new Layout(head.Source, outline, _options, wanted);
            }

            best =
                outline?.Shape.Rows.Length > 2 * (best?.Outline.Shape.Rows.Length ?? 0) ? (head.Source, outline) : best;
        }

        return best is var (source, its) ? new Layout(source, its, _options, wanted) : throw _heads[0].Value.NoRows();
    }
}
