using System.Text;

namespace Mvga.Data;

/// <summary>A text file whose encoding was found from its first bytes.</summary>
internal sealed class TextFile
{
    private const int HeadBytes = 1 << 20;

    private readonly Encoding _encoding;

    public TextFile(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        Path = System.IO.Path.GetFullPath(path);
        if (!File.Exists(Path))
        {
            throw new FileNotFoundException(
                Directory.Exists(Path) ? $"'{path}' is a folder, not a table." : $"The file '{path}' does not exist.",
                path
            );
        }

        using FileStream stream = OpenBytes();
        byte[] buffer = new byte[
            stream.CanSeek
                ? HeadBytes
                : throw Problem(
                    "it is a pipe or a device, and a table is read more than once. Save it to a file first."
                )
        ];
        ReadOnlySpan<byte> head = buffer.AsSpan(
            0,
            stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)
        );
        _encoding = EncodingOf(head);
        using var reader = new StreamReader(
            new MemoryStream(buffer, 0, head.Length),
            _encoding,
            detectEncodingFromByteOrderMarks: true
        );
        string text = reader.ReadToEnd().ReplaceLineEndings("\n");
        if (
            head.StartsWith("PK\x03\x04"u8)
            || head.StartsWith((ReadOnlySpan<byte>)[0x1F, 0x8B])
            || text.AsSpan(0, Math.Min(text.Length, 512)).TrimEnd('\0').Contains('\0')
        )
        {
            throw Problem("it is not text; it may be a workbook or an archive. Save it as CSV.");
        }

        Head = head.Length < HeadBytes ? text : text[..(text.LastIndexOf('\n') + 1)];
    }

    public string Path { get; }

    /// <summary>The whole lines of the first megabyte.</summary>
    public string Head { get; }

    public TextReader Open() =>
        new StreamReader(OpenBytes(), _encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    public InvalidDataException Problem(string cause) => new($"In '{System.IO.Path.GetFileName(Path)}', {cause}");

    /// <summary>For a file with no byte-order mark. Digits in UTF-16 have a zero in every other byte, and other text is seldom valid UTF-8 by chance.</summary>
    private static Encoding EncodingOf(ReadOnlySpan<byte> head)
    {
        int[] zeros = new int[2];
        for (int i = 0; i < head.Length; i++)
        {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }

        return zeros.Max() > head.Length / 4 && zeros.Min() <= head.Length / 16
                ? (zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode)
            : System.Text.Unicode.Utf8.IsValid(
                head.Length < HeadBytes ? head : head[..(head.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)]
            )
                ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    /// <summary>A spreadsheet may still have the file open.</summary>
    private FileStream OpenBytes() => new(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
}
