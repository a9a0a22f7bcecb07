using System.Text;
using Mvga.Numerics;

namespace Mvga.Persistence;

/// <summary>Reads what <see cref="FieldWriter"/> writes. Every count is held against the bytes that remain before anything is allocated for it.</summary>
internal sealed class FieldReader(Stream stream) : BinaryReader(stream)
{
    public long Remaining => BaseStream.Length - BaseStream.Position;

    public int Integer(long least, long greatest, string what)
    {
        int value = ReadInt32();
        Require.That(
            value >= least && value <= greatest,
            $"The {what} is {value}; it must be from {least} to {greatest}."
        );
        return value;
    }

    public bool Flag(string what) => Integer(0, 1, what) == 1;

    public double Finite() => Numbers(1)[0];

    public double[] Numbers(long count)
    {
        RequireRoomFor(count);
        double[] numbers = new double[count];
        Fill(numbers);
        return numbers;
    }

    public string Text() => Encoding.UTF8.GetString(ReadBytes(Integer(0, Remaining - 4, "length of a text")));

    public Block Matrix()
    {
        int rows = Integer(0, int.MaxValue, "number of rows"),
            columns = Integer(0, Limits.BasisSize, "number of columns");
        return new Block(Numbers((long)rows * columns), 0, rows, columns, rows);
    }

    public Block Triangle(int size)
    {
        RequireRoomFor(size * (size + 1L) / 2);
        var matrix = Block.Zeros(size, size);
        for (int column = 0; column < size; column++)
        {
            Fill(matrix.Column(column)[..(column + 1)]);
        }

        return matrix;
    }

    public T[] List<T>(Func<T> read)
    {
        List<T> items = [];
        for (int count = Integer(0, Remaining, "length of a list"); items.Count < count; )
        {
            items.Add(read());
        }

        return [.. items];
    }

    private void RequireRoomFor(long numbers) =>
        Require.That(numbers <= Remaining / 8, $"It gives {numbers:N0} numbers where {Remaining:N0} bytes remain.");

    private void Fill(Span<double> numbers)
    {
        foreach (ref double number in numbers)
        {
            number = ReadDouble();
        }

        Require.Finite(numbers, "number");
    }
}
