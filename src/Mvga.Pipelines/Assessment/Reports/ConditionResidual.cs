using static System.FormattableString;

namespace Mvga;

/// <summary>
/// How far the returned polynomial misses one condition, in the units of that condition's data and without its weights.
/// </summary>
public sealed record ConditionResidual
{
    internal ConditionResidual(string name, long count, double rms, double largest)
    {
        Name = name;
        Count = count;
        Rms = rms;
        Largest = largest;
    }

    /// <summary>See <see cref="Condition.Name"/>.</summary>
    public string Name { get; }

    /// <summary>The number of nodes at which it was measured; 0 for a bound on a whole domain.</summary>
    public long Count { get; }

    /// <summary>The root of the mean squared residual. Where there are no nodes it equals <see cref="Largest"/>.</summary>
    public double Rms { get; }

    /// <summary>The largest absolute residual.</summary>
    public double Largest { get; }

    /// <summary>On one line.</summary>
    public override string ToString()
    {
        string nodes = Count == 1 ? "node" : "nodes";
        return Count == 0
            ? Invariant($"{Name}: largest {Largest:0.00e0}")
            : Invariant($"{Name}: RMS {Rms:0.00e0}, largest {Largest:0.00e0}, at {Count:N0} {nodes}");
    }
}
