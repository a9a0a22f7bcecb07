using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases;

/// <summary>Several families side by side, such as polynomials and the singular terms of a corner.</summary>
/// <param name="parts">At least one, all of one dimension. The whole is in double precision.</param>
internal sealed class JoinedFamily(Family[] parts) : Family
{
    public Family[] Parts { get; } = parts;

    public override int Dimension => Parts[0].Dimension;

    public override int Size { get; } = parts.Sum(part => part.Size);

    public override double Work { get; } = parts.Sum(part => part.Work);

    public override bool IsPolynomial { get; } = parts.All(part => part.IsPolynomial);

    public override double Magnitude => Parts[0].Magnitude;

    public override void Write(Block stack, Block points, Jet jet)
    {
        int first = 0;
        foreach (Family part in Parts)
        {
            Block columns = stack.ColumnRange(first, part.Size);
            if (part.IsExtended && !stack.IsExtended)
            {
                using Scratch.Scope scope = Scratch.Open();
                RowScaling.Apply(columns, part.StackAt(points, jet).High, 1, [], Into.Replace);
            }
            else
            {
                part.Write(columns, points, jet);
            }

            first += part.Size;
        }
    }
}
