using System.CommandLine;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>Declares options, and reads what was given for them.</summary>
internal static class Flags
{
    /// <summary>Adds an option to a command.</summary>
    /// <param name="command">The command.</param>
    /// <param name="usage">The name, and after a blank any word that the help shows for its value.</param>
    /// <param name="description">For the help.</param>
    public static Option<T> Declare<T>(this Command command, string usage, string description)
    {
        string[] words = usage.Split(' ');
        var option = new Option<T>(words[0]) { Description = description, HelpName = words.ElementAtOrDefault(1) };
        command.Options.Add(option);
        return option;
    }

    public static Argument<string> Require(this Command command, string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        command.Arguments.Add(argument);
        return argument;
    }

    /// <summary>The number given for an option, or null if it was left out.</summary>
    public static double? Number(this ParseResult given, Option<string> option) =>
        given.GetValue(option) is { } text ? Number(text, option) : null;

    /// <summary>Reads a number with either decimal mark. One that may mean thousands, as 1,000, is refused.</summary>
    public static double Number(string text, Option option)
    {
        double? number = Cell.Plain(text, '.') ?? (Cell.ProvenMark(text) == ',' ? Cell.Plain(text, ',') : null);
        return number ?? throw new ArgumentException($"{option.Name} needs a number such as 1234.5, not '{text}'.");
    }

    /// <summary>What the given word stands for, or null if the option was left out.</summary>
    public static T? Choice<T>(this ParseResult given, Option<string> option, Dictionary<string, T> meanings)
        where T : struct
    {
        if (given.GetValue(option) is not { } word)
        {
            return null;
        }

        return meanings.TryGetValue(word.ToLowerInvariant(), out T meaning)
            ? meaning
            : throw new ArgumentException(
                $"{option.Name} is '{word}'; it must be one of: {string.Join(", ", meanings.Keys)}."
            );
    }

    /// <summary>The names in a list with commas. A name that has a comma is quoted, or stands alone.</summary>
    public static string[] Names(this ParseResult given, Option<string> option, IReadOnlyList<string> columns)
    {
        if (given.GetValue(option) is not { } list)
        {
            return [];
        }

        return ColumnName.Matches(columns, list).Length > 0 ? [list.Trim()] : Tokenizer.Split(list, ',');
    }
}
