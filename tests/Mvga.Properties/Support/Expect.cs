namespace Mvga.Properties;

/// <summary>Assertions whose failures print the error and the bound. A NaN never passes.</summary>
internal static class Expect
{
    public static void AtMost(double bound, double error, object? context = null) =>
        Assert.True(error <= bound, $"The error is {error:0.00e0}, and the bound {bound:0.00e0}. {context}");

    public static void Near(double expected, double actual, double bound) =>
        AtMost(bound, Math.Abs(expected - actual), $"Expected {expected}, found {actual}.");

    public static void Near(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double bound,
        object? context = null
    ) => AtMost(bound, LargestError(expected, actual), context);

    public static double LargestError(IEnumerable<double> expected, IEnumerable<double> actual)
    {
        (double[] wanted, double[] found) = ([.. expected], [.. actual]);
        Assert.Equal(wanted.Length, found.Length);
        return wanted.Zip(found, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max);
    }

    public static double ErrorOf(Approximant fit, Func<double[], double> exact, Nodes points) =>
        LargestError(points.Sample(exact), fit.Evaluate(points));

    /// <summary>The action throws an <see cref="ArgumentException"/> whose message has each of these parts.</summary>
    public static void Refused(Func<object?> action, params string[] parts) => Fails<ArgumentException>(action, parts);

    public static void Fails<TException>(Func<object?> action, params string[] parts)
        where TException : Exception
    {
        string message = Assert.ThrowsAny<TException>(action).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    public static void Warns(Approximant fit, params WarningKind[] kinds) =>
        Assert.True(
            fit.Report.Warnings.Select(warning => warning.Kind).SequenceEqual(kinds),
            $"Expected warnings [{string.Join(", ", kinds)}] in:\n{fit.Report}"
        );

    public static void HasWarning(Approximant fit, WarningKind kind) =>
        Assert.True(fit.Report.Warnings.Any(warning => warning.Kind == kind), $"Expected {kind} in:\n{fit.Report}");

    public static void Trusted(Approximant fit) => Warns(fit);

    public static void RightOrWarned(Approximant fit, Func<double[], double> exact, Nodes points, double bound) =>
        AtMost(fit.Report.Warnings.IsEmpty ? bound : double.PositiveInfinity, ErrorOf(fit, exact, points), fit.Report);

    /// <summary>
    /// Each value equals a second one made in the same way, with the same hash, and differs from all the others and
    /// from the default.
    /// </summary>
    public static void ComparedByContent<T>(params Func<T>[] makers)
        where T : struct, IEquatable<T>
    {
        for (int i = 0; i < makers.Length; i++)
        {
            T value = makers[i]();
            Assert.Equal(value.GetHashCode(), makers[i]().GetHashCode());
            Assert.False(value.Equals(default) || default(T).Equals(value));
            Assert.All(makers.Index(), other =>
                Assert.True(value.Equals(other.Item()) == (other.Index == i), $"Values {i} and {other.Index}")
            );
        }

        Assert.True(default(T).Equals(default));
        Assert.Equal(default(T).GetHashCode(), default(T).GetHashCode());
    }
}
