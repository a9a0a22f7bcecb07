using Mvga.Properties.Questions;

namespace Mvga.Properties.Compiling;

public class CompileTests
{
    public static TheoryData<string> Names => Cases.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void Values_keep_the_tolerance_alone_and_in_bulk(string name)
    {
        Case compiled = Cases.Named(name);
        Nodes points = compiled.Points(5001);
        double[] values = compiled.Quick.Evaluate(points);
        Expect.Near(compiled.Fit.Evaluate(points), values, compiled.Quick.Tolerance, compiled.Quick);
        Assert.Equal(values, points.Sample(point => compiled.Quick.EvaluateAt(point)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Gradients_follow_those_of_the_fit(string name)
    {
        (Approximant fit, CompiledFit quick) = Cases.Named(name);
        Nodes points = Cases.Named(name).Points(501);
        DerivativeStack expected = fit.EvaluateDerivatives(points, 1);
        DerivativeStack found = quick.EvaluateGradients(points);
        double[] gradient = new double[points.Dimension];
        Expect.Near(expected.Partial()[7], quick.EvaluateGradientAt(points.Row(7), gradient), quick.Tolerance);
        Expect.Near(expected.Partial(), found.Partial(), quick.Tolerance);
        for (int axis = 0; axis < points.Dimension; axis++)
        {
            double scale = Math.Max(
                expected.Partial(axis).Max(Math.Abs),
                1 / (quick.Domain.High[axis] - quick.Domain.Low[axis])
            );
            Expect.Near(expected.Partial(axis), found.Partial(axis), 1e3 * quick.Tolerance * scale);
            Assert.Equal(found.Partial(axis)[7], gradient[axis]);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Outside_the_domain_it_is_the_fit(string name)
    {
        (Approximant fit, CompiledFit quick) = Cases.Named(name);
        double[] margin = [.. quick.Domain.High.Zip(quick.Domain.Low, (high, low) => (high - low) / 20)];
        Domain around = Domain.Box(
            [.. quick.Domain.Low.Zip(margin, (x, by) => x - by)],
            [.. quick.Domain.High.Zip(margin, (x, by) => x + by)]
        );
        Nodes outside = NodeSets
            .Random(around, 2000)
            .Where(point => fit.Scales.Admits(point) && !quick.Domain.Contains(point));
        Assert.Equal(fit.Evaluate(outside), quick.Evaluate(outside));
        Assert.Equal(fit.Evaluate(Operator.Partial(0), outside), quick.EvaluateGradients(outside).Partial(0));
        Assert.Equal(fit.EvaluateAt(outside.Row(0)), quick.EvaluateAt(outside.Row(0)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void One_point_allocates_nothing(string name)
    {
        CompiledFit quick = Cases.Named(name).Quick;
        double[][] points = Cases.Named(name).Points(100).ToRows();
        double[] gradient = new double[quick.Domain.Dimension];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (double[] p in points)
            {
                quick.EvaluateGradientAt(p, gradient);
                double value = p.Length switch
                {
                    1 => quick.EvaluateAt(p[0]),
                    2 => quick.EvaluateAt(p[0], p[1]),
                    3 => quick.EvaluateAt(p[0], p[1], p[2]),
                    _ => quick.EvaluateAt(p[0], p[1], p[2], p[3], p[4], p[5]),
                };
                Assert.True(value == quick.EvaluateAt(p));
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void A_tolerance_below_the_rounding_of_the_fit_is_refused()
    {
        Approximant fit = Fits.Of(Fits.Rough(2, 10, 4), Given.Disk, 10);
        Expect.Refused(() => fit.Compile(Given.Disk, 1e-20), "below the rounding", "absolute");
        Expect.Refused(() => fit.Compile(Given.Disk, 1.5e-15), "rounding");
        Expect.Refused(() => fit.Compile(Domain.Disk(100), 1e-10), "rounding");
    }

    [Fact]
    public void Bad_input_is_refused()
    {
        (Approximant fit, CompiledFit quick) = Cases.Named("smooth disk");
        Expect.Refused(() => fit.Compile(Given.Cube(3), 1e-6), "dimension 3", "dimension 2");
        Expect.Refused(() => fit.Compile(Given.Disk, double.NaN), "tolerance");
        Expect.Refused(() => fit.Compile(Given.Disk - Given.Square, 1e-6), "empty");
        Expect.Refused(() => quick.EvaluateAt(0.1), "dimension 1");
        Expect.Refused(() => quick.EvaluateAt(0.1, double.NaN), "finite");
        Expect.Refused(() => Cases.Named("curve").Quick.EvaluateAt(double.NaN), "finite");
        Expect.Refused(() => quick.Evaluate(Given.Line(0.5)), "dimension 1");
        Expect.Refused(() => quick.EvaluateGradientAt([0, 0], new double[3]), "3 places");
    }
}
