namespace Mvga.Data;

/// <summary>Which columns make a problem. Each goes by its name, in any case, or by its number from 1.</summary>
/// <remarks>Immutable; each With method returns a changed copy.</remarks>
public sealed class ColumnRoles
{
    private ColumnRoles(string[] coordinates, Measured[] measurements, bool skipsIncomplete)
    {
        Coordinates = coordinates;
        Measurements = measurements;
        SkipsIncomplete = skipsIncomplete;
    }

    internal string[] Coordinates { get; }

    /// <summary>The value first, then the derivatives.</summary>
    internal Measured[] Measurements { get; }

    internal bool SkipsIncomplete { get; }

    /// <summary>The coordinates, then each measurement, and then each sigma that there is.</summary>
    internal string[] Columns =>
        [
            .. Coordinates,
            .. Measurements.Select(measured => measured.Column),
            .. Measurements.Select(measured => measured.Sigma).OfType<string>(),
        ];

    /// <summary>One column for each axis, and one for the value to be fitted.</summary>
    /// <param name="coordinates">The columns of the nodes.</param>
    /// <param name="value">The column of the values.</param>
    /// <param name="sigma">A column with the standard deviation of each value, which then gets the weight 1/σ.</param>
    public static ColumnRoles Of(string[] coordinates, string value, string? sigma = null)
    {
        ArgumentNullException.ThrowIfNull(coordinates);
        ArgumentNullException.ThrowIfNull(value);
        if (coordinates.Length == 0)
        {
            throw new ArgumentException("There are 0 coordinate columns; a fit needs at least 1.");
        }

        return new ColumnRoles([.. coordinates], [new Measured(value, Operator.Value, sigma)], skipsIncomplete: false);
    }

    /// <summary>
    /// Adds a column that holds a derivative of the value. An empty cell means that it was not measured there, and a
    /// row that has it needs no value.
    /// </summary>
    /// <param name="column">The column.</param>
    /// <param name="derivative">What it holds, such as <c>Operator.Partial(0)</c>.</param>
    /// <param name="sigma">A column with its standard deviations.</param>
    public ColumnRoles WithDerivative(string column, Operator derivative, string? sigma = null)
    {
        ArgumentNullException.ThrowIfNull(column);

        // A default operator is refused here, and not when the first row is read.
        _ = derivative.Order;
        return new(Coordinates, [.. Measurements, new Measured(column, derivative, sigma)], SkipsIncomplete);
    }

    /// <summary>Skips and counts rows that lack a coordinate or every measurement, and does not refuse them.</summary>
    public ColumnRoles WithIncompleteRowsSkipped() => new(Coordinates, Measurements, skipsIncomplete: true);

    /// <summary>The value and its coordinates.</summary>
    public override string ToString() => $"{Measurements[0].Column} against {string.Join(", ", Coordinates)}";

    /// <summary>A column of data for one operator, and any column with its standard deviations.</summary>
    internal sealed record Measured(string Column, Operator Operator, string? Sigma);
}
