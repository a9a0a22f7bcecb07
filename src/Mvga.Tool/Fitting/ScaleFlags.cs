using System.CommandLine;

namespace Mvga.Tool;

/// <summary>The options that ask for logarithmic scales, or forbid them.</summary>
internal sealed class ScaleFlags(Command command)
{
    private readonly Option<string> _log = command.Declare<string>(
        "--log columns",
        "Inputs or values to fit on a logarithmic scale. With no degree or terms, scales are chosen."
    );
    private readonly Option<string> _linear = command.Declare<string>("--linear columns", "Those to keep off it.");
    private readonly Option<bool> _noLog = command.Declare<bool>("--no-log", "Keep all but those of --log off it.");

    /// <summary>The scale of each input and then of each value, or null where the library may choose.</summary>
    public AxisScale?[] Read(ParseResult given, InputNames columns)
    {
        int[] PlacesOf(Option<string> option) =>
            [
                .. given
                    .Names(option, columns.InFile)
                    .Select(name => columns.AxisOf(name, option.Name, "columns fitted")),
            ];

        AxisScale?[] scales =
        [
            .. columns.InFile.Select(_ => given.GetValue(_noLog) ? AxisScale.Linear : default(AxisScale?)),
        ];
        Array.ForEach(PlacesOf(_linear), place => scales[place] = AxisScale.Linear);
        Array.ForEach(PlacesOf(_log), place => scales[place] = AxisScale.Logarithmic);
        return PlacesOf(_log).Intersect(PlacesOf(_linear)).Any()
            ? throw new ArgumentException("A column is under both --log and --linear.")
            : scales;
    }
}
