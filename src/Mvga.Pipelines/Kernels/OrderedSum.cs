using System.Buffers;

namespace Mvga.Kernels;

/// <summary>Adds parts to a total in the order of their turns, whichever thread finishes first.</summary>
/// <param name="total">What the parts are added to.</param>
/// <param name="threads">How many threads make parts.</param>
internal sealed class OrderedSum(Block total, int threads)
{
    /// <summary>How many parts may be held at once: one for each thread, and up to 4 MiB more, so that a thread that is ahead seldom has to wait.</summary>
    private readonly int _slack = threads + Math.Min(32, (1 << 19) / Scratch.LengthOf(total.Rows, total.Columns, total.IsExtended));

    private readonly Dictionary<int, Block> _finished = [];
    private int _added;

    /// <summary>Lets the body add to a block of zeros. Every earlier turn must have been claimed by a running thread.</summary>
    public void Add(int turn, Action<Block> body)
    {
        for (var spinner = default(SpinWait); turn - Volatile.Read(ref _added) >= _slack;)
        {
            spinner.SpinOnce(sleep1Threshold: -1);
        }

        Block part = default;
        try
        {
            part = Scratch.Place(ArrayPool<double>.Shared.Rent(Scratch.LengthOf(total.Rows, total.Columns, total.IsExtended)), 0, total.Rows, total.Columns, total.IsExtended);
            body(part.Clear());
        }
        finally
        {
            // Also after a failure, since later turns wait for this one.
            HandIn(turn, part);
        }
    }

    private void HandIn(int turn, Block part)
    {
        lock (_finished)
        {
            for (_finished[turn] = part; _finished.Remove(_added, out Block next); Volatile.Write(ref _added, _added + 1))
            {
                if (next.Array is not null)
                {
                    RowScaling.Apply(total, next, 1, [], Into.Add);
                    ArrayPool<double>.Shared.Return(next.Array);
                }
            }
        }
    }
}
