using System.Text;
using Mvga.Numerics;

namespace Mvga.Persistence;

/// <summary>Writes the few kinds of field that docs/file-format.md names, all little-endian.</summary>
internal sealed class FieldWriter(Stream stream, long greatestLength)
    : BinaryWriter(stream, Encoding.UTF8, leaveOpen: true)
{
    public void Numbers(params ReadOnlySpan<double> numbers)
    {
        Require.That(
            BaseStream.Position + (8L * numbers.Length) <= greatestLength,
            $"There is more to save than the limit of {greatestLength:N0} bytes. Lower the degree."
        );
        foreach (double number in numbers)
        {
            Write(number);
        }
    }

    public void Text(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Write(bytes.Length);
        Write(bytes);
    }

    public void Matrix(Block matrix)
    {
        Write(matrix.Rows);
        Write(matrix.Columns);
        for (int column = 0; column < matrix.Columns; column++)
        {
            Numbers(matrix.Column(column));
        }
    }

    /// <summary>A matrix, whether it is extended, and if so its low parts.</summary>
    public void PreciseMatrix(Block matrix)
    {
        Matrix(matrix);
        Write(matrix.IsExtended ? 1 : 0);
        for (int column = 0; matrix.IsExtended && column < matrix.Columns; column++)
        {
            Numbers(matrix.Low.Column(column));
        }
    }

    /// <summary>A number, or NaN for none.</summary>
    public void Optional(double? number) => Numbers(number ?? double.NaN);

    /// <summary>The upper triangle of a square matrix, whose size the reader knows.</summary>
    public void Triangle(Block matrix)
    {
        for (int column = 0; column < matrix.Columns; column++)
        {
            Numbers(matrix.Column(column)[..(column + 1)]);
        }
    }

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }
}
