namespace Mvga.Properties.Saving;

/// <summary>The fixtures are never written again. Most are fits of <see cref="Models.Cubic"/>.</summary>
public class Format2Tests
{
    [Theory]
    [InlineData("plain", 36, "")]
    [InlineData("reference", 10, "")]
    [InlineData("extended", 10, "")]
    [InlineData("per-axis", 6, "")]
    [InlineData("on-a-circle", 9, "RankDeficient")]
    [InlineData("constrained", 10, "")]
    [InlineData("pde", 15, "")]
    [InlineData("chosen-terms", 3, "")]
    [InlineData("mixed-products", 9, "RankDeficient")]
    [InlineData("uneven-rows", 10, "")]
    public void A_plain_fit_opens_whole(string name, int rank, string warnings)
    {
        Approximant fit = Fixture(name);
        Assert.Equal((rank, warnings), (fit.Report.Rank, string.Concat(fit.Report.Warnings.Select(w => w.Kind))));
        Assert.Equal(name == "pde", fit.Report.ErrorEstimate is not null);
        AtMost(1e-13, ErrorOf(fit, Models.Cubic, Circle(7)));
    }

    [Fact]
    public void Terms_and_names_open_whole()
    {
        Approximant fit = Fixture("chosen-terms");
        Assert.Equal(["east", "north", "höhe"], fit.InputNames.Append(fit.ValueName));
        Assert.Equal([MultiIndex.Of(0, 0), MultiIndex.Of(1, 0), MultiIndex.Of(2, 1)], fit.Space.Enumerate());
        Near([2, -3, 1], fit.ToMonomials().Coefficients, 1e-14);
    }

    [Fact]
    public void Chosen_and_robust_fits_open_whole()
    {
        Approximant penalized = Fixture("penalized");
        Nodes nodes = NodeSets.Halton(Square, 14);
        Assert.Equal(FitMethod.Penalized, penalized.Report.Method);
        Near(penalized.Report.Residuals[0].Largest, ErrorOf(penalized, Models.Cubic, nodes), 1e-12);
        Assert.All(penalized.Predict(Circle(7)).StandardErrors, error => Assert.InRange(error, double.Epsilon, 10));

        Assert.Equal(FitMethod.FewTerms, Fixture("few-terms").Report.Method);
        AtMost(1e-12, ErrorOf(Fixture("few-terms"), Models.Cubic, Circle(7)));
        Assert.Equal(Loss.Bisquare, Fixture("bisquare").Report.Loss);
        AtMost(1e-12, ErrorOf(Fixture("bisquare"), Models.Cubic, Circle(7)));

        // The best quadratic for |x| is x² + 1/8.
        Near(0.125, Fixture("minimax").Report.LossLowerBound!.Value, 1e-12);
        Near(0.125, Fixture("minimax").EvaluateAt(0), 1e-12);
    }

    [Fact]
    public void Solutions_with_singular_terms_open_whole()
    {
        Near(Math.Log(0.75) / Math.Log(0.5), Fixture("hole").EvaluateAt(0.45, 0.6), 1e-3);
        Near(0.0736713532815, Fixture("corners").EvaluateAt(0.5, 0.5), 1e-5);
        Near(1.0 / 3, Fixture("cavity").EvaluateAt(0, 0.45, 0.6), 1e-3);
        Refused(() => Fixture("corners").ToMonomials(), "not a polynomial");
    }

    [Theory]
    [InlineData("Format1")]
    [InlineData("Format2")]
    public void An_old_model_is_the_same_after_saving_it_in_the_latest_format(string format)
    {
        foreach (string path in Directory.GetFiles(Repository.PathOf($"tests/Mvga.Properties/Saving/{format}")))
        {
            var old = Approximant.Load(path);
            Models.AssertSame(old, Models.Load(Models.BytesOf(old)));
        }
    }

    private static string PathOf(string name) => Repository.PathOf($"tests/Mvga.Properties/Saving/Format2/{name}.mvga");

    private static Approximant Fixture(string name) => Approximant.Load(PathOf(name));
}
