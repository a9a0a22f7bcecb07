using System.CommandLine;
using System.Globalization;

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
    private readonly Option<bool> _balance = command.Declare<bool>(
        "--balance",
        "Weight derivatives against values so that the units of the inputs do not matter."
    );
    private readonly Option<bool> _knownSigmas = command.Declare<bool>(
        "--known-sigmas",
        "Take standard errors from --sigma as it stands, and not from the residuals."
    );

    /// <summary>The request, given what the file calls the inputs and how the user named the columns.</summary>
    public ModelRequest Read(ParseResult given, string[] inputNames, ColumnFlags.Choice columns, bool prefersPlainFits)
    {
        RefuseContradictions(given, columns);
        var inputs = new InputNames(inputNames, columns.Inputs);
        FitMethod? method = given.Choice(_method, Methods);
        var request = new ModelRequest
        {
            Space = SpaceOf(given, inputs),
            ChoosesDegreeOnly = method is null && (prefersPlainFits || given.GetValue(_maxDegree) is not null),
            MaxDegree = given.GetValue(_maxDegree),
            Method = method,
            Loss = given.Choice(_loss, Losses) ?? Loss.Squares,
            Trends = TrendsOf(given, inputs),
            Balances = given.GetValue(_balance),
            HasKnownSigmas = given.GetValue(_knownSigmas),
        };
        if (request.IsIterative && method is FitMethod.Penalized or FitMethod.FewTerms)
        {
            throw new ArgumentException(
                "--loss, --increasing and --decreasing work with plain fits only. Leave out --method."
            );
        }

        return request;
    }

    private void RefuseContradictions(ParseResult given, ColumnFlags.Choice columns)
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

        if (given.GetValue(_balance) && columns.DerivativeSigmas.Length > 0)
        {
            throw new ArgumentException(
                "Give --balance or --derivative-sigmas, but not both: each sets the weights of the derivatives."
            );
        }

        if (given.GetValue(_knownSigmas) && columns.Sigmas.Length == 0)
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
        int.TryParse(text, CultureInfo.InvariantCulture, out int degree) && degree >= 0
            ? degree
            : throw new ArgumentException($"--degree needs a whole number from 0 up, not '{text}'.");

    private int[] TrendsOf(ParseResult given, InputNames inputs)
    {
        int[] trends = new int[inputs.Count];
        foreach (string name in given.Names(_increasing, inputs.InFile))
        {
            trends[inputs.AxisOf(name, _increasing.Name)] = 1;
        }

        foreach (string name in given.Names(_decreasing, inputs.InFile))
        {
            int axis = inputs.AxisOf(name, _decreasing.Name);
            trends[axis] =
                trends[axis] <= 0
                    ? -1
                    : throw new ArgumentException($"'{name}' is under both --increasing and --decreasing.");
        }

        return trends;
    }
}
