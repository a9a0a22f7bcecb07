namespace Mvga.Persistence;

/// <summary>Replaces a file only once its successor is complete, and touches no other.</summary>
/// <remarks>
/// Through a symbolic link it is the file that is replaced, and the link stays. Other hard links keep the old contents.
/// A pipe or a device is written to, and a read-only file is refused.
/// </remarks>
internal static class AtomicFile
{
    /// <summary>Linux, too, takes a longer chain of links for a loop.</summary>
    private const int MostLinks = 40;

    private const UnixFileMode AnyWrite = UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    /// <summary>Time for a reader that was started together with this process to open its end of a pipe.</summary>
    private static readonly TimeSpan ReaderPatience = TimeSpan.FromSeconds(2);

    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var target = new FileInfo(TruePath(path));
        RequireWritable(path, target);
        using FileStream? special = OpenIfSpecial(path, target);
        if (special is null)
        {
            Replace(path, target, write);
        }
        else
        {
            write(special);
        }
    }

    /// <summary>Whether two paths lead to one file, which need not exist yet.</summary>
    public static bool IsSameFile(string first, string second)
    {
        var one = new FileInfo(TruePath(first));
        var other = new FileInfo(TruePath(second));
        bool ignoresCase = OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();
        StringComparison comparison = ignoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        if (one.FullName.Equals(other.FullName, comparison))
        {
            return true;
        }

        // Hard links and second mounts give one file two true paths.
        bool haveContents = one is { Exists: true, Length: > 0 } && other.Exists;
        return haveContents
            && one.Length == other.Length
            && one.LastWriteTimeUtc == other.LastWriteTimeUtc
            && ShareLocks(one, other);
    }

    /// <summary>The full path of the file that <see cref="File"/> would open, with every link followed.</summary>
    public static string TruePath(string path)
    {
        int linksLeft = MostLinks;
        return Follow(from: "", Path.GetFullPath(path));

        // A ".." in a link leaves the folder that the link really lies in, so names are resolved one at a time.
        string Follow(string from, string route)
        {
            string root = Path.GetPathRoot(route) ?? "";
            string reached = root.Length > 0 ? root : from;
            char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
            foreach (string name in route[root.Length..].Split(separators, StringSplitOptions.RemoveEmptyEntries))
            {
                string folder = reached;
                if (name == ".." && !Directory.Exists(folder))
                {
                    throw new DirectoryNotFoundException($"Cannot follow '{path}': there is no folder '{folder}'.");
                }

                reached = Path.GetFullPath(Path.Join(folder, name));
                if (IsDescriptor(reached) || new FileInfo(reached).LinkTarget is not { } link)
                {
                    continue;
                }

                if (--linksLeft < 0)
                {
                    throw new IOException($"Cannot follow '{path}': its links form a loop.");
                }

                reached = Follow(folder, link);
            }

            return reached;
        }
    }

    /// <summary>Whether a path stands for a file that is already open, as /dev/stdout does.</summary>
    private static bool IsDescriptor(string path) =>
        path.Split('/') is ["", "proc", _, "fd", _] or ["", "dev", "fd", _] && !Directory.Exists(path);

    private static void RequireWritable(string path, FileInfo target)
    {
        if (Directory.Exists(target.FullName))
        {
            throw new IOException($"Cannot write '{path}': it is a folder.");
        }

        string? folder = Path.EndsInDirectorySeparator(path) ? target.FullName : target.DirectoryName;
        if (!Directory.Exists(folder))
        {
            throw new DirectoryNotFoundException($"Cannot write '{path}': the folder '{folder}' does not exist.");
        }

        if (target.Exists && !IsDescriptor(target.FullName) && IsReadOnly(target))
        {
            throw new UnauthorizedAccessException(
                $"Cannot write '{path}': it is read-only. Make it writable, or choose another name."
            );
        }
    }

    /// <summary>Renaming ignores a file's permissions, so they are checked here, for the superuser too.</summary>
    private static bool IsReadOnly(FileInfo file)
    {
        bool isMarked = OperatingSystem.IsWindows() ? file.IsReadOnly : (file.UnixFileMode & AnyWrite) == 0;

        // What has no length may be a pipe, and is opened with more care later.
        return isMarked || (file.Length > 0 && IsDenied(file));
    }

    private static bool IsDenied(FileInfo file)
    {
        try
        {
            Open(file, FileAccess.Write).Dispose();
            return false;
        }
        catch (Exception failure) when (failure is UnauthorizedAccessException or IOException)
        {
            // Another's lock on the old file is no denial.
            return failure is UnauthorizedAccessException;
        }
    }

    /// <summary>Opens a pipe, a device or a descriptor; null for an ordinary file, or none.</summary>
    private static FileStream? OpenIfSpecial(string path, FileInfo target)
    {
        // The framework does not tell the kind of a file, but only an ordinary one has a length or can be given one.
        bool isDescriptor = IsDescriptor(target.FullName);
        if (!isDescriptor && target is not { Exists: true, Length: 0 })
        {
            return null;
        }

        FileStream stream = OpenWithoutHanging(path, target);
        if (!CanResize(stream))
        {
            return stream;
        }

        if (isDescriptor)
        {
            stream.Seek(0, SeekOrigin.End);
            return stream;
        }

        stream.Dispose();
        return null;
    }

    /// <summary>Opening a pipe blocks until it has a reader, which may be never.</summary>
    private static FileStream OpenWithoutHanging(string path, FileInfo target)
    {
        Task<FileStream> opening = Task.Factory.StartNew(
            () => Open(target, FileAccess.Write),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (Task.WaitAny([opening], ReaderPatience) < 0)
        {
            // Being the reader for a moment frees the waiting thread.
            using FileStream reader = Open(target, FileAccess.ReadWrite);
            if (!reader.CanSeek)
            {
                opening.GetAwaiter().GetResult().Dispose();
                throw new IOException($"Cannot write '{path}': it is a pipe that nothing reads.");
            }
        }

        return opening.GetAwaiter().GetResult();
    }

    private static FileStream Open(FileInfo file, FileAccess access) =>
        file.Open(FileMode.Open, access, FileShare.ReadWrite | FileShare.Delete);

    private static bool CanResize(FileStream stream)
    {
        try
        {
            stream.SetLength(stream.Length);
            return true;
        }
        catch (Exception refusal) when (refusal is IOException or NotSupportedException)
        {
            return false;
        }
    }

    /// <summary>A lock belongs to the file, under whichever name it was taken.</summary>
    private static bool ShareLocks(FileInfo one, FileInfo other)
    {
        try
        {
            using FileStream shared = Open(one, FileAccess.Read);
            using FileStream exclusive = other.Open(FileMode.Open, FileAccess.Read, FileShare.None);
            return false;
        }
        catch (IOException)
        {
            return true;
        }
    }

    private static void Replace(string path, FileInfo target, Action<Stream> write)
    {
        string draft = Path.Join(target.DirectoryName, $".{Path.GetRandomFileName()}.tmp");
        FileStream file = CreateDraft(path, draft);
        try
        {
            using (file)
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
        catch
        {
            File.Delete(draft);
            throw;
        }
    }

    private static FileStream CreateDraft(string path, string draft)
    {
        try
        {
            return new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
        }
        catch (UnauthorizedAccessException denial)
        {
            throw new UnauthorizedAccessException($"Cannot write '{path}': its folder is not writable.", denial);
        }
    }
}
