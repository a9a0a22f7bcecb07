using Mvga.Bases.Products;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Selection.Penalized;
using Mvga.Stages.Solve;

namespace Mvga.Selection;

/// <summary>Products of polynomials on a training set, to be fitted with a normal prior on each coefficient.</summary>
/// <remarks>A prior is given as deviations in units of the noise. Vast ones make the fit least squares.</remarks>
internal sealed class Regression(TrainingSet training, MultiIndex[] terms, ProductFamily family, Workers workers)
{
    /// <summary>With more rows, only their sums are kept, which cannot resolve a noise below about 1e-6 of the data.</summary>
    public const int MostRowsKept = 800;

    /// <summary>A matrix of this condition number can be formed and factored, and leave five digits.</summary>
    private const double Formable = 1e11;

    private Block? _transposed;
    private (Block Gram, double[] Moments)? _sums;

    public TrainingSet Training => training;

    public MultiIndex[] Terms => terms;

    public ProductFamily Family => family;

    /// <summary>The length of each term's column.</summary>
    private double[] Lengths => field ??= [.. Transposed.RowSquares().Column(0).ToArray().Select(Math.Sqrt)];

    private Block Transposed => _transposed ??= training.MatrixOf(family, workers).Transposed().Keep();

    public Posterior PosteriorUnder(double[] deviations)
    {
        int rows = training.Rows.Length;
        if (rows > MostRowsKept)
        {
            return ByTerms(deviations);
        }

        // By terms, 1 − leverage comes from a subtraction, so a fit that could interpolate must keep more digits.
        double conditioning = deviations.Zip(Lengths, (deviation, length) => Math.Pow(deviation * length, 2)).Sum();
        return 2 * rows > terms.Length && conditioning < (rows > terms.Length ? 100 * Formable : Formable / 100)
            ? ByTerms(deviations)
            : Posterior.ByRows(Transposed, training.Data, deviations, keepsAllDigits: conditioning > Formable, workers);
    }

    public Posterior ByTerms(double[] deviations)
    {
        (Block gram, double[] moments) = _sums ??= Sums();
        return Posterior.ByTerms(gram, moments, Vectors.Dot(training.Data, training.Data), deviations, workers);
    }

    /// <summary>The coefficients and their covariance on the heap, and the errors at rows left out.</summary>
    public (Block Coefficients, Covariance Covariance, LeftOut LeftOut) Solve(Posterior posterior, double[] deviations)
    {
        Block coefficients = Scaled(posterior.Mean, deviations);
        if (posterior.Explained is { } explained)
        {
            var stacked = Block.Zeros(explained.Rows + explained.Columns, explained.Columns);
            RowScaling.Apply(stacked.RowRange(0, explained.Rows), explained, 1, [], Into.Replace);
            RowScaling.Apply(
                stacked.RowRange(explained.Rows, explained.Columns),
                posterior.Factor,
                1,
                [],
                Into.Replace
            );
            double[] misses = [.. InverseCholesky.Expand(posterior.Factor, posterior.Innovations).Column(0)];
            var complement = LeftOut.OfComplement(training, misses, posterior.Factor);
            return (coefficients, new PosteriorCovariance(deviations, stacked), complement);
        }

        // The sums lose digits, which two steps of refinement against the true residuals win back.
        Block factor = Scaled(posterior.Factor, deviations);
        for (int step = 0; step < 2; step++)
        {
            double[] gradient = Residuals
                .Of(training.ValuesOf(family), new RightHandSide(training.Kinds, 1), coefficients, workers)
                .Gradient;
            for (int term = 0; term < gradient.Length; term++)
            {
                gradient[term] -=
                    deviations[term] > 0 ? coefficients[term, 0] / deviations[term] / deviations[term] : 0;
            }

            RowScaling.Apply(coefficients, InverseCholesky.Solve(factor, Block.ColumnOf(gradient)), 1, [], Into.Add);
        }

        Block members = training.Scored.MatrixOf(family, workers);
        double[] residuals = [.. training.Scored.Data];
        Dense.Multiply(Block.ColumnOf(residuals), members, coefficients, Into.Subtract, workers);
        var leftOut = LeftOut.OfHat(training.Scored, residuals, members.TimesUpper(factor, workers));
        return (coefficients, new LeastSquaresCovariance(factor, Block.Zeros(terms.Length, 0)), leftOut);
    }

    /// <summary>A triangular root of the covariance, on the heap, to all digits: D R⁻¹, where [B D; I] = Q R.</summary>
    public Block TriangularRoot(double[] deviations)
    {
        using Scratch.Scope scope = Scratch.Open();
        int rows = training.Rows.Length;
        Block stacked = Scratch.Take(rows + terms.Length, terms.Length);
        Transposition.Apply(stacked.RowRange(0, rows), Scaled(Transposed, deviations));
        RowScaling.Apply(stacked.RowRange(rows, terms.Length), Dense.Identity(terms.Length), 1, [], Into.Replace);
        return Scaled(Triangular.Inverse(HouseholderQr.Factor(stacked, workers).R, workers), deviations);
    }

    private static Block Scaled(Block rows, double[] factors)
    {
        var scaled = Block.Zeros(rows.Rows, rows.Columns);
        RowScaling.Apply(scaled, rows, 1, factors, Into.Replace);
        return scaled;
    }

    private (Block, double[]) Sums()
    {
        GramSums sums = training.ValuesOf(family).Gram(workers, data: new RightHandSide(training.Kinds, 1));
        return (sums.Gram.Keep(), sums.Moments!);
    }
}
