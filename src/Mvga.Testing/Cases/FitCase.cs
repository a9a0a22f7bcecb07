using System.Globalization;
using static System.FormattableString;

namespace Mvga.Testing;

/// <summary>
/// The description from which a test problem is built. Equal descriptions build equal problems, so a printed case
/// replays a failure.
/// </summary>
/// <param name="Dimension">The number of variables.</param>
/// <param name="Degree">The highest total degree.</param>
/// <param name="Nodes">The layout of the nodes.</param>
/// <param name="Conditions">What is asked at them.</param>
/// <param name="Seed">For everything that is random.</param>
public sealed record FitCase(int Dimension, int Degree, NodeFamily Nodes, ConditionFamily Conditions, int Seed)
{
    internal const int LowDegree = 6;
    internal const int LowOrder = 3;

    /// <summary>The features that the other members do not describe.</summary>
    internal const FitFeatures AllExtras =
        FitFeatures.PerAxisDegrees
        | FitFeatures.ChosenTerms
        | FitFeatures.WideWeights
        | FitFeatures.ExactRows
        | FitFeatures.RepeatedNodes
        | FitFeatures.FarNodes
        | FitFeatures.OddUnits;

    /// <summary>The highest order of a derivative that laws ask of the fit.</summary>
    public int Order { get; init; } = LowOrder;

    /// <summary>Any of per-axis degrees, chosen terms, wide weights, exact rows, and repeated, far or scaled nodes.</summary>
    public FitFeatures Extras { get; init; }

    /// <summary>All that the case asks of a fitter.</summary>
    public FitFeatures Features
    {
        get
        {
            static FitFeatures If(bool holds, FitFeatures feature) => holds ? feature : FitFeatures.None;

            bool isUnweighted =
                Conditions is ConditionFamily.Values or ConditionFamily.Hermite or ConditionFamily.Gradient;
            bool isBalanced = Has(FitFeatures.OddUnits) && ConditionOrder > 0;
            int order = Math.Max(Order, ConditionOrder);
            return Extras
                | If(Dimension > 1, FitFeatures.SeveralVariables)
                | If(Degree > LowDegree, FitFeatures.HighDegrees)
                | If(!isUnweighted || isBalanced || Has(FitFeatures.WideWeights), FitFeatures.Weights)
                | If(order > 0, FitFeatures.Derivatives)
                | If(order > LowOrder, FitFeatures.HighOrders)
                | If(Conditions == ConditionFamily.VariableOperator, FitFeatures.VariableCoefficients);
        }
    }

    /// <summary>The polynomials of the case's total degree, or some of them if it has such an extra.</summary>
    public PolynomialSpace Space => Layouts.SpaceOf(this);

    /// <summary>The case as one word for a command line, such as 2/3/Simplex/Hermite/0/3/ExactRows/FarNodes.</summary>
    public string Id =>
        string.Join(
            '/',
            [
                Invariant($"{Dimension}/{Degree}/{Nodes}/{Conditions}/{Seed}/{Order}"),
                .. Each(Extras).Select(extra => $"{extra}"),
            ]
        );

    /// <summary>The highest order of a derivative in the conditions.</summary>
    internal int ConditionOrder =>
        Conditions switch
        {
            ConditionFamily.Hermite or ConditionFamily.Gradient => 1,
            ConditionFamily.VariableOperator => 2,
            ConditionFamily.Mixed => LowOrder,
            ConditionFamily.HighOrder => Math.Max(Order, LowOrder + 1),
            _ => 0,
        };

