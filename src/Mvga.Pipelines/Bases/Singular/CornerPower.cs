namespace Mvga.Bases.Singular;

/// <summary>The terms wᵝ logᵐ w z̄ʲ of a corner, for one β and m, and for j from one power to another.</summary>
internal readonly record struct CornerPower(double Exponent, int Logarithms, int FirstConjugate, int LastConjugate);
