namespace Mvga.Data;

/// <summary>What a number counts. The cells of a column must agree, or they would have different origins.</summary>
internal enum QuantityKind
{
    Number,
    Date,
    DateWithZone,
    Time,
}

/// <summary>A number, or a date or a time in days.</summary>
internal readonly record struct Quantity(double Number, QuantityKind Kind);
