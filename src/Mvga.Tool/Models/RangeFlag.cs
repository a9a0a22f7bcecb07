using System.CommandLine;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>The option that sets the box in which a model is examined or exported.</summary>
internal sealed class RangeFlag(Command command)
{
    /// <summary>A box needs some thickness, so an input that is held fixed gets this share of its size.</summary>
    private const double Hair = 1e-12;

    private readonly Option<string[]> _ranges = command.Declare<string[]>(
        "--range input=low:high",
        "The range of one input, or input=value to hold it fixed. Repeat it for others. By default, that of the data."
    );

    public (double[] Low, double[] High) Read(ParseResult given, Approximant fit)
    {
        string[] names = InputNames.Of(fit);
        double[] low = [.. fit.Low];
        double[] high = [.. fit.High];
        foreach (string range in given.GetValue(_ranges) ?? [])
        {
            int equals = range.LastIndexOf('=');
            string[] ends = range[(equals + 1)..].Split(':');
            (double from, double to) = equals > 0 && ends.Length <= 2 ? (EndOf(ends[0]), EndOf(ends[^1])) : (1, 0);
            if (from > to)
            {
                throw new ArgumentException($"--range is '{range}'; it must be like {names[0]}=0:10, lower end first.");
            }

            int axis = new InputNames(names, names).AxisOf(range[..equals], _ranges.Name);
            low[axis] = from;
            high[axis] = to;
        }

        return (low, high);
    }

    public static Domain BoxOf(double[] low, double[] high)
    {
        double Top(double end, int axis) => end > low[axis] ? end : end + (Hair * (end == 0 ? 1 : Math.Abs(end)));
        return Domain.Box(low, [.. high.Select(Top)]);
    }

    /// <summary>A number, or a date such as 2024-03-01.</summary>
    private double EndOf(string text) => Dates.Read(text, ["yyyy M d"])?.Number ?? Flags.Number(text, _ranges);
}
