using Mvga.Numerics;

namespace Mvga.Properties.Platform;

/// <summary>What the pool keeps and gives back needs a process of its own: see tests/Mvga.Hosts.</summary>
public class BufferPoolTests
{
    [Fact]
    public void An_array_is_long_enough_wastes_half_at_most_and_has_one_tenant()
    {
        Parallel.For(0, 2000, tenant =>
        {
            int length = 1 + (tenant * 7919 % 5000);
            double[] array = BufferPool.Rent(length);
            Assert.InRange(array.Length, length, (2 * length) + 1);
            array.AsSpan().Fill(tenant);
            Thread.Yield();
            Assert.False(array.AsSpan().ContainsAnyExcept(tenant));
            BufferPool.Return(array);
        });
    }
}
