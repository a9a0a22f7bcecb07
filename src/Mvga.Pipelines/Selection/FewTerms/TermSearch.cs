using Mvga.Assessment;
using Mvga.Bases.Products;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Selection.FewTerms;

/// <summary>The few products of Legendre polynomials that the data calls for.</summary>
/// <param name="Training">The rows.</param>
/// <param name="Centres">The point about which the polynomials are even or odd.</param>
/// <param name="Selected">The terms.</param>
internal sealed record TermSearch(TrainingSet Training, double[] Centres, Selected Selected)
{
    /// <summary>With this added to every price, noise alone brings in a term in fewer than half of all fits.</summary>
    private const double BasePrice = 2;

    /// <summary>Higher Legendre polynomials are spikes at the ends, which single rows there would bring in.</summary>
    private const int HighestDegree = 60;

    private const int SimpleTerms = 400;

    /// <summary>Terms are chosen on no more nodes than this, and then fitted to all.</summary>
    private const int MostNodes = 20_000;

    /// <summary>Residuals gain nothing below these shares of what the noise of copies, and rounding, would leave.</summary>
    private const double OfCopies = 0.25;
    private const double OfRounding = 0.0625;

    /// <summary>A deviation that leaves a coefficient free.</summary>
    private const double Free = 1e30;

    /// <summary>A rival that the rows cannot see at all is held by its prior alone, which the sums must resolve.</summary>
    private const double LargestRival = 1e4;

    /// <summary>An axis is symmetric if the terms of the other parity have less than this share of its squares.</summary>
    private const double NearlySymmetric = 0.1;

    public static TermSearch FromScratch(TrainingSet training, FitOptions options)
    {
        TermSearch best = Search(
            training,
            training.Axes.Middles,
            [MultiIndex.Zero(training.Axes.Dimension)],
            SimpleTerms,
            options
        );
        while (best.Centred(options) is { } centred && centred.Selected.Cost < best.Selected.Cost - 1)
        {
            best = centred;
        }

        return best;
    }

    /// <summary>The search carried on with more rows, which can resolve smaller terms next to these.</summary>
    public TermSearch On(TrainingSet training, FitOptions options) =>
        Search(training.Sample(MostNodes), Centres, Selected.Terms, SimpleTerms / 4, options) with
        {
            Training = training,
        };

    public ProductFit ToFit(FitOptions options)
    {
        // The rivals come along with a prior, so that the band shows what the rows cannot rule out.
        MultiIndex[] terms = [.. Selected.Terms, .. Selected.Rivals];
        var regression = new Regression(Training, terms, Training.Axes.Legendre(terms, Centres), options.Workers);
        double ofRivals = Math.Min(Selected.Smallest, LargestRival);
        double[] deviations = [.. terms.Select((_, term) => term < Selected.Terms.Length ? Free : ofRivals)];
        deviations[0] = Training.SeesConstant ? Free : 0;
        double price = 4 + (2 * Selected.Price);
        return ProductFit.Of(FitMethod.FewTerms, regression, deviations, price, options.Workers);
    }

    private static TermSearch Search(
        TrainingSet training,
        double[] centres,
        MultiIndex[] start,
        int simpleTerms,
        FitOptions options
    )
    {
        int[] highest = Array.ConvertAll(training.Axes.Testable, degree => Math.Min(degree, HighestDegree));
        var stepwise = new Stepwise(
            terms => training.MatrixOf(training.Axes.Legendre(terms, centres), options.Workers),
            training.Data,
            (OfCopies * training.Rows.Length * training.Scatter.Squares / Math.Max(training.Scatter.Freedom, 1))
                + (OfRounding * training.RoundingSquares),
            options
        );
        Selected selected = stepwise.Choose(start, new SimpleTerms(simpleTerms, highest, BasePrice));
        return new TermSearch(training, centres, selected);
    }

    /// <summary>The search again about the point where the fit is even or odd, if it is so along any axis.</summary>
    /// <remarks>
    /// The middle of scattered nodes misses that of their region a little, and about the true one half of the terms
    /// vanish. Gauss–Newton steps find it, as a shift of the fit that has only the other half.
    /// </remarks>
    private TermSearch? Centred(FitOptions options)
    {
        const int Steps = 4;
        int?[] parities = [.. Enumerable.Range(0, Centres.Length).Select(ParityAlong)];
        int[] axes = [.. Enumerable.Range(0, Centres.Length).Where(axis => parities[axis] is not null)];
        if (axes.Length == 0 || Training.Kinds is not [var values] || !values.IsValues())
        {
            return null;
        }

        using Scratch.Scope scope = Scratch.Open();
        MultiIndex[] terms = Array.FindAll(Selected.Terms, term =>
            axes.All(axis => term[axis] == 0 || term[axis] % 2 == parities[axis])
        );
        double[] centres = [.. Centres];
        for (int step = 0; step < Steps; step++)
        {
            ProductFamily family = Training.Axes.Legendre(terms, centres);
            Block members = Training.MatrixOf(family, options.Workers);
            Block coefficients = HouseholderQr
                .Factor(members.Copy(), options.Workers)
                .Solve(Block.ColumnOf(Training.Data));
            Block columns = Scratch.Take(members.Rows, terms.Length + axes.Length);
            RowScaling.Apply(columns.ColumnRange(0, terms.Length), members, 1, [], Into.Replace);
            foreach ((int i, int axis) in axes.Index())
            {
                Block slopes = MemberValues
                    .At(family, Operator.Partial(axis), values.Nodes)
                    .ToMatrix([0], options.Workers);
                Block slope = slopes.Times(coefficients, options.Workers);
                RowScaling.Apply(
                    columns.ColumnRange(terms.Length + i, 1),
                    slope,
                    -values.Rows.Terms[0].Constant,
                    values.Rows.Weights,
                    Into.Replace
                );
            }

            Block solved = HouseholderQr
                .Factor(columns, options.Workers, tolerance: 1e-8)
                .Solve(Block.ColumnOf(Training.Data));
            foreach ((int i, int axis) in axes.Index())
            {
                double most = NearlySymmetric * Training.Axes.Box.Length(axis);
                centres[axis] += Math.Clamp(solved[terms.Length + i, 0], -most, most);
            }
        }

        return Search(Training, centres, terms, SimpleTerms, options);
    }

    /// <summary>0 or 1 if nearly all of the fit's variation along an axis is of that parity; otherwise null.</summary>
    private int? ParityAlong(int axis)
    {
        // Below this degree, a better centre saves no terms worth having.
        const int LeastDegree = 4;
        double Squares(int parity) =>
            Selected
                .Terms.Zip(Selected.Coefficients, (term, c) => term[axis] > 0 && term[axis] % 2 == parity ? c * c : 0)
                .Sum();

        (double even, double odd) = (Squares(0), Squares(1));
        bool isSymmetric = Math.Min(even, odd) < NearlySymmetric * Math.Max(even, odd);
        return isSymmetric && Selected.Terms.Max(term => term[axis]) >= LeastDegree ? (even > odd ? 0 : 1) : null;
    }
}
