using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Mvga.Numerics;

namespace Mvga.Bases.Singular;

/// <summary>
/// Real and imaginary parts of g(z) z̄ʲ, for some analytic functions g. Those with j = 0 are harmonic, and solve
/// Laplace's equation; the others make up for lower-order terms and varying coefficients.
/// </summary>
/// <remarks>
/// A kind of family supplies the Taylor series of each g. This class turns them into derivatives in x and y.
/// </remarks>
internal abstract class PlaneFamily : Family
{
    private readonly PlaneTerm[] _terms;
    private readonly int _functionCount;
    private readonly int _conjugateCount;

    protected PlaneFamily(LocalPlane plane, int functionCount, IEnumerable<PlaneTerm> terms)
    {
        Plane = plane;
        _terms = [.. terms];
        _functionCount = functionCount;
        _conjugateCount =
            1
            + _terms
                .Select(term => Math.Max(term.Product.Conjugates, term.Mirror?.Conjugates ?? 0))
                .DefaultIfEmpty()
                .Max();
        Size = _terms.Sum(term => term.Size);
    }

    public LocalPlane Plane { get; }

    public override int Dimension => 2;

    public override int Size { get; }

    /// <summary>A member costs about as much as this many vectorized multiplications.</summary>
    public override double Work => 100.0 * Size;

    public override bool IsPolynomial => false;

    public override void Write(Block stack, Block points, Jet jet)
    {
        int length = jet.Derivatives[^1].Order + 1;
        int chainLength = jet.Planes * length;
        int functionsLength = _functionCount * length;
        int conjugatesLength = _conjugateCount * length;
        Complex[] memory = ArrayPool<Complex>.Shared.Rent(chainLength + functionsLength + conjugatesLength);
        Span<Complex> chain = memory.AsSpan(0, chainLength);
        Span<Complex> functions = memory.AsSpan(chainLength, functionsLength);
        Span<Complex> conjugates = memory.AsSpan(chainLength + functionsLength, conjugatesLength);

        WriteChainRule(jet, length, chain);
        for (int node = 0; node < points.Rows; node++)
        {
            Complex z = Plane.Of(new Complex(points[node, 0], points[node, 1]));
            Expand(z, length, functions);
            WritePowers(Complex.Conjugate(z), length, conjugates);
            for (int plane = 0; plane < jet.Planes; plane++)
            {
                ReadOnlySpan<Complex> weights = chain.Slice(plane * length, jet.Derivatives[plane].Order + 1);
                WriteRow(stack, (plane * points.Rows) + node, new Expansion(weights, functions, conjugates, length));
            }
        }

        ArrayPool<Complex>.Shared.Return(memory);
    }

    /// <summary>
    /// Writes the Taylor series at z of each analytic function, one after another, each of this length.
    /// </summary>
    protected abstract void Expand(Complex z, int length, Span<Complex> functions);

    /// <summary>The series of 1, z, z², … at a point.</summary>
    private static void WritePowers(Complex z, int length, Span<Complex> powers)
    {
        powers[..length].Clear();
        powers[0] = 1;
        for (int i = length; i < powers.Length; i++)
        {
            Complex lower = i % length == 0 ? 0 : powers[i - length - 1];
            powers[i] = (z * powers[i - length]) + lower;
        }
    }

    /// <summary>For each plane, of order n, the coefficient of its dxᵃ dyᵇ in dzⁿ⁻ᑫ dz̄ᑫ, for q from 0 to n.</summary>
    private void WriteChainRule(Jet jet, int length, Span<Complex> chain)
    {
        Span<Complex> product = stackalloc Complex[length];
        for (int plane = 0; plane < jet.Planes; plane++)
        {
            int order = jet.Derivatives[plane].Order;
            for (int q = 0; q <= order; q++)
            {
                // The product so far, by its powers of dy.
                product.Clear();
                product[0] = 1;
                for (int factor = 0; factor < order; factor++)
                {
                    Complex perX = factor < q ? Complex.Conjugate(Plane.PerX) : Plane.PerX;
                    Complex perY = factor < q ? Complex.Conjugate(Plane.PerY) : Plane.PerY;
                    for (int power = factor + 1; power > 0; power--)
                    {
                        product[power] = (perX * product[power]) + (perY * product[power - 1]);
                    }

                    product[0] *= perX;
                }

                chain[(plane * length) + q] = product[jet.Derivatives[plane][1]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRow(Block stack, int row, Expansion expansion)
    {
        int column = 0;
        foreach (PlaneTerm term in _terms)
        {
            Complex value = expansion.Of(term.Product);
            if (term.Mirror is { } mirror)
            {
                value += Complex.Conjugate(expansion.Of(mirror));
            }

            if (term.Parts != ComplexParts.Imaginary)
            {
                stack[row, column++] = value.Real;
            }

            if (term.Parts != ComplexParts.Real)
            {
                stack[row, column++] = value.Imaginary;
            }
        }
    }

    /// <summary>The series at one point, with the chain rule for one derivative.</summary>
    private readonly ref struct Expansion(
        ReadOnlySpan<Complex> weights,
        ReadOnlySpan<Complex> functions,
        ReadOnlySpan<Complex> conjugates,
        int length
    )
    {
        private readonly ReadOnlySpan<Complex> _weights = weights;
        private readonly ReadOnlySpan<Complex> _functions = functions;
        private readonly ReadOnlySpan<Complex> _conjugates = conjugates;

        /// <summary>That Taylor coefficient of a product.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Complex Of(PlaneProduct product)
        {
            int order = _weights.Length - 1;
            Complex sum = 0;
            for (int q = 0; q <= Math.Min(order, product.Conjugates); q++)
            {
                Complex analytic = _functions[(product.Function * length) + order - q];
                sum += _weights[q] * analytic * _conjugates[(product.Conjugates * length) + q];
            }

            return sum;
        }
    }
}
