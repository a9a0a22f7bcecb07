using System.Collections.Immutable;
using System.Numerics;
using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Estimation;
using Mvga.Pdes.Features;
using static System.FormattableString;

namespace Mvga.Pdes.Modes;

/// <summary>
/// Finds the spectrum in ever larger spaces, until the estimate of every eigenvalue's error meets a tolerance.
/// </summary>
internal sealed class ModeSearch(PdeFeatures features, int count, double tolerance, FitOptions options)
{
    public const int MostModes = 100;

    /// <summary>
    /// The iteration goes this much further than the tolerance, so that its own error does not count.
    /// </summary>
    private const double IterationMargin = 0.01;

    /// <summary>
    /// The shift's distance, in units of the domain's own eigenvalue. A round number could be an eigenvalue.
    /// </summary>
    private const double Offset = 0.37;

    private const double Rounding = 1e-14;

    /// <summary>A relative error below this that stops falling has met rounding.</summary>
    private const double Settled = 1e-8;

    /// <summary>An imaginary part this many times the change between two spaces is no error of theirs.</summary>
    private const double ClearlyComplex = 100;

    /// <summary>
    /// In a uniform flow, rounding moves an eigenvalue by this share times exp(Pe / 2), alike in every space.
    /// </summary>
    private const double RoundingInFlow = 2e-17;

    public ImmutableArray<Mode> Run()
    {
        RequireEigenproblem();
        double shift = Shift();
        double iterationTolerance = Math.Max(IterationMargin * tolerance, Rounding);
        Spectrum? coarse = null;
        Estimated? best = null;
        foreach (TrialSpace space in Ladder.Of(features, isHarmonic: false))
        {
            if (
                space.Resolution.PolynomialCount(features.Dimension)
                < 2 * SubspaceIteration.BlockFor(count + Spectrum.Spare)
            )
            {
                continue;
            }

            options.Report("modes", (long)space.Size, 0);
            var fine = new Spectrum(space, shift, count, iterationTolerance, coarse, options);
            if (coarse is not null)
            {
                RequireReal(fine, coarse);
                var latest = new Estimated(fine, ErrorsOf(fine, coarse));
                bool isStuck = best is not null && Worst(best) < Settled && Worst(latest) > Worst(best) / 2;
                best = best is null || Worst(latest) < Worst(best) ? latest : best;
                if (Worst(best) <= tolerance || isStuck)
                {
                    break;
                }
            }

            coarse = fine;
        }

        Require.That(
            best is not null,
            $"{count} modes need more functions than can be afforded in {features.Dimension} dimensions. Ask for fewer."
        );
        return [.. best.Spectrum.Functions().Select((function, mode) => ModeOf(best, mode, function))];
    }

    /// <summary>As for a solution: the change from the coarse space, less in the ratio of the misfits.</summary>
    private double[] ErrorsOf(Spectrum fine, Spectrum coarse)
    {
        double inFlow = features.Equation.HasConstantCoefficients ? RoundingInFlow * Math.Exp(features.Peclet / 2) : 0;
        double least = Math.Clamp(inFlow, Rounding, 1);
        double[] errors = new double[fine.Values.Length];
        for (int mode = 0; mode < errors.Length; mode++)
        {
            double change = (fine.Values[mode] - coarse.Values[mode]).Magnitude;
            double ratio = fine.Misfits[mode] < coarse.Misfits[mode] ? fine.Misfits[mode] / coarse.Misfits[mode] : 1;

            // In a strong flow, eigenvalues move far more than their residuals suggest.
            double share = features.Peclet > Flow.Strong ? 1 : Math.Min(1, 2 * ratio);
            double ofResiduals = Math.Max(fine.Misfits[mode], least) * (fine.Values[mode] - fine.Shift).Magnitude;
            errors[mode] = Math.Max(share * change, ofResiduals) + Math.Abs(fine.Values[mode].Imaginary);
        }

        return errors;
    }

