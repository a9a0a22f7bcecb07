using Mvga.Kernels;

namespace Mvga;

/// <summary>Polynomials given as combinations of a window of earlier members and of candidates, which are coordinates times members.</summary>
/// <param name="Runs">The candidates.</param>
/// <param name="WindowStart">The first member of the window.</param>
/// <param name="Mix">One column for each polynomial: its coefficients on the window, and then those on the candidates.</param>
internal sealed record Step(Run[] Runs, int WindowStart, Block Mix)
{
    public int Candidates { get; } = CountOf(Runs);

    public int Count => Mix.Columns;

    public int Window => Mix.Rows - Candidates;

    public Block OnWindow => Mix.RowRange(0, Window);

    public Block OnCandidates => Mix.RowRange(Window, Candidates);

    public static int CountOf(Run[] runs)
    {
        int count = 0;
        foreach (Run run in runs)
        {
            count += run.Count;
        }

        return count;
    }

    /// <summary>Writes the stack of these polynomials, given that of the earlier members.</summary>
    public void Apply(Block target, Block members, in Site site)
    {
        using Scratch.Scope scope = Scratch.Open();
        Product.Apply(target, site.Multiply(members, Runs), OnCandidates, Into.Replace);
        Product.Apply(target, members.ColumnRange(WindowStart, Window), OnWindow, Into.Add);
    }
}
