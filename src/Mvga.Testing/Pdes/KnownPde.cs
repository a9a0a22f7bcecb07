namespace Mvga.Testing.Pdes;

/// <summary>A PDE with its solution in closed form or as a series.</summary>
/// <param name="Description">What it models, with its parameters.</param>
/// <param name="Pde">The statement.</param>
/// <param name="Exact">The solution, in the unit coordinates of its <see cref="Placement"/>.</param>
/// <param name="Landmarks">
/// Points in those coordinates at which the solution has a detail that samples could miss.
/// </param>
internal sealed record KnownPde(
    FormattableString Description,
    Pde Pde,
    Func<double[], double> Exact,
    params double[][] Landmarks
)
{
    /// <summary>The most digits that a scenario asks for.</summary>
    public int MostDigits { get; init; } = 8;

    /// <summary>Whether the placement applies. If not, the problem was typed in the user's own coordinates.</summary>
    public bool IsPlaced { get; init; } = true;
}
