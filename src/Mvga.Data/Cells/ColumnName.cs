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

    [GeneratedRegex(@"[\s\p{Cc}\uFFFE]+")]
    private static partial Regex Gap { get; }

    /// <summary>With single blanks, joined accents, and no apostrophe that kept it text in a spreadsheet.</summary>
    public static string Tidy(string name)
    {
        string tidy = Gap.Replace(name, " ").Trim().Normalize();
        return tidy switch
        {
            ['\'', _, .., '\''] => tidy[1..^1],
            ['\'', ..] => tidy[1..],
            _ => tidy,
        };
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
            name => name.Length > 0 && name.Equals(Unmarked(tidy), StringComparison.OrdinalIgnoreCase),
        ];
        return tests
            .Select(test => Enumerable.Range(0, names.Count).Where(column => test(names[column])).ToArray())
            .FirstOrDefault(found => found.Length > 0, []);
    }

    public static bool AreAllIn(IReadOnlyList<string> names, IEnumerable<string> wanted) =>
        wanted.All(name => Matches(names, name).Length > 0);

    public static string Unmarked(string text) => text.TrimStart().TrimStart('#', '%', '/').TrimStart(' ');

    /// <summary>The position that a number from 1 stands for, or −1 if it is not one of so many.</summary>
    public static int PositionOf(string wanted, int count) =>
        int.TryParse(wanted, CultureInfo.InvariantCulture, out int n) && n >= 1 && n <= count ? n - 1 : -1;

    public static string OfPosition(int column) => (column + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>For a message.</summary>
    public static string Listed(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(Cell.Quotation))
        + (names.Count > MostListed ? $" and {names.Count - MostListed} more" : "");
}
