namespace Mvga;

/// <summary>The measure of the weighted residuals that a fit makes least.</summary>
public enum Loss
{
    /// <summary>The sum of their squares: least squares. Only this one gives standard errors.</summary>
    Squares = 0,

    /// <summary>Squares up to 1.345 scales and absolute values beyond, so that an outlier's pull is limited.</summary>
    /// <remarks>The scale is the median absolute residual over 0.6745, and is found together with the fit.</remarks>
    Huber = 1,

    /// <summary>Tukey's bisquare, which gives no weight at all to a row beyond 4.685 such scales.</summary>
    /// <remarks>It is not convex. The minimum returned is the one that is reached from a Huber fit.</remarks>
    Bisquare = 2,

    /// <summary>The sum of their absolute values, which at degree 0 gives the median.</summary>
    Absolute = 3,

    /// <summary>The largest of their absolute values: the minimax fit.</summary>
    Largest = 4,
}
