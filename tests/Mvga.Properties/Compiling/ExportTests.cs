using System.Globalization;

namespace Mvga.Properties.Compiling;

public class ExportTests
{
    public static TheoryData<string> Names => Cases.Names;

    [GccTheory]
    [MemberData(nameof(Names))]
    public void The_C_function_agrees_with_the_fit_and_is_NaN_far_outside(string name)
    {
        (Approximant fit, CompiledFit quick) = Cases.Named(name);
        Nodes points = Cases.Named(name).Points(3000);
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

    [Fact]
    public void Names_that_clash_are_refused()
    {
        CompiledFit quick = Cases.Named("smooth disk").Quick;
        Assert.All(["main", "exp", "sinf", "cexpl", "printf"], name =>
            Expect.Refused(() => quick.ToC(name), "C library")
        );
        Expect.Refused(() => quick.ToC("model", "x", "x"), "two inputs");
        Expect.Refused(() => quick.ToC("model", "x"), "1 names for 2 inputs");
    }
}
