using Mvga.Bases.Arnoldi;
using Mvga.Numerics;

namespace Mvga.Persistence;

/// <summary>The saved form of an <see cref="ArnoldiFamily"/>.</summary>
internal static class ArnoldiFormat
{
    public static void Write(FieldWriter writer, ArnoldiFamily family)
    {
        writer.Write(family.IsExtended ? 1 : 0);
        writer.Numbers(family.Frame.Center);
        writer.Matrix(family.Frame.Matrix);
        writer.Numbers(family.Magnitude);
        writer.List(family.Steps, step => WriteStep(writer, step));
        writer.List(family.Relations, step => WriteStep(writer, step));
    }

    public static ArnoldiFamily Read(FieldReader reader, int dimension, int mostMembers)
    {
        bool isExtended = reader.Flag("precision");
        var frame = new Frame(reader.Numbers(dimension), reader.Matrix());
        Require.That(
            frame.Matrix.Rows == dimension && frame.Matrix.Columns == dimension,
            $"The frame is {frame.Matrix.Rows} by {frame.Matrix.Columns} in dimension {dimension}."
        );
        double start = reader.Finite();
        int known = 1;
        RecurrenceStep NextStep()
        {
            RecurrenceStep step = ReadStep(reader, dimension, known, mostMembers - known);
            known += step.Count;
            return step;
        }

        RecurrenceStep[] steps = reader.List(NextStep);
        RecurrenceStep[] relations = reader.List(() => ReadStep(reader, dimension, known, 1));
        return new ArnoldiFamily(frame, start, steps, relations, isExtended);
    }

    private static void WriteStep(FieldWriter writer, RecurrenceStep step)
    {
        writer.List(step.Groups, group => WriteGroup(writer, group));
        writer.Write(step.WindowStart);
        writer.PreciseMatrix(step.Mix);
    }

    private static void WriteGroup(FieldWriter writer, CandidateGroup group)
    {
        writer.Write(group.Axis);
        writer.Write(group.FirstParent);
        writer.Write(group.Count);
    }

    /// <param name="reader">The source.</param>
    /// <param name="dimension">The number of variables.</param>
    /// <param name="known">The members before this step.</param>
    /// <param name="mostPolynomials">How many it may make.</param>
    private static RecurrenceStep ReadStep(FieldReader reader, int dimension, int known, int mostPolynomials)
    {
        CandidateGroup[] groups = reader.List(() => ReadGroup(reader, dimension, known));
        Require.That(
            groups.Length >= 1 && groups.Length <= dimension,
            $"A step has {groups.Length} groups of candidates in dimension {dimension}."
        );
        int windowStart = reader.Integer(0, known, "start of a window");
        Block mix = reader.Version == 1 ? reader.Matrix() : reader.PreciseMatrix();
        var step = new RecurrenceStep(groups, windowStart, mix);
        Require.That(
            step.WindowSize >= 0 && step.WindowSize <= known - windowStart,
            $"A step has a window of {step.WindowSize} from member {windowStart} of {known}."
        );
        Require.That(
            step.Count >= 1 && step.Count <= mostPolynomials,
            $"A step makes {step.Count} polynomials where at most {mostPolynomials} fit."
        );
        return step.Keep();
    }

    private static CandidateGroup ReadGroup(FieldReader reader, int dimension, int known)
    {
        int axis = reader.Integer(0, dimension - 1, "axis");
        int firstParent = reader.Integer(0, known - 1, "first parent");
        return new CandidateGroup(axis, firstParent, reader.Integer(1, known - firstParent, "number of parents"));
    }
}
