using ScottPlot;

namespace Mvga.Plots;

/// <summary>Colours and markers, and how many marks a picture can hold.</summary>
internal static class Ink
{
    /// <summary>More marks than this run together in a picture of the usual size.</summary>
    public const int MostMarks = 5000;

    /// <summary>Okabe and Ito's colours, which readers with any common colour blindness can tell apart.</summary>
    private static readonly Color[] Palette = Array.ConvertAll(
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"],
        Color.FromHex
    );

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle,
        MarkerShape.OpenSquare,
        MarkerShape.Eks,
        MarkerShape.OpenDiamond,
        MarkerShape.OpenTriangleUp,
    ];

    public static Color Blue => Palette[0];

    public static Color Orange => Palette[1];

    public static Color ColorOf(int series) => Palette[series % Palette.Length];

    public static MarkerShape ShapeOf(int series) => Shapes[series % Shapes.Length];

    /// <summary>Marks shrink as they grow in number, so that what lies under them still shows.</summary>
    public static float SizeOfMarks(int count) =>
        count switch
        {
            <= 300 => 6,
            <= 1500 => 4,
            _ => 3,
        };

    /// <summary>
    /// The positions of at most so many items, picked at random: a stride would draw stripes on a grid.
    /// </summary>
    public static int[] Few(int count, int most = MostMarks)
    {
        int[] positions = [.. Enumerable.Range(0, count)];
        if (count <= most)
        {
            return positions;
        }

        new Random(0).Shuffle(positions);
        return positions[..most];
    }
}
