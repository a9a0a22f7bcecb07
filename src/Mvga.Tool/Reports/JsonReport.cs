using System.Text.Json;
using System.Text.Json.Nodes;
using Mvga.Data;
using Mvga.Persistence;

namespace Mvga.Tool;

/// <summary>The report of a fit, for programs. A number that is unknown or not finite is null.</summary>
internal static class JsonReport
{
    /// <summary>Beyond this, monomial coefficients are too many and cancel too much to be of use.</summary>
    private const int MostTerms = 500;

    public static void Write(
        string path,
        Approximant fit,
        Rows rows,
        RowMisfit[] worst,
        HeldOut? byGroups,
        HeldOut? onTest
    )
    {
        FitReport report = fit.Report;
        JsonObject root = new()
        {
            ["table"] = rows.Source,
            ["inputs"] = ArrayOf(rows.InputNames, name => name),
            ["value"] = rows.ValueName,
            ["rows"] = rows.Count,
            ["skipped"] = ArrayOf(rows.Account.Skipped, Describe),
            ["inputScales"] = ArrayOf(fit.InputScales, scale => scale.ToString()),
            ["valueScale"] = fit.ValueScale.ToString(),
            ["space"] = fit.Space.ToString(),
            ["degree"] = fit.Space.Degree,
            ["method"] = report.Method.ToString(),
            ["loss"] = report.Loss.ToString(),
            ["basisSize"] = report.BasisSize,
            ["rank"] = report.Rank,
            ["degreesOfFreedom"] = report.DegreesOfFreedom,
            ["rSquared"] = Number(report.RSquared),
            ["residualStandardDeviation"] = Number(report.ResidualStandardDeviation),
            ["predictionError"] = Number(report.PredictionError),
            ["errorEstimate"] = Number(report.ErrorEstimate),
            ["groups"] = Describe(byGroups),
            ["test"] = Describe(onTest),
            ["residuals"] = ArrayOf(report.Residuals, Describe),
            ["warnings"] = WarningsOf(fit, rows),
            ["terms"] = TermsOf(fit),
            ["worstRows"] = ArrayOf(worst, Describe),
        };
        AtomicFile.Write(path, stream =>
        {
            using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true }))
            {
                root.WriteTo(json);
            }

            stream.Write("\n"u8);
        });
    }

    private static JsonArray WarningsOf(Approximant fit, Rows rows)
    {
        static JsonObject Warning(string kind, string message, FitWarning? details = null) =>
            new()
            {
                ["kind"] = kind,
                ["message"] = Wording.Line(message),
                ["place"] = details is { Place: [_, ..] place } ? ArrayOf(place, input => Number(input)) : null,
                ["value"] = Number(details?.Value),
            };

        return
        [
            .. rows.Account.Warnings.Select(message => Warning("Table", message)),
            .. fit.Report.Warnings.Select(each => Warning($"{each.Kind}", rows.WithLines(each.Message, fit), each)),
        ];
    }

    private static JsonArray? TermsOf(Approximant fit)
    {
        if (fit.Space.Size > MostTerms)
        {
            return null;
        }

        try
        {
            MonomialForm form = fit.ToMonomials();
            return ArrayOf(form.Monomials.Index(), term => new JsonObject
            {
                ["exponents"] = ArrayOf(term.Item.ToArray(), exponent => exponent),
                ["coefficient"] = Number(form.Coefficients[term.Index]),
                ["standardError"] = Number(form.StandardErrors[term.Index]),
            });
        }
        catch (ArgumentException)
        {
            // The coefficients are beyond the range of a double.
            return null;
        }
    }

    private static JsonObject Describe(SkippedLines lines) =>
        new()
        {
            ["reason"] = lines.Reason.ToString(),
            ["count"] = lines.Count,
            ["firstLines"] = ArrayOf(lines.FirstLines, line => line),
        };

    private static JsonObject Describe(ConditionResidual residual) =>
        new()
        {
            ["name"] = residual.Name,
            ["count"] = residual.Count,
            ["rms"] = Number(residual.Rms),
            ["largest"] = Number(residual.Largest),
        };

    private static JsonObject? Describe(HeldOut? score) =>
        score is null
            ? null
            : new()
            {
                ["count"] = score.Count,
                ["unsupported"] = score.Unsupported,
                ["rms"] = Number(score.Rms),
                ["largest"] = Number(score.Largest),
                ["coverage"] = Number(score.Coverage),
            };

    private static JsonObject Describe(RowMisfit row) =>
        new()
        {
            ["line"] = row.Line,
            ["inputs"] = ArrayOf(row.Inputs, input => input),
            ["measured"] = row.Measured,
            ["predicted"] = Number(row.Predicted),
        };

    private static JsonArray ArrayOf<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) =>
        [.. items.Select(describe)];

    private static JsonValue? Number(double? number) =>
        number is { } value && double.IsFinite(value) ? JsonValue.Create(value) : null;
}
