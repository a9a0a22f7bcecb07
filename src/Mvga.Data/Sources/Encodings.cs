using System.Text;

namespace Mvga.Data;

/// <summary>Finds how text is encoded from its first bytes.</summary>
internal static class Encodings
{
    /// <summary>Other kinds of file nearly always have a zero among this many characters.</summary>
    private const int Opening = 512;

    /// <summary>The encoding to assume if there is no byte-order mark, or null if the bytes are not text.</summary>
    public static Encoding? Of(byte[] head)
    {
        Encoding encoding = Utf16Of(head) ?? EightBitOf(head);
        using var reader = new StreamReader(new MemoryStream(head), encoding, detectEncodingFromByteOrderMarks: true);
        Span<char> opening = stackalloc char[Opening];
        opening = opening[..reader.ReadBlock(opening)].TrimEnd('\0');

        // A logger may leave a stray zero in its text.
        bool hasControls = opening.ContainsAnyInRange('\u0001', '\u0008');
        return opening.Count('\0') > (hasControls ? 0 : 2) ? null : encoding;
    }

    /// <summary>Digits in UTF-16 have a zero in every other byte.</summary>
    private static Encoding? Utf16Of(byte[] head)
    {
        int[] zeros = new int[2];
        for (int i = 0; i < head.Length; i++)
        {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }

        if (zeros.Max() <= head.Length / 4 || zeros.Min() > head.Length / 16)
        {
            return null;
        }

        return zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>Other text is seldom valid UTF-8 by chance, while UTF-8 may have a stray byte.</summary>
    private static Encoding EightBitOf(byte[] head)
    {
        string text = Encoding.UTF8.GetString(head);
        int invalid = text.AsSpan().Count('\uFFFD');
        int valid = text.Count(letter => !char.IsAscii(letter)) - invalid;
        return valid >= invalid ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
