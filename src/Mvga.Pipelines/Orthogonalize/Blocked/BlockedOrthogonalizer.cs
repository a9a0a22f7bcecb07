using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>Tries plans in order of cost, and returns the first basis that passes its audit.</summary>
internal static class BlockedOrthogonalizer
{
    /// <summary>Past this, members that were meant to be orthonormal get a factor T after all. Below it, their drift is the larger error.</summary>
    private const double TolerableLoss = 2e-13;

    /// <summary>The loss of orthogonality is the square of this times the rounding error.</summary>
    private const double TolerableConditioning = 30;

    /// <summary>All products drift less than one for each monomial, so that shortcut may cost next to nothing.</summary>
    private const double TolerableLeanDrift = 2e-12;

    /// <param name="space">The polynomials.</param>
    /// <param name="innerProduct">The rows.</param>
    /// <param name="options">The user's choices.</param>
    /// <param name="willBeReused">Whether to keep the members at the nodes even where replaying them once or twice is cheaper.</param>
    /// <param name="data">The only data that the basis will meet, if that is known.</param>
    public static AuditedBasis Orthogonalize(
        PolynomialSpace space,
        InnerProduct innerProduct,
        FitOptions options,
        bool willBeReused,
        IDataAtHand? data = null
    )
    {
        var layout = RowLayout.Of(innerProduct.Blocks, space.Size);
        var box = Box.Around(innerProduct);
        var frame = FrameChoice.For(layout, box, mayMixAxes: space.IsTotalDegree);
        Plan[] plans = [.. Plan.For(space, layout, options)];
        foreach (Plan plan in plans)
        {
            if (
                BlockedArnoldi.Build(
                    space,
                    plan.UsesSubset ? Plan.Subset(space, layout) : layout,
                    frame,
                    box,
                    plan,
                    options
                )
                is not { } built
            )
            {
                continue;
            }

            if (plan.UsesSubset)
            {
                built.Stacks.Release();
                var replayed = new MemberStacks(layout, built.Stacks.Recipe);
                built = built with { Stacks = willBeReused ? replayed.Stored(options.Workers) : replayed };
            }

            (Block factor, Survey survey, double conditioning) = Complete(built, plan, data, options.Workers);
            var drift = Drift.Estimate(built.Stacks, survey);
            if (
                double.IsFinite(drift.Size + survey.Loss)
                && conditioning <= TolerableConditioning
                && (!plan.IsLean || drift.Size <= TolerableLeanDrift)
            )
            {
                var audited = AuditedBasis.Of(
                    space,
                    built with
                    {
                        Thinness = frame.Thinness,
                    },
                    factor,
                    box,
                    survey,
                    drift,
                    options.Workers
                );
                if (plan == plans[^1] || drift.Size <= Drift.Harmless || data?.Suffices(audited) == true)
                {
                    return audited;
                }
            }

            built.Stacks.Release();
        }

        throw new ArgumentException(
            "The basis overflows double precision on these nodes, weights and coefficients. Rescale them, or lower the degree."
        );
    }

    /// <summary>Surveys the members at all nodes, and finds T if the construction did not.</summary>
    private static (Block Factor, Survey Survey, double Conditioning) Complete(
        Construction built,
        Plan plan,
        IDataAtHand? data,
        Workers workers
    )
    {
        using Scratch.Scope scope = Scratch.Open();
        var survey = new Survey(built.Stacks, built.IsSilent);
        if (!plan.UsesSubset)
        {
            Block factor = built.Factor ?? Uncorrected(built.IsSilent);
            survey.VisitAll(factor, workers);
            if (built.Factor is not null || survey.Loss <= TolerableLoss)
            {
                return (factor, survey, 1);
            }
        }

        Block gram = built.Stacks.Gram(workers, survey.Visit, plan.UsesSubset ? data?.SumsOver(built.Stacks) : null),
            corrected = InverseCholesky.Of(gram, workers, built.IsSilent);
        survey.Conclude(corrected, gram);
        return (corrected.Keep(), survey, InverseCholesky.Conditioning(gram, corrected));
    }

    /// <summary>T for members that are orthonormal as they are.</summary>
    private static Block Uncorrected(bool[] isSilent)
    {
        var factor = Block.Zeros(isSilent.Length, isSilent.Length);
        for (int i = 0; i < isSilent.Length; i++)
        {
            factor[i, i] = isSilent[i] ? 0 : 1;
        }

        return factor;
    }
}
