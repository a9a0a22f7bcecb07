using System.Globalization;
using static System.FormattableString;

namespace Mvga.Assessment;

/// <summary>Prints a number in a warning so that it can be told from those near it, such as timestamps.</summary>
internal static class Digits
{
    private const int Most = 15;

    /// <summary>A number with some significant digits beyond those that two others share.</summary>
    public static string Text(double number, int beyond, double one, double other)
    {
        double size = Math.Max(Math.Abs(one), Math.Abs(other));
        double difference = Math.Abs(one - other);
        double shared = difference > 0 ? double.MaxNumber(Math.Log10(size / difference), 0) : 0;
        int digits = (int)Math.Min(beyond + shared, Most);
        return number.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture);
    }
}
