using Mvga.Assessment.Reports;
using Mvga.Bases;
using Mvga.Stages.Solve;

namespace Mvga.Persistence;

/// <summary>The saved form of a <see cref="FitReport"/>. What follows from the model is not saved again.</summary>
internal static class ReportFormat
{
    /// <summary>More rows than any stream has had; a greater count shows damage, and could overflow a sum.</summary>
    private const long MostRows = 1L << 50;

    public static void Write(FieldWriter writer, FitReport report)
    {
        writer.Write(report.DegreesOfFreedom);
        writer.Numbers(report.ResidualStandardDeviation, report.RSquared, report.OrthogonalityLoss, report.Drift);
        writer.List(report.Residuals, residual => WriteResidual(writer, residual));
        writer.List(report.FreshResiduals, residual => WriteResidual(writer, residual));
        writer.List(report.Warnings, warning => WriteWarning(writer, warning));
        writer.Write((int)report.Method);
        writer.Optional(report.PredictionError);
        writer.Optional(report.ErrorEstimate);
        writer.Write((int)report.Loss);
        writer.Optional(report.LossScale);
        writer.Optional(report.LossValue);
        writer.Optional(report.LossLowerBound);
        writer.Write(report.ActiveBounds);
        writer.Write(report.HasKnownSigmas ? 1 : 0);
        writer.Write(report.Facts.IsWeighted ? 1 : 0);
        writer.Write(report.Facts.HasChosenWeights ? 1 : 0);
        writer.Numbers(report.Facts.BandFactor);
        writer.List(report.OutlierRows, row => WriteRow(writer, row));
        writer.List(report.Facts.Profile is { } only ? [only] : (BandProfile[])[], profile => Write(writer, profile));
        writer.Write(report.Facts.HasGivenCoefficients ? 1 : 0);
    }

    public static FitReport Read(FieldReader reader, Model model)
    {
        var facts = new ReportFacts
        {
            Space = model.Space,
            Rank = model.Rank,
            IsExtendedPrecision = model.Family.IsExtended,
            DegreesOfFreedom = reader.ReadInt64(),
            ResidualStandardDeviation = reader.ReadDouble(),
            RSquared = reader.ReadDouble(),
            OrthogonalityLoss = reader.ReadDouble(),
            Drift = reader.ReadDouble(),
            Residuals = [.. reader.List(() => ReadResidual(reader))],
            FreshResiduals = [.. reader.List(() => ReadResidual(reader))],
            Warnings = [.. reader.List(() => ReadWarning(reader))],
        };
        if (reader.Version == 1)
        {
            return new FitReport(facts with { IsWeighted = WasWeighted(facts) });
        }

        facts = facts with
        {
            Method = reader.Choice<FitMethod>("method"),
            PredictionError = reader.Optional(),
            ErrorEstimate = reader.Optional(),
            Loss = reader.Choice<Loss>("loss"),
            LossScale = reader.Optional(),
            LossValue = reader.Optional(),
            LossLowerBound = reader.Optional(),
            ActiveBounds = reader.Integer(0, int.MaxValue, "number of active bounds"),
            HasKnownSigmas = reader.Flag("mark for known sigmas"),
            IsWeighted = reader.Flag("mark for weights"),
            HasChosenWeights = reader.Flag("mark for chosen weights"),
            BandFactor = reader.Finite(),
            OutlierRows = [.. reader.List(() => ReadRow(reader))],
            Profile = reader.Version >= 3 ? reader.List(() => ReadProfile(reader, model)).FirstOrDefault() : null,
            HasGivenCoefficients = reader.Version >= 3 && reader.Flag("mark for given coefficients"),
        };
        return new FitReport(facts);
    }

    /// <summary>
    /// Version 1 does not say. But its conditions have plain residuals, and its deviation weighted ones.
    /// </summary>
    private static bool WasWeighted(ReportFacts facts)
    {
        double plain = facts.Residuals.Select(part => part.Rms * Math.Sqrt(part.Count)).Aggregate(0.0, double.Hypot);
        return Reporting.AreWeighted(plain, facts.ResidualStandardDeviation * Math.Sqrt(facts.DegreesOfFreedom));
    }

    private static void WriteRow(FieldWriter writer, RowIndex row)
    {
        writer.Write(row.Condition);
        writer.Write(row.Node);
    }

    private static RowIndex ReadRow(FieldReader reader) =>
        new(reader.Integer(0, int.MaxValue, "condition of a row"), reader.Integer(0, int.MaxValue, "node of a row"));

    private static void WriteResidual(FieldWriter writer, ConditionResidual residual)
    {
        writer.Text(residual.Name);
        writer.Write(residual.Count);
        writer.Numbers(residual.Rms, residual.Largest);
    }

    private static void WriteWarning(FieldWriter writer, FitWarning warning)
    {
        writer.Write((int)warning.Kind);
        writer.Text(warning.Message);
        writer.List(warning.Place, writer.Write);
        writer.Optional(warning.Value);
    }

    private static FitWarning ReadWarning(FieldReader reader)
    {
        var warning = new FitWarning((WarningKind)reader.ReadInt32(), reader.Text());
        return reader.Version >= 3
            ? warning with
            {
                Place = [.. reader.List(reader.ReadDouble)],
                Value = reader.Optional(),
            }
            : warning;
    }

    private static void Write(FieldWriter writer, BandProfile profile)
    {
        FamilyFormat.Write(writer, profile.Family);
        writer.Numbers([.. profile.Coefficients, profile.Least, profile.Most]);
    }

    private static BandProfile ReadProfile(FieldReader reader, Model model)
    {
        Family family = FamilyFormat.Read(reader, model.Space.Dimension);
        return new BandProfile(family, reader.Numbers(family.Size), Least: reader.Finite(), Most: reader.Finite());
    }

    private static ConditionResidual ReadResidual(FieldReader reader)
    {
        string name = reader.Text();
        long count = reader.ReadInt64();
        Require.That(count is >= 0 and < MostRows, $"A condition has {count} rows.");
        return new ConditionResidual(name, count, rms: reader.ReadDouble(), largest: reader.ReadDouble());
    }
}
