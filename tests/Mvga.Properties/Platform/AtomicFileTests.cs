using System.Diagnostics;
using System.Runtime.Versioning;
using Mvga.Persistence;

namespace Mvga.Properties.Platform;

[UnsupportedOSPlatform("windows")]
public sealed class AtomicFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [UnixFact]
    public void A_link_in_a_linked_folder_leads_where_the_system_says()
    {
        Run("mkdir -p real/sub; ln -s real/sub alias; ln -s ../m real/sub/cur; ln -s alias/../n far; printf other >m");
        Save("alias/cur");
        Save("far");
        Assert.Equal("new new other", Run("echo $(cat real/m) $(cat real/n) $(cat m)"));
        Assert.Equal("../m", Run("readlink alias/cur"));
    }

    [UnixFact]
    public void Links_that_lead_nowhere_are_errors()
    {
        Run("ln -s a b; ln -s b a; ln -s absent/../m c; printf old >m");
        Assert.Contains("loop", Assert.Throws<IOException>(() => Save("a")).Message);
        Assert.Throws<DirectoryNotFoundException>(() => Save("c"));
        Assert.Throws<DirectoryNotFoundException>(() => Save("m/"));
        Assert.Equal("old", Run("cat m"));
    }

    [UnixFact]
    public void A_read_only_file_is_refused_and_any_other_keeps_its_mode()
    {
        Run("printf old >locked; chmod 444 locked; printf old >private; chmod 600 private");
        Assert.Contains("read-only", Assert.Throws<UnauthorizedAccessException>(() => Save("locked")).Message);
        Save("private");
        Assert.Equal("old new", Run("echo $(cat locked) $(cat private)"));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_folder.PathOf("private")));
    }

    [UnixFact]
    public void Another_hard_link_keeps_the_old_contents()
    {
        Run("printf old >a; ln a backup");
        Save("a");
        Assert.Equal("newold", Run("cat a backup"));
    }

    [UnixFact]
    public void A_pipe_stays_a_pipe()
    {
        Run("mkfifo pipe");
        using Process reader = Start("echo ready; cat pipe");
        reader.StandardOutput.ReadLine();
        Save("pipe");
        Assert.Equal("new", reader.StandardOutput.ReadToEnd());
        Run("test -p pipe");
    }

    [UnixFact]
    public void A_device_stays_a_device()
    {
        // The superuser could replace the system's own null device, and so gets a copy.
        Run(Environment.IsPrivilegedProcess ? "cp -R /dev/null sink || touch no" : "ln -s /dev/null sink");
        _ = Record.Exception(() => Save("sink"));
        Run("test -c sink || test -f no");
    }

    [UnixFact]
    public void A_descriptor_such_as_standard_output_is_appended_to()
    {
        using FileStream log = File.Open(
            _folder.Write("log", "old"),
            FileMode.Open,
            FileAccess.Write,
            FileShare.ReadWrite
        );
        Save($"/dev/fd/{log.SafeFileHandle.DangerousGetHandle()}");
        Assert.Equal("oldnew", Run("cat log"));
    }

    [UnixFact]
    public void One_file_is_known_under_any_name_and_a_copy_is_another()
    {
        Run(
            "mkdir real; ln -s real alias; printf data >real/a; ln real/a hard; ln -s alias/a soft; cp real/a copy; touch -d 2001-01-01 copy"
        );
        bool IsSame(string one, string other) =>
            Record.Exception(() => Tool.Destination.Check(_folder.PathOf(other), [_folder.PathOf(one)]))
            is ArgumentException;
        Assert.All(["alias/a", "hard", "soft"], name => Assert.True(IsSame("real/a", name), name));
        Assert.False(IsSame("real/a", "copy"));
        Assert.False(IsSame("real/a", "real/absent"));
    }

    private void Save(string name) => AtomicFile.Write(_folder.PathOf(name), stream => stream.Write("new"u8));

    private Process Start(string script) =>
        Process.Start(
            new ProcessStartInfo("sh", ["-ec", script])
            {
                WorkingDirectory = _folder.Root,
                RedirectStandardOutput = true,
            }
        )!;

    private string Run(string script)
    {
        using Process shell = Start(script);
        string output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        Assert.True(shell.ExitCode == 0, script);
        return output.TrimEnd();
    }
}

/// <summary>A fact that shows as skipped on Windows.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs a Unix file system." : null;
}
