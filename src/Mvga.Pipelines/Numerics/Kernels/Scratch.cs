using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>
/// A stack of working memory for each thread. A block that is taken stays valid until the innermost open scope is
/// disposed, and starts with arbitrary contents.
/// </summary>
internal sealed class Scratch
{
    /// <summary>Columns that lie a multiple of this many lines apart compete for a few sets of the cache.</summary>
    private const int CriticalLines = 8;

    /// <summary>
    /// The stack is made of chunks. Each new one doubles it, within these lengths, unless a block needs more.
    /// </summary>
    private const int LeastChunk = 1 << 15;
    private const int GreatestChunk = 1 << 19;

    /// <summary>
    /// What a thread keeps between calls: 1 MiB, with which evaluations and small fits never visit the pool.
    /// </summary>
    private const long RetainedDoubles = 1 << 17;

    /// <summary>Tests set this switch, so that reading a number that was never written shows up as NaN.</summary>
    private static readonly bool Poisons = AppContext.TryGetSwitch("Mvga.PoisonScratch", out bool enabled) && enabled;

    [ThreadStatic]
    private static Scratch? t_current;

    private readonly List<double[]> _chunks = [];
    private long _heldDoubles;
    private int _topChunk;
    private int _usedOfTop;
    private int _openScopes;

    public static Scope Open()
    {
        t_current ??= new Scratch();
        return new Scope(t_current);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block Take(int rows, int columns, bool extended = false)
    {
        int length = LengthOf(rows, columns, extended);
        Scratch scratch = t_current!;
        double[] chunk = scratch.ChunkWithRoomFor(length);
        Block block = Place(chunk, scratch._usedOfTop, rows, columns, extended);
        scratch._usedOfTop += length;
        return block;
    }

    /// <summary>The doubles that <see cref="Place"/> needs for a block, with its padding.</summary>
    public static int LengthOf(int rows, int columns, bool extended)
    {
        long parts = extended ? 2 : 1;
        long length = (parts * StrideOf(rows) * columns) + Tuning.Line;
        if (length > Require.LongestArray)
        {
            Require.ArrayLength(length, "A working matrix", "Lower the degree or the derivative order.");
        }

        return (int)length;
    }

    /// <summary>Lays a block out with its columns on cache lines. Should the array move, only speed is lost.</summary>
    public static unsafe Block Place(double[] array, int start, int rows, int columns, bool extended)
    {
        if (Poisons)
        {
            array.AsSpan(start, LengthOf(rows, columns, extended)).Fill(double.NaN);
        }

        long address = (long)Unsafe.AsPointer(ref array[start]) / sizeof(double);
        int toNextLine = (int)(-address & (Tuning.Line - 1));
        int stride = StrideOf(rows);
        int lowShift = extended ? stride * columns : 0;
        return new Block(array, start + toNextLine, rows, columns, stride, lowShift);
    }

    private static int StrideOf(int rows)
    {
        if (rows < Tuning.Line)
        {
            return rows;
        }

        int lines = (rows + Tuning.Line - 1) / Tuning.Line;
        return Tuning.Line * (lines % CriticalLines == 0 ? lines + 1 : lines);
    }

    private double[] ChunkWithRoomFor(int length)
    {
        bool hasRoom = _topChunk < _chunks.Count && _chunks[_topChunk].Length - _usedOfTop >= length;
        if (!hasRoom)
        {
            StartChunk(length);
        }

        return _chunks[_topChunk];
    }

    /// <summary>Puts an unused chunk of at least this length on top of the stack.</summary>
    private void StartChunk(int length)
    {
        int top = _usedOfTop > 0 ? _topChunk + 1 : _topChunk;
        int fitting = top;
        while (fitting < _chunks.Count && _chunks[fitting].Length < length)
        {
            fitting++;
        }

        if (fitting == _chunks.Count)
        {
            // A growing matrix outgrows one chunk after another, and they would add up.
            ReturnChunksFrom(top);
            int doubling = (int)Math.Clamp(_heldDoubles, LeastChunk, GreatestChunk);
            _chunks.Add(BufferPool.Rent(Math.Max(length, doubling)));
            _heldDoubles += _chunks[top].Length;
        }
        else
        {
            (_chunks[top], _chunks[fitting]) = (_chunks[fitting], _chunks[top]);
        }

        _topChunk = top;
        _usedOfTop = 0;
    }

    private void ReturnChunksFrom(int first)
    {
        while (_chunks.Count > first)
        {
            double[] chunk = _chunks[^1];
            _chunks.RemoveAt(_chunks.Count - 1);
            _heldDoubles -= chunk.Length;
            BufferPool.Return(chunk);
        }
    }

    /// <summary>Gives back, when disposed, everything that was taken since it was opened.</summary>
    public readonly ref struct Scope
    {
        private readonly Scratch _owner;
        private readonly int _topChunk;
        private readonly int _usedOfTop;

        internal Scope(Scratch owner)
        {
            _owner = owner;
            _topChunk = owner._topChunk;
            _usedOfTop = owner._usedOfTop;
            owner._openScopes++;
        }

        public void Dispose()
        {
            _owner._topChunk = _topChunk;
            _owner._usedOfTop = _usedOfTop;
            _owner._openScopes--;
            while (_owner._openScopes == 0 && _owner._heldDoubles > RetainedDoubles)
            {
                _owner.ReturnChunksFrom(_owner._chunks.Count - 1);
            }
        }
    }
}
