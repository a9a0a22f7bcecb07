using System.CommandLine;
using Mvga.Plots;

namespace Mvga.Tool;

/// <summary>mvga show.</summary>
internal sealed class ShowCommand(Command command) : ICommand
{
    private const int Digits = 7;

    private readonly SavedModel _model = new(command);
    private readonly RangeFlag _range = new(command);
    private readonly Option<string[]> _laws = command.Declare<string[]>(
        "--distribution input=normal:mean:sd",
        "How an input varies, for the sensitivities: normal, or log-normal with those of its logarithm. "
            + "By default as in the data, or uniformly in a --range."
    );
    private readonly Option<bool> _formula = command.Declare<bool>("--formula", "Print the formula, however long.");
    private readonly Option<string> _level = command.Declare<string>("--level value", "Find where a curve has it.");
    private readonly Option<string> _picture = command.Declare<string>(
        "--picture file",
        "Draw the sensitivities, as .png or .svg."
    );

    public ShowCommand()
        : this(new Command("show", "Print a saved model's report, formula, extremes and sensitivities.")) { }

    public Command Syntax => command;

    public string Examples =>
        """
            mvga show fits/engine-thrust.mvga
            mvga show fits/engine-thrust.mvga --range mach=0.2:0.8 --range throttle=1 --picture shares.png
            mvga show fits/standards-signal.mvga --level 170
            """;

    public void Run(ParseResult given, Terminal terminal)
    {
        Approximant fit = _model.Load(given);
        (double[] low, double[] high, bool[] hasRange) = _range.Read(given, fit);
        Distribution[] laws = Distributions(given, fit, low, high, hasRange);
        string? picture = given.GetValue(_picture);
        CheckOptions(given, fit, picture);

        TextWriter output = terminal.Output;
        output.WriteLine($"Model of {InputNames.ValueOf(fit)} against {string.Join(", ", InputNames.Of(fit))}");
        output.WriteLine(Wording.Report(fit));
        if (given.GetValue(_formula))
        {
            Formula.Write(fit, output);
        }
        else
        {
            Formula.WriteIfShort(fit, output);
        }

        Section("Extremes", output, () => WriteExtremes(fit, low, high, output));
        if (given.Number(_level) is { } level)
        {
            Section($"Where it is {TextTable.Number(level, 15)}", output, () =>
                WriteRoots(fit, RangeFlag.BoxOf(low, high), level, output)
            );
        }

        var shares = new Lazy<Sensitivity>(() => fit.Sensitivity(laws));
        Section("Sensitivities, as shares of the variance", output, () => WriteShares(shares.Value, fit, output));
        if (picture is not null)
        {
            Figure.Sensitivities(shares.Value).WithTitle(InputNames.ValueOf(fit)).Save(picture);
            output.WriteLine($"{Environment.NewLine}Saved the picture as {picture}");
        }
    }

    /// <summary>A question that the library refuses for this model spoils no other.</summary>
    private static void Section(string heading, TextWriter output, Action write)
    {
        output.WriteLine();
        output.WriteLine($"{heading}:");
        try
        {
            write();
        }
        catch (ArgumentException refusal)
        {
            output.WriteLine($"  not known. {Wording.Line(refusal.Message)}");
        }
    }

    private static void WriteExtremes(Approximant fit, double[] low, double[] high, TextWriter output)
    {
        Domain box = RangeFlag.BoxOf(low, high);
        Extremum least = fit.Minimum(box);
        Extremum greatest = fit.Maximum(box);
        List<string[]> rows =
        [
            ["", "from", "to", "at minimum", "at maximum"],
        ];
        foreach ((int axis, string name) in InputNames.Of(fit).Index())
        {
            // An input far from 0, such as a timestamp, needs more digits to tell its values apart.
            double offset = Math.Log10(Math.Abs(high[axis]) / (high[axis] - low[axis]));
            int digits = Digits + (double.IsFinite(offset) ? (int)Math.Clamp(offset, 0, 8) : 0);
            double[] numbers = [low[axis], high[axis], least.Point[axis], greatest.Point[axis]];
            rows.Add([name, .. numbers.Select(number => TextTable.Number(number, digits))]);
        }

        rows.Add([
            InputNames.ValueOf(fit),
            "",
            "",
            TextTable.Number(least.Value, Digits),
            TextTable.Number(greatest.Value, Digits),
        ]);
        TextTable.Write(output, rows);
        WriteWarnings([.. least.Warnings, .. greatest.Warnings], fit, output);
    }

