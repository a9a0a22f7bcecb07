using System.Text.Json;
using System.Text.Json.Nodes;

namespace Mvga.Testing;

/// <summary>Operators, problems and spaces as JSON, for programs in any language. docs/protocol.md has the form.</summary>
/// <remarks>Numbers come back to the bit. Whatever cannot be read is an <see cref="InvalidDataException"/>.</remarks>
public static class Exchange
{
    /// <summary>An operator at points, as the members "points" and "operator".</summary>
    public static JsonObject ToJson(Operator op, Nodes points)
    {
        static JsonObject Term(DerivativeTerm term) =>
            new() { ["derivative"] = List(term.Derivative), ["coefficients"] = List(term.Coefficients) };
        return new JsonObject
        {
            ["points"] = new JsonArray([.. points.ToRows().Select(List)]),
            ["operator"] = new JsonArray([.. op.TermsAt(points).Select(Term)]),
        };
    }

    /// <summary>A problem without bounds and a space, as the members "terms" and "conditions".</summary>
    public static JsonObject ToJson(Problem problem, PolynomialSpace space) =>
        new()
        {
            ["terms"] = new JsonArray([.. space.Enumerate().Select(List)]),
            ["conditions"] = new JsonArray([.. problem.Conditions.Where(rows => rows.Nodes.Count > 0).Select(ToJson)]),
        };

    /// <summary>The member "points".</summary>
    public static Nodes ReadPoints(JsonNode json) =>
        Read(json, "points", points => Nodes.FromRows([.. points.AsArray().Select(Numbers<double>)]));

    /// <summary>The member "operator". A coefficient that is the same at all points becomes a constant.</summary>
    public static Operator ReadOperator(JsonNode json)
    {
        static Operator Term(JsonNode? term)
        {
            var derivative = Operator.Derivative(Read(term, "derivative", Exponents));
            double[] coefficients = Read(term, "coefficients", Numbers<double>);
            return coefficients.Distinct().Count() == 1 ? coefficients[0] * derivative : derivative.Times(coefficients);
        }

        return Read(json, "operator", terms =>
            terms.AsArray().Select(Term).Aggregate(0 * Operator.Value, (a, b) => a + b)
        );
    }

    /// <summary>The member "conditions".</summary>
    public static Problem ReadProblem(JsonNode json) =>
        Read(json, "conditions", conditions => Problem.Of([.. conditions.AsArray().Select(ReadCondition)]));

    /// <summary>The member "terms", as a total degree or as per-axis degrees if it is either.</summary>
    public static PolynomialSpace ReadSpace(JsonNode json) =>
        Read(json, "terms", terms =>
            MonomialBasis.Of(terms.AsArray().Select(Exponents).OrderBy(term => term.Order)).Space
        );

    private static JsonObject ToJson(Condition condition)
    {
        if (condition.IsLowerBound || condition.IsUpperBound)
        {
            throw new ArgumentException($"A bound cannot be written, and the condition {condition} is one.");
        }

        JsonObject json = ToJson(condition.Operator, condition.Nodes);
        json["data"] = List(condition.Data);
        json["weights"] = List(condition.Weights);
        json["exact"] = condition.IsExact;
        return json;
    }

    private static Condition ReadCondition(JsonNode? json)
    {
        Condition condition = Condition
            .Of(ReadOperator(json!), ReadPoints(json!), Read(json, "data", Numbers<double>))
            .WithWeights(Read(json, "weights", Numbers<double>));
        return Read(json, "exact", flag => flag.GetValue<bool>()) ? condition.AsExact() : condition;
    }

    private static T Read<T>(JsonNode? json, string member, Func<JsonNode, T> read)
    {
        JsonNode found = (json as JsonObject)?[member]
            ?? throw new InvalidDataException($"The member \"{member}\" is missing.");
        try
        {
            return read(found);
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException or JsonException)
        {
            throw new InvalidDataException($"The member \"{member}\" cannot be read. {fault.Message}", fault);
        }
    }

    private static T[] Numbers<T>(JsonNode? list) =>
        list.Deserialize<T[]>() ?? throw new JsonException("A list is null.");

    private static MultiIndex Exponents(JsonNode? list) => MultiIndex.Of(Numbers<int>(list));

    private static JsonArray List(MultiIndex exponents) => [.. exponents.ToArray().Select(power => (JsonNode)power)];

    private static JsonArray List(IEnumerable<double> numbers) => [.. numbers.Select(number => (JsonNode)number)];
}
