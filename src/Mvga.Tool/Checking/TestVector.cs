using System.Text.Json.Nodes;
using Mvga.Testing;
using PeterO.Numbers;

namespace Mvga.Tool;

/// <summary>One case with all that the paper's algorithms make of it, in the form of docs/protocol.md.</summary>
internal static class TestVector
{
    /// <summary>The recurrence loses about one digit with each degree. These are carried besides twice that.</summary>
    private const int GuardDigits = 40;

    private const int PointCount = 3;

    /// <summary>About how many multiplications Algorithms 1 and 2 take.</summary>
    public static double WorkOf(FitCase test)
    {
        Problem problem = test.ToProblem();
        double Layers(int order) => PolynomialSpace.TotalDegree(test.Dimension, order).Size;
        double stacks =
            (NodesOf(problem).Count * Layers(problem.InnerProduct.Order)) + (PointCount * Layers(test.Order));
        return Math.Pow(test.Space.Size, 2) * (stacks + problem.RowCount);
    }

    public static JsonObject Of(FitCase test, int digits)
    {
        Problem problem = test.ToProblem();
        Nodes points = test.PointsBetweenNodes();
        points = points.Subset([.. Enumerable.Range(0, Math.Min(PointCount, points.Count))]);
        ReferenceStep[] steps = [.. ReferencePipeline.Recurse(ReferencePipeline.Enumerate(test.Space))];

        // An entry that is truly zero comes out as rounding error, which a second run with more digits shows it to be.
        int carried = digits + GuardDigits + (2 * test.Degree);
        Results rough = Compute(Oracle.Numbers(carried), problem, steps, points, test.Order);
        Results fine = Compute(Oracle.Numbers(carried + GuardDigits), problem, steps, points, test.Order);
        var rounding = EContext.ForPrecisionAndRounding(digits, ERounding.HalfEven);
        JsonNode Number(EFloat first, EFloat second) =>
            first.Subtract(second).Abs().CompareTo(second.Abs()) >= 0
                ? 0
                : Literal(second.ToEDecimal().RoundToPrecision(rounding));
        JsonArray List(EFloat[] first, EFloat[] second) => [.. first.Zip(second, Number)];
        JsonArray Matrix(Func<Results, EFloat[][]> part) => [.. part(rough).Zip(part(fine), List)];

        JsonObject json = Exchange.ToJson(problem, test.Space);
        json.Insert(0, "case", test.Id);
        json["nodes"] = Exchange.ToJson(Operator.Value, NodesOf(problem))["points"]!.DeepClone();
        json["points"] = Exchange.ToJson(Operator.Value, points)["points"]!.DeepClone();
        json = InFull(json)!.AsObject();
        json["parents"] = new JsonArray([
            .. steps.Select(step =>
                step.Parents is [var first, ..]
                    ? new JsonObject { ["axis"] = first.Axis, ["index"] = first.Index }
                    : null
            ),
        ]);
        json["layers"] = Derivatives(test.Dimension, problem.InnerProduct.Order);
        json["Q"] = Matrix(results => results.Q);
        json["R"] = Matrix(results => results.R);
        json["coefficients"] = List(rough.Coefficients, fine.Coefficients);
        json["derivatives"] = Derivatives(test.Dimension, test.Order);
        json["values"] = Matrix(results => results.Values);
        return json;
    }

    private static Results Compute(
        NumberKind<EFloat> numbers,
        Problem problem,
        ReferenceStep[] steps,
        Nodes points,
        int order
    )
    {
        static EFloat[][] RowsOf(EFloat[][] columns) =>
            [.. Enumerable.Range(0, columns[0].Length).Select(row => Array.ConvertAll(columns, column => column[row]))];

        ReferenceBasis<EFloat> basis = ReferencePipeline.Orthogonalize(
            steps,
            ReferenceRows.Of(numbers, problem.InnerProduct)
        );
        ReferenceFit<EFloat> fit = basis.Solve(problem.Data);
        EFloat[][] columns =
        [
            .. Enumerable
                .Range(0, points.Dimension)
                .Select(axis => Array.ConvertAll(points.Column(axis), numbers.From)),
        ];
        EFloat[][] values = [.. fit.EvaluateDerivatives(order, columns).Chunk(points.Count)];
        return new Results(RowsOf(basis.Q()), RowsOf(basis.RTilde()), [.. fit.Coefficients], values);
    }

    /// <summary>The paper's X, as the reference lays it out.</summary>
    private static Nodes NodesOf(Problem problem) =>
        problem
            .Conditions.Select(condition => condition.Nodes)
            .Distinct()
            .Aggregate((earlier, next) => earlier.Concat(next));

    private static JsonArray Derivatives(int dimension, int order) =>
        [
            .. PolynomialSpace
                .TotalDegree(dimension, order)
                .Enumerate()
                .Select(orders => new JsonArray([.. orders.ToArray().Select(each => (JsonNode)each)])),
        ];

    /// <summary>With every digit of every double, so that a reader with more digits gets the very same inputs.</summary>
    private static JsonNode? InFull(JsonNode? json) =>
        json switch
        {
            JsonObject members => new JsonObject(
                members.Select(member => KeyValuePair.Create(member.Key, InFull(member.Value)))
            ),
            JsonArray items => new JsonArray([.. items.Select(InFull)]),
            JsonValue value when value.TryGetValue(out double number) => Literal(EDecimal.FromDouble(number)),
            _ => json?.DeepClone(),
        };

    private static JsonNode Literal(EDecimal number) => JsonNode.Parse(number.ToString())!;

    private sealed record Results(EFloat[][] Q, EFloat[][] R, EFloat[] Coefficients, EFloat[][] Values);
}
