using static System.FormattableString;

namespace Mvga.Testing.Censuses;

/// <summary>One of the ways in which users fit a problem.</summary>
/// <param name="Name">What it is called.</param>
/// <param name="Fit">Fits a problem, given a degree that it may ignore.</param>
/// <param name="TakesDegree">Whether it uses that degree.</param>
internal sealed record Approach(string Name, Func<Problem, int, Approximant> Fit, bool TakesDegree = true)
{
    /// <summary>The fits are small, and a census can run many at once.</summary>
    private static readonly FitOptions Options = FitOptions.Default.WithMaxThreads(1);

    /// <summary>The costly ways have small shares.</summary>
    public static Approach Draw(Random random) =>
        random.ByShare(
            (new Approach("Fit", (problem, degree) => Pipeline.Fit(problem, degree, Options)), 58),
            (new Approach("ChooseDegree", (problem, _) => Pipeline.ChooseDegree(problem, Options).Fit, false), 22),
            (new Approach("FitStream", (problem, degree) => Pipeline.FitStream([problem], degree, Options)), 5),
            (new Approach("the stages", InStages), 5),
            (new Approach("chosen terms", WithFewInteractions), 5),
            (WithLoss(random.OneOf(Loss.Huber, Loss.Bisquare, Loss.Absolute, Loss.Largest)), 3),
            (new Approach("a lower bound", AboveLeastValue), 1.5),
            (new Approach("Fit with no degree", (problem, _) => Pipeline.Fit(problem, Options), false), 0.5)
        );

    public string Describe(int degree) => TakesDegree ? Invariant($"{Name} at degree {degree}") : Name;

    private static Approach WithLoss(Loss loss) =>
        new($"the loss {loss}", (problem, degree) => Pipeline.Fit(problem, degree, Options.WithLoss(loss)));

    /// <summary>Keeps the fit from falling below the least of the values, at their nodes.</summary>
    private static Approximant AboveLeastValue(Problem problem, int degree)
    {
        Nodes nodes = problem.Conditions[0].Nodes;
        double least = problem
            .Conditions.Where(condition => condition.Operator == Operator.Value)
            .Min(values => values.Data.Min());
        Condition bound = Condition.Sample(Operator.Value, nodes, _ => least).AsLowerBound();
        return Pipeline.Fit(problem.And(bound), degree, Options);
    }

    private static Approximant InStages(Problem problem, int degree) =>
        PolynomialSpace
            .TotalDegree(problem.Dimension, degree)
            .Enumerate()
            .Recurse()
            .Orthogonalize(problem.InnerProduct, Options)
            .Solve(problem.Data);

    /// <summary>Every power of each variable, and products of variables up to the third degree.</summary>
    private static Approximant WithFewInteractions(Problem problem, int degree)
    {
        static bool IsKept(MultiIndex term) => term.Order <= 3 || term.ToArray().Max() == term.Order;
        return Pipeline.Fit(problem, PolynomialSpace.TotalDegree(problem.Dimension, degree).Where(IsKept), Options);
    }
}
