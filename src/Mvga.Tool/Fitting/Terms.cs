using Mvga.Data;

namespace Mvga.Tool;

/// <summary>Reads and writes terms such as x^2*y.</summary>
internal static class Terms
{
    private const string Constant = "1";

    /// <summary>The space of the terms in a list, with commas or plus signs between them.</summary>
    public static PolynomialSpace Parse(string list, InputNames inputs)
    {
        string[] terms = [.. Tokenizer.Split(list, ',').SelectMany(part => PartsOf(part, '+', inputs))];
        MultiIndex[] parsed = Array.ConvertAll(terms, term => ParseTerm(term, inputs));
        if (parsed.Length == 0 || parsed.Distinct().Count() < parsed.Length)
        {
            throw new ArgumentException($"--terms is '{list}'; it must name at least one term, and none twice.");
        }

        return PolynomialSpace.Of(parsed);
    }

    public static string Write(MultiIndex term, string[] symbols)
    {
        IEnumerable<string> factors = symbols
            .Index()
            .Where(axis => term[axis.Index] > 0)
            .Select(axis => term[axis.Index] == 1 ? axis.Item : $"{axis.Item}^{term[axis.Index]}");
        return term.Order == 0 ? Constant : string.Join('*', factors);
    }

    private static MultiIndex ParseTerm(string term, InputNames inputs)
    {
        int[] exponents = new int[inputs.Count];
        foreach (string factor in PartsOf(term, '*', inputs).Where(factor => factor != Constant))
        {
            int caret = inputs.Find(factor) >= 0 ? -1 : factor.LastIndexOf('^');
            ushort power = 1;
            if (caret >= 0 && !ushort.TryParse(factor.AsSpan(caret + 1), out power))
            {
                throw new ArgumentException($"The power in '{factor}' under --terms must be a whole number from 0 up.");
            }

            exponents[inputs.AxisOf(caret < 0 ? factor : factor[..caret], "--terms")] += power;
        }

        return MultiIndex.Of(exponents);
    }

    /// <summary>The name of an input may itself hold the sign, and then stays whole.</summary>
    private static string[] PartsOf(string text, char sign, InputNames inputs) =>
        inputs.Find(text) >= 0 ? [text] : text.Split(sign, StringSplitOptions.TrimEntries);
}
