using Mvga.Data;

namespace Mvga.Tool;

/// <summary>The inputs of a model, by either of the names that a user may know them by.</summary>
/// <param name="InFile">What the table calls them.</param>
/// <param name="AsAsked">What was given to --inputs, which may be numbers.</param>
internal sealed record InputNames(string[] InFile, string[] AsAsked)
{
    public int Count => InFile.Length;

    /// <summary>The names that a model remembers, or x1, x2, … if it has none.</summary>
    public static string[] Of(Approximant fit) =>
        fit.InputNames.IsEmpty
            ? [.. Enumerable.Range(0, fit.Space.Dimension).Select(axis => $"x{ColumnName.OfPosition(axis)}")]
            : [.. fit.InputNames.Select(Wording.Printable)];

    public static string ValueOf(Approximant fit) => Wording.Printable(fit.ValueName ?? "value");

    /// <summary>A column that has only its number is column2, for instance.</summary>
    public static string InWords(string name) =>
        name.Length <= 3 && name.All(char.IsAsciiDigit) ? $"column{name}" : name;

    /// <summary>A name as it can stand in a formula, where a phrase needs brackets.</summary>
    public static string AsSymbol(string name)
    {
        string words = InWords(name);
        bool isPlain = char.IsLetter(words[0]) && words.All(letter => char.IsLetterOrDigit(letter) || letter == '_');
        return isPlain ? words : $"[{words}]";
    }

    /// <summary>The axis with this name, or −1.</summary>
    public int Find(string name)
    {
        string[][] spellings = [InFile, AsAsked, Array.ConvertAll(InFile, AsSymbol)];
        return spellings.SelectMany(names => ColumnName.Matches(names, name)).FirstOrDefault(-1);
    }

    public int AxisOf(string name, string option, string kind = "inputs") =>
        Find(name) is >= 0 and var axis
            ? axis
            : throw new ArgumentException(
                $"{option} names '{name}', which is not among the {kind}: {ColumnName.Listed(InFile)}."
            );
}
