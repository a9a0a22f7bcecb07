using System.Buffers;
using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>
/// A stack of working memory for each thread. A block that is taken stays valid until the innermost open scope is
/// disposed, and starts with arbitrary contents.
/// </summary>
internal sealed class Scratch
{
    private const int LineDoubles = 8;
    private const int FirstChunk = 1 << 15;
    private const long RetainedDoubles = 1 << 22;

    /// <summary>Tests set this switch, so that reading a number that was never written shows up as NaN.</summary>
    private static readonly bool Poisons = AppContext.TryGetSwitch("Mvga.PoisonScratch", out bool enabled) && enabled;

    [ThreadStatic]
    private static Scratch? t_current;

    private readonly List<double[]> _chunks = [];
    private long _held;
    private int _chunk;
    private int _used;
    private int _depth;

    public static Scope Open() => new(t_current ??= new Scratch());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block Take(int rows, int columns, bool extended = false)
    {
        int length = LengthOf(rows, columns, extended);
        Scratch scratch = t_current!;
        double[] chunk = scratch.ChunkWithRoomFor(length);
        Block block = Place(chunk, scratch._used, rows, columns, extended);
        scratch._used += length;
        return block;
    }

    /// <summary>The doubles that <see cref="Place"/> needs for a block, with its padding.</summary>
    public static int LengthOf(int rows, int columns, bool extended)
    {
        long length = ((extended ? 2L : 1L) * StrideOf(rows) * columns) + LineDoubles;
        return length < FirstChunk
            ? (int)length
            : Require.ArrayLength(length, "A working matrix", "Lower the degree or the derivative order.");
    }

    /// <summary>Lays a block out in an array so that its columns start on cache lines. Should the array move, only speed is lost.</summary>
    public static unsafe Block Place(double[] array, int start, int rows, int columns, bool extended)
    {
        int stride = StrideOf(rows);
        if (Poisons)
        {
            array.AsSpan(start, LengthOf(rows, columns, extended)).Fill(double.NaN);
        }

        int padding = (int)(-((long)Unsafe.AsPointer(ref array[start]) / sizeof(double)) & (LineDoubles - 1));
        return new Block(array, start + padding, rows, columns, stride, extended ? stride * columns : 0);
    }

    /// <summary>Whole cache lines, but never a multiple of eight of them: those would all compete for a few cache sets.</summary>
    private static int StrideOf(int rows)
    {
        int lines = (rows + LineDoubles - 1) / LineDoubles;
        return rows < LineDoubles ? rows : LineDoubles * (lines % 8 == 0 ? lines + 1 : lines);
    }

    private double[] ChunkWithRoomFor(int length)
    {
        if (_chunk < _chunks.Count && _chunks[_chunk].Length - _used >= length)
        {
            return _chunks[_chunk];
        }

        _chunk += _used > 0 ? 1 : 0;
        _used = 0;
        int fitting = _chunk;
        while (fitting < _chunks.Count && _chunks[fitting].Length < length)
        {
            fitting++;
        }

        if (fitting == _chunks.Count)
        {
            _chunks.Add(
                ArrayPool<double>.Shared.Rent((int)Math.Max(length, Math.Clamp(_held, FirstChunk, 16 * FirstChunk)))
            );
            _held += _chunks[^1].Length;
        }

        (_chunks[_chunk], _chunks[fitting]) = (_chunks[fitting], _chunks[_chunk]);
        return _chunks[_chunk];
    }

    /// <summary>Gives back, when disposed, everything that was taken since it was opened.</summary>
    public readonly ref struct Scope
    {
        private readonly Scratch _owner;
        private readonly int _chunk;
        private readonly int _used;

        internal Scope(Scratch owner)
        {
            (_owner, _chunk, _used) = (owner, owner._chunk, owner._used);
            owner._depth++;
        }

        public void Dispose()
        {
            (_owner._chunk, _owner._used) = (_chunk, _used);
            if (--_owner._depth == 0 && _owner._held > RetainedDoubles)
            {
                _owner._chunks.ForEach(chunk => ArrayPool<double>.Shared.Return(chunk));
                t_current = null;
            }
        }
    }
}
