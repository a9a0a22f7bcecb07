using System.Collections.Concurrent;

namespace Mvga.Persistence;

/// <summary>Replaces a file only once its successor is complete, and touches no other.</summary>
/// <remarks>
/// Through a symbolic link it is the file that is replaced, and the link stays. Other hard links keep the old contents.
/// A pipe, a device or an empty file has nothing to lose, and is written to.
/// </remarks>
internal static class AtomicFile
{
    /// <summary>Linux, too, takes a longer chain of links for a loop.</summary>
    private const int MostLinks = 40;

    private static readonly ConcurrentDictionary<string, bool> Drafts = [];

    public static void Write(string path, Action<Stream> write)
    {
        FileInfo target = Check(path);
        if (IsDescriptor(target.FullName) || target is { Exists: true, Length: 0 })
        {
            using FileStream special = target.Open(FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
            write(special);
            return;
        }

        string draft = Path.Join(target.DirectoryName, $".{Path.GetRandomFileName()}.tmp");
        Drafts[draft] = true;
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete))
            {
                if (!OperatingSystem.IsWindows() && target.Exists)
                {
                    File.SetUnixFileMode(file.SafeFileHandle, target.UnixFileMode);
                }

                write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, target.FullName, overwrite: true);
        }
        catch (UnauthorizedAccessException denial)
        {
            throw new UnauthorizedAccessException($"Cannot write '{path}': its folder is not writable.", denial);
        }
        finally
        {
            File.Delete(draft);
            Drafts.TryRemove(draft, out _);
        }
    }

    /// <summary>For a process that is being stopped in the middle of a write.</summary>
    public static void DeleteDrafts() => Array.ForEach([.. Drafts.Keys], File.Delete);

    /// <summary>The file that a path leads to, if it may be written.</summary>
    public static FileInfo Check(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        FileInfo target = Target(path);
        if (Directory.Exists(target.FullName))
        {
            throw new IOException($"Cannot write '{path}': it is a folder.");
        }

        string? folder = Path.EndsInDirectorySeparator(path) ? target.FullName : target.DirectoryName;
        if (!Directory.Exists(folder))
        {
            throw new DirectoryNotFoundException($"Cannot write '{path}': the folder '{folder}' does not exist.");
        }

        if (target is not { Exists: true, Length: > 0 } || IsDescriptor(target.FullName))
        {
            return target;
        }

        // Renaming ignores a file's permissions. And on Windows it fails, late, if a spreadsheet has the file open.
        const UnixFileMode AnyWrite = UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;
        if (target.IsReadOnly || (!OperatingSystem.IsWindows() && (target.UnixFileMode & AnyWrite) == 0))
        {
            throw new UnauthorizedAccessException($"Cannot write '{path}': it is read-only.");
        }

        target.Open(FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
        return target;
    }

    /// <summary>The file that the system would open, with every link followed.</summary>
    public static FileInfo Target(string path)
    {
        int linksLeft = MostLinks;
        return new FileInfo(Follow(from: "", Path.GetFullPath(path)));

        // A ".." in a link leaves the folder that the link really lies in, so names are resolved one at a time.
        string Follow(string from, string route)
        {
            string root = Path.GetPathRoot(route) ?? "";
            string reached = root.Length > 0 ? root : from;
            foreach (
                string name in route[root.Length..]
                    .Split([Path.DirectorySeparatorChar, '/'], StringSplitOptions.RemoveEmptyEntries)
            )
            {
                string folder = reached;
                if (name == ".." && !Directory.Exists(folder))
                {
                    throw new DirectoryNotFoundException($"Cannot follow '{path}': there is no folder '{folder}'.");
                }

                reached = Path.GetFullPath(Path.Join(folder, name));
                if (!IsDescriptor(reached) && new FileInfo(reached).LinkTarget is { } link)
                {
                    reached =
                        linksLeft-- > 0
                            ? Follow(folder, link)
                            : throw new IOException($"The links of '{path}' form a loop.");
                }
            }

            return reached;
        }
    }

    /// <summary>Whether a path stands for a file that is already open, as /dev/stdout does.</summary>
    private static bool IsDescriptor(string path) =>
        path.Split('/') is ["", "proc", _, "fd", _] or ["", "dev", "fd", _] && !Directory.Exists(path);
}
