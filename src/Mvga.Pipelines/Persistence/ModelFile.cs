using Mvga.Numerics;

namespace Mvga;

/// <summary>The saved form of an <see cref="Approximant"/>, field by field as in docs/file-format.md. Every version must stay readable.</summary>
internal static class ModelFile
{
    private static readonly Envelope Envelope = new("MVGAPOLY", 1, "model file");

    public static void Write(Stream stream, Approximant fit) => Envelope.Write(stream, writer =>
        {
            Model model = fit.Model;
            WriteSpace(writer, fit.Space);
            WriteRecipe(writer, model.Recipe);
            writer.Triangle(model.Basis.Factor);
            writer.Numbers([
                .. model.Basis.Support.Box.Low,
                .. model.Basis.Support.Box.High,
                model.Basis.Support.LargestReach,
            ]);
            writer.Numbers(model.Coefficients.Column(0));
            writer.Numbers(model.Coefficients.IsExtended ? model.Coefficients.Low.Column(0) : []);
            writer.Numbers(model.Scale, model.Peak);
            writer.Matrix(model.Fixed);
            WriteReport(writer, fit.Report);
        });

    public static Approximant Read(Stream stream) => Envelope.Read(stream, reader =>
        {
            PolynomialSpace space = ReadSpace(reader);
            Recipe recipe = ReadRecipe(reader, space);
            int size = recipe.Size;
            var basis = new Basis(
                space,
                recipe,
                reader.Triangle(size),
                new Support(new Box(reader.Numbers(space.Dimension), reader.Numbers(space.Dimension)), reader.Finite())
            );
            var coefficients = new Block(
                reader.Numbers(recipe.IsExtended ? 2 * size : size),
                0,
                size,
                1,
                size,
                recipe.IsExtended ? size : 0
            );
            (double scale, double peak) = (reader.Finite(), reader.ReadDouble());
            Block constrained = reader.Matrix();
            Require.That(
                constrained.Rows == size && constrained.Columns <= size,
                $"The constraints are {constrained.Rows} by {constrained.Columns} for {size} members."
            );
            return new Approximant(
                new Model(basis, coefficients, scale, constrained, peak),
                ReadReport(reader, basis),
                int.MaxValue
            );
        });

    private static void WriteSpace(FieldWriter writer, PolynomialSpace space)
    {
        writer.Write(space.IsTotalDegree ? 1 : 0);
        writer.List(space.AxisDegrees, writer.Write);
    }

    private static PolynomialSpace ReadSpace(FieldReader reader)
    {
        bool isTotalDegree = reader.Flag("kind of space");
        int[] degrees = reader.List(reader.ReadInt32);
        Require.That(
            !isTotalDegree || degrees.Distinct().Count() == 1,
            $"A total degree must be the same on every axis."
        );
        return isTotalDegree
            ? PolynomialSpace.TotalDegree(degrees.Length, degrees[0])
            : PolynomialSpace.MaxDegree(degrees);
    }

    private static void WriteRecipe(FieldWriter writer, Recipe recipe)
    {
        writer.Write(recipe.IsExtended ? 1 : 0);
        writer.Numbers(recipe.Frame.Center);
        writer.Matrix(recipe.Frame.Matrix);
        writer.Numbers(recipe.Start);
        foreach (Step[] steps in (Step[][])[recipe.Steps, recipe.Relations])
        {
            writer.List(steps, step =>
            {
                writer.List(step.Runs, run => Array.ForEach([run.Axis, run.FirstParent, run.Count], writer.Write));
                writer.Write(step.WindowStart);
                writer.Matrix(step.Mix);
            });
        }
    }

    private static Recipe ReadRecipe(FieldReader reader, PolynomialSpace space)
    {
        bool extended = reader.Flag("precision");
        var frame = new Frame(reader.Numbers(space.Dimension), reader.Matrix());
        Require.That(
            frame.Matrix.Rows == space.Dimension && frame.Matrix.Columns == space.Dimension,
            $"The frame is {frame.Matrix.Rows} by {frame.Matrix.Columns} in dimension {space.Dimension}."
        );
        double start = reader.Finite();
        int known = 1;
        Step[] steps = reader.List(() =>
        {
            Step step = ReadStep(reader, space.Dimension, known, space.Size - known);
            known += step.Count;
            return step;
        });
        return new Recipe(
            frame,
            start,
            steps,
            reader.List(() => ReadStep(reader, space.Dimension, known, 1)),
            extended
        );
    }

    private static Step ReadStep(FieldReader reader, int dimension, int known, int mostPolynomials)
    {
        Run[] runs = reader.List(() =>
        {
            int axis = reader.Integer(0, dimension - 1, "axis"),
                first = reader.Integer(0, known - 1, "first parent");
            return new Run(axis, first, reader.Integer(1, known - first, "number of parents"));
        });
        Require.That(
            runs.Length >= 1 && runs.Length <= dimension,
            $"A step has {runs.Length} runs in dimension {dimension}."
        );
        var step = new Step(runs, reader.Integer(0, known, "start of a window"), reader.Matrix());
        Require.That(
            step.Window >= 0 && step.Window <= known - step.WindowStart,
            $"A step has a window of {step.Window} from member {step.WindowStart} of {known}."
        );
        Require.That(
            step.Count >= 1 && step.Count <= mostPolynomials,
            $"A step makes {step.Count} polynomials where at most {mostPolynomials} fit."
        );
        return step.Keep();
    }

    private static void WriteReport(FieldWriter writer, FitReport report)
    {
        writer.Write(report.DegreesOfFreedom);
        writer.Numbers(report.ResidualStandardDeviation, report.RSquared, report.OrthogonalityLoss, report.Drift);
        void WriteResidual(ConditionResidual residual)
        {
            writer.Text(residual.Name);
            writer.Write(residual.Count);
            writer.Numbers(residual.Rms, residual.Largest);
        }

        writer.List(report.Residuals, WriteResidual);
        writer.List(report.FreshResiduals, WriteResidual);
        writer.List(report.Warnings, warning =>
        {
            writer.Write((int)warning.Kind);
            writer.Text(warning.Message);
        });
    }

    private static FitReport ReadReport(FieldReader reader, Basis basis)
    {
        ConditionResidual ReadResidual()
        {
            var residual = new ConditionResidual(
                reader.Text(),
                reader.ReadInt64(),
                reader.ReadDouble(),
                reader.ReadDouble()
            );
            Require.That(residual.Count is >= 0 and < 1L << 50, $"A condition has {residual.Count} rows.");
            return residual;
        }

        var report = new FitReport
        {
            Space = basis.Space,
            Rank = basis.Rank,
            IsExtendedPrecision = basis.Recipe.IsExtended,
            DegreesOfFreedom = reader.ReadInt64(),
            ResidualStandardDeviation = reader.ReadDouble(),
            RSquared = reader.ReadDouble(),
            OrthogonalityLoss = reader.ReadDouble(),
            Drift = reader.ReadDouble(),
            Residuals = [.. reader.List(ReadResidual)],
        };
        return report.With(
            reader.List(ReadResidual),
            reader.List(() => new FitWarning((WarningKind)reader.ReadInt32(), reader.Text()))
        );
    }
}
