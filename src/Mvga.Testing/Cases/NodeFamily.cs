namespace Mvga.Testing;

/// <summary>
/// How the nodes of a case are laid out, from the mildest to the hardest. Those up to <see cref="Simplex"/> are well
/// conditioned at low degree.
/// </summary>
public enum NodeFamily
{
    /// <summary>A Chebyshev grid on [−1, 1] along each axis.</summary>
    Chebyshev,

    /// <summary>Uniformly random in that cube.</summary>
    Random,

    /// <summary>Uniformly random in the unit ball.</summary>
    Ball,

    /// <summary>
    /// Random in a triangle or its like in other dimensions, where the paper's recurrence drifts most.
    /// </summary>
    Simplex,

    /// <summary>An evenly spaced grid with just enough points.</summary>
    EvenGrid,

    /// <summary>Random in a thin box that lies askew.</summary>
    ThinBox,

    /// <summary>Far from the origin, with a scale that differs by many powers of ten between the axes.</summary>
    BadlyScaled,

    /// <summary>A few tight clusters.</summary>
    Clusters,

    /// <summary>Random in the cube, and one far away.</summary>
    Outlier,

    /// <summary>On the unit sphere, where some polynomials vanish.</summary>
    Sphere,

    /// <summary>On the unit sphere, rounded to seven digits.</summary>
    RoundedSphere,

    /// <summary>Too few distinct nodes, each many times.</summary>
    Repeated,

    /// <summary>Random in an L, or in a cube without one corner. It has full rank, like those up to the simplex.</summary>
    Notched,

    /// <summary>Random in a ring, or in a ball without its inner half. It has full rank too.</summary>
    Shell,
}
