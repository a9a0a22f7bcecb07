using Mvga.Stages.Solve;

namespace Mvga;

// What a fit says of its own uncertainty, and its formula.
public sealed partial class Approximant
{
    /// <summary>The value at each point, with its standard error and a confidence band.</summary>
    public Prediction Predict(Nodes points, double confidence = 0.95) => Predict(Operator.Value, points, confidence);

    /// <summary>An operator applied to the fit at each point, with its standard error and a confidence band.</summary>
    public Prediction Predict(Operator op, Nodes points, double confidence = 0.95) =>
        new(this, op, points, confidence, Workers);

    /// <summary>The same polynomial as coefficients of monomials in the user's coordinates.</summary>
    /// <remarks>At high degree that form loses digits; the result says how many.</remarks>
    public MonomialForm ToMonomials()
    {
        Require.That(
            Model.Family.IsPolynomial,
            $"This solution has singular terms for holes or corners, so it is not a polynomial and has no monomials. "
                + $"Save the model instead, or use Pde.Solve for a pure polynomial."
        );
        return new MonomialForm(Model, Report.ResidualStandardDeviation);
    }
}
