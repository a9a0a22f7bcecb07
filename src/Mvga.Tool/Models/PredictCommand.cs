using System.CommandLine;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>mvga predict.</summary>
internal sealed class PredictCommand(Command command) : ICommand
{
    private readonly SavedModel _model = new(command);
    private readonly Argument<string> _table = command.Require(
        "table",
        "With the model's inputs, or - for standard input."
    );
    private readonly Option<string> _inputs = command.Declare<string>(
        "--inputs columns",
        "The columns to use, in the model's order, if they have other names here."
    );
    private readonly Option<string> _confidence = command.Declare<string>("--confidence share", "By default, 0.95.");
    private readonly Option<bool> _observations = command.Declare<bool>(
        "--observations",
        "Give intervals for a new measurement, and not for the true value."
    );
    private readonly Option<string> _sigma = command.Declare<string>(
        "--sigma column",
        "The standard deviations of those measurements, for a model that was fitted with --sigma."
    );
    private readonly Option<string> _file = command.Declare<string>("--out file", "In place of standard output.");
    private readonly TableFlags _reading = new(command);

    public PredictCommand()
        : this(new Command("predict", "Print a table with a saved model's prediction and interval after each row.")) { }

    public Command Syntax => command;

    public string Examples =>
        """
            mvga predict fits/run-v.mvga points.csv > predicted.csv
            mvga predict fits/run-v.mvga log.xlsx --inputs seconds --confidence 0.99 --observations
            echo 2.5 | mvga predict fits/run-v.mvga -
            """;

    public void Run(ParseResult given, Terminal terminal)
    {
        double confidence = given.Number(_confidence) ?? 0.95;
        if (confidence is not (> 0 and < 1))
        {
            throw new ArgumentException($"--confidence is {confidence}; it must lie between 0 and 1, such as 0.95.");
        }

        Approximant fit = _model.Load(given);
        string? sigma = given.GetValue(_sigma);
        CheckSigma(fit, sigma, given.GetValue(_observations));
        string tablePath = given.GetRequiredValue(_table);
        string? file = given.GetValue(_file);
        if (file is not null)
        {
            Destination.Check(file, [_model.PathIn(given), tablePath]);
        }

        Table table = TableFlags.Open(tablePath, _reading.Options(given), terminal);
        var points = new Points(table, InputsIn(table, fit, given), sigma, _reading.SkipsIncomplete(given));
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

    private static void CheckSigma(Approximant fit, string? sigma, bool areObservations)
    {
        bool needsSigma = areObservations && (fit.Report.Facts.IsWeighted || fit.Report.HasKnownSigmas);
        if (needsSigma != sigma is not null)
        {
            throw new ArgumentException(
                needsSigma
                    ? "The model was fitted with sigmas, so --observations needs --sigma, to name a column of new ones."
                    : "--sigma goes with --observations, for a model that was fitted with --sigma."
            );
        }
    }

    private string[] InputsIn(Table table, Approximant fit, ParseResult given)
    {
        string[] named = given.Names(_inputs, table.ColumnNames);
        if (named.Length == 0)
        {
            named = fit.InputNames.IsEmpty ? [.. table.ColumnNames] : Points.ColumnsFor(table, [.. fit.InputNames], []);
        }

        string remedy = $"The model needs {string.Join(", ", InputNames.Of(fit))}; name their columns with --inputs.";
        try
        {
            table.LayoutFor(named).Find(named);
        }
        catch (ArgumentException fault)
        {
            throw new ArgumentException($"{fault.Message} {remedy}", fault);
        }

        return named.Length == fit.Space.Dimension ? named : throw new ArgumentException($"{remedy} Those of {table}.");
    }
}
