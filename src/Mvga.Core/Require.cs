using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Mvga;

/// <summary>The checks that factories share. Each message gives the rule and the value received.</summary>
internal static class Require
{
    /// <summary>A little under the runtime's limit, to leave room for padding.</summary>
    public const int LongestArray = int.MaxValue - 120;

    /// <summary>From ten digits on, a count is easier to read by its exponent.</summary>
    private const double LeastRoundedCount = 1e9;

    /// <summary>Throws unless the rule holds. The message is not even evaluated while it does.</summary>
    public static void That(
        [DoesNotReturnIf(false)] bool rule,
        [InterpolatedStringHandlerArgument(nameof(rule))] ref Complaint message
    )
    {
        if (!rule)
        {
            throw new ArgumentException(message.ToString());
        }
    }

    public static ArgumentException Uninitialized(string type, string factory) =>
        new($"This {type} is a default value and holds nothing. Make one with {factory}.");

    public static void Dimension(int dimension) =>
        That(
            dimension >= 1 && dimension <= Limits.Dimension,
            $"The dimension is {dimension}; it must be from 1 to the limit of {Limits.Dimension}."
        );

    public static void SameDimension(int given, int expected) =>
        That(given == expected, $"The points have dimension {given}, but dimension {expected} is needed here.");

    public static void Axis(int axis, int dimension) =>
        That(
            axis >= 0 && axis < dimension,
            $"Axis {axis} does not exist: in dimension {dimension} the axes are 0 to {dimension - 1}."
        );

    public static void Order(long order) =>
        That(
            order >= 0 && order <= Limits.DerivativeOrder,
            $"The derivative order is {order}; it must be from 0 to the limit of {Limits.DerivativeOrder}."
        );

    public static void Positive(double value, string what) =>
        That(value > 0 && double.IsFinite(value), $"The {what} is {value}; it must be finite and above 0.");

    public static void Index(int index, int count, string what)
    {
        if (index < 0 || index >= count)
        {
            throw new ArgumentOutOfRangeException(
                nameof(index),
                Invariant($"There is no {what} {index}: there are {count}, counted from 0.")
            );
        }
    }

    /// <summary>Checks a copy, so that a caller who goes on writing cannot slip a value past the check.</summary>
    public static double[] FiniteCopy(IEnumerable<double> values, string what)
    {
        ArgumentNullException.ThrowIfNull(values, what);
        double[] copy = [.. values];
        Finite(copy, what);
        return copy;
    }

    public static void Finite(ReadOnlySpan<double> values, string what)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                That(false, $"The {what} at index {i} is {values[i]}; it must be finite.");
            }
        }
    }

    /// <summary>Refuses more numbers than one array could hold.</summary>
    public static int Numbers(double count, string what, string remedy)
    {
        That(count <= LongestArray, $"{what} has {count:N0} entries; the limit is {LongestArray:N0}. {remedy}");
        return (int)count;
    }

    /// <summary>A point for a message.</summary>
    public static string Point(double[] point) =>
        $"({string.Join(", ", point.Select(x => x.ToString("G6", CultureInfo.InvariantCulture)))})";

    /// <summary>A count for a message: in full while it is readable, and as "about 6e26" after that.</summary>
    public static string Count(double count) =>
        count switch
        {
            < LeastRoundedCount => count.ToString("N0", CultureInfo.InvariantCulture),
            <= double.MaxValue => "about " + count.ToString("0e0", CultureInfo.InvariantCulture),
            _ => "more than 1e308",
        };
}
