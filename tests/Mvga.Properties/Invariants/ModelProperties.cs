using MathNet.Numerics.Integration;
using Mvga.Testing;
using static Mvga.Properties.Invariants.Drawn;

namespace Mvga.Properties.Invariants;

/// <summary>Questions, compiling and saving, on polynomials that are known in closed form.</summary>
public class ModelProperties
{
    [Fact]
    public void The_integral_the_mean_and_the_variance_over_a_box_are_those_of_Gausss_rule() =>
        Holds("Moments are exact", 1e-12, test =>
        {
            (double[] low, double[] high) = Box(test);
            IEnumerable<(double[] Point, double Weight)> rule = [([], 1)];
            foreach (GaussLegendreRule line in low.Zip(high, (from, to) => new GaussLegendreRule(from, to, 8)))
            {
                rule =
                [
                    .. from node in rule
                    from k in Enumerable.Range(0, 8)
                    select ((double[])[.. node.Point, line.Abscissas[k]], node.Weight * line.Weights[k]),
                ];
            }

            KnownPolynomial truth = Polynomial(test);
            double[] values = truth.Evaluate(Operator.Value, Nodes.FromRows([.. rule.Select(node => node.Point)]));
            double Integral(Func<double, double> of) =>
                rule.Zip(values, (node, value) => node.Weight * of(value)).Sum();
            double mean = Integral(value => value) / Integral(_ => 1);
            double variance = Integral(value => Math.Pow(value - mean, 2)) / Integral(_ => 1);

            Approximant fit = FitOf(truth);
            Sensitivity shares = fit.Sensitivity(Domain.Box(low, high));
            return LargestError(
                [Integral(value => value), mean, variance],
                [fit.Integrate(Domain.Box(low, high)).Value, shares.Mean, shares.Variance]
            );
        });

    [Fact]
    public void What_the_Laplacian_makes_inside_flows_out_of_the_boundary() =>
        Holds(
            "The divergence theorem",
            1e-10,
            given =>
            {
                FitCase test = given with { Dimension = 2 };
                Domain domain = PdeProperties.ShapeOf(test);
                Approximant fit = FitOf(Polynomial(test));
                return Math.Abs(
                    fit.Integrate(Operator.Laplacian, domain).Value
                        - fit.IntegrateBoundary(rim => Operator.Directional(rim.Normals), domain).Value
                );
            },
            count: 10
        );

    [Fact]
    public void The_maximum_is_taken_in_the_domain_and_no_point_beats_it() =>
        Holds("The maximum is the greatest value", 1e-10, test =>
        {
            (double[] low, double[] high) = Box(test);
            Domain box = Domain.Box(low, high);
            KnownPolynomial truth = Polynomial(test);
            Extremum found = FitOf(truth).Maximum(box);
            double outside = found.Point.Select((x, axis) => Math.Max(low[axis] - x, x - high[axis])).Max();
            double mistaken = Math.Abs(truth.Evaluate(Operator.Value, Point(found.Point))[0] - found.Value);
            double beaten = truth.Evaluate(Operator.Value, NodeSets.Grid(box, 9)).Max() - found.Value;
            return Math.Max(outside, Math.Max(mistaken, beaten));
        });

    [Fact]
    public void The_roots_of_a_product_of_linear_factors_are_those_of_the_factors() =>
        Holds("All roots are found", 1e-10, test =>
        {
            var random = new Random(test.Seed);
            int count = 1 + (test.Degree * test.Dimension);
            double[] roots =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(k => -double.CosPi((k + 0.2 + (0.6 * random.NextDouble())) / count)),
            ];
            Problem problem = ValuesOf(
                p => roots.Aggregate(1.0, (product, root) => product * 2 * (p[0] - root)),
                NodeSets.Chebyshev(Cube(1), 2 * count + 2)
            );
            return LargestError(roots, Pipeline.Fit(problem, count).Roots(-1, 1));
        });

    [Fact]
    public void A_compiled_fit_keeps_its_tolerance() => Holds("The error is within the tolerance", 1, test =>
        {
            (double[] low, double[] high) = Box(test);
            double tolerance = Math.Pow(10, -2 - (test.Seed % 10));
            KnownPolynomial truth = Polynomial(test);
            Nodes points = NodeSets.Grid(Domain.Box(low, high), 7);
            CompiledFit quick = FitOf(truth).Compile(Domain.Box(low, high), tolerance);
            return LargestError(truth.Evaluate(Operator.Value, points), quick.Evaluate(points)) / tolerance;
        });

    [Fact]
    public void A_saved_fit_gives_the_same_bits_the_same_report_and_the_same_file() =>
        Holds(
            "Saving loses nothing",
            0,
            test =>
            {
                static byte[] Saved(Approximant fit)
                {
                    using var file = new MemoryStream();
                    fit.Save(file);
                    return file.ToArray();
                }

                Approximant fit = Pipeline.Fit(test.ToProblem(), test.Space);
                var loaded = Approximant.Load(new MemoryStream(Saved(fit)));
                Assert.Equal(Saved(fit), Saved(loaded));
                Assert.Equal(fit.Report.ToString(), loaded.Report.ToString());
                Nodes points = test.PointsBetweenNodes();
                return LargestError(
                    fit.Evaluate(Operator.Laplacian + Operator.Value, points),
                    loaded.Evaluate(Operator.Laplacian + Operator.Value, points)
                );
            },
            cases: FitCases.Wide
        );

    [Fact]
    public void The_default_fit_follows_neither_the_order_of_the_rows_nor_the_sign_and_unit_of_an_input() =>
        Holds(
            "The default fit is invariant",
            1e-5,
            given =>
            {
                FitCase test = given with { Nodes = NodeFamily.Random, Conditions = ConditionFamily.Values };
                Condition noise = test.ToProblem().Conditions[0];
                double[] values =
                [
                    .. Polynomial(test)
                        .Evaluate(Operator.Value, noise.Nodes)
                        .Zip(noise.Data, (value, error) => value + (0.02 * error)),
                ];
                static double[] Mirrored(double[] p) => [-8 * p[0], .. p[1..]];
                Nodes points = test.PointsBetweenNodes();
                Condition changed = Condition
                    .Values(noise.Nodes.Map(Mirrored), values)
                    .Subset([.. Enumerable.Range(0, values.Length).Reverse()]);
                return LargestError(
                    Pipeline.Fit(ValuesAt(noise.Nodes, values)).Evaluate(points),
                    Pipeline.Fit(Problem.Of(changed)).Evaluate(points.Map(Mirrored))
                );
            },
            count: 8
        );
}
