namespace Mvga.Data;

/// <summary>
/// Which numbers a row must have: all of its coordinates, and one of the measurements that follow them.
/// </summary>
/// <param name="Coordinates">How many of the chosen columns are coordinates.</param>
/// <param name="Measurements">How many are the value and its derivatives; 0 for a table of points.</param>
/// <param name="SkipsIncomplete">Whether a row that lacks them is counted and passed over, or else refused.</param>
internal sealed record Needs(int Coordinates, int Measurements, bool SkipsIncomplete)
{
    /// <summary>The position of the number for want of which the row is incomplete, or −1.</summary>
    public int FirstLacking(ReadOnlySpan<double> numbers)
    {
        int coordinate = numbers[..Coordinates].IndexOf(double.NaN);
        if (coordinate >= 0 || Measurements == 0)
        {
            return coordinate;
        }

        return numbers.Slice(Coordinates, Measurements).ContainsAnyExcept(double.NaN) ? -1 : Coordinates;
    }
}
