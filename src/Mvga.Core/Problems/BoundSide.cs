namespace Mvga;

/// <summary>Whether a condition's data is a bound, and from which side. The number is the sign of fit − data.</summary>
internal enum BoundSide
{
    Upper = -1,
    None = 0,
    Lower = 1,
}
