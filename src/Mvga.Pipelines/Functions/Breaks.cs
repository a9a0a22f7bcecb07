namespace Mvga.Functions;

/// <summary>Finds the jumps, kinks and narrow bumps of a function on a range of one variable.</summary>
internal sealed class Breaks
{
    /// <summary>A break nearer to an end than three samples is taken for a part of that end.</summary>
    public const int UsualSamples = 2048;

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

    /// <summary>Data with more breaks than this is a table or noise.</summary>
    private const int MostBreaks = 32;

    /// <summary>A bump extends over about this many of its widths to each side.</summary>
    public const double BumpExtent = 5;

    private readonly Func<double[], double[]> _function;
    private readonly Subinterval _range;
    private readonly double[] _sharpness;
    private readonly double _spread;
    private readonly double _size;

    private Breaks(Func<double[], double[]> function, Subinterval range, double[] values, double sizeElsewhere)
    {
        const int DisturbedByBreak = 5;
        _function = function;
        _range = range;
        _spread = values.Max() - values.Min();
        _size = Math.Max(sizeElsewhere, values.Max(Math.Abs));
        _sharpness = Sharpness(values);

        // A formula that should give 0 leaves noise.
        double rough = values.Max(Math.Abs) / StandsOut;
        if (_sharpness.Count(sharpness => sharpness > rough) > DisturbedByBreak * MostBreaks)
        {
            Array.Clear(_sharpness);
        }
    }

    private double Step => _range.Width / _sharpness.Length;

    /// <summary>A scan of each of some functions that is not constant. What is not finite counts as 0.</summary>
    /// <param name="range">Where to look.</param>
    /// <param name="functions">Gives the values of all functions at some places.</param>
    /// <param name="samples">How finely.</param>
    /// <param name="sizeElsewhere">The size of the first function beyond the range, where it may be far larger.</param>
    public static IEnumerable<Breaks> Along(
        Subinterval range,
        Func<double[], double[][]> functions,
        int samples = UsualSamples,
        double sizeElsewhere = 0
    )
    {
        static double[] Finite(double[] values) => Array.ConvertAll(values, y => double.IsFinite(y) ? y : 0);
        return functions([.. Enumerable.Range(0, samples).Select(sample => range.At((sample + 0.5) / samples))])
            .Select(Finite)
            .Index()
            .Where(values => values.Item.AsSpan().ContainsAnyExcept(values.Item[0]))
            .Select(values => new Breaks(
                places => Finite(functions(places)[values.Index]),
                range,
                values.Item,
                values.Index == 0 ? sizeElsewhere : 0
            ));
    }

    public static double FourthDifference(Func<int, double> value) =>
        Math.Abs(value(0) + value(4) - (4 * (value(1) + value(3))) + (6 * value(2)));

    /// <summary>The breaks, in order. The places of jumps and kinks are exact to rounding.</summary>
    public double[] Places()
    {
        List<double> breaks = Lone();

        // A closer look parts the edges of a narrow patch, and shows that a narrow bump has none.
        foreach (int sample in Peaks(Cluster).Take(MostBreaks))
        {
            double from = Place(Math.Max(sample - Cluster, 0));
            double to = Place(Math.Min(sample + Cluster, _sharpness.Length - 1));
            List<double> closer =
            [
                .. Along(new Subinterval(from, to, 0), places => [_function(places)], sizeElsewhere: _size)
                    .SelectMany(scan => scan.Lone()),
            ];
            if (closer.Count > 1 || (closer.Count == 0 && _sharpness[sample] > Pronounced * _size))
            {
                breaks.RemoveAll(place => place >= from && place <= to);
                breaks.AddRange(closer);
            }
        }

        return breaks.Count > MostBreaks ? [] : [.. breaks.Order()];
    }

    /// <summary>The places at which the function changes within less than a width, away from the ends.</summary>
    /// <param name="widest">That width.</param>
    /// <param name="most">Data with more bumps than this is a wave, which polynomials resolve as well.</param>
    public List<(double Place, double Width)> Bumps(double widest, int most)
    {
        List<(double Place, double Width)> bumps = [];
        IEnumerable<(int Index, double Item)> sharp = _sharpness
            .Index()
            .Where(sample => sample.Item > Negligible * _size);
        foreach ((int sample, double sharpness) in sharp.OrderByDescending(sample => sample.Item))
        {
            double place = Place(sample);
            double width = Math.Pow(_spread / sharpness, 0.25) * Step;
            bool IsApartFrom(double other) => Math.Abs(place - other) > BumpExtent * width;
            bool isInside = IsApartFrom(_range.Low) && IsApartFrom(_range.High);
            if (width < widest && isInside && bumps.Count <= most && bumps.TrueForAll(bump => IsApartFrom(bump.Place)))
            {
                bumps.Add((place, width));
            }
        }

        return bumps.Count > most ? [] : bumps;
    }

    /// <summary>Some places about the sharpest sample, closer together than the samples are.</summary>
    public IEnumerable<double> AroundSharpest()
    {
        const int StepsPerSample = 4;
        const int StepsEachWay = 2 * StepsPerSample;
        (int sample, double sharpness) = _sharpness.Index().MaxBy(sample => sample.Item);
        return Enumerable
            .Range(-StepsEachWay, sharpness > 0 ? (2 * StepsEachWay) + 1 : 0)
            .Select(step => Place(sample) + (step * Step / StepsPerSample));
    }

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

    /// <summary>Samples stay clear of the ends, where a user's tolerance blurs the data.</summary>
    private double Place(int sample) => _range.At((sample + 0.5) / _sharpness.Length);

    /// <summary>The breaks that lie some samples apart.</summary>
    private List<double> Lone() =>
        [.. Peaks(Neighbourhood).Take(MostBreaks + 1).Select(sample => Locate(Place(sample)))];

    /// <summary>
    /// The samples that are sharpest among their neighbours, and far sharper than those some way off.
    /// </summary>
    private IEnumerable<int> Peaks(int wayOff)
    {
        for (int i = 3; i < _sharpness.Length - 3; i++)
        {
            double background = Math.Max(
                _sharpness.ElementAtOrDefault(i - wayOff),
                _sharpness.ElementAtOrDefault(i + wayOff)
            );
            bool standsOut = _sharpness[i] > Math.Max(StandsOut * background, Negligible * _size);
            if (standsOut && _sharpness[(i - 3)..(i + 4)].Max() <= _sharpness[i])
            {
                yield return i;
                i += Neighbourhood;
            }
        }
    }

    /// <summary>
    /// Halves the step again and again about the largest fourth difference, until that is lost in rounding.
    /// </summary>
    private double Locate(double place)
    {
        const double Rounding = 2e-15;
        double step = Step / 2;
        for (; step > 1e-17 * _range.Width; step /= 2)
        {
            double[] values = _function([.. Enumerable.Range(-5, 11).Select(i => place + (i * step))]);
            (int sharpest, double difference) = Sharpness(values).Index().MaxBy(sample => sample.Item);
            if (!(difference > Rounding * _size))
            {
                break;
            }

            place += (sharpest - 5) * step;
        }

        // Users put breaks at round numbers, and above all at 0.
        int decimals = Math.Clamp(9 - (int)Math.Log10(_range.Width), 0, 15);
        double round = Math.Round(place, decimals) + 0;
        return Math.Abs(round - place) <= 8 * step ? round : place;
    }
}
