namespace Mvga.Properties.Values;

public class OperatorTermTests
{
    [Fact]
    public void An_operator_is_written_out_as_plain_derivatives_with_a_coefficient_for_each_node()
    {
        Operator op = (Operator.Laplacian / 4) + Operator.Partial(0, 0).Times(p => p[1]) - Operator.Value;
        Assert.Equal(
            ["(0, 0): -1, -1", "(2, 0): 2.25, 3.25", "(0, 2): 0.25, 0.25"],
            op.TermsAt(Nodes.FromColumns([0, 1], [2, 3]))
                .Select(term =>
                    $"{term.Derivative}: {string.Join(", ", term.Coefficients.Select(c => FormattableString.Invariant($"{c}")))}"
                )
        );
        Refused(() => op / 0, "divided by 0");
    }
}
