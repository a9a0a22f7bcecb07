using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Mvga.Persistence;

/// <summary>The frame around anything that is saved: a signature, a version, the length of the body, the body, and a SHA-256 of all that.</summary>
/// <param name="Signature">Eight ASCII characters.</param>
/// <param name="Version">The latest version of the body that this build knows.</param>
/// <param name="What">What messages call the contents.</param>
internal sealed record Envelope(string Signature, int Version, string What)
{
    private const int HeaderLength = 20;

    private static int GreatestBody => Array.MaxLength - HeaderLength - SHA256.HashSizeInBytes;

    public void Write(Stream stream, Action<FieldWriter> writeBody)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var buffer = new MemoryStream();
        using var writer = new FieldWriter(buffer, GreatestBody);
        writer.Write(Encoding.ASCII.GetBytes(Signature));
        writer.Write(Version);
        writer.Write(0L);
        writeBody(writer);
        Span<byte> bytes = buffer.GetBuffer().AsSpan(0, (int)buffer.Length);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[12..], bytes.Length - HeaderLength);
        stream.Write(bytes);
        stream.Write(SHA256.HashData(bytes));
    }

    /// <summary>Checks the whole envelope before the body is read. Memory grows with the bytes that arrive, never on the word of the header.</summary>
    public T Read<T>(Stream stream, Func<FieldReader, T> readBody)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var buffer = new MemoryStream();
        byte[] signature = Encoding.ASCII.GetBytes(Signature);
        bool hasHeader = Copy(stream, buffer, HeaderLength);
        byte[] header = buffer.ToArray();
        Check(header.Length > 0, $"The {What} is empty.");
        Check(
            signature.AsSpan().StartsWith(header.AsSpan(0, Math.Min(header.Length, signature.Length))),
            $"This is not an Mvga {What}: it does not start with \"{Signature}\"."
        );
        Check(hasHeader, $"The {What} is truncated: it ends within its header.");
        int version = BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(8));
        long length = BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(12));
        Check(
            version <= Version,
            $"The {What} has format version {version}, which is newer than the {Version} that this Mvga reads. Upgrade Mvga."
        );
        Check(
            version >= 1 && length >= 0,
            $"The {What} is damaged: its header gives version {version} and length {length}."
        );
        Check(
            length <= GreatestBody,
            $"The {What} is oversized or damaged: its header gives {length:N0} bytes, and the limit is {GreatestBody:N0}."
        );
        Check(
            Copy(stream, buffer, length + SHA256.HashSizeInBytes),
            $"The {What} is truncated: its header gives a body of {length:N0} bytes and a checksum, but fewer follow."
        );

        ReadOnlySpan<byte> bytes = buffer.GetBuffer().AsSpan(0, (int)buffer.Length);
        Check(
            SHA256.HashData(bytes[..^SHA256.HashSizeInBytes]).AsSpan().SequenceEqual(bytes[^SHA256.HashSizeInBytes..]),
            $"The {What} was altered or damaged: its checksum does not match."
        );
        try
        {
            using var reader = new FieldReader(new MemoryStream(buffer.GetBuffer(), HeaderLength, (int)length));
            T body = readBody(reader);
            Require.That(reader.Remaining == 0, $"{reader.Remaining} bytes are left over.");
            return body;
        }
        catch (Exception cause) when (cause is ArgumentException or EndOfStreamException)
        {
            throw new InvalidDataException($"The {What} is not valid. {cause.Message}", cause);
        }
    }

    private static void Check(bool rule, FormattableString message)
    {
        if (!rule)
        {
            throw new InvalidDataException(FormattableString.Invariant(message));
        }
    }

    private static bool Copy(Stream source, MemoryStream target, long count)
    {
        byte[] piece = new byte[Math.Min(count, 1 << 16)];
        for (int read = 1; count > 0 && read > 0; count -= read)
        {
            read = source.Read(piece, 0, (int)Math.Min(count, piece.Length));
            target.Write(piece, 0, read);
        }

        return count == 0;
    }
}
