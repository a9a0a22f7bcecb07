using System.IO.Compression;
using System.IO.MemoryMappedFiles;
using System.Text;
using System.Text.Unicode;
using ICSharpCode.SharpZipLib.GZip;

namespace Mvga.Data;

/// <summary>A text or a sheet, whose records can be read from its start any number of times.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Split">Reads it under a separator, from a line on.</param>
internal sealed record Source(string Name, Func<char, long, IEnumerable<Record>> Split)
{
    /// <summary>The separator of a sheet, whose cells have their places.</summary>
    public const char NoSeparator = '\0';

    /// <summary>The kind of file and its encoding are judged by this much of the start.</summary>
    private const int HeadBytes = 1 << 20;

    /// <summary>The sheet's name, if it is one of several.</summary>
    public string? Sheet { get; init; }

    public bool IsWorkbook { get; init; }

    /// <summary>The text of a file, or each sheet that may be meant if it is a workbook.</summary>
    public static Source[] InFile(string path, TableOptions options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        string fullPath = Path.GetFullPath(path);
        if (!File.Exists(fullPath))
        {
            string fault = Directory.Exists(fullPath) ? "is a folder, not a table" : "does not exist";
            throw new FileNotFoundException($"The file '{path}' {fault}.", path);
        }

        // A spreadsheet may still have the file open.
        Stream Open() => new FileStream(fullPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);

        using Stream bytes = Open();
        string name = Path.GetFileName(fullPath);
        return bytes.CanSeek ? InBytes(name, Open, options) : InStream(bytes, name, options);
    }

    /// <summary>A stream is copied to a file without a name, which goes when nothing refers to it.</summary>
    public static Source[] InStream(Stream stream, string name, TableOptions options)
    {
        FileStream copy = File.Open(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(copy.Name);
        stream.CopyTo(copy);
        long length = copy.Length;

        const MemoryMappedFileAccess Read = MemoryMappedFileAccess.Read;
        copy.SetLength(Math.Max(length, 1));
        var map = MemoryMappedFile.CreateFromFile(copy, null, 0, Read, HandleInheritability.None, leaveOpen: false);
        return InBytes(name, () => length > 0 ? map.CreateViewStream(0, length, Read) : Stream.Null, options);
    }

    public static InvalidDataException Fault(string name, string cause) => new($"In '{name}', {cause}");

    public InvalidDataException Fault(string cause) => Fault(Name, Sheet is null ? cause : $"sheet '{Sheet}', {cause}");

    /// <summary>The records from a line on, with the cells read that have the user's own format of dates.</summary>
    public IEnumerable<Record> Records(char separator, long firstLine, TableOptions options)
    {
        Quantity?[] DatesIn(Record record, string format) =>
            [.. record.Cells.Select((cell, column) => record.StoredAt(column) ?? Dates.ReadExact(cell, format))];

        return Dates.IsFormat(options.DateOption)
            ? Split(separator, firstLine).Select(record => record with { Stored = DatesIn(record, options.DateOption) })
            : Split(separator, firstLine);
    }

    private static Source[] InBytes(string name, Func<Stream> open, TableOptions options)
    {
        byte[] head = HeadOf(open);
        if (head is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            return Workbook.Sheets(name, open, options.Sheet);
        }

        if (options.Sheet is not null)
        {
            throw Fault(name, "there are no sheets, as it is not a workbook. Leave out the sheet option.");
        }

        if (head is [0x1F, 0x8B, ..])
        {
            open = Unpacked(name, open);
            head = HeadOf(open);
        }

        // A logger may leave a stray zero in its text, or pad it with them.
        Encoding encoding = options.Encoding ?? EncodingOf(head);
        string start = new StreamReader(new MemoryStream(head, 0, Math.Min(head.Length, 512)), encoding).ReadToEnd();
        TextReader Text() => new StreamReader(open(), encoding);
        return start.AsSpan().TrimEnd('\0').Count('\0') <= 2
            ? [new Source(name, (separator, firstLine) => Tokenizer.Split(name, Text, separator, firstLine))]
            : throw Fault(name, "there is no text, nor a workbook. Save the table as CSV or .xlsx.");
    }

    /// <summary>What a reader assumes where there is no byte-order mark.</summary>
    private static Encoding EncodingOf(ReadOnlySpan<byte> head) =>
        (head.IndexOf("\0\n\0"u8) % 2) switch
        {
            0 => Encoding.BigEndianUnicode,
            1 => Encoding.Unicode,
            _ when Utf8.IsValid(head.Length < HeadBytes ? head : head[..(head.LastIndexOfAny("\r\n"u8) + 1)]) =>
                Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

    /// <summary>The framework is the faster, but ends in silence where an archive was cut short.</summary>
    private static Func<Stream> Unpacked(string name, Func<Stream> open)
    {
        using var whole = new GZipInputStream(open());
        try
        {
            whole.CopyTo(Stream.Null);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw Fault(name, "the gzip archive is damaged or cut short, so rows would be lost.");
        }

        return () => new GZipStream(open(), CompressionMode.Decompress);
    }

    private static byte[] HeadOf(Func<Stream> open)
    {
        using Stream bytes = open();
        byte[] head = new byte[bytes.CanSeek ? Math.Min(bytes.Length, HeadBytes) : HeadBytes];
        return head[..bytes.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }
}
