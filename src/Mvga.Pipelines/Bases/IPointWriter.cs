namespace Mvga.Bases;

/// <summary>Computes the values of a family's members at one point, to the bits that a stack would have.</summary>
internal interface IPointWriter
{
    /// <summary>The numbers that it needs: the members come first, and the rest is working space.</summary>
    int Room { get; }

    void Write(ReadOnlySpan<double> point, Span<double> room);
}
