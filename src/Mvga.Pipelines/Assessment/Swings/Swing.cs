using Mvga.Bases;
using static System.FormattableString;

namespace Mvga.Assessment.Swings;

/// <summary>How a fit goes wrong at its worst place.</summary>
internal enum SwingKind
{
    /// <summary>It leaves its data between the nodes.</summary>
    BetweenNodes,

    /// <summary>It is far from the data at a node, where other rows outweigh that node's.</summary>
    AtNode,

    /// <summary>It cuts across a gap, into which the data rises or falls beyond its own range.</summary>
    Shortcut,

    /// <summary>It passes over a gap, in which the curvature of the data leads far lower.</summary>
    OverTrough,

    /// <summary>It passes under a crest in the same way.</summary>
    UnderCrest,

    /// <summary>It follows the data into a gap, and out of the data's range.</summary>
    Peak,

    /// <summary>Its rows, which are not values, leave it free to err by about its own range.</summary>
    Leeway,

    /// <summary>It stays near its data, but even the rounding of the data shows in it.</summary>
    Rounding,
}

/// <summary>The worst place of a fit that cannot be trusted between its nodes.</summary>
/// <param name="Kind">What happens there.</param>
/// <param name="Place">In the user's coordinates.</param>
/// <param name="Value">The value of the fit there.</param>
/// <param name="Range">The range of the data.</param>
/// <param name="Amplification">How much more an error in the data grows there than at any node.</param>
internal sealed record Swing(SwingKind Kind, double[] Place, double Value, DataRange Range, double Amplification)
{
    private const int PlaceDigits = 6;
    private const int ValueDigits = 4;

    /// <summary>The range of the nodes, which says how many digits the place needs.</summary>
    public required Box Box { get; init; }

    /// <summary>What swings between the nodes: the fit itself, or a derivative of it.</summary>
    public string Subject { get; init; } = "the fit";

    /// <summary>One sentence with the place and the value.</summary>
    public string Finding
    {
        get
        {
            IEnumerable<string> coordinates = Place.Select(
                (x, axis) => Digits.Text(x, PlaceDigits, Box.Low[axis], Box.High[axis])
            );
            string place = $"({string.Join(", ", coordinates)})";
            string value = TextOfValue(Value);
            string data = $"while the data lies between {TextOfValue(Range.Low)} and {TextOfValue(Range.High)}";
            return Kind switch
            {
                SwingKind.BetweenNodes => $"Between the nodes, at {place}, {Subject} swings to {value}, {data}.",
                SwingKind.AtNode => $"At {place} the fit misses the data there and reaches {value}, {data}.",
                SwingKind.Shortcut => $"Between the nodes, at {place}, the fit stays at {value}, {data}. "
                    + "But the trend of the data, which the fit misses, leads out of that range there.",
                SwingKind.OverTrough or SwingKind.UnderCrest =>
                    $"Between the nodes, at {place}, the fit is {value}, {data}. But the curvature of the data "
                        + $"beside that gap leads far {(Kind == SwingKind.OverTrough ? "lower" : "higher")}.",
                SwingKind.Peak => $"Between the nodes, at {place}, the fit swings to {value}, {data}. "
                    + "The trend of the data leads that way, but no node confirms how far.",
                SwingKind.Leeway =>
                    $"At {place} the fit is {value}, but its residuals allow an error about as large as "
                        + "its whole range, since the rows hold it only loosely there.",
                _ => Invariant($"Between the nodes, at {place}, errors in the data grow {Amplification:0e0} times ")
                    + $"more than at them, so that even rounding shows in the value there, {value}.",
            };
        }
    }

    /// <summary>The warning for a least-squares fit.</summary>
    public FitWarning ToWarning() =>
        ToWarning(
            Kind switch
            {
                SwingKind.AtNode =>
                    "Other rows outweigh those there. Raise the degree, or give those rows more weight.",
                SwingKind.Shortcut => "Raise the degree, or add nodes there.",
                SwingKind.Peak or SwingKind.OverTrough or SwingKind.UnderCrest => "Add nodes there.",
                SwingKind.Leeway => "If they are an equation, raise the degree, or let Pde.SolveTo do so. "
                    + "If they are measurements, weigh them alike with Problem.Balanced, or add values there.",
                _ => "Lower the degree, as Pipeline.ChooseDegree would, or add nodes there.",
            }
        );

    /// <summary>The warning with another remedy, given as a sentence.</summary>
    public FitWarning ToWarning(string remedy) =>
        new(Kind == SwingKind.Leeway ? WarningKind.WeaklyDetermined : WarningKind.Oscillation, $"{Finding} {remedy}");

    private string TextOfValue(double value) => Digits.Text(value, ValueDigits, Range.Low, Range.High);
}
