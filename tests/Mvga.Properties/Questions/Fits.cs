namespace Mvga.Properties.Questions;

/// <summary>Fits that reproduce known polynomials, for tests of what is done with a fit.</summary>
internal static class Fits
{
    public static Domain Ell => Domain.Polygon(Nodes.FromColumns([-1, 1, 1, 0, 0, -1], [-1, -1, 0, 0, 1, 1]));

    public static Approximant Of(Func<double[], double> function, Domain domain, int degree) =>
        Of(function, domain, PolynomialSpace.TotalDegree(domain.Dimension, degree));

    /// <summary>The nodes are ample, and in few dimensions they line the boundary too.</summary>
    public static Approximant Of(Func<double[], double> function, Domain domain, PolynomialSpace space)
    {
        Nodes nodes = domain.Dimension switch
        {
            1 => NodeSets.Chebyshev(domain, (2 * space.Size) + 2),
            <= 3 => NodeSets
                .Halton(domain, (4 * space.Size) + 200)
                .Concat(NodeSets.Boundary(domain, space.Size + 100).Nodes),
            _ => NodeSets.Random(domain, (6 * space.Size) + 200),
        };
        return Pipeline.Fit(Given.ValuesOf(function, nodes), space);
    }

    public static double Chebyshev(int degree, double x) =>
        Math.Abs(x) <= 1
            ? Math.Cos(degree * Math.Acos(x))
            : Math.Pow(Math.Sign(x), degree) * Math.Cosh(degree * Math.Acosh(Math.Abs(x)));

    /// <summary>A polynomial with many wells: a sum of Chebyshev polynomials along random directions.</summary>
    public static Func<double[], double> Rough(int dimension, int degree, int seed)
    {
        var random = new Random(seed);
        double[] Direction()
        {
            double[] entries = [.. Enumerable.Range(0, dimension).Select(_ => random.NextDouble() - 0.5)];
            double length = entries.Sum(Math.Abs);
            return Array.ConvertAll(entries, entry => entry / length);
        }

        double[][] directions = [.. Enumerable.Range(0, 6).Select(_ => Direction())];
        return p => directions.Select((v, i) => Chebyshev(degree - (i % 2), v.Zip(p, (a, b) => a * b).Sum())).Sum();
    }

    public static Approximant Reloaded(Approximant fit)
    {
        using var stream = new MemoryStream();
        fit.Save(stream);
        stream.Position = 0;
        return Approximant.Load(stream);
    }
}
