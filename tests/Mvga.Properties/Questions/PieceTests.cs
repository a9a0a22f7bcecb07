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
        return pieces[0].With(Model.OfPieces(ends[1..^1], [.. pieces.Select(piece => piece.Model)]));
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
}
