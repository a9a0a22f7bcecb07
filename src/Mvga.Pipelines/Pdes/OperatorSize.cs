namespace Mvga.Pdes;

/// <summary>How large an operator makes a function of size 1 that varies over given lengths.</summary>
internal static class OperatorSize
{
    /// <summary>A bump of height 1 and radius r has slopes of about this over r.</summary>
    private const double Steepness = 2;

    /// <summary>The size of one plain derivative.</summary>
    public static double Of(MultiIndex derivative, ReadOnlySpan<double> lengths)
    {
        double size = 1;
        for (int axis = 0; axis < lengths.Length; axis++)
        {
            for (int order = 0; order < derivative[axis]; order++)
            {
                size *= Steepness / lengths[axis];
            }
        }

        return size;
    }

    /// <summary>The size of an operator at one node.</summary>
    public static double Of(BoundTerm[] terms, int node, ReadOnlySpan<double> lengths)
    {
        double size = 0;
        foreach (BoundTerm term in terms)
        {
            size += Math.Abs(term.At(node)) * Of(term.Derivative, lengths);
        }

        return size;
    }
}