    private static void RequireReal(Spectrum fine, Spectrum coarse)
    {
        foreach (Complex value in fine.Values)
        {
            double change =
                coarse.Values.Min(other => (value - other).Magnitude) + (Settled * (value - fine.Shift).Magnitude);
            Require.That(
                Math.Abs(value.Imaginary) <= ClearlyComplex * change,
                $"The spectrum is not real: it has the eigenvalues "
                    + $"{value.Real:G5} ± {Math.Abs(value.Imaginary):G5}i. Modes finds only real ones."
            );
        }
    }

    private static double Relative(Estimated estimated, int mode) =>
        estimated.Errors[mode] / estimated.Spectrum.SizeOf(mode);

    private static double Worst(Estimated estimated) =>
        Enumerable.Range(0, estimated.Errors.Length).Max(mode => Relative(estimated, mode));

    private Mode ModeOf(Estimated best, int mode, Approximant function)
    {
        double value = best.Spectrum.Values[mode].Real;
        if (!(Relative(best, mode) <= tolerance))
        {
            string message =
                Invariant($"The eigenvalue {value:G10} has an error of about {best.Errors[mode]:0e0}, ")
                + Invariant($"so the tolerance {tolerance:0.#e0} was not met. ")
                + "This is the best that was found. Ask for fewer modes or for less accuracy, or use finite elements.";
            function = function.And(new FitWarning(WarningKind.NotConverged, message));
        }

        if (features.Equation.Jump is { } jump)
        {
            function = function.And(Diagnosis.RoughCoefficient(jump));
        }

        return new Mode(value, best.Errors[mode], function);
    }

    /// <summary>A point just short of the least eigenvalues, which is no eigenvalue of an insulated domain.</summary>
    private double Shift()
    {
        EquationScan equation = features.Equation;
        double unit = equation.Principal.Size / Math.Pow(features.Radius, equation.Order);

        // By the maximum principle no eigenvalue is below the least coefficient of u, so the search can start there.
        bool isBounded = equation.Order == 2 && Array.TrueForAll(features.Coverage, Dissipates);
        double floor = isBounded ? Math.Max(equation.Reaction.Least, 0) : 0;
        return equation.Sign * (floor - (Offset * unit));
    }

    /// <summary>Whether every condition at a point is a u + b ∂u/∂n, with no opposite signs.</summary>
    private bool Dissipates(BoundaryPoint point)
    {
        foreach (
            BoundTerm[] terms in point.Assignment.Rules.Select(rule => features.Statement.TermsAt(rule, point.Surface))
        )
        {
            double Outward(BoundTerm term) => term.At(0) * point.Surface.Normal[term.Derivative.Exponents.IndexOf(1)];
            double a = terms.Where(term => term.Derivative.Order == 0).Sum(term => term.At(0));
            double b = terms.Where(term => term.Derivative.Order == 1).Sum(Outward);
            if (a * b < 0 || Array.Exists(terms, term => term.Derivative.Order > 1))
            {
                return false;
            }
        }

        return true;
    }

    private void RequireEigenproblem()
    {
        PdeStatement pde = features.Statement;
        Require.That(
            features.Equation.IsElliptic,
            $"Modes needs an elliptic operator, such as -Δ, but {pde.Operator} is not one."
        );
        Require.That(
            !features.Equation.HasSource,
            $"Modes needs zero data, but the source of the equation is not 0. Give it as p => 0."
        );

        foreach (Condition condition in FreshConditions.For(features, degree: 0).Conditions.Concat(pde.Further))
        {
            int node = Array.FindIndex(condition.DataArray, value => value != 0);
            Require.That(
                node < 0,
                $"Modes needs zero data, but the {condition.Name} gives {condition.Data[node]:G6} "
                    + $"at {Require.Point(condition.Nodes.Row(node))}."
            );
        }

        if (ConditionCount.Fault(features) is { } fault)
        {
            throw new ArgumentException($"Modes needs complete boundary conditions. {fault.Message}");
        }
    }

    private sealed record Estimated(Spectrum Spectrum, double[] Errors);
}
