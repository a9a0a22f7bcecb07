using System.Buffers;

namespace Mvga.Data;

/// <summary>
/// Passes text on with its invisible debris turned to blanks, and stops at a line too long to be a row.
/// </summary>
/// <param name="text">The text, which is closed with the guard.</param>
/// <param name="blanksSeparate">Whether tabs and other kinds of blank become plain ones as well.</param>
/// <param name="tooLong">Makes the error for a long line.</param>
internal sealed class LineGuard(TextReader text, bool blanksSeparate, Func<Exception> tooLong) : TextReader
{
    /// <summary>Room for the most columns with 60 characters each.</summary>
    public const int LongestLine = 1_000_000;

    /// <summary>
    /// Form feeds, the Ctrl-Z with which old programs end a file, and the byte-order marks of files that were joined.
    /// </summary>
    private const string Debris = "\f\v\u001A\uFEFF\u200B";

    private static readonly SearchValues<char> Invisible = SearchValues.Create(Debris);
    private static readonly SearchValues<char> InvisibleOrBlank = SearchValues.Create(Debris + "\t\u00A0\u3000");

    private int _lineLength;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        // No more is read than the present line may still grow, so that a long one cannot hide inside the buffer.
        int room = Math.Min(buffer.Length, LongestLine + 1 - _lineLength);
        if (_lineLength > LongestLine)
        {
            throw tooLong();
        }

        Span<char> read = buffer[..text.Read(buffer[..room])];
        int lastEnd = read.LastIndexOfAny('\n', '\r');
        _lineLength = lastEnd < 0 ? _lineLength + read.Length : read.Length - lastEnd - 1;
        read.ReplaceAny(blanksSeparate ? InvisibleOrBlank : Invisible, ' ');
        return read.Length;
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }
}
