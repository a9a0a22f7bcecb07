using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Mvga.Persistence;

/// <summary>
/// The frame around anything saved: a signature, a version, the body's length, the body, and a SHA-256.
/// </summary>
/// <param name="Signature">Eight ASCII characters.</param>
/// <param name="Version">The latest version of the body that this build knows.</param>
/// <param name="What">What messages call the contents.</param>
internal sealed record Envelope(string Signature, int Version, string What)
{
    private const int VersionOffset = 8;
    private const int LengthOffset = 12;
    private const int HeaderLength = 20;
    private const int HashLength = SHA256.HashSizeInBytes;

    private static int GreatestBody => Array.MaxLength - HeaderLength - HashLength;

    public void Write(Stream stream, Action<FieldWriter> writeBody)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var buffer = new MemoryStream();
        using var writer = new FieldWriter(buffer, GreatestBody);
        writer.Write(Encoding.ASCII.GetBytes(Signature));
        writer.Write(Version);
        writer.Write(0L);
        writeBody(writer);

        // Only now is the length known.
        Span<byte> bytes = buffer.GetBuffer().AsSpan(0, (int)buffer.Length);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[LengthOffset..], bytes.Length - HeaderLength);
        stream.Write(bytes);
        stream.Write(SHA256.HashData(bytes));
    }

    /// <summary>Checks the whole envelope before the body is read.</summary>
    /// <remarks>Memory grows with the bytes that arrive, never on the word of the header.</remarks>
    public T Read<T>(Stream stream, Func<FieldReader, T> readBody)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var buffer = new MemoryStream();
        (int version, int length) = ReadHeader(stream, buffer);
        bool isWhole = Copy(stream, buffer, (long)length + HashLength);
        Check(isWhole, $"is truncated: its header gives a body of {length:N0} bytes and a checksum, but fewer follow");

        ReadOnlySpan<byte> bytes = buffer.GetBuffer().AsSpan(0, (int)buffer.Length);
        bool isIntact = SHA256.HashData(bytes[..^HashLength]).AsSpan().SequenceEqual(bytes[^HashLength..]);
        Check(isIntact, $"was altered or damaged: its checksum does not match");
        try
        {
            using var reader = new FieldReader(new MemoryStream(buffer.GetBuffer(), HeaderLength, length), version);
            T body = readBody(reader);
            Require.That(reader.Remaining == 0, $"{reader.Remaining} bytes are left over.");
            return body;
        }
        catch (Exception cause) when (cause is ArgumentException or EndOfStreamException)
        {
            throw new InvalidDataException($"The {What} is not valid. {cause.Message}", cause);
        }
    }

    /// <summary>Copies some bytes, and tells whether there were that many.</summary>
    private static bool Copy(Stream source, MemoryStream target, long count)
    {
        const int LongestPiece = 1 << 16;
        byte[] piece = new byte[Math.Min(count, LongestPiece)];
        while (count > 0)
        {
            int read = source.Read(piece, 0, (int)Math.Min(count, piece.Length));
            if (read == 0)
            {
                return false;
            }

            target.Write(piece, 0, read);
            count -= read;
        }

        return true;
    }

    private (int Version, int Length) ReadHeader(Stream stream, MemoryStream buffer)
    {
        bool isWhole = Copy(stream, buffer, HeaderLength);
        byte[] header = buffer.ToArray();
        Check(header.Length > 0, $"is empty");
        ReadOnlySpan<byte> start = header.AsSpan(0, Math.Min(header.Length, VersionOffset));
        if (!Encoding.ASCII.GetBytes(Signature).AsSpan().StartsWith(start))
        {
            throw new InvalidDataException($"This is not an Mvga {What}: it does not start with \"{Signature}\".");
        }

        Check(isWhole, $"is truncated: it ends within its header");
        int version = BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(VersionOffset));
        long length = BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(LengthOffset));
        Check(
            version <= Version,
            $"has format version {version}, which is newer than the {Version} that this Mvga reads. Upgrade Mvga"
        );
        Check(version >= 1 && length >= 0, $"is damaged: its header gives version {version} and length {length}");
        Check(
            length <= GreatestBody,
            $"is oversized or damaged: its header gives {length:N0} bytes, and the limit is {GreatestBody:N0}"
        );
        return (version, (int)length);
    }

    private void Check(bool rule, FormattableString fault)
    {
        if (!rule)
        {
            throw new InvalidDataException($"The {What} {FormattableString.Invariant(fault)}.");
        }
    }
}
