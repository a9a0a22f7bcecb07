using System.CommandLine;
using Mvga.Data;

namespace Mvga.Tool;

// A fit goes through this folder in order. FitCommand reads the options into a ModelRequest and a job for each value;
// Rows reads the table, whole or as a sample; Fitter asks the library for the model; FitJob prints and saves.
// All that can be wrong with the options, the tables or the outputs is found before the first fit starts.

/// <summary>mvga fit.</summary>
internal sealed class FitCommand : ICommand
{
    private readonly Argument<string> _table;
    private readonly ColumnFlags _columns;
    private readonly ModelFlags _model;
    private readonly TableFlags _reading;
    private readonly Option<bool> _grid;
    private readonly Option<string> _folder;
    private readonly Option<bool> _residuals;
    private readonly Option<bool> _json;
    private readonly Option<bool> _noPicture;
    private readonly Option<string> _predict;

    /// <param name="name">What the help calls the command.</param>
    public FitCommand(string name = "fit")
    {
        Syntax = new Command(name, "Fit columns of a table, print the report, and save the model and a picture.");
        _table = Syntax.Require(
            "table",
            "A CSV or other text file, perhaps in gzip; an Excel workbook; or - for standard input."
        );
        _columns = new ColumnFlags(Syntax);
        _model = new ModelFlags(Syntax);
        _folder = Syntax.Declare<string>("--out folder", "Where the files go. By default, fits.");
        _residuals = Syntax.Declare<bool>("--residuals", "Also write each row's residual as CSV.");
        _json = Syntax.Declare<bool>("--json", "Also write the report as JSON.");
        _predict = Syntax.Declare<string>("--predict table", "Also write predictions at the inputs of this table.");
        _noPicture = Syntax.Declare<bool>("--no-picture", "Draw nothing.");
        _grid = Syntax.Declare<bool>(
            "--grid",
            "The first row and column of the table are coordinates, and its other cells values."
        );
        _reading = new TableFlags(Syntax);
    }

    public Command Syntax { get; }

    public string Examples =>
        """
            mvga fit run.csv --inputs t --value v
            mvga fit engine.xlsx --inputs mach,altitude --value thrust,fuel --residuals --json
            mvga fit standards.csv --inputs conc --value signal --terms conc,conc^2
            mvga fit plant.csv --inputs air,heat --value loss --degree 1 --loss huber
            mvga fit probe.csv --inputs volts --value kelvin --increasing volts
            mvga fit hill.csv --inputs x,y --value height --derivatives slope_x,slope_y
            cat log.txt | mvga fit - --inputs 1 --value 3 --missing -9999
            """;

    /// <summary>
    /// Whether it keeps to plain fits of a total degree unless a method is named, as the FitTable sample always has.
    /// </summary>
    public bool PrefersPlainFits { get; init; }

    /// <summary>A table to fit when none is named, with the columns to use when none are.</summary>
    public (string Path, ColumnFlags.Choice Columns)? Example
    {
        get;
        init
        {
            field = value;
            _table.Arity = ArgumentArity.ZeroOrOne;
        }
    }

    public void Run(ParseResult given, Terminal terminal)
    {
        string path = given.GetValue(_table) ?? Example!.Value.Path;
        TableOptions options = _reading.Options(given);
        Table table = TableFlags.Open(path, given.GetValue(_grid) ? options.WithGrid() : options, terminal);

        ColumnFlags.Choice? usual = given.GetValue(_table) is null ? Example?.Columns : null;
        ColumnFlags.Choice columns = _columns.Read(
            given,
            table,
            given.GetValue(_grid) ? ColumnFlags.Choice.OfGrid : usual
        );
        ColumnRoles[] roles = columns.Roles(_reading.SkipsIncomplete(given));
        Layout layout = table.LayoutFor(roles[0].Columns);
        string[] inputNames =
        [
            .. layout.Find(roles[0].Columns).Take(columns.Inputs.Length).Select(column => layout.Names[column]),
        ];
        ModelRequest request = _model.Read(given, inputNames, columns, PrefersPlainFits);

        string? pointsPath = given.GetValue(_predict);
        Nodes? points = pointsPath is null
            ? null
            : ReadPoints(pointsPath, _reading.Spelling(given), inputNames, columns.Inputs, terminal);

        var extras = new Extras(given.GetValue(_residuals), given.GetValue(_json), !given.GetValue(_noPicture), points);
        string folder = given.GetValue(_folder) ?? "fits";
        var progress = new ProgressLine(terminal.Errors);
        List<FitJob> jobs = [];
        foreach (ColumnRoles role in roles)
        {
            var files = new OutputFiles(folder, path, table.LayoutFor(role.Columns), role, extras);
            files.Check(inputs: [path, pointsPath]);
            jobs.Add(new FitJob(Rows.Read(table, role, request.NeedsAllRows, progress), request, files, extras));
        }

        Destination.Prepare(folder);
        foreach ((int index, FitJob job) in jobs.Index())
        {
            terminal.Output.Write(index == 0 ? "" : Environment.NewLine);
            job.Run(terminal, progress);
        }
    }

    private static Nodes ReadPoints(
        string path,
        TableOptions options,
        string[] names,
        string[] asked,
        Terminal terminal
    )
    {
        var points = Points.In(TableFlags.Open(path, options, terminal), names, asked, skipsIncomplete: false);
        points.Account.Write(terminal.Errors);
        return points.Chunks().Select(chunk => chunk.Nodes).Aggregate((all, next) => all.Concat(next));
    }
}
