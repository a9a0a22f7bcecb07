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

    /// <summary>The axis that a setting such as speed=0:10 names, and the parts between its colons.</summary>
    public static (int Axis, string[] Parts) Setting(string text, Option option, Approximant fit)
    {
        int equals = text.LastIndexOf('=');
        string[] names = InputNames.Of(fit);
        return equals > 0
            ? (new InputNames(names, names).AxisOf(text[..equals], option.Name), text[(equals + 1)..].Split(':'))
            : throw new ArgumentException($"{option.Name} is '{text}'; it must be like {option.HelpName}.");
    }

    /// <summary>The ends of each input, and whether the user gave them.</summary>
    public (double[] Low, double[] High, bool[] IsGiven) Read(ParseResult given, Approximant fit)
    {
        double[] low = [.. fit.Low];
        double[] high = [.. fit.High];
        bool[] isGiven = new bool[low.Length];
        foreach (string range in given.GetValue(_ranges) ?? [])
        {
            (int axis, string[] ends) = Setting(range, _ranges, fit);
            (low[axis], high[axis], isGiven[axis]) = (EndOf(ends[0]), EndOf(ends[^1]), true);
            if (ends.Length > 2 || low[axis] > high[axis])
            {
                throw new ArgumentException($"--range is '{range}'; it must be like x=0:10, with the lower end first.");
            }
        }

        return (low, high, isGiven);
    }

    public static Domain BoxOf(double[] low, double[] high)
    {
        double Top(double end, int axis) => end > low[axis] ? end : end + (Hair * (end == 0 ? 1 : Math.Abs(end)));
        return Domain.Box(low, [.. high.Select(Top)]);
    }

    /// <summary>A number, or a date such as 2024-03-01.</summary>
    private double EndOf(string text) => Dates.Read(text, ["yyyy M d"])?.Number ?? Flags.Number(text, _ranges);
}
