using System.Reflection;
using Microsoft.FSharp.Core;

namespace Mvga.Properties.Surface;

/// <summary>The C# projects have an analyzer for this.</summary>
public class FSharpSurfaceTests
{
    [Fact]
    public void The_F_sharp_functions_are_those_on_record()
    {
        string[] recorded = File.ReadAllLines(Repository.PathOf("src/Mvga.FSharp/PublicAPI.txt"));
        string[] actual =
        [
            .. typeof(FSharp.Pipeline)
                .Assembly.GetExportedTypes()
                .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
                .Select(Signature)
                .Order(StringComparer.Ordinal),
        ];
        Assert.True(
            actual.SequenceEqual(recorded),
            $"Gone, which breaks users:\n{string.Join('\n', recorded.Except(actual))}\nNew, to be recorded:\n{string.Join('\n', actual.Except(recorded))}"
        );
    }

    private static string Signature(MethodInfo function)
    {
        string separator = function.IsDefined(typeof(CompilationArgumentCountsAttribute)) ? " -> " : " * ";
        return $"{function.DeclaringType!.FullName}.{function.Name}: {string.Join(separator, function.GetParameters().Select(parameter => NameOf(parameter.ParameterType)))} -> {NameOf(function.ReturnType)}";
    }

    private static string NameOf(Type type) =>
        type.IsGenericType
            ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}>"
            : type.Name;
}
