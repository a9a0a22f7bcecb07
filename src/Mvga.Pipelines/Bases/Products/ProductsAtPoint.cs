using System.Runtime.CompilerServices;

namespace Mvga.Bases.Products;

/// <summary>The products at one point: each recurrence, and then one multiplication for each partial product.</summary>
internal sealed class ProductsAtPoint : IPointWriter
{
    private readonly ProductFamily _family;

    /// <summary>Where the polynomials of each recurrence start.</summary>
    private readonly int[] _recurrencesAt;

    private readonly int _constantAt;
    private readonly Multiplication[] _multiplications;

    public ProductsAtPoint(ProductFamily family)
    {
        _family = family;
        int used = family.Size;
        _recurrencesAt = new int[family.Recurrences.Length];
        for (int i = 0; i < _recurrencesAt.Length; i++)
        {
            _recurrencesAt[i] = used;
            used += family.Recurrences[i].Count;
        }

        // A partial product that is no member gets a place of its own.
        int[] places = [.. family.Products.Select(product => product.Member >= 0 ? product.Member : used++)];
        Multiplication MultiplicationOf(ProductFamily.PartialProduct product, int index) =>
            new(
                places[index],
                places[product.Source],
                _recurrencesAt[product.Factor.Recurrence] + product.Factor.Index
            );

        _constantAt = places[0];
        _multiplications =
        [
            .. Enumerable.Range(1, places.Length - 1).Select(i => MultiplicationOf(family.Products[i], i)),
        ];
        Room = used;
    }

    public int Room { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<double> point, Span<double> room)
    {
        for (int i = 0; i < _recurrencesAt.Length; i++)
        {
            ThreeTermRecurrence recurrence = _family.Recurrences[i];
            recurrence.WriteValues(point[recurrence.Axis], room.Slice(_recurrencesAt[i], recurrence.Count));
        }

        room[_constantAt] = _family.Magnitude;
        foreach (Multiplication step in _multiplications)
        {
            room[step.Target] = room[step.Source] * room[step.Factor];
        }
    }

    /// <summary>Three places in the working space.</summary>
    private readonly record struct Multiplication(int Target, int Source, int Factor);
}
