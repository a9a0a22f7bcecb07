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
