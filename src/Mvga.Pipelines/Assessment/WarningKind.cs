namespace Mvga;

/// <summary>Why a result is doubtful. Later versions may add kinds.</summary>
public enum WarningKind
{
    /// <summary>
    /// The nodes are too few, or lie on a curve or surface, so that some polynomials vanish at all of them.
    /// </summary>
    RankDeficient = 0,

    /// <summary>
    /// Some polynomials satisfy every condition with zero data, as a constant does when only derivatives are given.
    /// </summary>
    Undetermined = 1,

    /// <summary>
    /// The rank is full only by a narrow margin, so the fit rests on the last digits of the nodes or of some rows.
    /// </summary>
    NearlyDeficient = 2,

    /// <summary>Rounding errors in the recurrence limit the accuracy.</summary>
    Drift = 3,

    /// <summary>The estimated error is a large share of the range of the data. The warning says where.</summary>
    Oscillation = 4,

    /// <summary>
    /// The conditions hold the solution only loosely in part of the region, as when a boundary condition is missing.
    /// </summary>
    WeaklyDetermined = 5,

    /// <summary>A part of a PDE's boundary has no condition.</summary>
    MissingBoundaryCondition = 6,

    /// <summary>
    /// The polynomial does not meet the tolerance asked for, or a PDE's residuals at fresh nodes are large.
    /// </summary>
    NotConverged = 7,

    /// <summary>
    /// In a streamed fit, the sample that built the basis suits the other rows poorly, and could not be repaired.
    /// </summary>
    PoorSample = 8,

    /// <summary>A few rows lie so far from the rest that they dominate the fit.</summary>
    Outliers = 9,

    /// <summary>A PDE is near an eigenvalue of its operator, where small residuals mean large errors.</summary>
    NearResonance = 10,

    /// <summary>A coefficient of a PDE jumps, so the equation as written may not be the one that was meant.</summary>
    RoughCoefficient = 11,

    /// <summary>A question concerns a region that the data does not support.</summary>
    Unsupported = 12,
}
