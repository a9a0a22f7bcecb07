namespace Mvga.Properties.Surface;

public class FSharpPatternTests
{
    [Fact]
    public void Every_kind_of_warning_has_a_pattern_that_matches_it_alone()
    {
        WarningKind[] kinds = Enum.GetValues<WarningKind>();
        bool Matches(WarningKind pattern, WarningKind kind) =>
            typeof(FSharp.Warning).GetMethod($"|{pattern}|_|")!.Invoke(null, [new FitWarning(kind, "why")]) is not null;
        Assert.All(kinds, pattern => Assert.Equal([pattern], kinds.Where(kind => Matches(pattern, kind))));
    }
}
