using Mvga.Bases;
using Mvga.Bases.Arnoldi;
using Mvga.Numerics;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;

namespace Mvga.Persistence;

/// <summary>
/// The saved form of a model, field by field as in docs/file-format.md. Every version must stay readable.
/// </summary>
internal static class ModelFile
{
    private static readonly Envelope Envelope = new("MVGAPOLY", 3, "model file");

    private enum CovarianceKind
    {
        LeastSquares = 0,
        Posterior = 1,
    }

    public static void Write(Stream stream, SavedModel saved) =>
        Envelope.Write(stream, writer => WriteBody(writer, saved));

    public static SavedModel Read(Stream stream) =>
        Envelope.Read(stream, reader => reader.Version == 1 ? ReadVersion1(reader) : ReadBody(reader));

    private static void WriteBody(FieldWriter writer, SavedModel saved)
    {
        Model model = saved.Model;
        SpaceFormat.Write(writer, model.Space);
        FamilyFormat.Write(writer, model.Family);
        writer.PreciseMatrix(model.Coefficients);
        writer.Numbers(model.Scale, model.Peak);
        foreach (Covariance block in (model.Covariance as PiecewiseCovariance)?.Pieces ?? [model.Covariance])
        {
            WriteCovariance(writer, block);
        }

        writer.Numbers([.. model.Support.Box.Low, .. model.Support.Box.High, model.Support.LargestDeviation]);
        ReportFormat.Write(writer, saved.Report);
        writer.List(saved.InputNames, writer.Text);
        writer.Text(saved.ValueName ?? "");
        Scales scales = saved.Scales ?? Scales.Linear(model.Space.Dimension);
        writer.List(scales.Inputs, scale => writer.Write(scale.Sign));
        writer.Write(scales.Value.Sign);
        NodeSummary.Write(writer, saved.NodeSummary?.Value);
    }

    private static SavedModel ReadBody(FieldReader reader)
    {
        PolynomialSpace space = SpaceFormat.Read(reader);
        Family family = FamilyFormat.Read(reader, space.Dimension);
        Block coefficients = reader.PreciseMatrix();
        Require.That(
            coefficients.Rows == family.Size && coefficients.Columns == 1,
            $"The coefficients are {coefficients.Rows} by {coefficients.Columns} for {family.Size} members."
        );
        double scale = reader.Finite();
        double peak = reader.ReadDouble();
        Covariance covariance = family is PiecewiseFamily piecewise
            ? new PiecewiseCovariance([.. piecewise.Pieces.Select(piece => ReadCovariance(reader, piece.Size))])
            : ReadCovariance(reader, family.Size);
        var support = new Support(ReadBox(reader, space.Dimension), reader.ReadDouble());
        var model = new Model(space, family, coefficients, scale, peak, covariance, support);
        FitReport report = ReportFormat.Read(reader, model);

        string[] inputs = reader.List(reader.Text);
        string value = reader.Text();
        Require.That(
            inputs.Length == 0 || inputs.Length == space.Dimension,
            $"There are {inputs.Length} names for {space.Dimension} axes."
        );
        var saved = new SavedModel(model, report) { InputNames = inputs, ValueName = value.Length > 0 ? value : null };
        if (reader.Version == 2)
        {
            return saved;
        }

        Scale ReadScale() => new(reader.Integer(-1, 1, "scale"));
        saved = saved.On(new Scales(reader.List(ReadScale), ReadScale()));
        return saved with { NodeSummary = new(NodeSummary.Read(reader, space.Dimension)) };
    }

    /// <summary>Version 1 has one Arnoldi family and a least-squares covariance, in another order.</summary>
    private static SavedModel ReadVersion1(FieldReader reader)
    {
        PolynomialSpace space = SpaceFormat.Read(reader);
        ArnoldiFamily family = ArnoldiFormat.Read(reader, space.Dimension, space.Size);
        int size = family.Size;
        Block factor = reader.Triangle(size);
        Box box = ReadBox(reader, space.Dimension);

        // It has the square of the largest deviation, in units of the constant member.
        var support = new Support(box, family.Magnitude * Math.Sqrt(reader.Finite()));
        double[] numbers = reader.Numbers(family.IsExtended ? 2 * size : size);
        var coefficients = new Block(numbers, 0, size, 1, size, lowShift: family.IsExtended ? size : 0);
        double scale = reader.Finite();
        double peak = reader.ReadDouble();
        var covariance = new LeastSquaresCovariance(factor, ReadFixedDirections(reader, size));
        var model = new Model(space, family, coefficients, scale, peak, covariance, support);
        return new SavedModel(model, ReportFormat.Read(reader, model));
    }

    private static void WriteCovariance(FieldWriter writer, Covariance covariance)
    {
        if (covariance is PosteriorCovariance posterior)
        {
            writer.Write((int)CovarianceKind.Posterior);
            writer.Numbers(posterior.Prior);
            writer.Matrix(posterior.Explained);
            return;
        }

        writer.Write((int)CovarianceKind.LeastSquares);
        writer.Triangle(((LeastSquaresCovariance)covariance).Factor);
        writer.Matrix(covariance.Fixed);
    }

    private static Covariance ReadCovariance(FieldReader reader, int size)
    {
        if (reader.Choice<CovarianceKind>("kind of covariance") == CovarianceKind.LeastSquares)
        {
            return new LeastSquaresCovariance(reader.Triangle(size), ReadFixedDirections(reader, size));
        }

        double[] prior = reader.Numbers(size);
        Block explained = reader.Matrix();
        Require.That(
            explained.Rows >= size && explained.Rows <= size + explained.Columns,
            $"The covariance is {explained.Rows} by {explained.Columns} for {size} members."
        );
        return new PosteriorCovariance(prior, explained);
    }

    private static Block ReadFixedDirections(FieldReader reader, int size)
    {
        Block directions = reader.Matrix();
        Require.That(
            directions.Rows == size && directions.Columns <= size,
            $"The constraints are {directions.Rows} by {directions.Columns} for {size} members."
        );
        return directions;
    }

    private static Box ReadBox(FieldReader reader, int dimension) =>
        new(reader.Numbers(dimension), reader.Numbers(dimension));
}
