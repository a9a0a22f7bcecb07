using System.Numerics;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Tiles;

/// <summary>
/// Room for the stack of every tile. It is spread over many arrays, so the whole may pass 2³¹ entries.
/// </summary>
/// <remarks>
/// The arrays are pooled, because touching fresh memory can take longer than the arithmetic that fills it.
/// </remarks>
internal sealed class TileStore
{
    /// <summary>Bounds on the numbers in one array.</summary>
    private const int ShortestArray = 1 << 20;
    private const int LongestArray = 1 << 27;

    /// <summary>An array holds about this many tiles or more, so that little of it goes to waste.</summary>
    private const long TilesPerArray = 8;

    /// <summary>The g × g matrices that a fit holds at once.</summary>
    private const double SquareMatrices = 4;

    private readonly List<double[]> _arrays = [];
    private Block[] _stacks;

    public TileStore(RowLayout layout, int columns, bool extended)
    {
        bool wouldStreamFewer = Array.Exists(layout.Groups, group => group.Nodes.Count > Tuning.StreamSample(columns));
        Require.Memory(
            SizeOf(layout.StackRows, columns, extended),
            $"A basis of {columns} polynomials on {layout.RowCount} rows",
            wouldStreamFewer ? "Lower the degree, or use Pipeline.FitStream." : "Lower the degree."
        );
        _stacks = new Block[layout.TileCount];
        int placed = 0;
        while (placed < _stacks.Length)
        {
            placed = PlaceInOneArray(layout, placed, columns, extended);
        }
    }

    public Block this[int tile] => _stacks[tile];

    /// <summary>The numbers that the stacks and the square matrices of a fit take together.</summary>
    public static double SizeOf(long stackRows, int columns, bool extended) =>
        ((extended ? 2.0 : 1.0) * stackRows * columns) + (SquareMatrices * columns * columns);

    /// <summary>Gives the memory back for the next fit. Only the sole owner may call this.</summary>
    /// <remarks>A store that is not released is simply collected.</remarks>
    public void Release()
    {
        _stacks = [];
        long doubles = _arrays.Sum(array => (long)array.Length);
        _arrays.ForEach(BufferPool.Return);
        _arrays.Clear();
        BufferPool.GiveBackIfScarce(doubles * sizeof(double));
    }

    /// <summary>Places as many tiles from the first on as one array holds, and returns the next tile.</summary>
    private int PlaceInOneArray(RowLayout layout, int first, int columns, bool extended)
    {
        int LengthOf(int tile) => Scratch.LengthOf(layout[tile].StackRows, columns, extended);

        int length = LengthOf(first);
        long wanted = Math.Clamp(TilesPerArray * length, ShortestArray, LongestArray);
        int room = (int)BitOperations.RoundUpToPowerOf2((uint)wanted);
        int end = first + 1;
        while (end < _stacks.Length && LengthOf(end) <= room - length)
        {
            length += LengthOf(end);
            end++;
        }

        double[] array = BufferPool.Rent(length);
        _arrays.Add(array);
        int used = 0;
        for (int tile = first; tile < end; tile++)
        {
            _stacks[tile] = Scratch.Place(array, used, layout[tile].StackRows, columns, extended);
            used += LengthOf(tile);
        }

        return end;
    }
}
