using System.Buffers;
using System.Numerics;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>Room for the stack of every tile. It is spread over many arrays, so the whole may pass 2³¹ entries.</summary>
/// <remarks>The arrays come from the shared pool, because touching fresh memory can take longer than the arithmetic that fills it.</remarks>
internal sealed class TileStore
{
    private const int LeastSlab = 1 << 20,
        GreatestSlab = 1 << 27;

    private readonly List<double[]> _slabs = [];
    private Block[] _stacks;

    public TileStore(RowLayout layout, int columns, bool extended)
    {
        Require.Memory(
            SizeOf(layout.StackRows, columns, extended),
            $"A basis of {columns} polynomials on {layout.RowCount} rows",
            "Lower the degree, or use Pipeline.FitStream."
        );
        _stacks = new Block[layout.TileCount];
        int LengthOf(int tile) => Scratch.LengthOf(layout[tile].StackRows, columns, extended);
        for (int first = 0, end = 0; first < _stacks.Length; first = end)
        {
            int length = LengthOf(end++),
                room = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(8L * length, LeastSlab, GreatestSlab));
            for (; end < _stacks.Length && LengthOf(end) <= room - length; end++)
            {
                length += LengthOf(end);
            }

            _slabs.Add(ArrayPool<double>.Shared.Rent(length));
            for (int tile = first, used = 0; tile < end; used += LengthOf(tile++))
            {
                _stacks[tile] = Scratch.Place(_slabs[^1], used, layout[tile].StackRows, columns, extended);
            }
        }
    }

    public Block this[int tile] => _stacks[tile];

    /// <summary>The numbers that the stacks and the square matrices of a fit take together.</summary>
    public static double SizeOf(long stackRows, int columns, bool extended) =>
        ((extended ? 2.0 : 1.0) * stackRows * columns) + (4.0 * columns * columns);

    /// <summary>Gives the memory back for the next fit. Only the sole owner may call this; a store that is not released is simply collected.</summary>
    public void Release()
    {
        _stacks = [];
        _slabs.ForEach(slab => ArrayPool<double>.Shared.Return(slab));
        _slabs.Clear();
    }
}
