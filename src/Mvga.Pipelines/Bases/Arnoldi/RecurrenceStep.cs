using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Arnoldi;

/// <summary>Polynomials given as combinations of candidates and of a window of earlier members.</summary>
/// <remarks>It is one block column of the paper's K = Q R̃, solved for the new columns of Q.</remarks>
/// <param name="groups">The candidates.</param>
/// <param name="windowStart">The first member of the window.</param>
/// <param name="mix">
/// A column for each polynomial: its coefficients on the window, then those on the candidates.
/// </param>
internal sealed class RecurrenceStep(CandidateGroup[] groups, int windowStart, Block mix)
{
    /// <summary>
    /// Whether each polynomial is known to use no later candidate than its own, which halves the work.
    /// </summary>
    private bool _isTriangular;

    public CandidateGroup[] Groups { get; } = groups;

    public int WindowStart { get; } = windowStart;

    public Block Mix { get; } = mix;

    public int CandidateCount { get; } = CandidateGroup.CountOf(groups);

    /// <summary>The number of polynomials.</summary>
    public int Count => Mix.Columns;

    public int WindowSize => Mix.Rows - CandidateCount;

    public Block OnWindow => Mix.RowRange(0, WindowSize);

    public Block OnCandidates => Mix.RowRange(WindowSize, CandidateCount);

    /// <summary>The multiplications that one row of a stack takes.</summary>
    public double Work => (double)Mix.Rows * Mix.Columns;

    /// <summary>Other combinations of the same window and candidates.</summary>
    public RecurrenceStep With(Block otherMix) => new(Groups, WindowStart, otherMix);

    /// <summary>A copy that outlives its scratch scope, and is never written again.</summary>
    public RecurrenceStep Keep() =>
        new(Groups, WindowStart, Mix.Keep()) { _isTriangular = !Mix.IsExtended && OnCandidates.IsUpper() };

    /// <summary>Writes the stack of these polynomials, given that of the earlier members.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Block target, Block members, in MappedPoints points)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block candidates = points.Multiply(members, Groups);
        if (_isTriangular)
        {
            Dense.TimesUpper(target, candidates, OnCandidates, Workers.Serial);
        }
        else
        {
            Stacks.Multiply(target, candidates, OnCandidates, Into.Replace);
        }

        Stacks.Multiply(target, members.ColumnRange(WindowStart, WindowSize), OnWindow, Into.Add);
    }
}
