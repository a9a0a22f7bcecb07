using Mvga.Bases;
using Mvga.Numerics;

namespace Mvga.Stages.Solve;

/// <summary>A fitted function, scale × members × coefficients, with all that evaluating and saving it need.</summary>
/// <param name="Space">The polynomials among which the fit chose.</param>
/// <param name="Family">The members.</param>
/// <param name="Coefficients">One for each member, in the precision of the family.</param>
/// <param name="Scale">A power of two.</param>
/// <param name="Peak">The largest absolute value at any node.</param>
/// <param name="Covariance">How errors in the data reach the coefficients.</param>
/// <param name="Support">Where the nodes were.</param>
internal sealed record Model(
    PolynomialSpace Space,
    Family Family,
    Block Coefficients,
    double Scale,
    double Peak,
    Covariance Covariance,
    Support Support
)
{
    /// <summary>The number of members that the rows see.</summary>
    public int Rank => Covariance.IsSilent.AsSpan().Count(false);

    /// <summary>Models of one variable side by side on a line. Its space is that of the highest degree.</summary>
    /// <param name="breaks">Where one piece ends and the next starts, in ascending order.</param>
    /// <param name="pieces">One more than the breaks. A single piece is returned as it is.</param>
    public static Model OfPieces(double[] breaks, Model[] pieces)
    {
        var family = new PiecewiseFamily(breaks, Array.ConvertAll(pieces, piece => piece.Family));
        Require.That(
            family.Size <= Limits.BasisSize,
            $"The {pieces.Length} pieces have {family.Size:N0} terms together; the limit is {Limits.BasisSize:N0}."
        );
        if (pieces is [Model only])
        {
            return only;
        }

        double scale = pieces.Max(piece => piece.Scale);
        IEnumerable<double> Rescaled(Model piece) =>
            piece.Coefficients.Column(0).ToArray().Select(coefficient => coefficient * (piece.Scale / scale));
        Box box = pieces.Select(piece => piece.Support.Box).Aggregate((all, next) => all.Union(next));
        return new Model(
            PolynomialSpace.TotalDegree(1, pieces.Max(piece => piece.Space.Degree)),
            family,
            Block.ColumnOf([.. pieces.SelectMany(Rescaled)]),
            scale,
            pieces.Max(piece => piece.Peak),
            new PiecewiseCovariance(Array.ConvertAll(pieces, piece => piece.Covariance)),
            new Support(box, pieces.Max(piece => piece.Support.LargestDeviation))
        );
    }
}
