using MathNet.Numerics.Statistics;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>A fit beside its data, at the nodes of a cloud.</summary>
internal sealed class Comparison
{
    /// <summary>Noise has at least this standard deviation, in units of the spread.</summary>
    private const double FillsRange = 0.15;

    /// <summary>Noise never has this much <see cref="SecondOpinion.EvidenceOfAnalytic"/>.</summary>
    private const double EvidenceOfWave = 10;

    /// <summary>Residuals whose <see cref="VonNeumann.Ratio"/> is above this may be noise.</summary>
    private const double RoughAsNoise = 0.75;

    /// <summary>This part of the data at each end of its range is outside the bulk.</summary>
    private const double Extreme = 0.15;

    /// <summary>A quick opinion reads this many nodes that lie far apart, as those beside a gap do.</summary>
    private const int FarApart = 16;

    /// <summary>And this many from all over. Twice as many find few more peaks, at several times the cost.</summary>
    private const int AllOver = 48;

    private readonly SecondOpinions _opinions;
    private SecondOpinion? _opinion;
    private SecondOpinion? _quickOpinion;
    private bool? _isAllNoise;
    private bool? _missesTrend;

    /// <param name="model">The fit.</param>
    /// <param name="survey">Its data.</param>
    /// <param name="fitted">Its value at each node of the survey's cloud.</param>
    /// <param name="workers">The threads to use.</param>
    public Comparison(Model model, Survey survey, double[] fitted, Workers workers)
    {
        _opinions = survey.Opinions;
        Cloud = survey.Cloud;
        Fitted = fitted;
        Data = [.. survey.Values.Zip(fitted, (given, value) => double.IsNaN(given) ? value : given)];
        Misses = [.. Data.Zip(fitted, (datum, value) => datum - value)];
        Range = model.Space.HasConstant ? survey.Range : survey.Range.Including(0);

        int computed = 0;
        foreach ((int node, NodeAddress address) in Cloud.Addresses.Index())
        {
            if (double.IsNaN(survey.Values[node]) || NodeAddress.HasEquation(address.Group))
            {
                // Where an equation or only derivatives are given, the fit's own value counts as data.
                Range = Range.Including(fitted[node]);
                computed++;
            }
        }

        // A few slopes beside the values are measurements like them.
        HasEquation = Cloud.Addresses.Any(address => NodeAddress.HasEquation(address.Group));
        HasFewValues = 2 * survey.Values.Count(double.IsNaN) > Cloud.Count;
        IsShapeMeant = HasEquation || 2 * computed > Cloud.Count || model.Rank < model.Space.Size;
        Continuation = new Continuation(model, this, workers);
    }

    public NodeCloud Cloud { get; }

    public DataRange Range { get; }

    public double[] Fitted { get; }

    /// <summary>The datum at each node, or the fit's value where none is known.</summary>
    public double[] Data { get; }

    /// <summary>The data less the fit.</summary>
    public double[] Misses { get; }

    /// <summary>Whether the misses at neighbouring nodes are too alike to be noise.</summary>
    public bool MissesTrend => _missesTrend ??= VonNeumann.Ratio(Cloud, Misses) < RoughAsNoise;

    /// <summary>Whether the typical miss exceeds the range of most data, which a far point can hide from R².</summary>
    public bool MissesBulk => Misses.Select(Math.Abs).Median() > Data.Quantile(1 - Extreme) - Data.Quantile(Extreme);

    public bool HasEquation { get; }

    /// <summary>Whether most nodes have no value.</summary>
    public bool HasFewValues { get; }

    /// <summary>Whether the nodes were placed to fill a shape, and are not merely where someone measured.</summary>
    public bool IsShapeMeant { get; }

    /// <summary>Whether the data is no more alike at neighbouring nodes than at any two.</summary>
    /// <remarks>
    /// That is true of a few spikes among equal values too, but noise fills its range. It is also true of a wave with
    /// few nodes to a period, but noise does not look analytic.
    /// </remarks>
    public bool IsAllNoise =>
        _isAllNoise ??=
            Data.Select(Scaled).PopulationStandardDeviation() > FillsRange
            && Opinion.ShowsNoTrend
            && !(QuickOpinion.EvidenceOfAnalytic > EvidenceOfWave);

    /// <summary>What the data suggests between the nodes, in the units of <see cref="Scaled"/>.</summary>
    public SecondOpinion Opinion => _opinion ??= _opinions.Of(Array.ConvertAll(Data, Scaled));

    /// <summary>The same from a few of the nodes, on which smooth kriging is affordable too.</summary>
    public SecondOpinion QuickOpinion => _quickOpinion ??= OpinionOfFew();

    public Continuation Continuation { get; }

    /// <summary>Evaluates a fit at the nodes of a survey, and sets it beside their data.</summary>
    public static Comparison Of(Model model, Survey survey, Workers workers)
    {
        var nodes = Nodes.Of(survey.Cloud.Dimension, survey.Cloud.Points);
        return new Comparison(model, survey, Evaluation.Apply(model, Operator.Value, nodes, workers), workers);
    }

    /// <summary>The height of a value above the least datum, in units of the spread.</summary>
    public double Scaled(double value) => (value - Range.Low) / Range.Spread;

    /// <summary>The scaled value within the range of the data that is nearest to a scaled value.</summary>
    public double InRange(double scaled) => Math.Clamp(scaled, 0, Scaled(Range.High));

    private SecondOpinion OpinionOfFew()
    {
        int[] some = [.. Cloud.FarthestFirst(FarApart).Union(StratifiedSample.Of(Cloud.Count, AllOver))];
        return new SecondOpinion(Cloud.Subset(some), Array.ConvertAll(some, node => Scaled(Data[node])));
    }
}
