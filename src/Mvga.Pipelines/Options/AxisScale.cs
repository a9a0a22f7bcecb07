namespace Mvga;

/// <summary>The scale on which a fit takes an input or its value.</summary>
public enum AxisScale
{
    /// <summary>The quantity as it is.</summary>
    Linear = 0,

    /// <summary>The natural logarithm of its size. The quantity must keep one sign, and never be 0.</summary>
    Logarithmic = 1,
}
