using System.CommandLine;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>The options that give the columns of a table their roles.</summary>
internal sealed class ColumnFlags(Command command)
{
    private readonly Option<string> _inputs = command.Declare<string>(
        "--inputs columns",
        "The coordinates, with commas between them. A column goes by its name, or by its number from 1."
    );
    private readonly Option<string> _values = command.Declare<string>(
        "--value columns",
        "The column to fit, or several, which get a model each."
    );
    private readonly Option<string> _derivatives = command.Declare<string>(
        "--derivatives columns",
        "First derivatives: for each value, one for each input in order. Write _ for one that is absent."
    );
    private readonly Option<string> _sigmas = command.Declare<string>(
        "--sigma columns",
        "The standard deviations of each value."
    );
    private readonly Option<string> _derivativeSigmas = command.Declare<string>(
        "--derivative-sigmas columns",
        "Those of the derivatives, in their order. With --sigma, they are needed."
    );

    /// <summary>The roles of the columns, for each value.</summary>
    public ColumnRoles[] Read(ParseResult given, Table table, bool isGrid, bool skipsIncomplete)
    {
        string[] Names(Option<string> option) => given.Names(option, table.ColumnNames);

        (string[] inputs, string[] values) = (Names(_inputs), Names(_values)) switch
        {
            ([], []) when isGrid => (["1", "2"], ["3"]),
            ([], _) or (_, []) => throw new ArgumentException(
                $"Name the columns with --inputs and --value. Those of {table}."
            ),
            var named => named,
        };
        string[] derivatives = Names(_derivatives);
        string[] sigmas = Names(_sigmas);
        string[] derivativeSigmas = Names(_derivativeSigmas);
        if (derivatives.Length > 0 && derivatives.Length != inputs.Length * values.Length)
        {
            throw new ArgumentException(
                $"--derivatives names {derivatives.Length} for {inputs.Length * values.Length}. "
                    + "For each value, give one column for each input, or _ where there is none."
            );
        }

        if (sigmas.Length > 0 && sigmas.Length != values.Length)
        {
            throw new ArgumentException($"--sigma names {sigmas.Length} for {values.Length}. Give one for each value.");
        }

        // Rows over their sigmas have no units, and cannot be mixed with rows that have.
        if (derivativeSigmas.Length != (sigmas.Length == 0 ? 0 : derivatives.Length))
        {
            throw new ArgumentException(
                "With derivatives, give both --sigma and --derivative-sigmas for each, or neither."
            );
        }

        ColumnRoles RolesOf(string value, int index)
        {
            var roles = ColumnRoles.Of(inputs, value, sigmas.ElementAtOrDefault(index));
            for (int axis = 0; axis < inputs.Length; axis++)
            {
                int place = (index * inputs.Length) + axis;
                if (derivatives.ElementAtOrDefault(place) is not (null or "" or "_") and var column)
                {
                    roles = roles.WithDerivative(
                        column,
                        Operator.Partial(axis),
                        derivativeSigmas.ElementAtOrDefault(place)
                    );
                }
            }

            return skipsIncomplete ? roles.WithIncompleteRowsSkipped() : roles;
        }

        return [.. values.Select(RolesOf)];
    }
}
