using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>Polynomials given as combinations of a window of earlier members and of candidates, which are coordinates times members.</summary>
/// <param name="Runs">The candidates.</param>
/// <param name="WindowStart">The first member of the window.</param>
/// <param name="Mix">One column for each polynomial: its coefficients on the window, and then those on the candidates.</param>
internal sealed record Step(Run[] Runs, int WindowStart, Block Mix)
{
    /// <summary>Whether each polynomial is known to use no later candidate than its own, as when none is redundant. That halves their product.</summary>
    private bool _isTriangular;

    public Block Mix { get; } = Mix;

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

    /// <summary>Other combinations of the same window and candidates.</summary>
    public Step With(Block mix) => new(Runs, WindowStart, mix);

    /// <summary>A copy that outlives its scratch scope, and is never written again.</summary>
    public Step Keep() => new(Runs, WindowStart, Mix.Keep()) { _isTriangular = OnCandidates.IsUpper() };

    /// <summary>Writes the stack of these polynomials, given that of the earlier members.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Block target, Block members, in Site site)
    {
        using Scratch.Scope scope = Scratch.Open();
        if (_isTriangular)
        {
            Dense.TimesUpper(target, site.Multiply(members, Runs), OnCandidates, Workers.Serial);
        }
        else
        {
            Product.Apply(target, site.Multiply(members, Runs), OnCandidates, Into.Replace);
        }

        Product.Apply(target, members.ColumnRange(WindowStart, Window), OnWindow, Into.Add);
    }
}
