using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mvga.Properties.Values;

/// <summary>What holds of every value in Core, including any that is added later.</summary>
public class ValueRules
{
    private static readonly Type[] Types =
    [
        .. typeof(Nodes).Assembly.GetExportedTypes().Where(type => !(type.IsAbstract && type.IsSealed)),
    ];

    private static object[] Examples =>
        [
            MultiIndex.Of(1, 0),
            PolynomialSpace.TotalDegree(2, 1),
            Point(0, 1),
            Operator.Value,
            Zero(Operator.Value, Point(0, 1)),
            ValuesOf(Smooth, Point(0, 1)),
            Disk,
            DerivativeStack.Sample(Point(0, 1), 0, (_, _) => 1),
            BoundaryNodes.Of(Point(0, 1), Point(0, 1)),
            1,
            1.0,
            "name",
            new[] { 0.5, 0.5 },
            new[] { 1, 1 },
            (Func<double[], double>)Smooth,
        ];

    [Fact]
    public void Every_value_is_a_readonly_struct_that_compares_by_content() => Assert.All(Types, type =>
        {
            Assert.True(type.IsValueType && type.IsDefined(typeof(IsReadOnlyAttribute)));
            Assert.True(type.IsAssignableTo(typeof(IEquatable<>).MakeGenericType(type)));
            Assert.DoesNotContain(type.GetProperties(), property => property.SetMethod?.IsPublic == true);
        });

    [Fact]
    public void A_default_value_is_refused_by_name_with_its_factory()
    {
        Refused(() => default(Nodes).Count, "This Nodes is a default value", "Nodes.FromColumns");
        Refused(() => default(PolynomialSpace).Enumerate(), "This PolynomialSpace is", "TotalDegree");
        Refused(() => default(MonomialBasis).Recurse(), "This MonomialBasis is", "enumerate");
        Refused(() => default(Operator).Order, "This Operator is", "Operator.Value");
        Refused(() => default(DerivativeStack).Apply(Operator.Value), "This DerivativeStack is", "Sample");
        Refused(() => Problem.Of(default(Condition)), "This Condition is", "Condition.Values");
        Refused(() => Pipeline.Fit(default, 1), "This Problem is", "Problem.Of");
        Refused(() => default(InnerProduct).RowCount, "This InnerProduct is", "Problem.InnerProduct");
        Refused(() => default(Observations).Count, "This Observations is", "Problem.Data");
        Refused(() => default(Domain).Dimension, "This Domain is", "Domain.Box");
        Refused(() => default(BoundaryNodes).Normals, "This BoundaryNodes is", "NodeSets.Boundary");
        Refused(
            () => default(Recurrence).Orthogonalize(ValuesOf(Smooth, Point(0, 1)).InnerProduct),
            "This Recurrence is"
        );
    }

    [Fact]
    public void A_null_argument_is_refused_by_every_method()
    {
        var cases =
            from type in typeof(Nodes).Assembly.GetExportedTypes()
            from method in type.GetMethods(
                BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly
            )
            from parameter in method.GetParameters()
            where !parameter.ParameterType.IsValueType && !parameter.IsOptional && method.Name != nameof(Equals)
            select (method, parameter);
        Assert.All(cases, test =>
        {
            object?[] arguments =
            [
                .. test
                    .method.GetParameters()
                    .Select(parameter =>
                        parameter == test.parameter
                            ? null
                            : Array.Find(Examples, parameter.ParameterType.IsInstanceOfType)
                    ),
            ];
            object? target = Array.Find(Examples, test.method.DeclaringType!.IsInstanceOfType);
            string? name = Assert
                .Throws<ArgumentNullException>(() =>
                    test.method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null)
                )
                .ParamName;
            Assert.False(string.IsNullOrEmpty(name) || name == "source", $"{test.method} blames '{name}'.");
        });
    }

    [Fact]
    public void Changing_an_array_after_passing_it_in_or_getting_it_out_changes_nothing()
    {
        static object[] Make(double[] x, int[] n) =>
            [
                Nodes.FromColumns(x),
                Nodes.FromRows([x]),
                MultiIndex.Of(n),
                PolynomialSpace.MaxDegree(n),
                Operator.Partial(n),
                Operator.Value.Times(x),
                Condition.Values(Line(0, 1), x).WithWeights(x),
                Zero(Operator.Value.Times(_ => x[0]), Line(0)),
                Domain.Box([0, 0], x),
                Disk.Moved(x).Scaled(x),
            ];
        (double[] numbers, int[] counts) = ([1, 2], [1, 2]);
        object[] values = Make(numbers, counts);
        var nodes = (Nodes)values[0];
        (numbers[0], counts[0], nodes.Column(0)[0], nodes.Row(0)[0], ((MultiIndex)values[2]).ToArray()[0]) = (
            9,
            9,
            9,
            9,
            9
        );
        nodes.Sample(p => p[0] = 9);
        Assert.Equal(Make([1, 2], [1, 2]), values);
    }

    [Fact]
    public void Memory_is_checked_before_it_is_allocated()
    {
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8.0;
        Assert.True(Numerics.FreeMemory.Holds(1 << 23));
        Assert.False(Numerics.FreeMemory.Holds(8 * available));
        Refused(
            () => DerivativeStack.Sample(new Nodes([.. Enumerable.Repeat(new double[10_000_000], 3)]), 47, (_, _) => 0),
            "The derivative stack has 196,000,000,000 entries",
            "fewer nodes"
        );
        Refused(
            () => Require.Numbers(Math.Pow(2, 31), "The matrix", "Use less."),
            "The matrix has 2,147,483,648 entries",
            "2,147,483,527",
            "Use less."
        );
    }
}
