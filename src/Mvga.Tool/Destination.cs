using Mvga.Persistence;

namespace Mvga.Tool;

/// <summary>Finds out, before any work is done, whether a file may be written.</summary>
internal static class Destination
{
    /// <summary>Refuses a path that leads to an input, by whatever links, or that cannot be replaced.</summary>
    public static void Check(string path, IEnumerable<string?> inputs)
    {
        CheckIsNoInput(path, inputs);
        if (Directory.Exists(path))
        {
            throw new IOException($"Cannot write '{path}': it is a folder.");
        }

        if (new FileInfo(path) is { Exists: true, IsReadOnly: true })
        {
            throw new UnauthorizedAccessException($"Cannot write '{path}': it is read-only.");
        }
    }

    public static void CheckIsNoInput(string path, IEnumerable<string?> inputs)
    {
        foreach (string input in inputs.OfType<string>().Where(input => input != TableFlags.StandardInput))
        {
            if (AtomicFile.IsSameFile(input, path))
            {
                throw new ArgumentException(
                    $"Writing {path} would replace the input {input}. Choose another place with --out."
                );
            }
        }
    }

    /// <summary>Makes a folder if need be, and proves that files can be made in it.</summary>
    public static void Prepare(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp"), 1, FileOptions.DeleteOnClose)
                .Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new IOException($"Cannot write files in '{folder}'. Choose another folder with --out.", fault);
        }
    }
}
