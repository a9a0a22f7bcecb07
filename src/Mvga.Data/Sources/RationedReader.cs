using System.Buffers;

namespace Mvga.Data;

/// <summary>Stops a parser that would hold too much text for one row, whatever a file unpacks to.</summary>
/// <param name="text">The text, which is closed with this reader.</param>
/// <param name="tooLong">Makes the error.</param>
/// <param name="blanks">Characters to be passed on as blanks, if any.</param>
internal sealed class RationedReader(TextReader text, Func<Exception> tooLong, SearchValues<char>? blanks = null)
    : TextReader
{
    private const int Ration = 4_000_000;

    private long _sinceRenewal;

    /// <summary>Says that the parser has let go of what it read so far.</summary>
    public void Renew() => _sinceRenewal = 0;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        Span<char> read = buffer[..text.Read(buffer)];
        if (blanks is not null)
        {
            read.ReplaceAny(blanks, ' ');
        }

        _sinceRenewal += read.Length;
        return _sinceRenewal <= Ration ? read.Length : throw tooLong();
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }
}
