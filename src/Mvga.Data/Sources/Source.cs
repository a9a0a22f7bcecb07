using System.IO.MemoryMappedFiles;
using System.Text;

namespace Mvga.Data;

/// <summary>The text of a table, which can be read from its start any number of times.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Open">Starts another reading.</param>
internal sealed record Source(string Name, Func<TextReader> Open)
{
    /// <summary>The encoding is judged by this much of the start.</summary>
    private const int HeadBytes = 1 << 20;

    private const int BufferBytes = 1 << 16;

    /// <summary>The sheet's name, if the text stands for one of several in a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether the text was made from a workbook, with tabs between the cells.</summary>
    public bool IsWorkbook { get; init; }

    /// <summary>
    /// Checks what only the end of the bytes can show. It waits until the start has proved to be a table.
    /// </summary>
    public Action CheckWhole { get; init; } = () => { };

    /// <summary>The text of a file, or of each sheet that may be meant if it is a workbook.</summary>
    public static Source[] InFile(string path, TableOptions options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        string fullPath = Path.GetFullPath(path);
        if (!File.Exists(fullPath))
        {
            string fault = Directory.Exists(fullPath)
                ? $"'{path}' is a folder, not a table."
                : $"The file '{path}' does not exist.";
            throw new FileNotFoundException(fault, path);
        }

        // A spreadsheet may still have the file open.
        Stream OpenBytes() => new FileStream(fullPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

        using Stream bytes = OpenBytes();
        string name = Path.GetFileName(fullPath);
        return bytes.CanSeek ? InBytes(name, OpenBytes, options) : InStream(bytes, name, options);
    }

    /// <summary>
    /// A stream can be read only once, so it is copied to a temporary file that goes when nothing refers to it.
    /// </summary>
    public static Source[] InStream(Stream stream, string name, TableOptions options)
    {
        string path = Path.GetTempFileName();
        var copy = new FileStream(
            path,
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            BufferBytes,
            OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None
        );
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        stream.CopyTo(copy);
        long length = copy.Length;
        if (length == 0)
        {
            copy.Dispose();
            return InBytes(name, () => Stream.Null, options);
        }

        var map = MemoryMappedFile.CreateFromFile(
            copy,
            null,
            0,
            MemoryMappedFileAccess.Read,
            HandleInheritability.None,
            leaveOpen: false
        );
        return InBytes(name, () => map.CreateViewStream(0, length, MemoryMappedFileAccess.Read), options);
    }

    public static InvalidDataException Fault(string name, string cause) => new($"In '{name}', {cause}");

    public InvalidDataException Fault(string cause) => Fault(Name, Sheet is null ? cause : $"sheet '{Sheet}', {cause}");

    private static Source[] InBytes(string name, Func<Stream> open, TableOptions options)
    {
        byte[] head = HeadOf(open);
        if (Workbook.Begins(head))
        {
            return Workbook.Sheets(name, open, options.Sheet);
        }

        if (options.Sheet is not null)
        {
            throw Fault(name, "there are no sheets, as it is not a workbook. Leave out the sheet option.");
        }

        if (!Gzip.Begins(head))
        {
            return [OfText(name, open, head)];
        }

        Stream Unpacked() => Gzip.Unpack(name, open());
        return [OfText(name, Unpacked, HeadOf(Unpacked)) with { CheckWhole = () => Gzip.CheckWhole(name, open) }];
    }

    private static Source OfText(string name, Func<Stream> open, byte[] head)
    {
        Encoding encoding = Encodings.Of(head)
            ?? throw Fault(name, "there is no text, nor a workbook. Save the table as CSV or .xlsx.");
        return new Source(name, () =>
            new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: true, BufferBytes)
        );
    }

    private static byte[] HeadOf(Func<Stream> open)
    {
        using Stream bytes = open();
        byte[] head = new byte[bytes.CanSeek ? Math.Min(bytes.Length, HeadBytes) : HeadBytes];
        return head[..bytes.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }
}
