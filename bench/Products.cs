using BenchmarkDotNet.Attributes;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Benchmarks;

/// <summary>
/// The product kernel against dgemm, on 19,200 × 496 × 62: one degree of a fit. Each has the layout that it is used
/// with.
/// </summary>
/// <remarks>A processor without 512-bit vectors emulates them, slowly; the library never asks it to.</remarks>
[WarmupCount(4), IterationCount(9)]
public class Products
{
    private const int Tile = 96;
    private const int Tiles = 200;
    private const int Depth = 496;
    private const int Columns = 62;

    private readonly double[] _left = Workloads.RandomNumbers((Tile * Tiles * Depth) + (8 * Tiles));
    private readonly double[] _right = Workloads.RandomNumbers(Depth * Columns);
    private readonly double[] _product = new double[(Tile * Tiles * Columns) + (8 * Tiles)];

    [Benchmark(Baseline = true), BenchmarkCategory(nameof(OpenBlas))]
    public void Dgemm() => OpenBlas.Multiply(Tile * Tiles, Columns, Depth, _left, _right, _product);

    [Benchmark]
    public void Kernel512() => Multiply(512);

    [Benchmark]
    public void Kernel256() => Multiply(256);

    private static Block TileOf(double[] array, int tile, int columns) =>
        Scratch.Place(array, tile * Scratch.LengthOf(Tile, columns, false), Tile, columns, false);

    private void Multiply(int bits)
    {
        var right = new Block(_right, 0, Depth, Columns, Depth);
        void MultiplyTile(int tile) =>
            Product.Apply(TileOf(_product, tile, Columns), TileOf(_left, tile, Depth), right, Into.Replace, bits);

        Workloads.Options.Workers.For(Tiles, double.MaxValue, MultiplyTile);
    }
}
