using Mvga.Stages.Solve;

namespace Mvga.Properties.Questions;

public class PieceTests
{
    /// <summary>|x − 0.3| on [−1, 1].</summary>
    private static readonly Approximant Kink = Pieces(p => Math.Abs(p[0] - 0.3), 1, -1, 0.3, 1);

    /// <summary>A fit of some degree between each two ends.</summary>
    internal static Approximant Pieces(Func<double[], double> function, int degree, params double[] ends)
    {
        Approximant Piece(double low, double high) =>
            Fits.Of(p => function([Math.Min(p[0], Math.BitDecrement(high))]), Domain.Interval(low, high), degree);
        Approximant[] pieces = [.. ends.Zip(ends.Skip(1), Piece)];
        var model = Model.OfPieces(ends[1..^1], [.. pieces.Select(piece => piece.Model)]);
        return pieces[0].With(model).With(pieces[0].Report.Facts with { Rank = model.Rank, Pending = null });
    }

    [Fact]
    public void Each_point_gets_the_values_of_its_piece_also_after_saving()
    {
        Nodes points = NodeSets.Random(Cube(1), 200).Concat(Line(0.3, -2, 2));
        foreach (Approximant fit in new[] { Kink, Fits.Reloaded(Kink) })
        {
            AtMost(1e-14, ErrorOf(fit, p => Math.Abs(p[0] - 0.3), points));
            Near(points.Sample(p => p[0] < 0.3 ? -1 : 1), fit.Evaluate(Operator.Partial(0), points), 1e-14);
            Assert.Equal(fit.Evaluate(points), points.Sample(fit.EvaluateAt));
            Assert.Equal([true, true, true, false], fit.IsSupported(Line(-0.9, 0.3, 0.9, 2)));
            Near(points.Sample(p => Math.Abs(p[0] - 0.3)), fit.Predict(points).Upper, 1e-13);
        }
    }

    [Fact]
    public void A_kink_answers_every_question()
    {
        Near(1.09, Kink.Integrate(Cube(1)), 1e-15);
        Near(-0.6, Kink.Integrate(Operator.Partial(0), Cube(1)), 1e-15);
        Near([0.3], Kink.Minimum(Cube(1)).Point, 1e-15);
        Near([0.3], Kink.Roots(-1, 1), 1e-15);
        Near([0.1, 0.5], Kink.Roots(-1, 1, level: 0.2), 1e-15);
        Near(((1.0 / 3) + 0.09) - (0.545 * 0.545), Kink.Sensitivity(Cube(1)).Variance, 1e-14);
        Near(0, Kink.Compile(Domain.Interval(0, 0.3), 1e-12).EvaluateAt(0.3), 1e-12);
        Refused(() => Kink.ToMonomials(), "pieces");
    }

    [Fact]
    public void Hundreds_of_pieces_resolve_a_thin_layer()
    {
        double[] ends = [0, .. Enumerable.Range(0, 300).Select(i => Math.Pow(1e-6, 1 - (i / 299.0)))];
        Approximant u = Fits.Reloaded(Pieces(p => 1 - Math.Exp(-p[0] / 1e-5) - p[0], 12, ends));
        Domain unit = Domain.Interval(0, 1);
        Near(0.5 - 1e-5, u.Integrate(unit), 1e-14);
        Near(1e-5 * Math.Log(1e5), u.Maximum(unit).Point[0], 1e-12);
        Near([0, 1], u.Roots(0, 1), 1e-14);
        Nodes points = Line(ends).Concat(NodeSets.Random(Domain.Interval(0, 1e-4), 500));
        Near(u.Evaluate(points), u.Compile(unit, 1e-12).Evaluate(points), 1e-12);
    }

    [Fact]
    public void A_step_is_a_crossing_unless_it_is_within_the_error_of_the_fit()
    {
        Approximant stepped = Pieces(p => p[0] < 0 ? p[0] + 1e-9 : p[0] - 1e-9, 1, -1, 0, 1);
        Approximant Erring(double error) => stepped.With(stepped.Report.Facts with { ErrorEstimate = error });
        Near([-1e-9, 0, 1e-9], Erring(1e-12).Roots(-1, 1), 1e-15);
        Near([0], Erring(2e-9).Roots(-1, 1), 2e-9);
    }
}
