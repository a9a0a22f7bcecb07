using Mvga.Data;

namespace Mvga.Tool;

/// <summary>Fits one value, prints what a user needs to judge the fit, and saves the files that have a path.</summary>
internal sealed record FitJob(Rows Rows, Fitter Fitter, string Model)
{
    /// <summary>A second table to score on.</summary>
    public Rows? Test { get; init; }

    /// <summary>For each line, the part of the rows with which it is left out.</summary>
    public Dictionary<long, int>? Parts { get; init; }

    public (Nodes Points, string Path)? Predictions { get; init; }

    public string? Residuals { get; init; }

    public string? Report { get; init; }

    public string? Picture { get; init; }

    public void Check(string?[] inputs)
    {
        foreach (string path in new[] { Model, Predictions?.Path, Residuals, Report }.OfType<string>())
        {
            Destination.Check(path, inputs);
        }

        // A picture that cannot be written fails no fit, but it must not replace an input either.
        Destination.CheckIsNoInput(Picture ?? Model, inputs);
    }

    public void Run(Terminal terminal)
    {
        TextWriter output = terminal.Output;
        Rows.Write(output);
        Test?.Write(output);

        Approximant fit = Fitter.Fit();
        fit.Save(Model);
        output.WriteLine();
        output.Write(
            Fitter.ChoosesOnSample
                ? $"The model was chosen on a sample of {Rows.MostHeld:N0} rows.{output.NewLine}"
                : ""
        );
        output.WriteLine(Rows.WithLines(Wording.Report(fit), fit));
        Formula.WriteIfShort(fit, output);
        RowMisfit[] worst = Misfits.Worst(fit, Rows);
        Misfits.Write(worst, Rows, output);

        HeldOut? byGroups = Parts is null ? null : HeldOut.ByParts(Rows, Parts, Fitter);
        HeldOut? onTest = Test is null ? null : HeldOut.On(Test, fit);
        byGroups?.Write(output);
        onTest?.Write(output);

        output.WriteLine();
        output.WriteLine($"Saved the model as {Model}");
        if (Predictions is var (points, file))
        {
            Save("predictions", file, path =>
                Table.WritePredictions(path, fit, points, [.. fit.InputNames, Rows.ValueName])
            );
            terminal.Errors.WriteLine(Points.Summary(points.Count, fit.IsSupported(points).Count(flag => !flag), []));
        }

        Save("residuals", Residuals, path => Misfits.WriteFile(path, fit, Rows));
        Save("report", Report, path => JsonReport.Write(path, fit, Rows, worst, byGroups, onTest));
        try
        {
            Save("picture", Picture, path => Tool.Picture.Save(path, fit, Rows, worst));
        }
        catch (Exception fault)
        {
            // Drawing rests on native code and fonts that a machine may lack, and the fit is sound without it.
            terminal.Errors.WriteLine(
                $"warning: No picture was saved. {Wording.Line(fault.GetBaseException().Message)}"
            );
        }

        void Save(string what, string? path, Action<string> write)
        {
            if (path is not null)
            {
                write(path);
                output.WriteLine($"Saved the {what} as {path}");
            }
        }
    }
}
