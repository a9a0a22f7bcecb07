using Mvga.Bases;
using Mvga.Bases.Arnoldi;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Persistence;

/// <summary>The saved form of a model, field by field as in docs/file-format.md. Every version must stay readable.</summary>
internal static class ModelFile
{
    private static readonly Envelope Envelope = new("MVGAPOLY", 1, "model file");

    public static void Write(Stream stream, SavedModel saved) => Envelope.Write(stream, writer => WriteBody(writer, saved));

    public static SavedModel Read(Stream stream) => Envelope.Read(stream, ReadBody);

    private static void WriteBody(FieldWriter writer, SavedModel saved)
    {
        Model model = saved.Model;
        double deviation = model.Support.LargestDeviation / model.Family.Magnitude;
        writer.Write(model.Space.IsTotalDegree ? 1 : 0);
        writer.List(model.Space.AxisDegrees, writer.Write);
        ArnoldiFormat.Write(writer, (ArnoldiFamily)model.Family);
        writer.Triangle(((LeastSquaresCovariance)model.Covariance).Factor);
        writer.Numbers([.. model.Support.Box.Low, .. model.Support.Box.High, (float)(deviation * deviation)]);
        writer.Numbers(model.Coefficients.Column(0));
        writer.Numbers(model.Coefficients.IsExtended ? model.Coefficients.Low.Column(0) : []);
        writer.Numbers(model.Scale, model.Peak);
        writer.Matrix(model.Covariance.Fixed);
        ReportFormat.Write(writer, saved.Report);
    }

    private static SavedModel ReadBody(FieldReader reader)
    {
        bool isTotalDegree = reader.Flag("kind of space");
        int[] degrees = reader.List(reader.ReadInt32);
        Require.That(!isTotalDegree || degrees.Distinct().Count() == 1, $"A total degree must be the same on every axis.");
        PolynomialSpace space = isTotalDegree
            ? PolynomialSpace.TotalDegree(degrees.Length, degrees[0])
            : PolynomialSpace.MaxDegree(degrees);
        ArnoldiFamily family = ArnoldiFormat.Read(reader, space.Dimension, space.Size);
        int size = family.Size;
        Block factor = reader.Triangle(size);
        var box = new Box(reader.Numbers(space.Dimension), reader.Numbers(space.Dimension));
        var support = new Support(box, family.Magnitude * Math.Sqrt(reader.Finite()));
        double[] numbers = reader.Numbers(family.IsExtended ? 2 * size : size);
        var coefficients = new Block(numbers, 0, size, 1, size, family.IsExtended ? size : 0);
        double scale = reader.Finite();
        double peak = reader.ReadDouble();
        Block constrained = reader.Matrix();
        Require.That(
            constrained.Rows == size && constrained.Columns <= size,
            $"The constraints are {constrained.Rows} by {constrained.Columns} for {size} members."
        );
        var covariance = new LeastSquaresCovariance(factor, constrained);
        var model = new Model(space, family, coefficients, scale, peak, covariance, support);
        return new SavedModel(model, ReportFormat.Read(reader, model));
    }
}
