using System.Text.Json;
using System.Text.Json.Nodes;
using Mvga.Testing;

namespace Mvga.Tool;

/// <summary>A program that speaks the protocol of docs/protocol.md, seen as a <see cref="Fitter"/>.</summary>
/// <remarks>After a crash or nonsense it is started afresh, so that the case can be shrunk.</remarks>
internal sealed class OtherProgram(string[] command, TimeSpan timeout) : IDisposable
{
    private const int LongestQuote = 200;

    private Dialogue? _dialogue = new(command, timeout);

    /// <summary>The request for the one fit that the program holds.</summary>
    private JsonObject? _held;

    /// <summary>What the program did, if an exception shows that it does not keep to the protocol; otherwise null.</summary>
    public static string? VerdictOn(Exception? cause) =>
        cause switch
        {
            TimeoutException => "hangs",
            EndOfStreamException => "crashes",
            InvalidDataException => "answers nonsense",
            _ => null,
        };

    public Evaluator Fit(Problem problem, PolynomialSpace space)
    {
        JsonObject fit = Exchange.ToJson(problem, space);
        fit.Insert(0, "request", "fit");
        return (op, points) =>
        {
            if (_held != fit)
            {
                _held = null;
                Ask(fit, """{"ok": true}""", answer => answer["ok"]?.GetValue<bool>() == true ? answer : null);
                _held = fit;
            }

            JsonObject evaluate = Exchange.ToJson(op, points);
            evaluate.Insert(0, "request", "evaluate");
            string form = $$"""{"values": [...]} with {{Wording.Count(points.Count, "number")}}""";
            return Ask(evaluate, form, answer => ValuesIn(answer, points.Count));
        };
    }

    public void Dispose()
    {
        _dialogue?.Dispose();
        _dialogue = null;
        _held = null;
    }

    /// <summary>JSON has no NaN, and most libraries write null for it.</summary>
    private static double[]? ValuesIn(JsonNode answer, int count) =>
        answer["values"] is JsonArray values && values.Count == count
            ? [.. values.Select(value => value?.GetValue<double>() ?? double.NaN)]
            : null;

    private static string Quoted(string text) => text.Length <= LongestQuote ? text : $"{text[..LongestQuote]}…";

    private static T Understood<T>(string line, string form, Func<JsonNode, T?> read)
        where T : class
    {
        JsonNode? refusal = null;
        try
        {
            var answer = JsonNode.Parse(line) as JsonObject;
            refusal = answer?["error"];
            if (refusal is null && answer is not null && read(answer) is { } result)
            {
                return result;
            }
        }
        catch (Exception fault)
            when (fault is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            // That is nonsense like any other.
        }

        throw refusal is null
            ? new InvalidDataException(
                $"The answer should be {form}, but is '{Quoted(line)}'. Other output belongs on standard error."
            )
            : new NotSupportedException(
                $"The program refuses: {Quoted($"{refusal}")}\nIf it lacks a feature, name that with --without."
            );
    }

    private T Ask<T>(JsonObject request, string form, Func<JsonNode, T?> read)
        where T : class
    {
        try
        {
            _dialogue ??= new Dialogue(command, timeout);
            return Understood(_dialogue.Ask(request.ToJsonString()), form, read);
        }
        catch (Exception fault) when (VerdictOn(fault) is not null)
        {
            _dialogue?.Abort();
            Dispose();
            throw;
        }
    }
}
