namespace Mvga.Pdes.Features;

/// <summary>Finds the jumps, kinks and narrow bumps of a function on [0, 1].</summary>
internal static class Breaks
{
    /// <summary>A break nearer to an end than three samples is taken for a part of the corner there.</summary>
    private const int Samples = 2048;

    /// <summary>A fourth difference this many times those a little way off, on both sides, marks a break.</summary>
    private const double StandsOut = 30;

    /// <summary>That little way, in samples: beyond the five that one break disturbs.</summary>
    private const int Neighbourhood = 6;

    /// <summary>Breaks that hide each other lie within this many samples.</summary>
    private const int Cluster = 3 * Neighbourhood;

    /// <summary>
    /// A difference below this share of the function's size may be rounding, far from the origin too.
    /// </summary>
    private const double Negligible = 1e-9;

    /// <summary>A break whose difference is above this share of the size would still show at a closer look.</summary>
    private const double Pronounced = 1e-3;

    /// <summary>Data with more breaks than this is a table or noise, and no corner terms would help.</summary>
    private const int MostBreaks = 32;

    /// <summary>Data with more narrow bumps than this is a wave, which polynomials resolve as well.</summary>
    private const int MostBumps = 6;

    /// <summary>A bump extends over about this many of its widths to each side.</summary>
    private const double BumpExtent = 5;

    /// <summary>The places at which a smooth function changes within less than a width, away from the ends.</summary>
    public static List<(double Place, double Width)> Bumps(Func<double, double> function, double size, double widest)
    {
        double[] values = Sampled(function);
        double range = values.Max() - values.Min();
        double negligible = Negligible * Math.Max(size, values.Max(Math.Abs));
        List<(double Place, double Width)> bumps = [];
        foreach (
            (int sample, double sharpness) in Sharpness(values)
                .Index()
                .Where(sample => sample.Item > negligible)
                .OrderByDescending(sample => sample.Item)
        )
        {
            double place = Place(sample);
            double width = Math.Pow(range / sharpness, 0.25) / Samples;
            bool IsApartFrom(double other) => Math.Abs(place - other) > BumpExtent * width;
            if (width < widest && IsApartFrom(0) && IsApartFrom(1) && bumps.TrueForAll(bump => IsApartFrom(bump.Place)))
            {
                bumps.Add((place, width));
            }
        }

        return bumps.Count > MostBumps ? [] : bumps;
    }

    /// <summary>Some places about the sharpest sample, closer together than the samples are.</summary>
    public static IEnumerable<double> AroundSharpest(Func<double, double> function)
    {
        const int StepsPerSample = 4;
        const int StepsEachWay = 2 * StepsPerSample;
        (int sample, double sharpness) = Sharpness(Sampled(function)).Index().MaxBy(sample => sample.Item);
        return Enumerable
            .Range(-StepsEachWay, sharpness > 0 ? (2 * StepsEachWay) + 1 : 0)
            .Select(step => Place(sample) + ((double)step / StepsPerSample / Samples));
    }

    public static double FourthDifference(Func<int, double> value) =>
        Math.Abs(value(0) + value(4) - (4 * (value(1) + value(3))) + (6 * value(2)));

    /// <summary>
    /// The parameter of a sample. They stay clear of the ends, where a user's tolerance blurs the data.
    /// </summary>
    private static double Place(int sample) => (sample + 0.5) / Samples;

    /// <summary>The fourth difference about each sample, and 0 about the first and last two.</summary>
    private static double[] Sharpness(double[] values)
    {
        double[] sharpness = new double[values.Length];
        for (int i = 2; i < values.Length - 2; i++)
        {
            sharpness[i] = FourthDifference(offset => values[i - 2 + offset]);
        }

        return sharpness;
    }

    /// <summary>The parameters of the breaks, in order; those of jumps and kinks are exact to rounding.</summary>
    /// <param name="function">The data along one piece, which may be all rounding noise.</param>
    /// <param name="sizeElsewhere">The size of the same data on the whole boundary.</param>
    public static double[] Of(Func<double, double> function, double sizeElsewhere)
    {
        double[] values = Sampled(function);
        double size = Math.Max(sizeElsewhere, values.Max(Math.Abs));
        List<double> breaks = Lone(function, values, size);

        // A closer look parts the edges of a narrow patch, and shows that a narrow bump has none.
        double[] sharpness = Sharpness(values);
        foreach (int sample in Peaks(sharpness, size, Cluster).Take(MostBreaks))
        {
            double from = Place(Math.Max(sample - Cluster, 0));
            double to = Place(Math.Min(sample + Cluster, Samples - 1));
            double Enlarged(double t) => function(double.Lerp(from, to, t));
            List<double> closer = Lone(Enlarged, Sampled(Enlarged), size);
            if (closer.Count > 1 || (closer.Count == 0 && sharpness[sample] > Pronounced * size))
            {
                breaks.RemoveAll(place => place >= from && place <= to);
                breaks.AddRange(closer.Select(t => double.Lerp(from, to, t)));
            }
        }

        return breaks.Count > MostBreaks ? [] : [.. breaks.Order()];
    }

    /// <summary>The breaks that lie some samples apart.</summary>
    private static List<double> Lone(Func<double, double> function, double[] values, double size) =>
        [.. Peaks(Sharpness(values), size, Neighbourhood).Select(sample => Locate(function, Place(sample), size))];

    /// <summary>
    /// The samples that are sharpest among their neighbours, and far sharper than those some way off.
    /// </summary>
    private static IEnumerable<int> Peaks(double[] sharpness, double size, int wayOff)
    {
        double Off(int sample) => sample >= 0 && sample < Samples ? sharpness[sample] : 0;

        for (int i = 3; i < Samples - 3; i++)
        {
            double background = Math.Max(Off(i - wayOff), Off(i + wayOff));
            bool standsOut = sharpness[i] > Math.Max(StandsOut * background, Negligible * size);
            if (standsOut && Enumerable.Range(i - 3, 7).All(near => sharpness[near] <= sharpness[i]))
            {
                yield return i;
                i += Neighbourhood;
            }
        }
    }

    /// <summary>The samples; or zeros if they are noise, as a formula that should give 0 leaves.</summary>
    private static double[] Sampled(Func<double, double> function)
    {
        const int DisturbedByBreak = 5;
        double[] values = [.. Enumerable.Range(0, Samples).Select(sample => function(Place(sample)))];
        double rough = values.Max(Math.Abs) / StandsOut;
        bool isNoise = Sharpness(values).Count(sharpness => sharpness > rough) > DisturbedByBreak * MostBreaks;
        return isNoise ? new double[Samples] : values;
    }

    /// <summary>
    /// Halves the step again and again about the largest fourth difference, until that is lost in rounding.
    /// </summary>
    private static double Locate(Func<double, double> function, double place, double size)
    {
        const double Rounding = 1e-14;
        for (double step = 0.5 / Samples; step > 1e-17; step /= 2)
        {
            double[] values = [.. Enumerable.Range(-5, 11).Select(i => function(place + (i * step)))];
            (int sharpest, double difference) = Sharpness(values).Index().MaxBy(sample => sample.Item);
            if (!(difference > Rounding * size))
            {
                break;
            }

            place += (sharpest - 5) * step;
        }

        return place;
    }
}
