using System.Buffers.Binary;
using System.Security.Cryptography;
using Mvga.Persistence;

namespace Mvga.Properties.Saving;

public class SavingTests
{
    public static TheoryData<string> Names => [.. Models.Makers.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_loaded_model_is_the_saved_one_bit_for_bit(string name)
    {
        using var folder = new TemporaryFolder();
        Approximant saved = Models.Makers[name]();
        saved.Save(folder.PathOf("model"));
        var loaded = Approximant.Load(folder.PathOf("model"));
        Models.AssertSame(saved, loaded);
        Assert.Equal(saved.ToMonomials().ToFormula(), loaded.ToMonomials().ToFormula());
        Assert.Equal(Models.BytesOf(saved), Models.BytesOf(loaded));
    }

    /// <summary>The fixtures are never written again. A new format version adds a folder of its own.</summary>
    [Theory]
    [InlineData("plain", 36, 120, "")]
    [InlineData("reference", 10, 120, "")]
    [InlineData("extended", 10, 120, "")]
    [InlineData("per-axis", 6, 120, "")]
    [InlineData("on-a-circle", 9, 40, "RankDeficient")]
    [InlineData("constrained", 10, 121, "")]
    [InlineData("silent", 6, 120, "Undetermined")]
    [InlineData("pde", 15, 140, "")]
    public void A_model_of_format_1_opens_whole(string name, int rank, int rows, string warnings)
    {
        var fit = Approximant.Load(Repository.PathOf($"tests/Mvga.Properties/Saving/Format1/{name}.mvga"));
        Nodes points = Circle(7);
        Assert.Equal(
            (rank, rows, warnings, name == "extended"),
            (
                fit.Report.Rank,
                fit.Report.RowCount,
                string.Concat(fit.Report.Warnings.Select(warning => warning.Kind)),
                fit.Report.IsExtendedPrecision
            )
        );
        Assert.Equal(name == "pde" ? 2 : 0, fit.Report.FreshResiduals.Length);
        AtMost(
            1e-13,
            name == "silent"
                ? LargestError(points.Sample(p => (2 * p[0] * p[1]) - 3), fit.Evaluate(Operator.Partial(0), points))
                : ErrorOf(fit, Models.Cubic, points)
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Any_cut_or_changed_byte_is_a_clear_error(string name)
    {
        (byte[] whole, var random) = (Models.BytesOf(Models.Makers[name]()), new Random(1));
        for (int trial = 0; trial < 200; trial++)
        {
            int at = random.Next(trial % 4 == 0 ? 20 : whole.Length);
            Fails<InvalidDataException>(() => Models.Load(whole[..at]), at == 0 ? "empty" : "truncated");
            Fails<InvalidDataException>(
                () => Models.Load([.. whole[..at], (byte)(whole[at] ^ random.Next(1, 256)), .. whole[(at + 1)..]]),
                "model file"
            );
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    [InlineData("Format3/pieces")]
    [InlineData("Format3/charges")]
    [InlineData("Format3/scales")]
    [InlineData("Format3/varying-noise")]
    public void A_changed_file_with_a_mended_checksum_is_refused_or_usable_and_takes_little_memory(string name)
    {
        byte[] whole = Models.Makers.TryGetValue(name, out Func<Approximant>? make)
            ? Models.BytesOf(make())
            : File.ReadAllBytes(Repository.PathOf($"tests/Mvga.Properties/Saving/{name}.mvga"));
        Approximant sound = Models.Load(whole);
        Nodes points = NodeSets.Halton(Domain.Box([.. sound.Low], [.. sound.High]), 50);
        var random = new Random(2);
        int refused = 0;
        for (int at = 20; at < whole.Length - 36; at += random.Next(1, 2 + (whole.Length / 1000)) * 4)
        {
            byte[] body = whole[..^32];
            BinaryPrimitives.WriteInt32LittleEndian(
                body.AsSpan(at),
                new[] { int.MaxValue, -1, 0, 1, 2, 19_999, 1 << 28 }[random.Next(7)]
            );
            long before = GC.GetAllocatedBytesForCurrentThread();
            Approximant? fit = null;
            Exception? failure = Record.Exception(() => fit = Models.Load([.. body, .. SHA256.HashData(body)]));
            Assert.True(failure is null or InvalidDataException, $"Offset {at}: {failure}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
            Assert.True(
                Record.Exception(() =>
                    (fit?.Evaluate(points), fit?.IsSupported(points), fit?.Report.ToString(), fit?.Predict(points))
                )
                    is null
                        or ArgumentException,
                $"Offset {at}"
            );
            refused += fit is null ? 1 : 0;
        }

        Assert.InRange(refused, 10, int.MaxValue);
    }

    [Fact]
    public void Newer_oversized_and_foreign_files_say_what_they_are()
    {
        using var folder = new TemporaryFolder();
        byte[] whole = Models.BytesOf(Models.Makers["plain"]());
        Fails<InvalidDataException>(() => Models.Load([.. whole[..8], 4, .. whole[9..]]), "version 4", "Upgrade");
        Fails<InvalidDataException>(() => Models.Load([.. whole[..17], 1, .. whole[18..]]), "oversized");
        Fails<InvalidDataException>(() => Approximant.Load(folder.Write("long", [.. whole, 0])), "oversized");
        Fails<InvalidDataException>(
            () => Approximant.Load(folder.Write("table", "x,y\n1,2\n")),
            "not an Mvga model file"
        );
    }

    [Fact]
    public void Models_can_follow_each_other_in_a_stream()
    {
        using var stream = new MemoryStream([
            .. Models.BytesOf(Models.Makers["plain"]()),
            .. Models.BytesOf(Models.Makers["pde"]()),
        ]);
        Assert.Equal((7, 4), (Approximant.Load(stream).Space.Degree, Approximant.Load(stream).Space.Degree));
    }

    [Fact]
    public void A_failed_save_leaves_the_old_file_whole_and_nothing_else()
    {
        using var folder = new TemporaryFolder();
        string path = folder.Write("model", "old");
        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
            {
                stream.Write(new byte[100_000]);
                throw new IOException("The disk is full.");
            }));
        Assert.Equal(("old", path), (File.ReadAllText(path), Directory.GetFiles(folder.Root).Single()));
        Assert.Contains(
            "does not exist",
            Assert
                .Throws<DirectoryNotFoundException>(() => Models.Makers["plain"]().Save(folder.PathOf("absent/model")))
                .Message
        );
    }
}
