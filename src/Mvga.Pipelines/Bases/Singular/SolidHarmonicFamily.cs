using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Singular;

/// <summary>
/// Solid harmonics in three dimensions: the polynomials rˡ Yₗₘ, or the multipoles r⁻ˡ⁻¹ Yₗₘ of a cavity, times even
/// powers of r. The multipoles are the polynomials at the inverted point x / r², divided by r.
/// </summary>
/// <param name="origin">The centre.</param>
/// <param name="map">The rows of the matrix that takes an offset from the centre to local coordinates.</param>
/// <param name="isMultipole">Whether the harmonics are singular at the centre.</param>
/// <param name="degrees">For each power r²ʲ, the highest l.</param>
internal sealed class SolidHarmonicFamily(double[] origin, double[][] map, bool isMultipole, int[] degrees) : Family
{
    public IReadOnlyList<double> Origin => origin;

    public IReadOnlyList<double[]> Map => map;

    public bool IsMultipole => isMultipole;

    public IReadOnlyList<int> Degrees => degrees;

    public override int Dimension => 3;

    public override int Size { get; } = degrees.Sum(CountUpTo);

    /// <summary>A member costs about as much as this many vectorized multiplications.</summary>
    public override double Work => 100.0 * Size;

    public override bool IsPolynomial => false;

    public override void Write(Block stack, Block points, Jet jet)
    {
        using Scratch.Scope scope = Scratch.Open();
        var algebra = new JetAlgebra(jet, points.Rows);
        Block coordinates = LocalCoordinates(points, jet);
        Block squaredRadius = Scratch.Take(stack.Rows, 1).Clear();
        for (int axis = 0; axis < 3; axis++)
        {
            algebra.AddProduct(squaredRadius.Column(0), 1, coordinates.Column(axis), coordinates.Column(axis));
        }

        stack.Clear();
        stack.Column(0)[..points.Rows].Fill(1);
        if (isMultipole)
        {
            Block inverseSquare = Scratch.Take(stack.Rows, 1);
            Block inverted = Scratch.Take(stack.Rows, 3).Clear();
            algebra.Power(stack.Column(0), squaredRadius.Column(0), -0.5);
            algebra.Power(inverseSquare.Column(0), squaredRadius.Column(0), -1);
            for (int axis = 0; axis < 3; axis++)
            {
                algebra.AddProduct(inverted.Column(axis), 1, coordinates.Column(axis), inverseSquare.Column(0));
            }

            Recur(stack, algebra, inverted, inverseSquare);
        }
        else
        {
            Recur(stack, algebra, coordinates, squaredRadius);
        }

        int first = 0;
        for (int j = 1; j < degrees.Length; j++)
        {
            int next = first + CountUpTo(degrees[j - 1]);
            for (int member = 0; member < CountUpTo(degrees[j]); member++)
            {
                algebra.AddProduct(
                    stack.Column(next + member),
                    1,
                    squaredRadius.Column(0),
                    stack.Column(first + member)
                );
            }

            first = next;
        }
    }

    private static int CountUpTo(int degree) => (degree + 1) * (degree + 1);

    /// <summary>The column of degree l and order m; a negative order has the sine.</summary>
    private static Span<double> Member(Block stack, int l, int m) => stack.Column((l * l) + l + m);

    private Block LocalCoordinates(Block points, Jet jet)
    {
        Block coordinates = Scratch.Take(points.Rows * jet.Planes, 3).Clear();
        for (int axis = 0; axis < 3; axis++)
        {
            for (int node = 0; node < points.Rows; node++)
            {
                for (int along = 0; along < 3; along++)
                {
                    coordinates[node, axis] += map[axis][along] * (points[node, along] - origin[along]);
                }
            }

            foreach ((int plane, int along, int lower) in jet.Links)
            {
                if (lower == 0)
                {
                    coordinates.Column(axis).Slice(plane * points.Rows, points.Rows).Fill(map[axis][along]);
                }
            }
        }

        return coordinates;
    }

    /// <summary>
    /// Legendre's recurrences from the first column, normalized so that no member passes 1 on the unit sphere.
    /// </summary>
    private void Recur(Block stack, JetAlgebra algebra, Block coordinates, Block squaredRadius)
    {
        Span<double> x = coordinates.Column(0);
        Span<double> y = coordinates.Column(1);
        Span<double> z = coordinates.Column(2);
        for (int l = 1; l <= degrees[0]; l++)
        {
            // The members of order ±l are the parts of (x + iy)ˡ.
            double sectoral = Math.Sqrt(((2.0 * l) - 1) / (2 * l));
            algebra.AddProduct(Member(stack, l, l), sectoral, x, Member(stack, l - 1, l - 1));
            algebra.AddProduct(Member(stack, l, -l), sectoral, y, Member(stack, l - 1, l - 1));
            if (l > 1)
            {
                algebra.AddProduct(Member(stack, l, l), -sectoral, y, Member(stack, l - 1, 1 - l));
                algebra.AddProduct(Member(stack, l, -l), sectoral, x, Member(stack, l - 1, 1 - l));
            }

            for (int m = 1 - l; m < l; m++)
            {
                double norm = Math.Sqrt((l * l) - (m * m));
                algebra.AddProduct(Member(stack, l, m), ((2 * l) - 1) / norm, z, Member(stack, l - 1, m));
                if (Math.Abs(m) < l - 1)
                {
                    double lower = Math.Sqrt(((l - 1) * (l - 1)) - (m * m)) / norm;
                    algebra.AddProduct(Member(stack, l, m), -lower, squaredRadius.Column(0), Member(stack, l - 2, m));
                }
            }
        }
    }
}
