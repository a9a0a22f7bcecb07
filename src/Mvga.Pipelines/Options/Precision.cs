namespace Mvga;

/// <summary>The arithmetic in which the orthogonalize stage carries out its recurrence.</summary>
/// <remarks>Inputs and results are always doubles.</remarks>
public enum Precision
{
    /// <summary>
    /// Extended where double precision is measured to fall short, and for small problems in one variable, where it
    /// costs little.
    /// </summary>
    Automatic,

    /// <summary>Always double precision; drift is then only reported.</summary>
    Standard,

    /// <summary>Always pairs of doubles, with about 32 digits, which is several times slower.</summary>
    Extended,
}
