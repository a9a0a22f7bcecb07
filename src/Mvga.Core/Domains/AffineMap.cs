namespace Mvga;

/// <summary>
/// An invertible map x ↦ matrix × x + shift, kept with the inverse of its matrix. Matrices are arrays of rows.
/// </summary>
internal sealed record AffineMap(double[][] Matrix, double[][] Inverse, double[] Shift, double Determinant)
{
    public int Dimension => Shift.Length;

    /// <summary>The box along the axes around the image of the cube [−1, 1]ᵈ.</summary>
    public (double[] Low, double[] High) Bounds
    {
        get
        {
            double[] halfExtent = Array.ConvertAll(Matrix, row => row.Sum(Math.Abs));
            return (Vectors.Add(Shift, -1, halfExtent), Vectors.Add(Shift, 1, halfExtent));
        }
    }

    public static AffineMap Identity(int dimension) => Translation(new double[dimension]);

    public static AffineMap Translation(double[] shift) => Diagonal(Array.ConvertAll(shift, _ => 1.0), shift);

    public static AffineMap Diagonal(double[] factors, double[] shift)
    {
        double[] reciprocals = Array.ConvertAll(factors, factor => 1 / factor);
        double determinant = factors.Aggregate(1.0, (product, factor) => product * Math.Abs(factor));
        return new AffineMap(DiagonalOf(factors), DiagonalOf(reciprocals), shift, determinant);
    }

    /// <summary>Takes the cube [−1, 1]ᵈ to a box. The ends are halved first, so that nothing overflows.</summary>
    public static AffineMap OntoBox(double[] low, double[] high)
    {
        double[] halfWidths = [.. low.Zip(high, (from, to) => (to / 2) - (from / 2))];
        double[] center = [.. low.Zip(high, (from, to) => (from / 2) + (to / 2))];
        return Diagonal(halfWidths, center);
    }

    public static AffineMap Rotation(int dimension, double angle, int from, int to)
    {
        double[][] Turn(double sine)
        {
            double[][] rows = Identity(dimension).Matrix;
            rows[from][from] = Math.Cos(angle);
            rows[from][to] = -sine;
            rows[to][from] = sine;
            rows[to][to] = Math.Cos(angle);
            return rows;
        }

        return new AffineMap(Turn(Math.Sin(angle)), Turn(-Math.Sin(angle)), new double[dimension], 1);
    }

    public double[] Apply(double[] point) => Vectors.Add(Shift, 1, ApplyLinear(point));

    public double[] ApplyLinear(double[] vector) => Times(Matrix, vector);

    public double[] Undo(double[] point) => UndoLinear(Vectors.Add(point, -1, Shift));

    public double[] UndoLinear(double[] vector) => Times(Inverse, vector);

    /// <summary>
    /// The image of a piece of surface. Normals go by the inverse transpose, whose stretch also gives the new measure.
    /// </summary>
    public SurfacePoint Apply(SurfacePoint piece) => Carry(Apply(piece.Point), piece, Inverse, Determinant);

    public SurfacePoint Undo(SurfacePoint piece) => Carry(Undo(piece.Point), piece, Matrix, 1 / Determinant);

    public AffineMap After(AffineMap first) =>
        new(
            Times(Matrix, first.Matrix),
            Times(first.Inverse, Inverse),
            Apply(first.Shift),
            Determinant * first.Determinant
        );

    private static SurfacePoint Carry(double[] point, SurfacePoint piece, double[][] inverse, double determinant)
    {
        double[] normal = TimesOnLeft(piece.Normal, inverse);
        return new SurfacePoint(point, Vectors.Unit(normal), piece.Measure * determinant * Vectors.Norm(normal));
    }

    private static double[][] DiagonalOf(double[] entries)
    {
        double[][] rows = new double[entries.Length][];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = new double[entries.Length];
            rows[row][row] = entries[row];
        }

        return rows;
    }

    private static double[] Times(double[][] matrix, double[] vector) =>
        Array.ConvertAll(matrix, row => Vectors.Dot(row, vector));

    private static double[][] Times(double[][] left, double[][] right) =>
        Array.ConvertAll(left, row => TimesOnLeft(row, right));

    private static double[] TimesOnLeft(double[] row, double[][] matrix) =>
        Vectors.Add(new double[row.Length], row, matrix);
}
