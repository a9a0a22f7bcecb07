using Mvga.Persistence;

namespace Mvga.Tool;

/// <summary>Finds out, before any work is done, whether a file may be written.</summary>
internal static class Destination
{
    /// <summary>Refuses a path that leads to an input, by whatever links, or that cannot be replaced.</summary>
    public static void Check(string path, IEnumerable<string?> inputs)
    {
        CheckIsNoInput(path, inputs);
        AtomicFile.Check(path);
    }

    /// <summary>Links, mounts and letter case give a file many paths, but it has one length and one time.</summary>
    public static void CheckIsNoInput(string path, IEnumerable<string?> inputs)
    {
        static (long, DateTime)? Identity(string path) =>
            AtomicFile.Target(path) is { Exists: true, Length: > 0 } file ? (file.Length, file.LastWriteTimeUtc) : null;

        if (
            Identity(path) is { } target
            && inputs.OfType<string>().FirstOrDefault(input => Identity(input) == target) is { } same
        )
        {
            throw new ArgumentException(
                $"Writing {path} would replace the input {same}. Choose another place with --out."
            );
        }
    }

    /// <summary>Makes a folder if need be, and proves that files can be made in it.</summary>
    public static void Prepare(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new IOException($"Cannot write files in '{folder}'. Choose another folder with --out.", fault);
        }
    }
}
