using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>Adds parts to a total in the order of their turns, whichever thread finishes first.</summary>
internal sealed class OrderedSum
{
    /// <summary>The doubles that may go to spare parts, with which a thread that is ahead seldom has to wait.</summary>
    private const int SpareRoom = 1 << 18;

    private readonly Block _total;
    private readonly Block[] _parts;
    private readonly bool[] _isFinished;
    private int _added;

    /// <summary>Takes the parts from the caller's scratch scope.</summary>
    public OrderedSum(Block total, int turns, int threads)
    {
        int count = Math.Min(
            turns,
            threads
                + Math.Min(
                    16 * (threads - 1),
                    SpareRoom / Scratch.LengthOf(total.Rows, total.Columns, total.IsExtended)
                )
        );
        (_total, _isFinished) = (total, new bool[count]);
        _parts = Array.ConvertAll(_isFinished, _ => Scratch.Take(total.Rows, total.Columns, total.IsExtended));
    }

    /// <summary>Lets the body add to a block of zeros. Every earlier turn must have been claimed by a running thread.</summary>
    public void Add(int turn, Action<Block> body)
    {
        for (var spinner = default(SpinWait); turn - Volatile.Read(ref _added) >= _parts.Length; )
        {
            spinner.SpinOnce(sleep1Threshold: -1);
        }

        try
        {
            body(_parts[turn % _parts.Length].Clear());
        }
        finally
        {
            // Also after a failure, since later turns wait for this one.
            HandIn(turn);
        }
    }

    private void HandIn(int turn)
    {
        lock (_isFinished)
        {
            _isFinished[turn % _parts.Length] = true;
            for (int next; _isFinished[next = _added % _parts.Length]; Volatile.Write(ref _added, _added + 1))
            {
                RowScaling.Apply(_total, _parts[next], 1, [], Into.Add);
                _isFinished[next] = false;
            }
        }
    }
}
