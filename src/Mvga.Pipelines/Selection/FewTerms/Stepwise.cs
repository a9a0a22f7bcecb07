using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Selection.FewTerms;

/// <summary>Some terms that explain the data, with their least-squares coefficients.</summary>
/// <param name="Terms">The constant comes first.</param>
/// <param name="Coefficients">One for each.</param>
/// <param name="Price">What choosing them would have gained from pure noise. See <see cref="Score.Of"/>.</param>
internal sealed record Selected(MultiIndex[] Terms, double[] Coefficients, double Price)
{
    /// <summary>Minus the log likelihood, plus the prices of the terms.</summary>
    public double Cost { get; init; }

    /// <summary>Terms next above these that the rows can hardly tell from them, as in a gap or on a small design.</summary>
    public MultiIndex[] Rivals { get; init; } = [];

    /// <summary>The smallest coefficient but the constant's, in units of the noise. A rival may be as large.</summary>
    public double Smallest { get; init; }
}

/// <summary>Stepwise regression: it adds the terms that are worth their price, and drops those that no longer are.</summary>
/// <param name="matrixOf">Gives the columns of some terms.</param>
/// <param name="data">What they should fit.</param>
/// <param name="unexplainable">Squares that no term can remove, as of rounding or of the scatter of copies.</param>
/// <param name="options">For progress and cancellation.</param>
internal sealed class Stepwise(
    Func<MultiIndex[], Block> matrixOf,
    double[] data,
    double unexplainable,
    FitOptions options
)
{
    /// <summary>Beyond this many, terms are not few. The rest of the rows must tell good terms from lucky ones.</summary>
    private const int MostTerms = 250;
    private const double MostTermsForEachRow = 0.6;

    /// <summary>Many terms of like size gain little one by one, so the search goes on this far beyond its best.</summary>
    private const int Patience = 12;

    private const int MostRounds = 12;

    /// <summary>Chooses from a pool, and again from the pool around that choice, until nothing changes.</summary>
    public Selected Choose(MultiIndex[] start, SimpleTerms simple)
    {
        var selected = new Selected(start, [], 0);
        for (int round = 0; round < MostRounds; round++)
        {
            using Scratch.Scope scope = Scratch.Open();
            options.Report("few terms", round, MostRounds);
            var pool = new TermPool(selected.Terms, simple);
            Block matrix = matrixOf(pool.Terms);
            MultiIndex[] before = selected.Terms;
            selected = Pruned(pool, matrix, Extended(pool, matrix, before.Length));
            if (selected.Terms.ToHashSet().SetEquals(before))
            {
                break;
            }
        }

        return selected;
    }

    private static Block Columns(Block matrix, List<int> columns)
    {
        Block picked = Scratch.Take(matrix.Rows, columns.Count);
        for (int i = 0; i < columns.Count; i++)
        {
            matrix.Column(columns[i]).CopyTo(picked.Column(i));
        }

        return picked;
    }

    /// <summary>Adds the most profitable column again and again, and stops where the total profit was greatest.</summary>
    private List<int> Extended(TermPool pool, Block matrix, int start)
    {
        using Scratch.Scope scope = Scratch.Open();
        int capacity = Math.Max(start, (int)Math.Min(MostTermsForEachRow * data.Length, MostTerms));
        List<int> path = [.. Enumerable.Range(0, start)];
        var projection = new GrowingProjection(matrix, data, Columns(matrix, path), capacity);
        bool[] isBarred = new bool[matrix.Columns];
        (double Profit, int Count) best = (0, start);
        double total = 0;
        while (path.Count < Math.Min(capacity, best.Count + Patience))
        {
            double[] profits = pool.Prices(path);
            double squares = projection.Squares;
            for (int column = 0; column < profits.Length; column++)
            {
                bool isOpen = !isBarred[column] && projection.IsIndependent(column);
                double left = Math.Max(0, squares - projection.Reduction(column));
                profits[column] = isOpen
                    ? Gain(squares, left, path.Count + 1) - profits[column]
                    : double.NegativeInfinity;
            }

            double profit = profits.Max();
            if (!double.IsFinite(profit))
            {
                break;
            }

            // Of terms that the rows cannot tell apart, none has a better claim than the others.
            int[] leaders = [.. Enumerable.Range(0, profits.Length).Where(column => profits[column] > profit - 1e-6)];
            int[] aliases = [.. leaders.Skip(1).Where(column => projection.AreAliases(leaders[0], column))];
            if (aliases.Length > 0)
            {
                Array.ForEach([leaders[0], .. aliases], column => isBarred[column] = true);
                continue;
            }

            projection.Add(leaders[0]);
            path.Add(leaders[0]);
            total += profit;
            best = total > best.Profit ? (total, path.Count) : best;
        }

        return path[..best.Count];
    }

    /// <summary>Drops the least profitable column until every one but the constant is worth its price.</summary>
    private Selected Pruned(TermPool pool, Block matrix, List<int> chosen)
    {
        var qr = HouseholderQr.Factor(Columns(matrix, chosen), Workers.Serial);
        Block coefficients = qr.Solve(Block.ColumnOf(data));
        Block residuals = Block.ColumnOf(data).Copy();
        Product.Apply(residuals, Columns(matrix, chosen), coefficients, Into.Subtract);
        double squares = Math.Pow(residuals.Norm(), 2);
        Block root = Triangular.Inverse(qr.R, Workers.Serial);
        Block covariance = root.Times(root.Transposed(), Workers.Serial);

        List<int> kept = [.. Enumerable.Range(1, chosen.Count - 1)];
        double Increase(int i) => covariance[i, i] > 0 ? Math.Pow(coefficients[i, 0], 2) / covariance[i, i] : 0;
        double GainOf(int i) => Gain(squares + Increase(i), squares, kept.Count + 1);
        while (true)
        {
            double[] prices = pool.Prices([0, .. kept.Select(i => chosen[i])]);
            int worst = kept.Count > 0 ? kept.MinBy(i => GainOf(i) - prices[chosen[i]]) : 0;
            if (worst == 0 || GainOf(worst) >= prices[chosen[worst]])
            {
                // A term that gains far more than its price would have been chosen from any such data, and flatters nothing.
                double price = kept.Sum(i => Math.Pow(prices[chosen[i]], 2) / GainOf(i));
                double noise = Math.Sqrt((squares + unexplainable) / (data.Length - kept.Count - 1));
                double smallest = kept.Select(i => Math.Abs(coefficients[i, 0]) / noise).DefaultIfEmpty().Min();
                kept.Insert(0, 0);
                List<int> columns = kept.ConvertAll(i => chosen[i]);
                return new Selected(
                    [.. columns.Select(column => pool.Terms[column])],
                    [.. kept.Select(i => coefficients[i, 0])],
                    price
                )
                {
                    Rivals = RivalsOf(pool, matrix, columns),
                    Smallest = smallest,
                    Cost =
                        (0.5 * data.Length * Math.Log(squares + unexplainable)) + columns.Sum(column => prices[column]),
                };
            }

            squares += Increase(worst);
            kept.Remove(worst);
            ForceToZero(worst, coefficients, covariance);
        }
    }

    /// <summary>The neighbours of the chosen terms that the rows can least tell from them.</summary>
    private MultiIndex[] RivalsOf(TermPool pool, Block matrix, List<int> chosen)
    {
        var projection = new GrowingProjection(matrix, data, Columns(matrix, chosen), chosen.Count);
        IEnumerable<int> children = pool.ChildrenOf(chosen).Except(chosen);
        IEnumerable<int> hidden = children.OrderBy(projection.ShareOutside);

        // Most of the rows that are left must stay to tell the noise.
        return
        [
            .. hidden.Take(Math.Min(chosen.Count, (data.Length - chosen.Count) / 4)).Select(child => pool.Terms[child]),
        ];
    }

    /// <summary>Updates a least-squares solution and its covariance for one coefficient being set to zero.</summary>
    private static void ForceToZero(int place, Block coefficients, Block covariance)
    {
        if (covariance[place, place] > 0)
        {
            using Scratch.Scope scope = Scratch.Open();
            Block column = covariance.ColumnRange(place, 1).Copy();
            Block regression = column.Copy().Scale(1 / column[place, 0]);
            RowScaling.Apply(coefficients, regression, coefficients[place, 0], [], Into.Subtract);
            Product.Apply(covariance, regression, column.AsRow(), Into.Subtract);
        }
    }

    /// <summary>The gain in log likelihood when the squared residuals fall, with so many terms in the larger fit.</summary>
    private double Gain(double before, double after, int terms) =>
        0.5 * (data.Length - terms) * Math.Log((before + unexplainable) / (after + unexplainable));
}
