using Mvga.Numerics;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Fields;
using Mvga.Pdes.Solving;

namespace Mvga.Pdes.Modes;

/// <summary>A statement as A u = λ B u in one space, with A − σB factored for a shift σ.</summary>
internal sealed class Pencil
{
    /// <summary>With so vast an eigenvalue, A is lost in the rounding of λB.</summary>
    private static readonly double Vast = Math.ScaleB(1, 300);

    public Pencil(Discretization basis, double shift)
    {
        Shift = shift;
        Linearization[] shifted = Array.ConvertAll(basis.Rules, at => at.At(Sites.Uniform(0), shift));
        System = new LinearSystem(basis, shifted, Array.ConvertAll(basis.Points, _ => 1.0));
        Masses = Array.ConvertAll(basis.Rules, MassOf);
        Iteration = new SubspaceIteration(
            System.Solver,
            System.Write(Block.Zeros(System.RowCount, basis.Size), Masses),
            basis.Workers
        );
    }

    public double Shift { get; }

    public LinearSystem System { get; }

    /// <summary>B, for each rule.</summary>
    public Linearization[] Masses { get; }

    public SubspaceIteration Iteration { get; }

    public static Linearization MassOf(Collocated at)
    {
        Linearization without = at.At(Sites.Uniform(0));
        Linearization mass = Linearization
            .Sum(without, at.At(Sites.Uniform(0), Vast).Scaled(_ => -1))!
            .Scaled(_ => 1 / Vast);
        return mass with
        {
            Slopes = mass.Slopes.Where(slope => slope.Value.AsSpan().ContainsAnyExcept(0.0)).ToDictionary(),
        };
    }

    /// <summary>The weighted rows of B times each function of any space.</summary>
    public Block Sources(Expansion functions)
    {
        State[] states = functions.StatesAt(Masses.SelectMany(mass => mass.Slopes.Keys));
        var sources = Block.Zeros(System.RowCount, states.Length);
        foreach ((int column, State state) in states.Index())
        {
            System.Weighted(Masses.Select(mass => mass.Apply(state))).CopyTo(sources.Column(column));
        }

        return sources;
    }
}
