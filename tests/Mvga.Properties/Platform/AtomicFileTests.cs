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
    public void Another_hard_link_keeps_the_old_contents_even_if_they_are_empty()
    {
        Run("printf old >a; ln a backup; touch b; ln b empty");
        Save("a");
        Save("b");
        Assert.Equal("newoldnew", Run("cat a backup b empty"));
    }

    [UnixFact]
    public void A_pipe_stays_a_pipe_and_is_written_only_if_it_is_read()
    {
        Run("mkfifo pipe");
        Assert.Contains("nothing reads", Assert.Throws<IOException>(() => Save("pipe")).Message);

        using Process reader = Start("echo ready; cat pipe");
        reader.StandardOutput.ReadLine();
        Save("pipe");
        Assert.Equal("new", reader.StandardOutput.ReadToEnd());
        Run("test -p pipe");
    }

    [UnixFact]
    public void A_device_stays_a_device()
    {
        // The superuser could replace the system's own null device, and so gets a copy. Where none can be made, a pipe.
        Run(Environment.IsPrivilegedProcess ? "cp -R /dev/null sink || mkfifo sink" : "ln -s /dev/null sink");
        Exception? refusal = Record.Exception(() => Save("sink"));
        Run(refusal is null ? "test -c sink" : "test ! -f sink");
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
        Run("mkdir real; ln -s real alias; printf data >real/a; ln real/a hard; ln -s alias/a soft; cp -p real/a copy");
        bool IsSame(string one, string other) => AtomicFile.IsSameFile(_folder.PathOf(one), _folder.PathOf(other));
        Assert.All(["alias/a", "hard", "soft"], name => Assert.True(IsSame("real/a", name), name));
        Assert.True(IsSame("real/absent", "alias/absent"));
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
