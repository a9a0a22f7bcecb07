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
        if (data is { } given)
        {
            basis.RequireRowsOf(given);
            given.Problem.RequireNoBounds("Combine");
        }

        // The peak is measured in a pass over the rows, for which any data serves.
        static Condition Blank(RowBlock rows) => new(rows, new double[rows.Count], name: null);
        Problem problem = data?.Problem ?? Problem.Of(Array.ConvertAll(basis.InnerProduct.Blocks, Blank));
        var solution = Solution.Measured(ModelOf(basis.Judged.Basis, c), problem, basis.Options.Workers);

        // How much the fit follows its data is not known, and with it neither its noise nor its error.
        ReportFacts measured = Reporting.Of(solution);
        ReportFacts facts = measured with
        {
            Residuals = data is null ? [] : measured.Residuals,
            RSquared = data is null ? double.NaN : measured.RSquared,
            DegreesOfFreedom = 0,
            ResidualStandardDeviation = double.NaN,
            OrthogonalityLoss = basis.Judged.Quality.Loss,
            Drift = basis.Judged.Quality.Drift.Size,
            HasGivenCoefficients = true,
        };
        return new Approximant(solution.Model, facts, basis.Options.MaxThreads);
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
