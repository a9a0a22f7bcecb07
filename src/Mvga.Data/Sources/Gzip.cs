using System.IO.Compression;

namespace Mvga.Data;

/// <summary>Reads gzip, and makes sure that none of it is lost.</summary>
internal static class Gzip
{
    private static ReadOnlySpan<byte> Seal => "\0the end of the archive\0"u8;

    public static bool Begins(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    public static Stream Unpack(string name, Stream packed)
    {
        var unpacked = new GZipStream(packed, CompressionMode.Decompress);
        return new ForwardStream(unpacked, buffer =>
        {
            try
            {
                return unpacked.Read(buffer);
            }
            catch (InvalidDataException)
            {
                throw Damaged(name);
            }
        });
    }

    /// <summary>
    /// <see cref="GZipStream"/> ends in silence where an archive was cut short. So one more member is put behind the
    /// file's own, and it comes out only if they are whole.
    /// </summary>
    public static void CheckWhole(string name, Func<Stream> open)
    {
        using var seal = new MemoryStream();
        using (var packer = new GZipStream(seal, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(Seal);
        }

        seal.Position = 0;
        Stream file = open();
        int ReadBoth(Span<byte> buffer) => file.Read(buffer) is > 0 and var count ? count : seal.Read(buffer);
        using Stream unpacked = Unpack(name, new ForwardStream(file, ReadBoth));

        // The start of the buffer carries over the last bytes that were read before.
        byte[] buffer = new byte[1 << 16];
        while (unpacked.Read(buffer.AsSpan(Seal.Length)) is > 0 and var count)
        {
            buffer.AsSpan(count, Seal.Length).CopyTo(buffer);
        }

        if (!buffer.AsSpan().StartsWith(Seal))
        {
            throw Damaged(name);
        }
    }

    private static InvalidDataException Damaged(string name) =>
        Source.Fault(name, "the gzip archive is damaged or cut short, so rows would be lost.");

    /// <summary>A stream that can only be read, by a given function, and that closes another with itself.</summary>
    private sealed class ForwardStream(Stream owned, Func<Span<byte>, int> read) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count) => read(buffer.AsSpan(offset, count));

        public override void Flush() { }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            owned.Dispose();
            base.Dispose(disposing);
        }
    }
}
