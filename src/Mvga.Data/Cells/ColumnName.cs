using System.Globalization;
using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>Matches the names that a user types with those in a file.</summary>
internal static partial class ColumnName
{
    private const int MostListed = 30;

    /// <summary>A comment mark before a name, or a unit in brackets after it.</summary>
    [GeneratedRegex(@"^[#%/]+ ?|(?<=\S) ?[(\[（][^()\[\]]*[)\]）]$")]
    private static partial Regex Trimmings { get; }

    /// <summary>With single blanks, joined accents, and no apostrophe that kept it text in a spreadsheet.</summary>
    public static string Tidy(string name)
    {
        string printable = string.Concat(name.Select(letter => char.IsControl(letter) ? ' ' : letter));
        string[] words = printable.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string tidy = Accents.Joined(string.Join(' ', words));
        if (tidy is ['\'', _, .., '\''])
        {
            return tidy[1..^1];
        }

        return tidy.StartsWith('\'') ? tidy[1..] : tidy;
    }

    /// <summary>The positions of the names that match: exactly, or else in any case, or else without a unit.</summary>
    public static int[] Matches(IReadOnlyList<string> names, string wanted)
    {
        string tidy = Tidy(wanted);
        Func<string, bool>[] tests =
        [
            name => name == tidy,
            name => name.Equals(tidy, StringComparison.OrdinalIgnoreCase),
            name => Trimmings.Replace(name, "") == tidy,
            name => Trimmings.Replace(name, "").Equals(tidy, StringComparison.OrdinalIgnoreCase),
            name =>
                tidy is ['#' or '%', _, ..] && name.Equals(tidy[1..].TrimStart(), StringComparison.OrdinalIgnoreCase),
        ];
        foreach (Func<string, bool> test in tests)
        {
            int[] found = [.. Enumerable.Range(0, names.Count).Where(column => test(names[column]))];
            if (found.Length > 0)
            {
                return found;
            }
        }

        return [];
    }

    public static bool AreAllIn(IReadOnlyList<string> names, IEnumerable<string> wanted) =>
        wanted.All(name => Matches(names, name).Length > 0);

    /// <summary>The position that a number from 1 stands for, or −1 if it is not one of so many.</summary>
    public static int PositionOf(string wanted, int count) =>
        int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= count
            ? number - 1
            : -1;

    public static string OfPosition(int column) => (column + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>For a message.</summary>
    public static string Listed(IReadOnlyList<string> names)
    {
        string first = string.Join(", ", names.Take(MostListed).Select(name => Cell.Quotation(name)));
        return names.Count <= MostListed
            ? first
            : FormattableString.Invariant($"{first} and {names.Count - MostListed:N0} more");
    }
}
