using System.Numerics;
using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Products;

/// <summary>One polynomial of one of a family's recurrences.</summary>
internal readonly record struct FactorIndex(int Recurrence, int Index);

/// <summary>Products of polynomials in one variable each. A member costs one multiplication.</summary>
internal sealed class ProductFamily : Family
{
    /// <summary>The position of the empty product, which is the constant <see cref="Magnitude"/>.</summary>
    private const int EmptyProduct = 0;

    /// <summary>
    /// The partial products, each an earlier one times one factor. Members that start alike share them.
    /// </summary>
    private readonly List<PartialProduct> _products = [default];

    /// <param name="dimension">The number of variables.</param>
    /// <param name="recurrences">They give the factors.</param>
    /// <param name="terms">The factors of each member, each on another axis. No two members have the same.</param>
    /// <param name="magnitude">A factor on every member.</param>
    /// <param name="isExtended">Whether to compute to 32 digits.</param>
    public ProductFamily(
        int dimension,
        ThreeTermRecurrence[] recurrences,
        FactorIndex[][] terms,
        double magnitude = 1,
        bool isExtended = false
    )
    {
        Dimension = dimension;
        Recurrences = recurrences;
        Terms = terms;
        Magnitude = magnitude;
        IsExtended = isExtended;

        _products[EmptyProduct] = new PartialProduct(EmptyProduct, default, Member: -1);
        Dictionary<(int Source, FactorIndex Factor), int> known = [];
        foreach ((int member, FactorIndex[] factors) in terms.Index())
        {
            int product = EmptyProduct;
            foreach (FactorIndex factor in factors)
            {
                if (known.TryAdd((product, factor), _products.Count))
                {
                    _products.Add(new PartialProduct(product, factor, Member: -1));
                }

                product = known[(product, factor)];
            }

            Require.That(_products[product].Member < 0, $"Member {member} repeats an earlier product.");
            _products[product] = _products[product] with { Member = member };
        }

        Work = _products.Count + recurrences.Sum(recurrence => (3.0 + recurrence.Stride) * recurrence.Count);
    }

    public ThreeTermRecurrence[] Recurrences { get; }

    public FactorIndex[][] Terms { get; }

    /// <summary>In an order in which each follows its source. The first is the empty product.</summary>
    public IReadOnlyList<PartialProduct> Products => _products;

    public override int Dimension { get; }

    public override int Size => Terms.Length;

    public override double Work { get; }

    public override bool IsExtended { get; }

    public override double Magnitude { get; }

    /// <summary>
    /// For each term, the product of the polynomials of its degrees, given one recurrence for each axis.
    /// </summary>
    public static ProductFamily Of(ThreeTermRecurrence[] byAxis, IEnumerable<MultiIndex> terms)
    {
        static FactorIndex[] FactorsOf(MultiIndex term) =>
            Array.ConvertAll(AxisFactor.Plain(term), factor => new FactorIndex(factor.Axis, factor.Index));

        return new ProductFamily(byAxis.Length, byAxis, [.. terms.Select(FactorsOf)]);
    }

    /// <summary>The products whose factors are orthogonal on the coordinates of some nodes.</summary>
    /// <param name="terms">The factors of each member.</param>
    /// <param name="nodes">One node to a row.</param>
    /// <param name="magnitude">A factor on every member.</param>
    /// <param name="isExtended">Whether to compute to 32 digits.</param>
    public static ProductFamily On(AxisFactor[][] terms, Block nodes, double magnitude, bool isExtended)
    {
        // Factors that differ only in their index come from one recurrence.
        Dictionary<AxisFactor, int> positions = [];
        List<ThreeTermRecurrence> recurrences = [];
        foreach (var alike in terms.SelectMany(factors => factors).GroupBy(factor => factor with { Index = 0 }))
        {
            positions.Add(alike.Key, recurrences.Count);
            recurrences.Add(Stieltjes.For(alike.MaxBy(factor => factor.Index), [.. nodes.Column(alike.Key.Axis)]));
        }

        FactorIndex Located(AxisFactor factor) => new(positions[factor with { Index = 0 }], factor.Index);

        FactorIndex[][] located = Array.ConvertAll(terms, factors => Array.ConvertAll(factors, Located));
        return new ProductFamily(nodes.Columns, [.. recurrences], located, magnitude, isExtended);
    }

    public override IPointWriter? NewPointWriter() => IsExtended ? null : new ProductsAtPoint(this);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Write(Block stack, Block points, Jet jet)
    {
        using Scratch.Scope scope = Scratch.Open();
        int count = points.Rows;
        using var factors = new BlockList(Recurrences.Length);
        foreach (ThreeTermRecurrence recurrence in Recurrences)
        {
            int axis = recurrence.Axis;
            factors.Add(recurrence.StackAt(points.ColumnRange(axis, 1), jet.HighestOrders[axis], stack.IsExtended));
        }

        // A partial product that is no member gets a column of its own.
        using var columns = new BlockList(_products.Count);
        foreach (PartialProduct product in _products)
        {
            bool isMember = product.Member >= 0;
            columns.Add(
                isMember ? stack.ColumnRange(product.Member, 1) : Scratch.Take(stack.Rows, 1, stack.IsExtended)
            );
        }

        Stacks.WriteConstant(columns[EmptyProduct], count, Magnitude);
        for (int i = 1; i < _products.Count; i++)
        {
            // The source does not depend on the factor's variable, so each derivative is one product too.
            (int source, FactorIndex factor, _) = _products[i];
            Jet.Split[] splits = jet.SplitAlong(Recurrences[factor.Recurrence].Axis);
            for (int plane = 0; plane < splits.Length; plane++)
            {
                Multiply(
                    columns[i].RowRange(plane * count, count),
                    columns[source].RowRange(splits[plane].Rest * count, count),
                    factors[factor.Recurrence].Slice(splits[plane].Order * count, count, factor.Index, 1)
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(in Block target, in Block left, in Block right)
    {
        if (target.IsExtended)
        {
            Stacks.MultiplyRows(target, left, right);
            return;
        }

        // So short a loop would spend most of its time in reaching a kernel.
        Span<double> products = target.Column(0);
        ReadOnlySpan<double> a = left.Column(0);
        ReadOnlySpan<double> b = right.Column(0);
        int row = 0;
        for (; row <= products.Length - Vector<double>.Count; row += Vector<double>.Count)
        {
            (new Vector<double>(a[row..]) * new Vector<double>(b[row..])).CopyTo(products[row..]);
        }

        for (; row < products.Length; row++)
        {
            products[row] = a[row] * b[row];
        }
    }

    /// <summary>An earlier product times one factor.</summary>
    /// <param name="Source">The position of the earlier product.</param>
    /// <param name="Factor">The factor.</param>
    /// <param name="Member">The member that this is, or −1.</param>
    public readonly record struct PartialProduct(int Source, FactorIndex Factor, int Member);
}
