namespace Mvga.Expansions;

/// <summary>
/// What can be done with a <see cref="Series"/> of Chebyshev polynomials, each of which lies in [−1, 1].
/// </summary>
internal static class Chebyshev
{
    /// <summary>T₀ to Tₙ at a point.</summary>
    public static double[] Values(double t, int degree)
    {
        double[] values = new double[degree + 1];
        values[0] = 1;
        for (int k = 1; k <= degree; k++)
        {
            values[k] = k == 1 ? t : (2 * t * values[k - 1]) - values[k - 2];
        }

        return values;
    }

    /// <summary>A bound on how far the series leaves its constant term anywhere in the cell.</summary>
    public static double Swing(this Series series) => SumOfSizes(series.Coefficients.AsSpan(1));

    /// <summary>The axis along which halving the cell takes most from the swing.</summary>
    public static int RoughestAxis(this Series series)
    {
        double[] roughness = new double[series.Set.Dimension];
        for (int i = 0; i < series.Set.Count; i++)
        {
            ReadOnlySpan<int> exponents = series.Set.Terms[i].Exponents;
            for (int axis = 0; axis < roughness.Length; axis++)
            {
                roughness[axis] += exponents[axis] * Math.Abs(series.Coefficients[i]);
            }
        }

        return Array.IndexOf(roughness, roughness.Max());
    }

    /// <summary>Whether the slope along an axis is proved to keep one sign all over the cell.</summary>
    public static bool IsMonotone(this Series series, int axis)
    {
        double[] slope = [.. series.Coefficients];
        for (int i = 0; i < slope.Length; i++)
        {
            if (series.Set.Terms[i].Exponents[axis] == 0)
            {
                slope[i] = 0;
            }
        }

        series.Set.Along(axis, slope, Differentiate);
        return KeepsSign(slope);
    }

    /// <summary>The same polynomial on a part of its cell that differs along one axis.</summary>
    public static Series Restricted(this Series series, Cell part, int axis)
    {
        double offset = series.Cell.Local(axis, part.Center(axis));
        double scale = part.HalfWidth(axis) / series.Cell.HalfWidth(axis);
        double[][] images = Images(series.Set.Degrees[axis], polynomial => TimesLine(polynomial, offset, scale));
        double[] coefficients = [.. series.Coefficients];
        series.Set.Along(axis, coefficients, run => Substitute(run, images));
        return series with { Cell = part, Coefficients = coefficients };
    }

    /// <summary>The series in powers, without the last terms whose sizes add up to no more than an allowance.</summary>
    public static PowerSeries Truncated(this Series series, double allowance)
    {
        double[] envelope = Envelope(series);
        double least = LeastKept(series.Coefficients, envelope, allowance);
        int[] kept = [.. Enumerable.Range(0, envelope.Length).Where(i => i == 0 || !(envelope[i] < least))];

        double[] powers = new double[envelope.Length];
        Array.ForEach(kept, i => powers[i] = series.Coefficients[i]);
        for (int axis = 0; axis < series.Set.Dimension; axis++)
        {
            int degree = kept.Max(i => series.Set.Terms[i][axis]);
            double[][] images = Images(degree, polynomial => [0, .. polynomial]);
            series.Set.Along(axis, powers, run => Substitute(run[..Math.Min(run.Length, degree + 1)], images));
        }

        MultiIndex[] terms = Array.ConvertAll(kept, i => series.Set.Terms[i]);
        return new PowerSeries(series.Cell, terms, Array.ConvertAll(kept, i => powers[i]));
    }

    /// <summary>Replaces the coefficients of a polynomial in one variable by those of its derivative.</summary>
    public static void Differentiate(Span<double> coefficients)
    {
        double above = 0;
        double current = 0;
        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            double below = above + (2 * k * coefficients[k]);
            coefficients[k] = k == 0 ? current / 2 : current;
            above = current;
            current = below;
        }
    }

    /// <summary>Whether the constant term outweighs all the others.</summary>
    public static bool KeepsSign(ReadOnlySpan<double> coefficients) =>
        Math.Abs(coefficients[0]) > SumOfSizes(coefficients[1..]);

    /// <summary>A polynomial in one variable, by Clenshaw's recurrence.</summary>
    public static double Sum(double[] coefficients, double t)
    {
        double above = 0;
        double current = 0;
        for (int k = coefficients.Length - 1; k > 0; k--)
        {
            double below = coefficients[k] - above + (2 * t * current);
            above = current;
            current = below;
        }

        return coefficients[0] - above + (t * current);
    }

    private static double SumOfSizes(ReadOnlySpan<double> numbers)
    {
        double sum = 0;
        foreach (double number in numbers)
        {
            sum += Math.Abs(number);
        }

        return sum;
    }

    /// <summary>For each term, the largest coefficient of any multiple. Any level of it cuts out a lower set.</summary>
    private static double[] Envelope(Series series)
    {
        static void RunningMaximum(Span<double> run)
        {
            for (int k = run.Length - 2; k >= 0; k--)
            {
                run[k] = Math.Max(run[k], run[k + 1]);
            }
        }

        double[] envelope = Array.ConvertAll(series.Coefficients, Math.Abs);
        for (int axis = 0; axis < series.Set.Dimension; axis++)
        {
            series.Set.Along(axis, envelope, RunningMaximum);
        }

        return envelope;
    }

    private static double LeastKept(double[] coefficients, double[] envelope, double allowance)
    {
        double[] levels = [.. envelope];
        double[] sizes = Array.ConvertAll(coefficients, Math.Abs);
        Array.Sort(levels, sizes);
        double dropped = 0;
        for (int i = 0; i < levels.Length; i++)
        {
            dropped += sizes[i];
            if (!(dropped <= allowance))
            {
                return levels[i];
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>
    /// T₀ to Tₙ of a variable, in any basis in which a polynomial can be multiplied by that variable.
    /// </summary>
    private static double[][] Images(int degree, Func<double[], double[]> timesVariable)
    {
        double[][] images = new double[degree + 1][];
        images[0] = [1];
        for (int k = 1; k <= degree; k++)
        {
            double[] product = timesVariable(images[k - 1]);
            images[k] = k == 1 ? product : Vectors.Add(product, 1, Vectors.Add(product, -1, [.. images[k - 2], 0, 0]));
        }

        return images;
    }

    /// <summary>(offset + scale t) times a Chebyshev series in t, by 2 t Tₖ = Tₖ₊₁ + T|ₖ₋₁|.</summary>
    private static double[] TimesLine(double[] polynomial, double offset, double scale)
    {
        double[] product = new double[polynomial.Length + 1];
        for (int k = 0; k < polynomial.Length; k++)
        {
            product[k] += offset * polynomial[k];
            product[k + 1] += scale * polynomial[k] / 2;
            product[Math.Abs(k - 1)] += scale * polynomial[k] / 2;
        }

        return product;
    }

    /// <summary>Replaces each polynomial of a sum by its image, which has the same degree.</summary>
    private static void Substitute(Span<double> run, double[][] images)
    {
        for (int k = 0; k < run.Length; k++)
        {
            double coefficient = run[k];
            double[] image = images[k];
            run[k] = 0;
            for (int i = 0; i < image.Length; i++)
            {
                run[i] += coefficient * image[i];
            }
        }
    }
}
