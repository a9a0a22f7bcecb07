namespace Mvga.Driver;

/// <summary>Solves for one set of data on a basis that has been judged already.</summary>
internal static class Solving
{
    /// <summary>The solve stage as users chain it: that basis's answer, or an error. No other basis is tried.</summary>
    public static Approximant Solve(OrthonormalBasis basis, Observations data, FitOptions? options)
    {
        basis.RequireRowsOf(data);
        options ??= basis.Options;
        options.RequireLinearScales("A solve on a given basis");
        return Trial.Of(basis.Judged, data.Problem, options).Conclude(options);
    }
}
