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

    /// <summary>The columns that were named, or the usual ones if none were.</summary>
    public Choice Read(ParseResult given, Table table, Choice? usual)
    {
        string[] Names(Option<string> option) => given.Names(option, table.ColumnNames);

        var choice = new Choice(Names(_inputs), Names(_values), Names(_derivatives))
        {
            Sigmas = Names(_sigmas),
            DerivativeSigmas = Names(_derivativeSigmas),
        };
        if (usual is not null && choice is { Inputs: [], Values: [], Derivatives: [] })
        {
            choice = choice with { Inputs = usual.Inputs, Values = usual.Values, Derivatives = usual.Derivatives };
        }

        if (choice.Inputs.Length == 0 || choice.Values.Length == 0)
        {
            throw new ArgumentException($"Name the columns with --inputs and --value. Those of {table}.");
        }

        CheckCounts(choice);
        return choice;
    }

    private static void CheckCounts(Choice choice)
    {
        if (choice.Derivatives.Length > 0 && choice.Derivatives.Length != choice.Inputs.Length * choice.Values.Length)
        {
            string values = choice.Values.Length > 1 ? $" and {choice.Values.Length} values" : "";
            throw new ArgumentException(
                $"--derivatives names {choice.Derivatives.Length} for "
                    + $"{Wording.Count(choice.Inputs.Length, "input")}{values}. "
                    + "Give one column for each input, or _ where there is none."
            );
        }

        if (choice.Sigmas.Length > 0 && choice.Sigmas.Length != choice.Values.Length)
        {
            throw new ArgumentException(
                $"--sigma names {choice.Sigmas.Length} for {Wording.Count(choice.Values.Length, "value")}. "
                    + "Give one column for each."
            );
        }

        // Rows over their sigmas have no units, and cannot be mixed with rows that have.
        if (choice.DerivativeSigmas.Length != (choice.Sigmas.Length == 0 ? 0 : choice.Derivatives.Length))
        {
            throw new ArgumentException(
                "With derivatives, give both --sigma and --derivative-sigmas, "
                    + "with one column for each derivative; or neither."
            );
        }
    }

    /// <summary>The columns as the user named them.</summary>
    internal sealed record Choice(string[] Inputs, string[] Values, string[] Derivatives)
    {
        public static Choice OfGrid { get; } = new(["1", "2"], ["3"], []);

        public string[] Sigmas { get; init; } = [];

        public string[] DerivativeSigmas { get; init; } = [];

        /// <summary>One for each value.</summary>
        public ColumnRoles[] Roles(bool skipsIncomplete) =>
            [
                .. Enumerable
                    .Range(0, Values.Length)
                    .Select(RolesOf)
                    .Select(roles => skipsIncomplete ? roles.WithIncompleteRowsSkipped() : roles),
            ];

        private ColumnRoles RolesOf(int value)
        {
            var roles = ColumnRoles.Of(Inputs, Values[value], Sigmas.ElementAtOrDefault(value));
            for (int axis = 0; axis < Inputs.Length; axis++)
            {
                int position = (value * Inputs.Length) + axis;
                if (Derivatives.ElementAtOrDefault(position) is not (null or "" or "_"))
                {
                    roles = roles.WithDerivative(
                        Derivatives[position],
                        Operator.Partial(axis),
                        DerivativeSigmas.ElementAtOrDefault(position)
                    );
                }
            }

            return roles;
        }
    }
}
