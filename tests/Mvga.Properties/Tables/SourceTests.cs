using System.Text;
using Mvga.Data;

namespace Mvga.Properties.Tables;

/// <summary>Archives and streams, and the limits on what any of them holds.</summary>
public sealed class SourceTests : IDisposable
{
    private const string Text = "x,y\n1,2.5\n3,4.5\n";

    private static readonly Nodes Expected = Nodes.FromColumns([1, 3], [2.5, 4.5]);

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Gzip_is_read_whatever_its_name_and_however_many_members_it_has()
    {
        Assert.Equal(Expected, Open(Packed(Text)).ReadNodes("x", "y"));
        Assert.Equal(Expected, Open([.. Packed(Text[..10]), .. Packed(Text[10..])]).ReadNodes("x", "y"));
        Assert.Equal(8, Table.Open(Shell.Kept("padded.csv.gz")).ReadNodes("1").Count);
    }

    [Fact]
    public void Gzip_that_is_cut_short_anywhere_is_refused()
    {
        byte[] whole = Packed("x,y\n" + string.Concat(Enumerable.Range(0, 300).Select(i => $"{i},{i * i}\n")));
        for (int length = whole.Length - 1; length > whole.Length / 2; length -= 7)
        {
            Fails<InvalidDataException>(() => Open(whole[..length]).ReadNodes("x"), "cut short");
        }
    }

    [Fact]
    public void A_stream_can_be_read_again_and_again()
    {
        var table = Table.FromStream(new MemoryStream(Packed(Text)), "input");
        Assert.Equal(Expected, table.ReadNodes("x", "y"));
        Assert.Equal(Line(1, 3), table.ReadNodes("x"));
        Fails<InvalidDataException>(() => Table.FromStream(Stream.Null, "input"), "'input'", "nothing but blank");
    }

    [Fact]
    public void A_table_may_stand_under_any_number_of_comments() =>
        Assert.Equal(
            Expected,
            Open(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("# step 1 of 2\n", 25_000)) + Text))
                .ReadNodes("x", "y")
        );

    [Fact]
    public void Other_binary_files_are_refused() =>
        Fails<InvalidDataException>(() => Open([0x89, 0x50, 0x4E, 0x47, 0, 0, 0, 13, 1, 2]), "no text");

    [Theory]
    [InlineData(0, '7')]
    [InlineData(1000, ',')]
    public void A_line_of_100_MB_is_refused_without_being_held(int rowsBefore, char filling)
    {
        string rows = "x,y\n" + string.Concat(Enumerable.Repeat("1,2\n", rowsBefore));
        byte[] megabyte = Packed(new string(filling, 1 << 20));
        byte[] file = [.. Packed(rows), .. Enumerable.Repeat(megabyte, 100).SelectMany(member => member)];
        long before = GC.GetAllocatedBytesForCurrentThread();
        Fails<InvalidDataException>(() => Open(file).ReadNodes("x"), $"line {rowsBefore + 2} is too long", "1,000,000");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64 << 20);
    }

    [Fact]
    public void Too_many_columns_are_refused()
    {
        string row = string.Join(',', Enumerable.Repeat("1.5", 100_000)) + "\n";
        Fails<InvalidDataException>(() => Open(Encoding.UTF8.GetBytes(row + row)), "columns", "16,384");
    }

    private static byte[] Packed(string text) => SavedTable.Packed(Encoding.UTF8.GetBytes(text));

    private Table Open(byte[] bytes, TableOptions? options = null) => Table.Open(_folder.Write("t", bytes), options);
}
