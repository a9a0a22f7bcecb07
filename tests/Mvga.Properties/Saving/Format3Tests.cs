using System.Numerics;
using Mvga.Bases.Singular;
using Mvga.Numerics;

namespace Mvga.Properties.Saving;

/// <summary>
/// A model of each kind that format 3 brought. With MVGA_WRITE_FIXTURES set, a missing fixture is written first. One
/// that a release has had is never written again.
/// </summary>
public class Format3Tests
{
    private static readonly Dictionary<string, Kind> Kinds = new()
    {
        ["pieces"] = new(
            () => Pipeline.Approximate(Cube(1), p => Math.Abs(p[0] - 0.3), 1e-12),
            fit => Near([1.09, 0.3], [fit.Integrate(Cube(1)), fit.Roots(-1, 1).Single()], 1e-12)
        ),
        ["scales"] = new(PowerLaw, fit =>
        {
            Assert.Equal([AxisScale.Logarithmic, AxisScale.Linear], fit.InputScales.ToArray());
            Near(-3 * 8 * Math.Exp(-0.5), fit.EvaluateAt(-4, 0.5), 1e-11);
        }),
        ["spread-of-nodes"] = new(
            () =>
                Pipeline.Fit(ValuesOf(p => p[0] + p[1], Nodes.FromColumns([0, 0, 0, 4, 4, 4], [0, 0, 0, 0, 1, 2])), 1),
            fit => Near(4 + (7.0 / 12), fit.Sensitivity().Variance, 1e-13)
        ),
        ["varying-noise"] = new(VaryingNoise, fit =>
        {
            Prediction next = fit.PredictObservations(Line(-0.8, 0.8));
            Assert.InRange(next.StandardErrors[1] / next.StandardErrors[0], 8, 75);
        }),
        ["charges"] = new(Charges, fit => Near(Math.Log(5.0 / 6), fit.EvaluateAt(0.5, 0.5), 1e-14)),
        ["given-coefficients"] = new(
            () =>
                PolynomialSpace
                    .TotalDegree(1, 0)
                    .Enumerate()
                    .Recurse()
                    .Orthogonalize(ValuesOf(Length, Line(0, 1, 2, 3)).InnerProduct)
                    .Combine([6]),
            fit => Assert.Equal((3, false), (Math.Round(fit.EvaluateAt(1), 12), fit.Report.HasStandardErrors))
        ),
        ["warning-with-place"] = new(
            () => Pipeline.Fit(ValuesOf(p => 1 / (1 + (25 * p[0] * p[0])), NodeSets.Grid(Cube(1), 15)), 14),
            fit =>
            {
                FitWarning warning = fit.Report.Warnings.Single(one => one.Kind == WarningKind.Oscillation);
                Assert.InRange(Math.Abs(warning.Place.Single()), 6.0 / 7, 1);
                Near(fit.EvaluateAt([.. warning.Place]), warning.Value!.Value, 1e-12);
            }
        ),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_new_kind_of_model_comes_back_whole_and_so_does_its_fixture(string name)
    {
        Approximant saved = Kinds[name].Make();
        Approximant loaded = Models.Load(Models.BytesOf(saved));
        Models.AssertSame(saved, loaded);
        Assert.Equal(Models.BytesOf(saved), Models.BytesOf(loaded));
        Kinds[name].Check(loaded);

        string path = Repository.PathOf($"tests/Mvga.Properties/Saving/Format3/{name}.mvga");
        if (Environment.GetEnvironmentVariable("MVGA_WRITE_FIXTURES") is not null && !File.Exists(path))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            saved.Save(path);
        }

        Kinds[name].Check(Approximant.Load(path));
    }

    /// <summary>The function −3 (−x)^1.5 exp(−y).</summary>
    private static Approximant PowerLaw()
    {
        Nodes nodes = NodeSets.Halton(Domain.Box([-100, 0], [-0.1, 1]), 30);
        FitOptions options = FitOptions
            .Default.WithInputScale(0, AxisScale.Logarithmic)
            .WithValueScale(AxisScale.Logarithmic);
        return Pipeline.Fit(ValuesOf(p => -3 * Math.Pow(-p[0], 1.5) * Math.Exp(-p[1]), nodes), 1, options);
    }

    /// <summary>A line whose noise grows as exp 2x, so 25 times from −0.8 to 0.8.</summary>
    private static Approximant VaryingNoise()
    {
        Func<double[], double> noise = Noisy(_ => 0, 0.01);
        return Pipeline.Fit(ValuesOf(p => p[0] + (Math.Exp(2 * p[0]) * noise(p)), NodeSets.Grid(Cube(1), 300)));
    }

    /// <summary>
    /// ln |z − a| − ln |z − b|, in place of a plane. A solution that needs charges has hundreds of terms.
    /// </summary>
    private static Approximant Charges()
    {
        Approximant plane = Pipeline.Fit(ValuesOf(p => p[0], NodeSets.Halton(Square, 10)), 1);
        var charges = new ChargeFamily(new LocalPlane(0, 1, Complex.ImaginaryOne), [new(3.5, 4.5), 9, new(0.5, 6.5)]);
        return plane.With(plane.Model with { Family = charges, Coefficients = Block.ColumnOf([1, 0, -1]), Scale = 1 });
    }

    private sealed record Kind(Func<Approximant> Make, Action<Approximant> Check);
}
