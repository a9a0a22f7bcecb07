namespace Mvga;

/// <summary>How a fit keeps from following the noise, or from swinging between its nodes.</summary>
public enum FitMethod
{
    /// <summary>By the size of its space alone: least squares with every term.</summary>
    Plain = 0,

    /// <summary>By a penalty that grows with the degree of a term. There may be more terms than rows.</summary>
    Penalized = 1,

    /// <summary>By using only the few terms that the data calls for.</summary>
    FewTerms = 2,
}