    /// <summary>The factor by which a sound method in doubles may err more in this case than the data makes it.</summary>
    /// <remarks>
    /// The paper's recurrence and QR on Chebyshev polynomials both lose a factor with every degree, which is the larger the
    /// less of their box the nodes fill. So do plain powers, which chosen terms may need. Rows of derivatives cancel more.
    /// Whoever does not centre the nodes loses their offset, and whoever does not sort the rows some of the weights' range.
    /// </remarks>
    internal double Allowance
    {
        get
        {
            double perDegree = (Nodes, Dimension) switch
            {
                (NodeFamily.Shell, 1) => 1.7,
                (_, 1) => 1.25,
                (NodeFamily.Chebyshev or NodeFamily.Random, _) => 1.7,
                (NodeFamily.Simplex, _) => 3.5,
                _ => 2.5,
            };
            return Math.Pow(Has(FitFeatures.ChosenTerms) ? Math.Max(perDegree, 2.5) : perDegree, Degree)
                * Math.Pow(1 + Degree, ConditionOrder / 2.0)
                * (Has(FitFeatures.FarNodes) ? Layouts.FarOffset : 1)
                * (Has(FitFeatures.WideWeights) ? CaseRows.WeightSpread : 1);
        }
    }

    /// <summary>Reads an <see cref="Id"/>.</summary>
    public static FitCase Parse(string id)
    {
        ArgumentNullException.ThrowIfNull(id);
        ArgumentException Refusal(string part, string wanted) =>
            new($"'{id}' is not a case such as 2/3/Simplex/Hermite/0/3/ExactRows: '{part}' should be {wanted}.");
        int Number(string part) =>
            int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
                ? number
                : throw Refusal(part, "a whole number");
        T Named<T>(string part, T[] values) =>
            Array.FindAll(values, value => part.Equals($"{value}", StringComparison.OrdinalIgnoreCase)) is [T found]
                ? found
                : throw Refusal(part, $"one of {string.Join(", ", values)}");

        if (
            id.Split('/')
            is not [var dimension, var degree, var nodes, var conditions, var seed, var order, .. var extras]
        )
        {
            throw Refusal(id, "at least six parts with / between them");
        }

        NodeFamily layout = Named(nodes, Enum.GetValues<NodeFamily>());
        ConditionFamily asked = Named(conditions, Enum.GetValues<ConditionFamily>());
        return new FitCase(Number(dimension), Number(degree), layout, asked, Number(seed))
        {
            Order = Number(order),
            Extras = extras.Aggregate(FitFeatures.None, (all, extra) => all | Named(extra, Each(AllExtras))),
        };
    }

    /// <summary>The case's problem with random data between −1 and 1, which no polynomial fits.</summary>
    public Problem ToProblem() => CaseRows.WithNoise(this, Seed);

    /// <summary>The case's problem with the data that a polynomial gives.</summary>
    public Problem ToProblem(KnownPolynomial truth)
    {
        ArgumentNullException.ThrowIfNull(truth);
        Condition WithTruth(Condition condition) =>
            condition.WithData(truth.Evaluate(condition.Operator, condition.Nodes));
        return Problem.Of([.. CaseRows.Of(this).Conditions.Select(WithTruth)]);
    }

    /// <summary>
    /// Points that are not nodes but lie among them: halfway between some nodes and their nearest neighbours.
    /// </summary>
    public Nodes PointsBetweenNodes() => Layouts.Between(Layouts.NodesOf(this), most: 40);

    /// <summary>The C# expression that makes this case again.</summary>
    public override string ToString()
    {
        string made = Invariant(
            $"new FitCase({Dimension}, {Degree}, NodeFamily.{Nodes}, ConditionFamily.{Conditions}, {Seed})"
        );
        List<string> settings = Order == LowOrder ? [] : [Invariant($"Order = {Order}")];
        if (Extras != FitFeatures.None)
        {
            settings.Add($"Extras = {string.Join(" | ", Each(Extras).Select(extra => $"FitFeatures.{extra}"))}");
        }

        return settings.Count == 0 ? made : $"{made} {{ {string.Join(", ", settings)} }}";
    }

    internal static FitFeatures[] Each(FitFeatures features) =>
        Array.FindAll(Enum.GetValues<FitFeatures>(), feature => (features & feature) != 0);

    internal bool Has(FitFeatures extra) => (Extras & extra) != 0;

    internal FitCase Without(FitFeatures extras) => this with { Extras = Extras & ~extras };
}
