using System.CommandLine;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>The options that say what model to fit.</summary>
internal sealed class ModelFlags(Command command)
{
    private static readonly Dictionary<string, FitMethod> Methods = new()
    {
        ["plain"] = FitMethod.Plain,
        ["penalized"] = FitMethod.Penalized,
        ["few-terms"] = FitMethod.FewTerms,
    };

    private static readonly Dictionary<string, Loss> Losses = new()
    {
        ["squares"] = Loss.Squares,
        ["huber"] = Loss.Huber,
        ["bisquare"] = Loss.Bisquare,
        ["absolute"] = Loss.Absolute,
        ["largest"] = Loss.Largest,
    };

    private readonly Option<string> _degree = command.Declare<string>(
        "--degree n",
        "The total degree, or one for each input. By default the model is chosen by its error at rows left out."
    );
    private readonly Option<int?> _maxDegree = command.Declare<int?>(
        "--max-degree n",
        "Choose a plain fit of a total degree up to this."
    );
    private readonly Option<string> _method = command.Declare<string>(
        "--method name",
        "Choose only among plain, penalized or few-terms fits."
    );
    private readonly Option<string> _terms = command.Declare<string>(
        "--terms list",
        "Just these terms, such as \"1,x,x^2,x*y\". Leave out the 1 for no intercept."
    );
    private readonly Option<int?> _interactions = command.Declare<int?>(
        "--interactions n",
        "With --degree, the most inputs in one term; 1 for no cross terms."
    );
    private readonly Option<string> _loss = command.Declare<string>(
        "--loss name",
        "squares; huber, bisquare or absolute to resist outliers; or largest for the minimax fit."
    );
    private readonly Option<string> _increasing = command.Declare<string>(
        "--increasing inputs",
        "The fit must not fall along these inputs, within the range of the data."
    );
    private readonly Option<string> _decreasing = command.Declare<string>(
        "--decreasing inputs",
        "The fit must not rise along these."
    );
    private readonly Option<string> _atLeast = command.Declare<string>("--at-least value", "Nor fall below this.");
    private readonly Option<string> _atMost = command.Declare<string>("--at-most value", "Nor rise above this.");
    private readonly Option<bool> _balance = command.Declare<bool>(
        "--balance",
        "Weight derivatives by the ranges of the inputs, as with a degree, and not by their scatter."
    );
    private readonly Option<bool> _knownSigmas = command.Declare<bool>(
        "--known-sigmas",
        "Take standard errors from --sigma as it stands, and not from the residuals."
    );

    public ModelRequest Read(ParseResult given, InputNames inputs, ColumnRoles roles)
    {
        bool hasSigmas = roles.Measurements[0].Sigma is not null;
        RefuseContradictions(given, hasSigmas);
        return new ModelRequest
        {
            Space = SpaceOf(given, inputs),
            MaxDegree = given.GetValue(_maxDegree),
            Method = given.Choice(_method, Methods),
            Loss = given.Choice(_loss, Losses) ?? Loss.Squares,
            Bounds = [.. BoundsOf(given, inputs)],
            HasUnweightedSlopes = roles.Measurements.Length > 1 && !hasSigmas,
            InsistsOnBalance = given.GetValue(_balance),
            HasKnownSigmas = given.GetValue(_knownSigmas),
        };
    }

    private void RefuseContradictions(ParseResult given, bool hasSigmas)
    {
        Option[] rivals = [_degree, _maxDegree, _terms, _method];
        if (rivals.Where(option => given.GetResult(option) is not null).ToArray() is [var first, var second, ..])
        {
            throw new ArgumentException($"Give {first.Name} or {second.Name}, but not both.");
        }

        if (given.GetValue(_maxDegree) is < 0 and var highest)
        {
            throw new ArgumentException($"--max-degree needs a whole number from 0 up, not '{highest}'.");
        }

        if (given.GetValue(_interactions) is { } most && (most < 1 || given.GetValue(_degree) is null))
        {
            throw new ArgumentException("--interactions must be at least 1, and needs --degree.");
        }

        if (given.GetValue(_balance) && hasSigmas)
        {
            throw new ArgumentException("Give --balance or --sigma, but not both: each sets the weights.");
        }

        if (given.GetValue(_knownSigmas) && !hasSigmas)
        {
            throw new ArgumentException("--known-sigmas needs --sigma, to name their column.");
        }
    }

    private PolynomialSpace? SpaceOf(ParseResult given, InputNames inputs)
    {
        if (given.GetValue(_terms) is { } terms)
        {
            return Terms.Parse(terms, inputs);
        }

        if (given.GetValue(_degree) is not { } list)
        {
            return null;
        }

        int[] degrees = Array.ConvertAll(list.Split(','), DegreeOf);
        if (degrees.Length != 1 && degrees.Length != inputs.Count)
        {
            throw new ArgumentException(
                $"--degree has {degrees.Length} numbers for {Wording.Count(inputs.Count, "input")}. "
                    + "Give one, or one for each."
            );
        }

        if (given.GetValue(_interactions) is not { } most)
        {
            return degrees.Length == 1
                ? PolynomialSpace.TotalDegree(inputs.Count, degrees[0])
                : PolynomialSpace.MaxDegree(degrees);
        }

        bool IsWithinDegree(int[] exponents) =>
            degrees.Length == 1
                ? exponents.Sum() <= degrees[0]
                : exponents.Zip(degrees).All(axis => axis.First <= axis.Second);

        return PolynomialSpace.DownwardClosed(inputs.Count, term =>
            IsWithinDegree(term.ToArray()) && term.ToArray().Count(exponent => exponent > 0) <= most
        );
    }

    private static int DegreeOf(string text) =>
        int.TryParse(text, out int degree) && degree >= 0
            ? degree
            : throw new ArgumentException($"--degree needs a whole number from 0 up, not '{text}'.");

    private IEnumerable<Func<Domain, Condition>> BoundsOf(ParseResult given, InputNames inputs)
    {
        int[] AxesOf(Option<string> option) =>
            [.. given.Names(option, inputs.InFile).Select(name => inputs.AxisOf(name, option.Name))];

        foreach (int axis in AxesOf(_increasing))
        {
            yield return AxesOf(_decreasing).Contains(axis)
                ? throw new ArgumentException($"'{inputs.InFile[axis]}' is under both --increasing and --decreasing.")
                : box => Condition.AtLeast(Operator.Partial(axis), box, 0).WithName($"rise in {inputs.InFile[axis]}");
        }

        foreach (int axis in AxesOf(_decreasing))
        {
            yield return box =>
                Condition.AtMost(Operator.Partial(axis), box, 0).WithName($"fall in {inputs.InFile[axis]}");
        }

        if (given.Number(_atLeast) is { } floor)
        {
            yield return floor > given.Number(_atMost)
                ? throw new ArgumentException("--at-least is above --at-most.")
                : box => Condition.AtLeast(Operator.Value, box, floor).WithName($"at least {floor}");
        }

        if (given.Number(_atMost) is { } ceiling)
        {
            yield return box => Condition.AtMost(Operator.Value, box, ceiling).WithName($"at most {ceiling}");
        }
    }
}
