using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mvga.Numerics.Kernels;

/// <summary>Consecutive numbers of a workspace, each times one other number of it.</summary>
internal readonly record struct ScaledRange(int First, int Count, int Factor);

/// <summary>
/// A chain of small vector × matrix products in one workspace, each of which reads what earlier ones wrote.
/// </summary>
/// <remarks>
/// It is the twin of <see cref="Product"/> for a single row, and gives the same bits. The matrices are stored with a
/// vector lane for each column, in the order in which they are read.
/// </remarks>
internal sealed unsafe class PointProducts
{
    private readonly Link[] _links;
    private readonly ScaledRange[] _ranges;
    private readonly double[] _entries;

    /// <summary>
    /// Each product is scaled ranges × the last rows of its matrix, plus a plain range × the first rows.
    /// </summary>
    /// <remarks>
    /// It writes whole vectors, so up to <see cref="Tuning.Line"/> numbers after its own are overwritten.
    /// </remarks>
    public PointProducts(List<Step> steps)
    {
        List<Link> links = [];
        List<ScaledRange> ranges = [];
        _entries = new double[steps.Sum(step => step.Matrix.Rows * Tuning.Padded(step.Matrix.Columns))];
        Span<double> unfilled = _entries;
        foreach (Step step in steps)
        {
            int scaledRows = step.Scaled.Sum(range => range.Count);
            int plainRows = step.Matrix.Rows - scaledRows;
            Dispatch.RequireShapes(scaledRows <= Tuning.Depth && plainRows >= 0);
            ranges.AddRange(step.Scaled);
            for (int column = 0; column < step.Matrix.Columns; column += Tuning.Line)
            {
                int target = step.Target + column;
                links.Add(new Link(target, ranges.Count - step.Scaled.Length, ranges.Count, step.Plain, plainRows));
                unfilled = WriteLines(unfilled, step.Matrix.RowRange(plainRows, scaledRows), column);
                unfilled = WriteLines(unfilled, step.Matrix.RowRange(0, plainRows), column);
                Room = Math.Max(Room, Math.Max(target + Tuning.Line, step.Plain + plainRows));
            }
        }

        Room = ranges.Aggregate(Room, (room, range) =>
            Math.Max(room, Math.Max(range.First + range.Count, range.Factor + 1))
        );
        _links = [.. links];
        _ranges = [.. ranges];
    }

    /// <summary>The length that the workspace needs.</summary>
    public int Room { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(Span<double> workspace)
    {
        Dispatch.RequireShapes(workspace.Length >= Room);
        if (Tuning.VectorBits == 512)
        {
            Run<Width512, Vector512<double>>(workspace);
        }
        else if (Tuning.VectorBits == 256)
        {
            Run<Width256, Vector256<double>>(workspace);
        }
        else
        {
            Run<Width128, Vector128<double>>(workspace);
        }
    }

    /// <summary>Writes a line of each row's entries from one column on, and returns the room that is left.</summary>
    private static Span<double> WriteLines(Span<double> lines, Block matrix, int firstColumn)
    {
        for (int lane = 0; lane < Math.Min(Tuning.Line, matrix.Columns - firstColumn); lane++)
        {
            ReadOnlySpan<double> column = matrix.Column(firstColumn + lane);
            for (int row = 0; row < column.Length; row++)
            {
                lines[(row * Tuning.Line) + lane] = column[row];
            }
        }

        return lines[(matrix.Rows * Tuning.Line)..];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<TWidth, TVector>(Span<double> workspace)
        where TWidth : IWidth<TVector>
        where TVector : unmanaged
    {
        fixed (double* numbers = workspace)
        fixed (double* allEntries = _entries)
        fixed (ScaledRange* ranges = _ranges)
        {
            double* start = allEntries;
            foreach (ref readonly Link link in _links.AsSpan())
            {
                double* entries = start;
                for (nint lane = 0; lane < Tuning.Line; lane += TWidth.Lanes)
                {
                    entries = start + lane;
                    TVector total = default;
                    for (nint index = link.FirstRange; index < link.EndRange; index++)
                    {
                        double factor = numbers[ranges[index].Factor];
                        double* number = numbers + ranges[index].First;
                        for (double* end = number + ranges[index].Count; number < end; number++, entries += Tuning.Line)
                        {
                            total = TWidth.Fma(TWidth.Broadcast(*number * factor), TWidth.Load(entries), total);
                        }
                    }

                    for (nint first = 0; first < link.PlainCount; first += Tuning.Depth)
                    {
                        TVector sum = default;
                        double* number = numbers + link.Plain + first;
                        double* end = number + Math.Min(Tuning.Depth, link.PlainCount - first);
                        for (; number < end; number++, entries += Tuning.Line)
                        {
                            sum = TWidth.Fma(TWidth.Broadcast(*number), TWidth.Load(entries), sum);
                        }

                        total = TWidth.Add(sum, total);
                    }

                    TWidth.Store(total, numbers + link.Target + lane);
                }

                start = entries - (Tuning.Line - TWidth.Lanes);
            }
        }
    }

    /// <summary>One product of the chain.</summary>
    /// <param name="Target">Where its results go.</param>
    /// <param name="Matrix">A column for each result.</param>
    /// <param name="Plain">Where the numbers start that multiply the first rows.</param>
    /// <param name="Scaled">The numbers that multiply the last rows; no more than <see cref="Tuning.Depth"/>.</param>
    public readonly record struct Step(int Target, Block Matrix, int Plain, ScaledRange[] Scaled);

    /// <summary>One line of a step's results.</summary>
    private readonly record struct Link(int Target, int FirstRange, int EndRange, int Plain, int PlainCount);
}
