namespace Mvga;

/// <summary>
/// How much of a box a shape is known to cover. Unions take the greater value, and intersections the less.
/// </summary>
internal enum BoxCover
{
    None = -1,
    Unknown = 0,
    Whole = 1,
}
