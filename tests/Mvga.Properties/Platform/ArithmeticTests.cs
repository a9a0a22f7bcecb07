using Mvga.Numerics.Kernels;

namespace Mvga.Properties.Platform;

public class ArithmeticTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1022, -1000)]
    [InlineData(-400, -400)]
    public void Dekkers_remainder_is_that_of_a_fused_multiplication(int leftExponent, int rightExponent)
    {
        var random = new Random(1);
        double[] awkward = [0, 1, Math.BitDecrement(2), Math.BitIncrement(1), 1 + Math.ScaleB(1, -26)];
        double[] numbers = [.. awkward, .. Enumerable.Range(0, 200).Select(_ => (4 * random.NextDouble()) - 2)];
        foreach (double left in numbers.Select(x => Math.ScaleB(x, leftExponent)))
        {
            foreach (double right in numbers.Select(x => Math.ScaleB(x, rightExponent)))
            {
                double product = left * right;
                double exact = Math.FusedMultiplyAdd(left, right, -product);
                Assert.Equal(exact, Compensated<Width64, double>.DekkerError(left, right, product));
            }
        }
    }

    /// <summary>Either one can make a fit hang or crawl on some hosts, and on no machine that runs the tests.</summary>
    [Theory]
    [InlineData(".FusedMultiplyAdd(")]
    [InlineData("Parallel.For")]
    public void The_libraries_make_no_call_with_a_cliff(string call)
    {
        IEnumerable<string?> callers = Directory
            .GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => File.ReadAllText(file).Contains(call))
            .Select(Path.GetFileName);
        Assert.Empty(callers);
    }
}
