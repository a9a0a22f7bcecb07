using System.Text;
using Mvga.Numerics;

namespace Mvga.Persistence;

/// <summary>Reads what <see cref="FieldWriter"/> writes.</summary>
/// <remarks>Every count is held against the bytes that remain before anything is allocated for it.</remarks>
internal sealed class FieldReader(Stream stream, int version) : BinaryReader(stream)
{
    /// <summary>The version of the format in which the fields were written.</summary>
    public int Version { get; } = version;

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

    /// <summary>A member of an enumeration that is numbered from 0 without gaps.</summary>
    public T Choice<T>(string what)
        where T : struct, Enum
    {
        T[] choices = Enum.GetValues<T>();
        return choices[Integer(0, choices.Length - 1, what)];
    }

    /// <summary>A number, or null where NaN was written.</summary>
    public double? Optional()
    {
        double number = ReadDouble();
        return double.IsNaN(number) ? null : number;
    }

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
        int rows = Integer(0, int.MaxValue, "number of rows");
        int columns = Integer(0, Limits.BasisSize, "number of columns");
        return new Block(Numbers((long)rows * columns), 0, rows, columns, rows);
    }

    public Block PreciseMatrix()
    {
        Block high = Matrix();
        if (!Flag("precision of a matrix"))
        {
            return high;
        }

        int length = high.Array.Length;
        return new Block([.. high.Array, .. Numbers(length)], 0, high.Rows, high.Columns, high.Rows, lowShift: length);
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
        int count = Integer(0, Remaining, "length of a list");
        while (items.Count < count)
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
