using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Driver;

/// <summary>Takes in what a user made in place of a stage, and hands it on as that stage would have.</summary>
internal static class OwnStages
{
    public static OrthonormalBasis Orthogonalize(
        IEnumerable<Func<double[], double>> functions,
        InnerProduct rows,
        FitOptions? options
    )
    {
        double[] lengths = rows.HalfRanges();
        return Orthogonalize(
            Checked(functions).Select(function => OwnFunctions.Differenced(function, lengths)),
            rows,
            options
        );
    }

    public static OrthonormalBasis Orthogonalize(
        IEnumerable<Func<MultiIndex, double[], double>> functions,
        InnerProduct rows,
        FitOptions? options
    )
    {
        options ??= FitOptions.Default;
        options.RequireLinearScales("A basis of your own functions");
        Orthogonalization found = OwnFunctions.Orthogonalize(Checked(functions), rows, options);
        var judged = new JudgedBasis(found, BasisQuality.Of(found, new Drift(0, [])));
        return new OrthonormalBasis(recurrence: null, rows, judged, options.MaxThreads);
    }

    /// <summary>A combination of the orthonormal members, with its residuals if there is data.</summary>
    public static Approximant Combine(OrthonormalBasis basis, IEnumerable<double> coefficients, Observations? data)
    {
        double[] c = Require.FiniteCopy(coefficients, "coefficient");
        Require.That(
            c.Length == basis.Rank,
            $"There are {c.Length} coefficients for the {basis.Rank} columns of the basis."
        );
        Model model = ModelOf(basis.Judged.Basis, c);
        FitOptions options = basis.Options;
        if (data is { } given)
        {
            basis.RequireRowsOf(given);
            given.Problem.RequireNoBounds("Combine");
            Approximant fit = Conclusion.Of(model, given.Problem, options);
            return fit.With(fit.Report.Facts with { HasGivenCoefficients = true });
        }

        // The peak is measured in a pass over the rows, for which any data serves.
        var blank = Problem.Of(
            Array.ConvertAll(basis.InnerProduct.Blocks, rows => new Condition(rows, new double[rows.Count], null))
        );
        var facts = new ReportFacts
        {
            Space = model.Space,
            Rank = model.Rank,
            Residuals = [],
            DegreesOfFreedom = 0,
            ResidualStandardDeviation = double.NaN,
            RSquared = double.NaN,
            IsExtendedPrecision = model.Family.IsExtended,
            OrthogonalityLoss = basis.Judged.Quality.Loss,
            Drift = basis.Judged.Quality.Drift.Size,
            HasGivenCoefficients = true,
        };
        return new Approximant(Solution.Measured(model, blank, options.Workers).Model, facts, options.MaxThreads);
    }

    /// <summary>With A = B T, the coefficients on the members are T c, and those of silent members are zero.</summary>
    private static Model ModelOf(Basis basis, double[] c)
    {
        using Scratch.Scope scope = Scratch.Open();
        double scale = Dense.PowerOfTwoNear(c.Select(Math.Abs).DefaultIfEmpty().Max());
        var given = new Queue<double>(c);
        double[] spread = Array.ConvertAll(basis.IsSilent, isSilent => isSilent ? 0 : given.Dequeue() / scale);
        var onMembers = Block.Zeros(spread.Length, 1, basis.Family.IsExtended);
        RowScaling.Apply(onMembers, InverseCholesky.Expand(basis.Factor, Block.ColumnOf(spread)), 1, [], Into.Replace);
        var covariance = new LeastSquaresCovariance(basis.Factor, Block.Zeros(spread.Length, 0));
        return new Model(basis.Space, basis.Family, onMembers, scale, Peak: 0, covariance, basis.Support);
    }

    private static T[] Checked<T>(IEnumerable<T> functions)
    {
        ArgumentNullException.ThrowIfNull(functions);
        T[] copy = [.. functions];
        int missing = Array.FindIndex(copy, function => function is null);
        Require.That(missing < 0, $"Function {missing} is null.");
        return copy;
    }
}
