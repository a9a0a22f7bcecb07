using System.Numerics;
using Mvga.Bases;
using Mvga.Bases.Singular;

namespace Mvga.Expansions;

/// <summary>Where a model's corner terms sit. A change of condition puts one where the shape has no corner.</summary>
internal static class SingularCorners
{
    public static IEnumerable<Complex> Of(Family family) =>
        family switch
        {
            CornerFamily corner => [corner.Plane.Origin],
            JoinedFamily joined => joined.Parts.SelectMany(Of).Distinct(),
            MixedFamily mixed => Of(mixed.Source),
            _ => [],
        };
}
