namespace Mvga.Compiling;

/// <summary>A cut through a cell, in the tree of a <see cref="Patchwork"/>.</summary>
/// <param name="Axis">The axis that is cut.</param>
/// <param name="At">The coordinate of the cut.</param>
/// <param name="Below">The link to the part below the cut.</param>
/// <param name="Above">The link to the rest.</param>
/// <remarks>A link is the index of a fork, or else the bitwise complement of the index of a patch.</remarks>
internal readonly record struct Fork(int Axis, double At, int Below, int Above);
