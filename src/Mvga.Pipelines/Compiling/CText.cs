using System.Globalization;
using System.Text;

namespace Mvga.Compiling;

/// <summary>
/// The body of a C function, as it is written. An @ in a statement stands for <see cref="CNames.Prefix"/>.
/// </summary>
internal sealed class CText
{
    private const int LineLength = 110;

    private readonly StringBuilder _text = new();

    /// <summary>A literal that reads back as the same double.</summary>
    public static string Number(double value)
    {
        string digits = value.ToString("R", CultureInfo.InvariantCulture);
        return digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0";
    }

    public static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    public void Add(string statements)
    {
        foreach (string line in statements.ReplaceLineEndings("\n").Split('\n'))
        {
            string indent = line.Length == 0 ? "" : "    ";
            _text.Append(indent).Append(line.Replace("@", CNames.Prefix, StringComparison.Ordinal)).Append('\n');
        }
    }

    public void AddTable(string name, IEnumerable<double> values) => AddTable("double", name, values.Select(Number));

    /// <summary>A table of the narrowest type that C promises to hold the values.</summary>
    public void AddTable(string name, int[] values)
    {
        string type = values.Max(Math.Abs) switch
        {
            <= sbyte.MaxValue => "signed char",
            <= short.MaxValue => "short",
            _ => "long",
        };
        AddTable(type, name, values.Select(Number));
    }

    public override string ToString() => _text.ToString();

    private void AddTable(string type, string name, IEnumerable<string> entries)
    {
        Add($"static const {type} {name}[] = {{");
        var line = new StringBuilder();
        foreach (string entry in entries)
        {
            if (line.Length + entry.Length > LineLength)
            {
                Add($"   {line}");
                line.Clear();
            }

            line.Append(' ').Append(entry).Append(',');
        }

        Add($"   {line}");
        Add("};");
    }
}
