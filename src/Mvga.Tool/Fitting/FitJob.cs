using Mvga.Data;

namespace Mvga.Tool;

/// <summary>Fits one value, prints what a user needs to judge the fit, and saves the files.</summary>
internal sealed class FitJob(Rows rows, ModelRequest request, OutputFiles files, Extras extras)
{
    public void Run(Terminal terminal, ProgressLine progress)
    {
        TextWriter output = terminal.Output;
        WriteReading(output);

        var fitter = new Fitter(rows, request, progress);
        Approximant fit = fitter.Fit();
        fit.Save(files.Model);

        output.WriteLine();
        fitter.Remarks.ForEach(output.WriteLine);
        output.WriteLine(rows.WithLines(Wording.Report(fit.Report), fit));
        Formula.WriteIfShort(fit, output);
        RowMisfit[] worst = Misfits.Worst(fit, rows);
        Misfits.Write(worst, rows, output);

        output.WriteLine();
        output.WriteLine($"Saved the model as {files.Model}");
        Save("predictions", files.Predictions, path =>
            Table.WritePredictions(path, fit, extras.Points!.Value, [.. rows.InputNames, rows.ValueName])
        );
        Save("residuals", files.Residuals, path => Misfits.WriteFile(path, fit, rows));
        Save("report", files.Report, path => JsonReport.Write(path, fit, rows, worst));
        try
        {
            Save("picture", files.Picture, path => Picture.Of(fit, rows, worst).Save(path));
        }
        catch (Exception fault)
        {
            // Drawing rests on native code and fonts that a machine may lack, and the fit is sound without it.
            terminal.Errors.WriteLine(
                $"warning: No picture was saved. {Wording.Line(fault.GetBaseException().Message)}"
            );
        }

        if (extras.Points is { } points)
        {
            terminal.Errors.WriteLine(
                Points.Summary(points.Count, fit.IsSupported(points).Count(isSupported => !isSupported), [])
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

    private void WriteReading(TextWriter output)
    {
        string roles = $"{rows.ValueName} against {string.Join(", ", rows.InputNames)}";
        output.WriteLine(Wording.Printable($"Read {Wording.Count(rows.Count, "row")} of {rows.Source}: {roles}"));
        rows.Account.Write(output);
        foreach ((int axis, string name) in rows.InputNames.Index())
        {
            if (rows.InputKinds[axis] != Dates.Kind.Number)
            {
                bool isTime = rows.InputKinds[axis] == Dates.Kind.Time;
                string origin = isTime ? "midnight" : "30 December 1899, as in a spreadsheet";
                output.WriteLine($"  {name} is counted in days from {origin}");
            }

            if (rows.AreAllHeld && rows.Count > 1 && rows.Coordinates(axis).Distinct().Count() == 1)
            {
                output.WriteLine(
                    $"  Warning: the column {name} is constant, so the fit cannot tell what it does. "
                        + "Leave it out of --inputs."
                );
            }
        }
    }
}
