namespace Mvga.Questions.Integrals;

/// <summary>
/// Integrates over pieces by two Gauss rules, whose difference estimates the error, and halves the worst piece until
/// the tolerance is met. For a polynomial the first rule is already exact.
/// </summary>
internal static class AdaptiveGauss
{
    /// <summary>
    /// At a singular corner the finer rule may still err by this many times its difference from the other.
    /// </summary>
    private const double Safety = 3;

    /// <summary>
    /// The points that halving may add: so many, and so many times those at the start. A jump would use up any number.
    /// </summary>
    private const double MostPoints = 400_000;
    private const double MostGrowth = 4;

    /// <summary>For each axis. The nodes of a narrower piece would be rounded into each other.</summary>
    private const int MostHalvings = 40;

    public static Estimate Over(IEnumerable<Piece> pieces, Integrand integrand, double tolerance)
    {
        List<Estimate> finished = [];
        PriorityQueue<(Piece Piece, Estimate Estimate), double> open = new();
        Estimate total = default;
        double pointsLeft = MostPoints;
        foreach (Piece piece in pieces)
        {
            Estimate estimate = On(piece, integrand);
            open.Enqueue((piece, estimate), -estimate.Error);
            total += estimate;
            pointsLeft += MostGrowth * PointsOf(piece);
        }

        double allowance = total.Allowance(tolerance);
        double openError = total.Error;
        while (openError > allowance && pointsLeft > 0 && open.TryDequeue(out var worst, out _))
        {
            int? axis = AxisToHalve(worst.Piece, worst.Estimate, integrand);
            Piece[] parts = axis is null ? [] : worst.Piece.Halves(axis.Value);
            Estimate[] estimates = Array.ConvertAll(parts, part => On(part, integrand));
            pointsLeft -= parts.Sum(PointsOf);
            openError -= worst.Estimate.Error;

            // A node that was rounded onto a singular corner has no value, and ends the halving there.
            if (parts.Length == 0 || !Array.TrueForAll(estimates, estimate => estimate.IsFinite))
            {
                finished.Add(worst.Estimate);
                continue;
            }

            open.EnqueueRange(parts.Zip(estimates).Select(part => (part, -part.Second.Error)));
            openError += estimates.Sum(estimate => estimate.Error);
        }

        return Estimate.Sum([.. finished, .. open.UnorderedItems.Select(item => item.Element.Estimate)]);
    }

    private static double PointsOf(Piece piece) => PointsOf(piece.Orders) + PointsOf(Finer(piece.Orders));

    private static double PointsOf(int[] orders) => orders.Aggregate(1.0, (product, order) => product * order);

    /// <summary>
    /// The axis along which the coarse rule misses most, or null if the piece is as small as it can be.
    /// </summary>
    private static int? AxisToHalve(Piece piece, Estimate fine, Integrand integrand)
    {
        double Miss(int axis)
        {
            int[] orders = Finer(piece.Orders);
            orders[axis] = piece.Orders[axis];
            return Math.Abs(integrand.Apply(piece.Rule(orders)).Value - fine.Value);
        }

        int dimension = piece.Cell.Dimension;
        if (piece.Depth >= MostHalvings * dimension)
        {
            return null;
        }

        int worst = dimension == 1 ? 0 : Enumerable.Range(0, dimension).MaxBy(Miss);
        return piece.Cell.CanHalve(worst) ? worst : null;
    }

    /// <summary>
    /// A third more points, and an odd number more, so that one of the two rules has a node in the middle.
    /// </summary>
    private static int[] Finer(int[] orders) => Array.ConvertAll(orders, order => order + (2 * (order / 6)) + 1);

    private static Estimate On(Piece piece, Integrand integrand)
    {
        Estimate coarse = integrand.Apply(piece.Rule(piece.Orders));
        Estimate fine = integrand.Apply(piece.Rule(Finer(piece.Orders)));
        return fine with { Error = Safety * Math.Abs(fine.Value - coarse.Value) };
    }
}
