using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>Adds parts to a total in the order of their turns, whichever thread finishes first.</summary>
internal sealed class OrderedSum
{
    /// <summary>With this many spare parts, a thread that is ahead seldom has to wait.</summary>
    private const int SparesPerThread = 16;

    /// <summary>The doubles that all spare parts may take together: about a second-level cache.</summary>
    private const int SpareRoom = 1 << 18;

    private readonly Lock _gate = new();
    private readonly Block _total;

    /// <summary>A ring: turn t uses part t modulo their number.</summary>
    private readonly Block[] _parts;
    private readonly bool[] _isFinished;
    private int _added;

    /// <summary>Takes the parts from the caller's scratch scope.</summary>
    public OrderedSum(Block total, int turns, int threads)
    {
        int partLength = Scratch.LengthOf(total.Rows, total.Columns, total.IsExtended);
        int spares = Math.Min(SparesPerThread * (threads - 1), SpareRoom / partLength);
        int count = Math.Min(turns, threads + spares);
        _total = total;
        _isFinished = new bool[count];
        _parts = new Block[count];
        for (int part = 0; part < count; part++)
        {
            _parts[part] = Scratch.Take(total.Rows, total.Columns, total.IsExtended);
        }
    }

    /// <summary>Lets the body add to a block of zeros. Running threads must have claimed all earlier turns.</summary>
    public void Add(int turn, Action<Block> body)
    {
        var spinner = default(SpinWait);
        while (turn - Volatile.Read(ref _added) >= _parts.Length)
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
        lock (_gate)
        {
            _isFinished[turn % _parts.Length] = true;
            while (_isFinished[_added % _parts.Length])
            {
                int next = _added % _parts.Length;
                RowScaling.Apply(_total, _parts[next], 1, [], Into.Add);
                _isFinished[next] = false;
                Volatile.Write(ref _added, _added + 1);
            }
        }
    }
}
