namespace Mvga.Bases.Singular;

/// <summary>Which real functions a complex one gives.</summary>
internal enum ComplexParts
{
    Both,
    Real,
    Imaginary,
}

/// <summary>The function g(z) z̄ʲ, where g is one of a family's analytic functions.</summary>
/// <param name="Function">The position of g among them.</param>
/// <param name="Conjugates">The power j.</param>
internal readonly record struct PlaneProduct(int Function, int Conjugates);

/// <summary>One or two members of a <see cref="PlaneFamily"/>: parts of a product.</summary>
/// <param name="Product">The product.</param>
/// <param name="Parts">Which of its parts are members.</param>
/// <param name="Mirror">A product whose conjugate is added first, so that the cuts of two logarithms cancel.</param>
internal readonly record struct PlaneTerm(PlaneProduct Product, ComplexParts Parts, PlaneProduct? Mirror = null)
{
    public int Size => Parts == ComplexParts.Both ? 2 : 1;
}
