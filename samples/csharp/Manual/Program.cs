// Runs the C# snippets of the README and of docs/, and fails if one does not give what the text says.
using System.Reflection;

// The snippets read and write files by their bare names.
Directory.SetCurrentDirectory(AppContext.BaseDirectory);

// Each page of the manual is a static class, and each of its snippets a public method with no parameters.
IEnumerable<MethodInfo> snippets = Assembly
    .GetExecutingAssembly()
    .GetTypes()
    .Where(page => page is { Namespace: "Manual", IsNested: false })
    .SelectMany(page => page.GetMethods(BindingFlags.Public | BindingFlags.Static))
    .Where(method => method.GetParameters().Length == 0);

foreach (MethodInfo snippet in snippets)
{
    Console.WriteLine($"--- {snippet.DeclaringType!.Name}.{snippet.Name}");
    snippet.Invoke(null, null);
}
