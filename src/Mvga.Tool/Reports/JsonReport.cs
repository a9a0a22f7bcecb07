using System.Text.Json;
using Mvga.Data;

namespace Mvga.Tool;

/// <summary>The report of a fit, for programs. A number that is unknown or not finite is null.</summary>
internal static class JsonReport
{
    /// <summary>Beyond this, monomial coefficients are too many and cancel too much to be of use.</summary>
    private const int MostTerms = 500;

    private static readonly JsonSerializerOptions Style = new()
    {
        WriteIndented = true,
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
    };

    public static void Write(string path, Approximant fit, Rows rows, RowMisfit[] worst, HeldOut? groups, HeldOut? test)
    {
        FitReport report = fit.Report;
        IEnumerable<Warning> doubts = rows.Account.Warnings.Select(text => new Warning("Table", Wording.Line(text)));
        Warning Describe(FitWarning warning) =>
            new(
                $"{warning.Kind}",
                rows.WithLines(Wording.Line(warning.Message), fit),
                warning.Place.IsEmpty ? null : [.. warning.Place],
                Finite(warning.Value)
            );

        var root = new
        {
            Table = rows.Source,
            Inputs = rows.InputNames,
            Value = rows.ValueName,
            Rows = rows.Count,
            Skipped = rows.Account.Skipped.Select(lines => new
            {
                Reason = $"{lines.Reason}",
                lines.Count,
                lines.FirstLines,
            }),
            InputScales = fit.InputScales.Select(scale => $"{scale}"),
            ValueScale = $"{fit.ValueScale}",
            Space = $"{fit.Space}",
            fit.Space.Degree,
            Method = $"{report.Method}",
            Loss = $"{report.Loss}",
            report.BasisSize,
            report.Rank,
            report.DegreesOfFreedom,
            rSquared = Finite(report.RSquared),
            ResidualStandardDeviation = Finite(report.ResidualStandardDeviation),
            PredictionError = Finite(report.PredictionError),
            ErrorEstimate = Finite(report.ErrorEstimate),
            Groups = ScoreOf(groups),
            Test = ScoreOf(test),
            Residuals = report.Residuals.Select(of => new
            {
                of.Name,
                of.Count,
                Rms = Finite(of.Rms),
                Largest = Finite(of.Largest),
            }),
            Warnings = doubts.Concat(report.Warnings.Select(Describe)),
            Terms = TermsOf(fit),
            WorstRows = worst.Select(row => new
            {
                row.Line,
                row.Inputs,
                row.Measured,
                Predicted = Finite(row.Predicted),
            }),
        };
        TableWriter.ToFile(path, [], text => text.WriteLine(JsonSerializer.Serialize(root, Style)));
    }

    private static Score? ScoreOf(HeldOut? of) =>
        of is null ? null : new(of.Count, of.Unsupported, Finite(of.Rms), Finite(of.Largest), Finite(of.Coverage));

    private static Term[]? TermsOf(Approximant fit)
    {
        try
        {
            MonomialForm? form = fit.Space.Size <= MostTerms ? fit.ToMonomials() : null;
            Term Describe(MultiIndex term, int index) =>
                new(term.ToArray(), Finite(form!.Coefficients[index]), Finite(form.StandardErrors[index]));
            return form?.Monomials.Select(Describe).ToArray();
        }
        catch (ArgumentException)
        {
            // The coefficients are beyond the range of a double.
            return null;
        }
    }

    private static double? Finite(double? number) => double.IsFinite(number ?? double.NaN) ? number : null;

    private sealed record Warning(string Kind, string Message, double[]? Place = null, double? Value = null);

    private sealed record Score(long Count, long Unsupported, double? Rms, double? Largest, double? Coverage);

    private sealed record Term(int[] Exponents, double? Coefficient, double? StandardError);
}
