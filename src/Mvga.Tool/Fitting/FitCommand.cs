using System.CommandLine;
using Mvga.Data;

namespace Mvga.Tool;

// A fit goes through this folder in order. FitCommand reads the options into a ModelRequest and a job for each value;
// Rows reads the table, whole or as a sample; Fitter asks the library for the model; FitJob prints and saves.
// All that can be wrong with the options, the tables or the outputs is found before the first fit starts.

/// <summary>mvga fit.</summary>
internal sealed class FitCommand(Command command) : ICommand
{
    private readonly Argument<string> _table = command.Require(
        "table",
        "A CSV or other text file, perhaps in gzip; an Excel workbook; or - for standard input."
    );
    private readonly ColumnFlags _columns = new(command);
    private readonly ModelFlags _model = new(command);
    private readonly ScaleFlags _scales = new(command);
    private readonly Option<string> _test = command.Declare<string>(
        "--test table",
        "Also score the model on this table, which has the same columns."
    );
    private readonly Option<string> _groups = command.Declare<string>(
        "--groups column",
        "Also score it by fitting again without each group of rows that this column names."
    );
    private readonly Option<string> _folder = command.Declare<string>(
        "--out folder",
        "For the files. By default, fits."
    );
    private readonly Option<bool> _residuals = command.Declare<bool>("--residuals", "Also write the residuals as CSV.");
    private readonly Option<bool> _json = command.Declare<bool>("--json", "Also write the report as JSON.");
    private readonly Option<string> _predict = command.Declare<string>(
        "--predict table",
        "Also write predictions at the inputs of this table."
    );
    private readonly Option<bool> _noPicture = command.Declare<bool>("--no-picture", "Draw nothing.");
    private readonly Option<bool> _grid = command.Declare<bool>(
        "--grid",
        "The first row and column of the table are coordinates, and its other cells values."
    );
    private readonly TableFlags _reading = new(command);

    public FitCommand()
        : this(new Command("fit", "Fit columns of a table, print the report, and save the model and a picture.")) { }

    public Command Syntax => command;

    public string Examples =>
        """
            mvga fit run.csv --inputs t --value v
            mvga fit engine.xlsx --inputs mach,altitude --value thrust,fuel --residuals --json
            mvga fit standards.csv --inputs conc --value signal --terms conc,conc^2 --groups batch
            mvga fit plant.csv --inputs air,heat --value loss --degree 1 --loss huber
            mvga fit probe.csv --inputs volts --value kelvin --log volts --increasing volts --test check.csv
            mvga fit hill.csv --inputs x,y --value height --derivatives slope_x,slope_y
            cat log.txt | mvga fit - --inputs 1 --value 3 --missing -9999
            """;

    public void Run(ParseResult given, Terminal terminal)
    {
        if (!given.GetValue(_noPicture))
        {
            Picture.Prepare();
        }

        string path = given.GetRequiredValue(_table);
        bool isGrid = given.GetValue(_grid);
        Table Open(string path, TableOptions options) =>
            TableFlags.Open(path, isGrid ? options.WithGrid() : options, terminal);

        Table table = Open(path, _reading.Options(given));
        ColumnRoles[] roles = _columns.Read(given, table, isGrid, _reading.SkipsIncomplete(given));
        var inputs = new InputNames(table.NamesOf(roles[0])[..roles[0].Coordinates.Length], roles[0].Coordinates);
        string[] valueNames = Array.ConvertAll(roles, role => table.NamesOf(role)[inputs.Count]);
        string[] asked = [.. inputs.AsAsked, .. roles.Select(role => role.Measurements[0].Column)];
        AxisScale?[] scales = _scales.Read(given, new InputNames([.. inputs.InFile, .. valueNames], asked));
        Table? test = given.GetValue(_test) is { } testPath ? Open(testPath, _reading.Spelling(given)) : null;
        Nodes? points = given.GetValue(_predict) is { } pointsPath
            ? ReadPoints(TableFlags.Open(pointsPath, _reading.Spelling(given), terminal), inputs, terminal)
            : null;

        string folder = given.GetValue(_folder) ?? "fits";
        string? groups = given.GetValue(_groups);
        var progress = new ProgressLine(terminal.Errors);
        FitJob JobFor(ColumnRoles role, int value)
        {
            ModelRequest request = _model.Read(given, inputs, role) with
            {
                Scales = [.. scales[..inputs.Count], scales[inputs.Count + value]],
            };
            var rows = Rows.Read(table, role, request.NeedsAllRows || groups is not null, progress);
            rows.CheckSigns(request.Scales);
            string stem = Path.Combine(folder, FileStem.Of(path, rows.Layout, role));
            return new FitJob(rows, new Fitter(rows, request, progress), stem + ".mvga")
            {
                Test = test is null ? null : Rows.Read(test, ValuesByName(table, role), holdsAll: false, progress),
                Parts = groups is null ? null : HeldOut.PartsOf(rows, groups),
                Predictions = points is null ? null : (points.Value, stem + "-predictions.csv"),
                Residuals = given.GetValue(_residuals) ? stem + "-residuals.csv" : null,
                Report = given.GetValue(_json) ? stem + "-report.json" : null,
                Picture = given.GetValue(_noPicture) ? null : stem + ".png",
            };
        }

        FitJob[] jobs = [.. roles.Select(JobFor)];
        Destination.Prepare(folder);
        Array.ForEach(jobs, job => job.Check(inputs: [path, given.GetValue(_predict), given.GetValue(_test)]));
        foreach ((int index, FitJob job) in jobs.Index())
        {
            terminal.Output.Write(index == 0 ? "" : Environment.NewLine);
            job.Run(terminal);
        }
    }

    /// <summary>A second table may have its columns in another order, and needs no derivatives.</summary>
    private static ColumnRoles ValuesByName(Table table, ColumnRoles roles)
    {
        string[] names = table.NamesOf(roles);
        int inputs = roles.Coordinates.Length;
        string? sigma = roles.Measurements[0].Sigma is null ? null : names[inputs + roles.Measurements.Length];
        var values = ColumnRoles.Of(names[..inputs], names[inputs], sigma);
        return roles.SkipsIncomplete ? values.WithIncompleteRowsSkipped() : values;
    }

    private static Nodes ReadPoints(Table table, InputNames inputs, Terminal terminal)
    {
        var points = new Points(
            table,
            Points.ColumnsFor(table, inputs.InFile, inputs.AsAsked),
            null,
            skipsIncomplete: false
        );
        points.Account.Write(terminal.Errors);
        return points.Chunks().Select(chunk => chunk.Nodes).Aggregate((all, next) => all.Concat(next));
    }
}