    private static void WriteRoots(Approximant fit, Domain interval, double level, TextWriter output)
    {
        RootList roots = fit.Roots(interval.Low[0], interval.High[0], level);
        foreach (double root in roots)
        {
            output.WriteLine($"  {InputNames.Of(fit)[0]} = {TextTable.Number(root, 12)}");
        }

        if (roots.Count == 0)
        {
            output.WriteLine(roots.IsEverywhere ? "  everywhere" : "  nowhere in that range");
        }

        WriteWarnings(roots.Warnings, fit, output);
    }

    private static void WriteShares(Sensitivity shares, Approximant fit, TextWriter output)
    {
        static string Share(double index) => $"{index:F4}";

        List<string[]> rows =
        [
            ["", "alone", "in all", "varying"],
        ];
        rows.AddRange(
            InputNames
                .Of(fit)
                .Select(
                    (name, axis) =>
                        new[]
                        {
                            name,
                            Share(shares.FirstOrder[axis]),
                            Share(shares.Total[axis]),
                            $"{shares.Inputs[axis]}",
                        }
                )
        );
        TextTable.Write(output, rows);
        output.WriteLine(
            $"  mean {TextTable.Number(shares.Mean, Digits)}, "
                + $"standard deviation {TextTable.Number(Math.Sqrt(shares.Variance), Digits)}"
        );
        WriteWarnings(shares.Warnings, fit, output);
    }

    /// <summary>Those that the report has given already are not repeated.</summary>
    private static void WriteWarnings(IEnumerable<FitWarning> warnings, Approximant fit, TextWriter output)
    {
        foreach (FitWarning warning in warnings.Except(fit.Report.Warnings))
        {
            output.WriteLine($"  Warning: {Wording.Line(warning.Message)}");
        }
    }

    private Distribution[] Distributions(
        ParseResult given,
        Approximant fit,
        double[] low,
        double[] high,
        bool[] hasRange
    )
    {
        Distribution[] laws =
        [
            .. hasRange.Select(
                (isGiven, axis) => isGiven ? Distribution.Uniform(low[axis], high[axis]) : Distribution.OfData
            ),
        ];
        foreach (string setting in given.GetValue(_laws) ?? [])
        {
            (int axis, string[] parts) = RangeFlag.Setting(setting, _laws, fit);
            Distribution law = (parts[0], parts[1..].Select(part => Flags.Number(part, _laws)).ToArray()) switch
            {
                ("normal", [var mean, var deviation]) => Distribution.Normal(mean, deviation),
                ("log-normal", [var mean, var deviation]) => Distribution.LogNormal(mean, deviation),
                _ => throw new ArgumentException($"--distribution is '{setting}'; it must be like x=normal:10:2."),
            };
            laws[axis] = hasRange[axis] ? law.Within(low[axis], high[axis]) : law;
        }

        return laws;
    }

    private void CheckOptions(ParseResult given, Approximant fit, string? picture)
    {
        if (given.Number(_level) is not null && fit.Space.Dimension > 1)
        {
            throw new ArgumentException($"--level needs a model of one input, and this has {fit.Space.Dimension}.");
        }

        if (picture is null)
        {
            return;
        }

        Destination.Check(picture, [_model.PathIn(given)]);
        if (Path.GetExtension(picture).ToUpperInvariant() is not (".PNG" or ".SVG"))
        {
            throw new ArgumentException($"--picture is '{picture}'; it must end in .png or .svg.");
        }
    }
}
