using System.CommandLine;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>mvga predict.</summary>
internal sealed class PredictCommand : ICommand
{
    private const double UsualConfidence = 0.95;

    private readonly SavedModel _model;
    private readonly Argument<string> _table;
    private readonly Option<string> _inputs;
    private readonly Option<double?> _confidence;
    private readonly Option<bool> _observations;
    private readonly Option<string> _file;
    private readonly TableFlags _reading;

    public PredictCommand()
    {
        Syntax = new Command("predict", "Print a table with a saved model's prediction and interval after each row.");
        _model = new SavedModel(Syntax);
        _table = Syntax.Require("table", "A table with the model's input columns, or - for standard input.");
        _inputs = Syntax.Declare<string>(
            "--inputs columns",
            "The columns to use, in the model's order, if they have other names here."
        );
        _confidence = Syntax.Declare<double?>("--confidence share", "Of the intervals. By default, 0.95.");
        _observations = Syntax.Declare<bool>(
            "--observations",
            "Give intervals for a new measurement, and not for the true value."
        );
        _file = Syntax.Declare<string>("--out file", "Write there, and not to standard output.");
        _reading = new TableFlags(Syntax);
    }

    public Command Syntax { get; }

    public string Examples =>
        """
            mvga predict fits/run-v.mvga points.csv > predicted.csv
            mvga predict fits/run-v.mvga log.xlsx --inputs seconds --confidence 0.99 --observations
            echo 2.5 | mvga predict fits/run-v.mvga -
            """;

    public void Run(ParseResult given, Terminal terminal)
    {
        double confidence = given.GetValue(_confidence) ?? UsualConfidence;
        if (confidence is not (> 0 and < 1))
        {
            throw new ArgumentException(
                FormattableString.Invariant($"--confidence is {confidence}; it must lie between 0 and 1, such as 0.95.")
            );
        }

        Approximant fit = _model.Load(given);
        string tablePath = given.GetRequiredValue(_table);
        string? file = given.GetValue(_file);
        if (file is not null)
        {
            Destination.Check(file, [_model.PathIn(given), tablePath]);
        }

        Points points = PointsIn(TableFlags.Open(tablePath, _reading.Options(given), terminal), fit, given);
        var predictions = new Predictions(fit, points, confidence, given.GetValue(_observations));
        if (file is null)
        {
            predictions.Write(terminal.Output);
        }
        else
        {
            TableWriter.ToFile(file, [.. points.Layout.Names, InputNames.ValueOf(fit)], predictions.Write);
        }

        terminal.Errors.WriteLine(predictions.Summary);
        points.Account.Write(terminal.Errors);
        SavedModel.RepeatWarnings(fit, terminal.Errors);
    }

    private Points PointsIn(Table table, Approximant fit, ParseResult given)
    {
        int dimension = fit.Space.Dimension;
        string[] named = given.Names(_inputs, table.ColumnNames);
        if (named.Length == 0 && fit.InputNames.IsEmpty && table.ColumnNames.Length == dimension)
        {
            named = [.. table.ColumnNames];
        }

        if (named.Length > 0 || fit.InputNames.IsEmpty)
        {
            return named.Length == dimension
                ? Points.In(table, named, _reading.SkipsIncomplete(given))
                : throw new ArgumentException(
                    $"The model has {Wording.Count(dimension, "input")}; name that many with --inputs. "
                        + $"The columns of {table}."
                );
        }

        try
        {
            return Points.In(table, [.. fit.InputNames], positions: [], _reading.SkipsIncomplete(given));
        }
        catch (ArgumentException fault)
        {
            throw new ArgumentException(
                $"{fault.Message} The model needs {string.Join(", ", fit.InputNames)}; "
                    + "name their columns with --inputs.",
                fault
            );
        }
    }
}
