// Runs the C# snippets of the README and of docs/, and fails if one does not give what the text says.
using Manual;

// The snippets read and write files by their bare names.
Directory.SetCurrentDirectory(AppContext.BaseDirectory);
Action[] snippets =
[
    Fitting.OneVariable,
    Fitting.Scattered,
    Fitting.Stages,
    Fitting.Tables,
    Derivatives.Mixed,
    Derivatives.Constraints,
    Pdes.Helmholtz,
    Pdes.Parts,
    Pdes.Functions,
    LargeData.Stream,
    LargeData.Shards,
    Checking.Run,
];
foreach (Action snippet in snippets)
{
    Console.WriteLine($"--- {snippet.Method.DeclaringType!.Name}.{snippet.Method.Name}");
    snippet();
}
