using System.Numerics;

namespace Mvga.Bases.Singular;

/// <summary>The potentials log |z − p| of charges just outside a smooth outline.</summary>
/// <param name="plane">The coordinate.</param>
/// <param name="places">Each p, in that coordinate.</param>
internal sealed class ChargeFamily(LocalPlane plane, Complex[] places)
    : PlaneFamily(
        plane,
        places.Length,
        places.Select((_, i) => new PlaneTerm(new PlaneProduct(i, 0), ComplexParts.Real))
    )
{
    public IReadOnlyList<Complex> Places => places;

    protected override void Expand(Complex z, int length, Span<Complex> functions)
    {
        Span<Complex> variable = stackalloc Complex[length];
        for (int i = 0; i < places.Length; i++)
        {
            Series.Variable(z - places[i], variable);
            Series.Log(variable, functions.Slice(i * length, length));
        }
    }
}
