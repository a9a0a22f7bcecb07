using Mvga.Stages.Evaluate;

namespace Mvga.Plots;

/// <summary>
/// Where numbers stand on an axis. A logarithmic one counts decades, and still ascends if they are negative.
/// </summary>
internal static class Places
{
    public static Scale Logarithmic => new(1);

    /// <summary>NaN or infinite for a number that the scale does not admit.</summary>
    public static double PlaceOf(this Scale scale, double number) =>
        scale.IsLog ? scale.Sign * Math.Log10(scale.Sign * number) : number;

    public static double[] PlacesOf(this Scale scale, IEnumerable<double> numbers) =>
        [.. numbers.Select(number => scale.PlaceOf(number))];

    public static double NumberAt(this Scale scale, double place) =>
        scale.IsLog ? scale.Sign * Math.Pow(10, scale.Sign * place) : place;
}
