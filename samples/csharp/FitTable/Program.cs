// "mvga fit" as a program of its own, which fits a small table if none is named.
using Mvga.Tool;

var hill = new ColumnFlags.Choice(Inputs: ["x", "y"], Values: ["height"], Derivatives: ["slope_x", "slope_y"]);
var command = new FitCommand("FitTable")
{
    Example = (Path.Combine(AppContext.BaseDirectory, "hill.csv"), hill),
    PrefersPlainFits = true,
};
return Terminal.OfProcess(terminal => CommandLine.Run(command, args, terminal));
