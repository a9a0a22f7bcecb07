using System.Globalization;
using System.Text.RegularExpressions;

namespace Mvga.Properties.Compiling;

public class ExportTests
{
    public static TheoryData<string> Names => Cases.Names;

    [GccTheory]
    [MemberData(nameof(Names))]
    public void The_C_function_agrees_with_the_fit_and_is_NaN_far_outside(string name)
    {
        (Approximant fit, CompiledFit quick) = Cases.Named(name);
        Nodes points = Cases.Named(name).Points(1000);
        double[] far = [.. quick.Domain.High.Select(x => x + 1)];
        double[] values = Gcc.Run(quick.ToC("model"), "model", points.Concat(Given.Point(far)));
        Expect.Near(fit.Evaluate(points), values[..^1], quick.Tolerance);
        Assert.True(double.IsNaN(values[^1]));
    }

    [GccTheory]
    [InlineData("t", "sum")]
    [InlineData("x", "i")]
    [InlineData("y0", "NAN")]
    public void Names_stay_names_in_any_culture(string first, string second)
    {
        (Approximant fit, CompiledFit quick) = Cases.Named("smooth disk");
        CultureInfo culture = CultureInfo.CurrentCulture;
        var foreign = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        foreign.NumberFormat.NumberDecimalSeparator = ",";
        foreign.NumberFormat.NegativeSign = "−";
        CultureInfo.CurrentCulture = foreign;
        string source = quick.ToC("height_2", first, second);
        CultureInfo.CurrentCulture = culture;

        Assert.Contains($"double height_2(double {first}, double {second})", source);
        double[] values = Gcc.Run(source, "height_2", Nodes.FromColumns([0.3, 0.9], [-0.2, 0.9]));
        Expect.Near(fit.EvaluateAt(0.3, -0.2), values[0], quick.Tolerance);
        Assert.True(double.IsNaN(values[1]));
    }

    [Theory]
    [InlineData("")]
    [InlineData("2x")]
    [InlineData("flow rate")]
    [InlineData("σ")]
    [InlineData("x\n")]
    [InlineData("x, double z")]
    [InlineData("a*/b")]
    [InlineData("double")]
    [InlineData("__LINE__")]
    [InlineData("mvga_sum")]
    public void What_is_no_name_in_C_is_refused(string name)
    {
        CompiledFit quick = Cases.Named("curve").Quick;
        Expect.Refused(() => quick.ToC(name), name);
        Expect.Refused(() => quick.ToC("model", name), name);
    }

    [GccTheory]
    [InlineData("EOF", "I")]
    public void No_name_that_is_accepted_clashes_with_the_standard_headers(string first, string second)
    {
        CompiledFit quick = Cases.Named("constant").Quick;
        string headers = Gcc.AfterHeaders("", "-E", "-dD", "-P").Output;
        IEnumerable<string> words = Regex.Matches(headers, @"\b[A-Za-z]\w*").Select(word => word.Value).Distinct();
        string[] accepted = [.. words.Where(word => Record.Exception(() => quick.ToC(word)) is null)];
        Assert.Equal(
            "",
            Gcc.AfterHeaders(string.Concat(accepted.Select(word => quick.ToC(word, first, second)))).Errors
        );
        Assert.All(["torque", "stress", "total", "T", "E", "T_MAX", "delta_t", "isotherm"], name =>
            Assert.Contains(name, quick.ToC(name))
        );
    }

    [GccTheory]
    [InlineData("#define double float\n", "-O0")]
    [InlineData("", "-fsingle-precision-constant")]
    public void A_short_double_is_refused_by_the_compiler(string prelude, string option) =>
        Assert.Contains(
            "needs_a_double_of_64_bits",
            Gcc.AfterHeaders(prelude + Cases.Named("timestamps").Quick.ToC("v"), option).Errors
        );

    [Fact]
    public void Names_that_clash_are_refused()
    {
        CompiledFit quick = Cases.Named("smooth disk").Quick;
        Assert.All(["main", "exp", "sinf", "cexpl", "printf", "strtoll", "EOF"], name =>
            Expect.Refused(() => quick.ToC(name), "C library")
        );
        Expect.Refused(() => quick.ToC("model", "x", "x"), "two inputs");
        Expect.Refused(() => quick.ToC("model", "x"), "1 names for 2 inputs");
    }
}
