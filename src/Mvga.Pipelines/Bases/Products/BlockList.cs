using System.Buffers;
using Mvga.Numerics;

namespace Mvga.Bases.Products;

/// <summary>A short-lived list of blocks in a pooled array, so that evaluating one point allocates nothing.</summary>
internal ref struct BlockList(int capacity)
{
    private readonly Block[] _blocks = ArrayPool<Block>.Shared.Rent(capacity);
    private int _count;

    public readonly ref readonly Block this[int index] => ref _blocks[index];

    public void Add(Block block) => _blocks[_count++] = block;

    public readonly void Dispose()
    {
        // The pool must not keep the blocks' memory alive.
        _blocks.AsSpan(0, _count).Clear();
        ArrayPool<Block>.Shared.Return(_blocks);
    }
}
