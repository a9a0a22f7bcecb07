namespace Mvga.Tool;

/// <summary>Prints a fit as a formula, with the standard error of each coefficient.</summary>
internal static class Formula
{
    /// <summary>A quintic in two inputs, or a cubic in three, is about as much as anyone reads.</summary>
    private const int MostTerms = 21;

    /// <summary>With more digits lost, the ten that the table shows no longer give the fit to four.</summary>
    private const double HarmlessLoss = 6;

    /// <summary>With more, even all the digits of a double leave too few.</summary>
    private const double RuinousLoss = 10;

    public static void WriteIfShort(Approximant fit, TextWriter output)
    {
        if (fit.Space.Size <= MostTerms)
        {
            Write(fit, output);
            return;
        }

        output.WriteLine();
        output.WriteLine($"The formula has {Wording.Count(fit.Space.Size, "term")}; mvga show --formula prints it.");
    }

    public static void Write(Approximant fit, TextWriter output)
    {
        output.WriteLine();
        try
        {
            WriteOrRefuse(fit, output);
        }
        catch (ArgumentException refusal)
        {
            output.WriteLine($"There is no formula. {Wording.Line(refusal.Message)}");
        }
    }

    private static void WriteOrRefuse(Approximant fit, TextWriter output)
    {
        string value = InputNames.AsSymbol(InputNames.ValueOf(fit));
        string[] symbols = Array.ConvertAll(InputNames.Of(fit), InputNames.AsSymbol);
        MonomialForm form = fit.ToMonomials();
        if (form.DigitsLost > RuinousLoss && CentredFormula.Of(fit) is { } centred)
        {
            form = centred.Form;
            centred.Write(value, symbols, output);
        }
        else
        {
            output.WriteLine($"{value} = {form.ToFormula(symbols)}");
            string Scaled(string symbol, int axis) =>
                fit.InputScales[axis] == AxisScale.Linear ? symbol : $"ln({(fit.Low[axis] < 0 ? "-" : "")}{symbol})";
            string heading = fit.ValueScale == AxisScale.Linear ? "term" : $"term of ln|{value}|";
            WriteTerms(form, heading, [.. symbols.Select(Scaled)], output);
        }

        if (form.DigitsLost > HarmlessLoss)
        {
            string advice = form.DigitsLost > RuinousLoss ? "do not evaluate it, but" : "copy every digit of it, or";
            output.WriteLine(
                $"  The formula's terms cancel by {form.DigitsLost:0} of 16 digits: "
                    + $"{advice} use mvga predict or export."
            );
        }
    }

    private static void WriteTerms(MonomialForm form, string heading, string[] symbols, TextWriter output)
    {
        List<string[]> rows =
        [
            [heading, "coefficient", "standard error"],
        ];
        foreach ((int index, MultiIndex term) in form.Monomials.Index())
        {
            string coefficient = TextTable.Number(form.Coefficients[index], 10);
            rows.Add([Terms.Write(term, symbols), coefficient, TextTable.Number(form.StandardErrors[index], 4)]);
        }

        int columns = form.StandardErrors.All(double.IsNaN) ? 2 : 3;
        TextTable.Write(output, rows.ConvertAll(row => row[..columns]));
    }
}
