namespace Mvga.Properties.Values;

public class OperatorTests
{
    private static Nodes Two => Nodes.FromColumns([0, 1], [0, -2.0 / 3]);

    /// <summary>Of exp(2x + 3y), which is 1 at both nodes: each derivative is 2ⁱ 3ʲ.</summary>
    private static DerivativeStack Stack =>
        DerivativeStack.Sample(Two, 4, (orders, _) => Math.Pow(2, orders[0]) * Math.Pow(3, orders[1]));

    public static TheoryData<Operator, double, double, int, string> Cases =>
        new()
        {
            { Operator.Value, 1, 1, 0, "u" },
            { Operator.Partial(1, 0, 0), 12, 12, 3, "∂0∂0∂1 u" },
            { Operator.Derivative(MultiIndex.Of(1, 2)), 18, 18, 3, "∂0∂1∂1 u" },
            { Operator.Value - (0.5 * Operator.Laplacian), -5.5, -5.5, 2, "u - 0.5 Δu" },
            { -Operator.Laplacian + (Operator.Partial(0) * 3), -7, -7, 2, "-Δu + 3 ∂0 u" },
            { 2 * Operator.Laplacian * (3 * Operator.Laplacian), 1014, 1014, 4, "6 ΔΔu" },
            { Operator.Partial(1) * (Operator.Partial(0) + Operator.Laplacian), 45, 45, 3, "∂0∂1 u + Δ∂1 u" },
            { Operator.Laplacian + Operator.Partial(0, 0), 17, 17, 2, "Δu + ∂0∂0 u" },
            { Operator.Partial(0) + Operator.Partial(0), 4, 4, 1, "2 ∂0 u" },
            { Operator.Laplacian - Operator.Laplacian, 0, 0, 0, "0" },
            { 2 * Operator.Partial(0).Times([5, 7]).Times([2, 3]), 40, 84, 1, "2 a(x) ∂0 u" },
            {
                Operator.Laplacian.Times(p => p[0] + 1).Times(p => 2) + Operator.Partial(1, 1),
                35,
                61,
                2,
                "a(x) Δu + ∂1∂1 u"
            },
            { Operator.Value.Times([5, 7]) * Operator.Partial(1), 15, 21, 1, "a(x) ∂1 u" },
            {
                Operator.Directional(
                    Nodes.FromRows([
                        [1, 0],
                        [4, 5],
                    ])
                ),
                2,
                23,
                1,
                "a(x) ∂0 u + a(x) ∂1 u"
            },
        };

    [Theory]
    [MemberData(nameof(Cases), DisableDiscoveryEnumeration = true)]
    public void An_operator_does_what_it_prints(Operator op, double first, double second, int order, string text)
    {
        Assert.Equal([first, second], Stack.Apply(op));
        Assert.Equal((order, text), (op.Order, op.ToString()));
    }

    [Fact]
    public void Operators_compare_by_their_terms_in_any_order()
    {
        static double First(double[] p) => p[0];
        Assert.Equal(Operator.Value + Operator.Partial(0, 1), Operator.Partial(1, 0) + Operator.Value);
        Assert.Equal(
            (Operator.Value + Operator.Laplacian).GetHashCode(),
            (Operator.Laplacian + Operator.Value).GetHashCode()
        );
        Assert.NotEqual(Operator.Value.GetHashCode(), Operator.Laplacian.GetHashCode());
        Assert.Equal("no operator", default(Operator).ToString());
        ComparedByContent(
            () => Operator.Partial(),
            () => 2 * Operator.Value,
            () => Operator.Laplacian,
            () => Operator.Value + Operator.Laplacian,
            () => Operator.Value + Operator.Partial(0),
            () => Operator.Value.Times([1, 2]),
            () => Operator.Value.Times([1, 3]),
            () => Operator.Value.Times(First)
        );
    }

    [Fact]
    public void Bad_operators_are_refused()
    {
        Refused(() => Operator.Partial(-1), "Axis -1");
        Refused(() => Operator.Partial(256), "Axis 256");
        Refused(() => Operator.Partial(new int[101]), "101", "100");
        Refused(() => Operator.Derivative(MultiIndex.Of(int.MaxValue)), "2147483647", "100");
        Refused(() => Operator.Derivative(default), "dimension is 0");
        Refused(() => Operator.Partial(new int[100]) * Operator.Partial(0), "101");
        Refused(() => double.NaN * (Operator.Value - Operator.Value), "NaN");
        Refused(() => 1e200 * (1e200 * Operator.Value), "Infinity");
        Refused(() => Operator.Value.Times([1, double.NaN]), "operator coefficient at index 1 is NaN");
        Refused(() => Operator.Value.Times([1, 2]).Times([1]), "already has 2", "take 1");
        Refused(() => Operator.Laplacian * (Operator.Partial(0) + Operator.Value.Times(p => p[0])), "vary");
    }

    [Fact]
    public void An_operator_that_does_not_suit_its_nodes_is_refused()
    {
        Refused(() => Zero(Operator.Partial(2), Two), "Axis 2", "dimension 2");
        Refused(() => Zero(Operator.Value.Times([1, 2, 3]), Two), "3 coefficients for 2 nodes");
        Refused(() => Zero(Operator.Value.Times(p => 1 / p[0]), Two), "operator coefficient at index 0 is Infinity");
        Refused(() => Zero(Operator.Laplacian * Operator.Laplacian, Point(new double[200])), "20,100", "20,000");
    }

    [Fact]
    public void A_stack_holds_each_derivative_in_the_order_of_the_paper()
    {
        var stack = DerivativeStack.Sample(Two, 2, (orders, p) => (100 * orders[0]) + (10 * orders[1]) + p[0]);
        Assert.Equal((2, Two), (stack.Order, stack.Nodes));
        Assert.Equal(PolynomialSpace.TotalDegree(2, 2).Enumerate(), stack.Derivatives);
        Assert.Equal([0, 1], stack.Partial());
        Assert.Equal([110, 111], stack.Partial(1, 0));
        Assert.Equal([20, 21], stack[MultiIndex.Of(0, 2)]);
        Assert.Equal([1, 101, 11, 201, 111, 21], stack.ToMatrix().Row(1));
        Assert.Equal(
            ("derivatives to order 2 at 2 nodes in 2-D", "no derivatives"),
            (stack.ToString(), default(DerivativeStack).ToString())
        );
        ComparedByContent(
            () => DerivativeStack.Sample(Two, 1, (_, _) => 1),
            () => DerivativeStack.Sample(Two, 1, (orders, _) => 1 + orders[1]),
            () => DerivativeStack.Sample(Two, 2, (_, _) => 1),
            () => DerivativeStack.Sample(Two.Subset([1, 0]), 1, (_, _) => 1)
        );
    }

    [Fact]
    public void Bad_stacks_are_refused()
    {
        Refused(() => Stack.Partial(0, 0, 0, 0, 0), "order 4", "(5, 0)");
        Refused(() => DerivativeStack.Sample(Two, -1, (_, _) => 0), "order is -1");
        Refused(() => DerivativeStack.Sample(Point(new double[10]), 10, (_, _) => 0), "184,756", "20,000");
        Refused(
            () => DerivativeStack.Sample(Two, 1, (orders, p) => orders[1] == 1 && p[0] == 1 ? double.NaN : 0),
            "derivative (0, 1) at index 1"
        );
    }
}
