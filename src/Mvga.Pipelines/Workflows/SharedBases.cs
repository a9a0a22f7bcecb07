using Mvga.Diagnostics;

namespace Mvga.Workflows;

/// <summary>Fits several outputs. Problems that differ only in their data share one basis.</summary>
internal static class SharedBases
{
    public static Approximant[] FitEach(
        IEnumerable<Problem> problems,
        Func<Problem, PolynomialSpace> spaceOf,
        FitOptions? options
    )
    {
        ArgumentNullException.ThrowIfNull(problems);
        options ??= FitOptions.Default;
        Problem[] all = [.. problems];
        var fits = new Approximant[all.Length];
        foreach (
            IGrouping<InnerProduct, int> alike in Enumerable.Range(0, all.Length).GroupBy(i => all[i].InnerProduct)
        )
        {
            JudgedBasis basis = Fitting.BasisFor(spaceOf(all[alike.First()]), alike.Key, options);
            foreach (int index in alike)
            {
                fits[index] = Solving.Solve(basis, all[index], options);
            }

            basis.Values.Release();
        }

        return fits;
    }
}
